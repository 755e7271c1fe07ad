import { meanOf, minOf } from '../physics/distribution.ts';
import { LEAST_STATED_LOG } from '../ptp/config.ts';
import type { Timer } from '../ptp/platform.ts';
import { MESSAGE_TYPES } from '../wire/message-types.ts';
import type { Chassis } from './chassis.ts';
import type { RunningNode } from './running-node.ts';

/** How many of a node's own Syncs and Announces are looked at in advance. */
const AHEAD = 4;
/** The offset of logMessageInterval in the header. */
const INTERVAL_BYTE = 33;

const statedNs = (logMessageInterval: number): number => 1e9 * 2 ** logMessageInterval;

/**
 * The first time at which a flipped bit, in a message that this node holds or will make, may change roles anywhere.
 * A flipped Announce may do so at once, and a Sync that states too short an interval sets a timeout of milliseconds.
 * Draws are keyed by a message's index, which a Sync keeps from hop to hop, so both can be foreseen.
 */
export function corruptionChangeNs(
  { world, config, agenda, waits }: Chassis,
  node: RunningNode,
  nowNs: number,
): number {
  if (!world.faults.some(({ type, atNs }) => type === 'corrupt' && atNs < nowNs)) return Infinity;
  const { nodes, links } = world.network;
  const channels = links.flatMap((link, index) => link.nodes.map((from) => world.channel(index, from)));
  const outward = config.ports.flatMap((port) => (port.kind === 'link' ? world.channel(port.link, config.id) : []));
  // A true interval is stated as the nearest power of two.
  const leastTrueNs = Math.min(...nodes.map(({ syncIntervalNs }) => meanOf(syncIntervalNs))) / Math.SQRT2;
  const leastMissed = Math.min(...nodes.map(({ protocol }) => protocol.syncReceiptTimeout));
  // A one-step Sync may be longer by its TLVs, which brings the field nearer to its start.
  const { lengthBytes } = MESSAGE_TYPES.Sync;
  const firstByte = nodes.every(({ protocol }) => protocol.twoStep) ? INTERVAL_BYTE : 0;
  const hitsInterval = (at: number) => at * lengthBytes >= firstByte && at * lengthBytes < INTERVAL_BYTE + 1;

  const syncIsHit = (index: number) => channels.some((each) => each.flips('Sync', index, nowNs).some(hitsInterval));
  const announceIsHit = (index: number) => outward.some((each) => each.flips('Announce', index, nowNs).length > 0);
  function firstHitNs(timer: Timer, atNs: number, intervalNs: number, isHit: (index: number) => boolean): number {
    for (let ahead = 0; ahead < AHEAD; ahead++) if (isHit(waits.indexOf(timer) + ahead)) return atNs;
    return atNs + (AHEAD - 1) * Math.floor(intervalNs);
  }

  let [syncNs, announceNs] = [Infinity, Infinity];
  const carry = (atNs: number, logMessageInterval: number, index: number) => {
    if (statedNs(logMessageInterval) < leastTrueNs || syncIsHit(index)) syncNs = Math.min(syncNs, atNs);
  };
  for (const { atNs, port, timer, arrival, action } of agenda.items) {
    if (arrival?.message.messageType === 'Sync') carry(atNs, arrival.message.logMessageInterval, arrival.stamp.index);
    else if (timer?.ingress) {
      const { logMessageInterval, stamp } = node.observer.truthOf(timer.ingress);
      carry(atNs, logMessageInterval, stamp.index);
    } else if (timer?.kind === 'sync') {
      syncNs = Math.min(syncNs, firstHitNs(timer, atNs, minOf(config.syncIntervalNs), syncIsHit));
    } else if (timer?.kind.endsWith('announce')) {
      announceNs = Math.min(announceNs, firstHitNs(timer, atNs, config.protocol.announceIntervalNs, announceIsHit));
    } else if (timer?.kind === 'start-up') {
      syncNs = nowNs;
    } else if (action && port >= 0) {
      // What waits in a port's queue may be any Sync.
      syncNs = Math.min(syncNs, atNs);
    }
  }
  for (const [index, instance] of node.system.instances.entries()) {
    // Its own Syncs may begin at any moment, and have no index yet.
    if (config.protocol.relay === 'boundary' && instance.reactsToSyncs) syncNs = nowNs;
    if (!instance.awaitsFollowUp) continue;
    for (const { logMessageInterval, stamp } of node.observer.probes[index]?.log.unused ?? []) {
      carry(nowNs, logMessageInterval, stamp.index);
    }
  }
  return Math.min(syncNs + Math.floor(leastMissed * statedNs(LEAST_STATED_LOG)), announceNs);
}
