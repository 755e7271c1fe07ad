import { maxOf, meanOf } from '../physics/distribution.ts';
import type { Network, NodeConfig } from '../scenario/model.ts';

const LOOK_AHEAD_MS = 700;
/** Keeps a burst well inside a socket's buffer, whatever the speed and the Pdelay interval. */
const MAX_REQUESTS_AHEAD = 8;
/** About a link's delay, so that a message's arrival needs no further word from its sender. */
const EXACT_WINDOW_NS = 2000;
const DELIVERY_MS = 250;

/** How far ahead of model time a node may send Pdelay requests. They go in bursts, which share their wake-ups. */
export const pdelayLookAheadNs = (node: NodeConfig, nsPerMs: number): number =>
  Math.min(LOOK_AHEAD_MS * nsPerMs, MAX_REQUESTS_AHEAD * meanOf(node.pdelayIntervalNs));

/**
 * How far a node's agenda may run ahead of its neighbours'. Relays with configured roles only ever react to what comes
 * from upstream, so they need no limit. Boundary clocks and Delay_Req act on timers of their own, and must see their
 * neighbours' messages in exact order. An election needs only that nobody runs away.
 */
export function lockstepWindowNs({ nodes, roles }: Network, node: NodeConfig): number {
  const hasOwnTimers = ({ protocol }: NodeConfig) => protocol.relay === 'boundary' || protocol.delayMechanism === 'e2e';
  const neighbours = node.ports.flatMap((port) => (port.kind === 'link' ? (nodes[port.peerNode] ?? []) : []));
  if ([node, ...neighbours].some(hasOwnTimers)) return EXACT_WINDOW_NS;
  return roles === 'elected' ? meanOf(node.syncIntervalNs) / 2 : Infinity;
}

/** How far ahead a fault must be dated for every node to learn of it before it stamps anything that late. */
export function faultLeadNs(network: Network, nsPerMs: number, lagS: number): number {
  const aheadNs = network.nodes.reduce(
    (most, node) => Math.max(most, pdelayLookAheadNs(node, nsPerMs) + maxOf(node.turnaroundNs)),
    0,
  );
  return aheadNs + (DELIVERY_MS + lagS * 1000) * nsPerMs;
}
