// When a `corrupt` fault could next change port roles, for a live run with Announce.
import { meanOf, minOf } from '../../physics/distribution.ts';
import { LEAST_STATED_LOG } from '../../ptp/config.ts';
import type { SyncToken, Timer } from '../../ptp/platform.ts';
import { MESSAGE_TYPES } from '../../wire/message-types.ts';
import type { Chassis } from '../hardware/chassis.ts';
import { truthOf } from '../probe/probe.ts';
import type { RunningNode } from '../running-node.ts';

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
  const carryHeld = (atNs: number, token: SyncToken) =>
    carry(atNs, truthOf(token).logMessageInterval, truthOf(token).stamp.index);
  for (const { atNs, timer, incoming, isQueued } of agenda.items) {
    if (isQueued) syncNs = Math.min(syncNs, atNs);
    else if (incoming?.message.messageType === 'Sync')
      carry(atNs, incoming.message.logMessageInterval, incoming.stamp.index);
    else if (timer?.token) carryHeld(atNs, timer.token);
    else if (timer?.effects.runs === 'starts-syncs') syncNs = nowNs;
    else if (timer?.effects.sends === 'Sync') {
      syncNs = Math.min(syncNs, firstHitNs(timer, atNs, minOf(config.syncIntervalNs), syncIsHit));
    } else if (timer?.effects.sends === 'Announce') {
      announceNs = Math.min(announceNs, firstHitNs(timer, atNs, config.protocol.announceIntervalNs, announceIsHit));
    }
  }
  for (const { mayStartSyncs, waitingSyncs } of node.system.instances) {
    // Its own Syncs may begin at any moment, and have no index yet.
    if (mayStartSyncs) syncNs = nowNs;
    for (const token of waitingSyncs) carryHeld(nowNs, token);
  }
  return Math.min(syncNs + Math.floor(leastMissed * statedNs(LEAST_STATED_LOG)), announceNs);
}
