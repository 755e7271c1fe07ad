// What could next change a node's port roles, for a live run with Announce.
import { MESSAGE_EFFECTS } from '../../ptp/system.ts';
import { encodeMessage } from '../../wire/codec/codec.ts';
import { toHex } from '../../wire/hex.ts';
import type { Announce } from '../../wire/types.ts';
import type { ElectionOutlook } from '../contract.ts';
import type { Chassis } from '../hardware/chassis.ts';
import type { Powered } from '../running-node.ts';
import { corruptionChangeNs } from './corruption-outlook.ts';

/** Equal for two Announces that differ only in their sequenceId. */
const contentOf = (announce: Announce | undefined): string =>
  announce ? toHex(encodeMessage({ ...announce, sequenceId: 0 })) : '';

export function electionOutlookOf(
  chassis: Chassis,
  { node, on, nextSwitchNs }: Powered,
  nowNs: number,
): ElectionOutlook {
  const { agenda, config } = chassis;
  const changeNs = agenda.firstNs(({ timer, incoming }) =>
    incoming ? MESSAGE_EFFECTS[incoming.message.messageType].changesRoles : timer?.effects.runs === 'timeout',
  );
  const ownSyncNs = agenda.firstNs(({ timer }) => timer?.effects.sends === 'Sync' && !timer.token);
  // A flipped bit may strike at a node that reacts sooner than this one, so it counts as a send too.
  const corruptionNs = corruptionChangeNs(chassis, node, nowNs);
  return {
    changeNs: Math.min(changeNs, nextSwitchNs, corruptionNs),
    // What waits in a port's queue may be an Announce, from before the roles last changed.
    announceNs: agenda.firstNs(({ isQueued, timer }) => isQueued || timer?.effects.sends === 'Announce'),
    ownSyncNs: Math.min(ownSyncNs, corruptionNs),
    ports: config.ports.map((_, port) => {
      const both = node.system.instances.map((instance) => (on ? instance.announces(port) : undefined));
      const queues = agenda.items.some((item) => item.isQueued && item.port === port);
      return {
        says: both.map((each) => (queues ? 'unknown' : contentOf(each?.says))),
        holds: both.map((each) => contentOf(each?.holds)),
      };
    }),
  };
}
