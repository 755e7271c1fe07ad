// How far ahead of the present the nodes may work, so that a fault injected now can still reach them in time.
import { maxOf } from '../../physics/distribution.ts';
import type { Fault, Network } from '../../scenario/model.ts';
import type { ModelClock } from './model-clock.ts';

/** The further ahead nodes may look, the more Pdelay requests share a wake-up, and the later a live fault begins. */
const LOOK_AHEAD_MS = 1250;
/** For a fault to reach every process. */
const DELIVERY_MS = 350;

/** No node sends, promises or does anything for a later time than this, as a live fault might yet change it. */
export const faultHorizonNs = (clock: ModelClock, nowMs: number): number =>
  Math.floor(clock.modelNs(nowMs + LOOK_AHEAD_MS));

/** The furthest that any node's fault horizon may get before the node hears of a fault that is sent now. */
export const horizonOnDeliveryNs = (clock: ModelClock, nowMs: number): number =>
  faultHorizonNs(clock, nowMs + DELIVERY_MS);

/** A Pdelay request from just before the horizon is answered at once, with timestamps up to this far beyond it. */
export function answerOverhangNs({ nodes, links }: Network, unendedFaults: readonly Fault[]): number {
  const turnaroundNs = nodes.reduce((most, node) => Math.max(most, maxOf(node.turnaroundNs)), 0);
  const linkDelayNs = links.reduce((most, link) => Math.max(most, maxOf(link.delayNs)), 0);
  const heldNs = unendedFaults.reduce((sum, fault) => sum + (holdsPdelay(fault) ? fault.delayNs : 0), 0);
  return turnaroundNs + 2 * (linkDelayNs + heldNs);
}

const holdsPdelay = (fault: Fault): fault is Extract<Fault, { delayNs: number }> =>
  'delayNs' in fault && (fault.messages?.some((type) => type.startsWith('Pdelay')) ?? true);
