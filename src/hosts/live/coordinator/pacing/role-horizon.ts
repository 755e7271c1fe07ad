// The role horizon is the model time up to which port roles cannot change what any node sends. Until then, the nodes of
// a network with the BMCA may run ahead of each other as if their roles were configured.
import { meanOf, minOf } from '../../../../physics/distribution.ts';
import { followUpTrails, sendsOnRoleChange, shortestTimeoutNs } from '../../../../ptp/config.ts';
import { spansOf } from '../../../../scenario/fault-ends.ts';
import type { Fault, Network, NodeConfig } from '../../../../scenario/model.ts';
import { hasStacks } from '../../../../scenario/roles.ts';
import { attachmentsOf } from '../../external/attachments.ts';
import type { NodeOutlook } from '../../protocol/control.ts';

/**
 * Without Announce, roles never change. A stack on an external port may change them at any time, so nothing can be
 * promised, and a network with stacks of its own runs in one process, with no promises.
 */
export const needsRoleHorizon = (network: Network): boolean =>
  network.announce && !hasStacks(network) && attachmentsOf(network).length === 0;

/** The earliest time at which a neighbour may send this node an Announce that differs from the one that it holds. */
function nextNewAnnounceNs(config: NodeConfig, outlooks: ReadonlyMap<number, NodeOutlook>): number {
  const times = config.ports.map((port, index) => {
    const peer = port.kind === 'link' && outlooks.get(port.peerNode);
    if (!peer) return Infinity;
    const [says, holds] = [peer.ports[port.peerPort]?.says ?? [], outlooks.get(config.id)?.ports[index]?.holds];
    return says.some((text, domain) => text && text !== holds?.[domain]) ? peer.announceNs : Infinity;
  });
  return Math.min(...times);
}

/** A change of roles shows on a link only after a residence time, or when one of the node's own timers sends. */
function firstEffectNs(
  { protocol, residenceNs }: NodeConfig,
  outlook: NodeOutlook,
  changeNs: number,
  followUpsTrail: boolean,
): number {
  const reactionNs = followUpsTrail || sendsOnRoleChange(protocol) ? 0 : Math.floor(minOf(residenceNs));
  return Math.max(changeNs + 1, Math.min(changeNs + reactionNs, outlook.announceNs, outlook.ownSyncNs));
}

/** The shortest receipt timeout that a message may start after the nodes have reported their pending timers. */
function unforeseenTimeoutNs({ nodes }: Network): number {
  const shortest = (of: (node: NodeConfig) => number) => Math.min(...nodes.map(of));
  const intervalNs = shortest((node) => Math.min(meanOf(node.syncIntervalNs), node.protocol.announceIntervalNs));
  return Math.floor(shortest(({ protocol }) => shortestTimeoutNs(protocol, intervalNs)));
}

/**
 * With Announce, any message might change a node's roles, so promises alone would advance round the network by one
 * residence time a datagram. But roles change only at a timeout, a new Announce or a fault. Given the outlooks of nodes
 * that all stand at `reachedNs`, this is the time until which they may go on promising as if their roles were configured.
 */
export function nextRoleHorizonNs(
  network: Network,
  faults: readonly Fault[],
  all: readonly NodeOutlook[],
  reachedNs: number,
): number {
  const outlooks = new Map(all.map((outlook) => [outlook.node, outlook]));
  const spans = spansOf(faults);
  // A Follow_Up that comes after its Sync may release a Sync whose residence time has passed.
  const followUpsTrail =
    network.nodes.some(({ protocol }) => followUpTrails(protocol)) ||
    spans.some((fault) => 'delayNs' in fault && fault.delayNs > 0 && fault.atNs < reachedNs);
  let horizonNs = reachedNs + Math.max(1, unforeseenTimeoutNs(network));
  for (const timeNs of spans.flatMap(({ atNs, endNs }) => [atNs, endNs])) {
    if (timeNs >= reachedNs) horizonNs = Math.min(horizonNs, timeNs + 1);
  }
  for (const outlook of all) {
    const config = network.nodes[outlook.node] as NodeConfig;
    const changeNs = Math.min(outlook.changeNs, nextNewAnnounceNs(config, outlooks));
    horizonNs = Math.min(horizonNs, firstEffectNs(config, outlook, Math.max(changeNs, reachedNs), followUpsTrail));
  }
  return horizonNs;
}
