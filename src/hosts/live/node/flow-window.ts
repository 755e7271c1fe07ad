import { meanOf } from '../../../physics/distribution.ts';
import type { Network, NodeConfig } from '../../../scenario/model.ts';

/** The messages of so many intervals fit in a socket's buffer of the usual size. */
const MAX_INTERVALS_AHEAD = 48;

function shortestIntervalNs({ announce }: Network, { protocol, syncIntervalNs, pdelayIntervalNs }: NodeConfig): number {
  const delayOnAgenda = protocol.delayMechanism === 'e2e' || protocol.turnaroundIn === 'correction';
  return Math.min(
    meanOf(syncIntervalNs),
    delayOnAgenda ? meanOf(pdelayIntervalNs) : Infinity,
    announce ? protocol.announceIntervalNs : Infinity,
  );
}

/** How far a node may run ahead of a neighbour whose promises it does not need, so that a slow one loses no datagrams. */
export const flowWindowNs = (network: Network): number =>
  (MAX_INTERVALS_AHEAD / network.domains.length) *
  network.nodes.reduce((shortestNs, node) => Math.min(shortestNs, shortestIntervalNs(network, node)), Infinity);
