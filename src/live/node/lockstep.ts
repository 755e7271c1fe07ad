import { meanOf } from '../../physics/distribution.ts';
import type { Network, NodeConfig } from '../../scenario/model.ts';
import { neighboursOf } from '../neighbours.ts';

/** A node's agenda runs at most `windowNs` ahead of its neighbours', and `hopNs` more for each further link. */
export interface Lockstep {
  readonly windowNs: number;
  readonly hopNs: number;
}

/** The window is about a link's delay, so that a message's arrival needs no further word from its sender. */
const EXACT: Lockstep = { windowNs: 2000, hopNs: Infinity };
/** The network advances by one window in the time that a question takes to cross it and come back. */
const WINDOW_NS_PER_NODE = 3e6;

const hasOwnTimers = ({ protocol }: NodeConfig) => protocol.relay === 'boundary' || protocol.delayMechanism === 'e2e';

/**
 * Relays with configured roles only react to what comes from upstream, so they need no lockstep. Boundary clocks and
 * Delay_Req act on timers of their own, and take their neighbours' messages in exact order. In an election any node may
 * affect any other. Exact order would cost a round of the network for each event, so there is a window instead.
 */
export function lockstepOf(network: Network, node: NodeConfig): Lockstep | undefined {
  const { nodes, links, roles } = network;
  if ([node, ...neighboursOf(network, node)].some(hasOwnTimers)) return EXACT;
  if (roles === 'configured') return undefined;
  const windowNs = Math.max(meanOf(node.syncIntervalNs) / 2, nodes.length * WINDOW_NS_PER_NODE);
  // A question goes round a loop until the hops add up to what it asks for, so short ones would make it go many times.
  const loopHopNs = links.length >= nodes.length ? (2 * windowNs) / nodes.length : 0;
  return { windowNs, hopNs: Math.max(meanOf(node.residenceNs), loopHopNs) };
}

/** So many Syncs and Follow_Ups fit in a socket's buffer of the usual size. */
const MAX_SYNCS_AHEAD = 64;

/** Out of lockstep, a node still stays this close to its neighbours, so that a slow one loses no datagrams. */
export const leashNs = (node: NodeConfig): number => MAX_SYNCS_AHEAD * meanOf(node.syncIntervalNs);
