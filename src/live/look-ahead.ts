import { maxOf, meanOf } from '../physics/distribution.ts';
import type { Network, NodeConfig } from '../scenario/model.ts';
import { neighboursOf } from './neighbours.ts';

const LOOK_AHEAD_MS = 1500;
/** Keeps a burst well inside a socket's buffer, whatever the speed and the Pdelay interval. */
const MAX_REQUESTS_AHEAD = 12;
const DELIVERY_MS = 250;

/**
 * How far ahead of model time a node may send Pdelay requests. They go in bursts, which share their wake-ups. But a
 * responder that puts its turnaround in the correctionField scales it by its present rate, so it cannot answer early.
 */
export function pdelayLookAheadNs(network: Network, node: NodeConfig, nsPerMs: number): number {
  if (neighboursOf(network, node).some(({ protocol }) => protocol.turnaroundIn === 'correction')) return 0;
  return Math.min(LOOK_AHEAD_MS * nsPerMs, MAX_REQUESTS_AHEAD * meanOf(node.pdelayIntervalNs));
}

/** Room for a few bursts. More could overflow a slow peer's socket, or the device's record of its requests. */
export const pdelayInFlightNs = (node: NodeConfig): number => 4 * MAX_REQUESTS_AHEAD * meanOf(node.pdelayIntervalNs);

/** How far ahead a fault must be dated for every node to learn of it before it stamps anything that late. */
export function faultLeadNs(network: Network, nsPerMs: number, lagS: number): number {
  const aheadNs = network.nodes.reduce(
    (most, node) => Math.max(most, pdelayLookAheadNs(network, node, nsPerMs) + maxOf(node.turnaroundNs)),
    0,
  );
  return aheadNs + (DELIVERY_MS + lagS * 1000) * nsPerMs;
}
