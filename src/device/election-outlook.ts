import type { Announce } from '../wire/types.ts';
import type { Item } from './agenda.ts';
import type { Chassis } from './chassis.ts';
import { corruptionChangeNs } from './corruption-outlook.ts';
import type { RunningNode } from './running-node.ts';

/** What a live host needs in order to tell how long the roles of an elected network will stay as they are. */
export interface ElectionOutlook {
  /** The first item that could change roles or trigger an Announce: a timeout, an Announce, a flipped bit, or the power switch. */
  readonly changeNs: number;
  /** When the node next sends Announce, and Syncs of its own. */
  readonly announceNs: number;
  readonly ownSyncNs: number;
  /** By port and then by domain, the content of the Announce that it would send and of the one it holds, or ''. */
  readonly ports: readonly { readonly says: readonly string[]; readonly holds: readonly string[] }[];
}

/** Equal for two Announces that differ only in their sequenceId. */
const contentOf = (announce: Announce | undefined): string =>
  announce
    ? JSON.stringify([
        announce.sourcePortIdentity.clockIdentity,
        announce.sourcePortIdentity.portNumber,
        announce.flags,
        announce.currentUtcOffset,
        announce.grandmasterPriority1,
        announce.clockClass,
        announce.clockAccuracy,
        announce.offsetScaledLogVariance,
        announce.grandmasterPriority2,
        announce.grandmasterIdentity,
        announce.stepsRemoved,
        announce.timeSource,
        announce.tlvs.map((tlv) => (tlv.type === 'PathTrace' ? tlv.pathSequence : tlv.type)),
      ])
    : '';

export function electionOutlookOf(
  chassis: Chassis,
  node: RunningNode,
  on: boolean,
  nextSwitchNs: number,
  nowNs: number,
): ElectionOutlook {
  const { agenda, config } = chassis;
  const firstNs = (isWanted: (item: Item) => boolean): number => agenda.items.findLast(isWanted)?.atNs ?? Infinity;
  const changeNs = firstNs(
    ({ timer, arrival }) => arrival?.message.messageType === 'Announce' || Boolean(timer?.kind.endsWith('-receipt')),
  );
  // What waits in a port's queue may be an Announce, from before the roles last changed.
  const isQueued = ({ action, port }: Item) => action !== undefined && port >= 0;
  // It may strike at a node that reacts sooner than this one, so it counts as a send too.
  const corruptionNs = corruptionChangeNs(chassis, node, nowNs);
  return {
    changeNs: Math.min(changeNs, nextSwitchNs, corruptionNs),
    announceNs: firstNs((item) => isQueued(item) || Boolean(item.timer?.kind.endsWith('announce'))),
    ownSyncNs: Math.min(
      firstNs(({ timer }) => timer?.kind === 'sync'),
      corruptionNs,
    ),
    ports: config.ports.map((_, port) => {
      const both = node.system.instances.map((instance) => (on ? instance.announces(port) : undefined));
      const queues = agenda.items.some((item) => isQueued(item) && item.port === port);
      return {
        says: both.map((each) => (queues ? 'unknown' : contentOf(each?.says))),
        holds: both.map((each) => contentOf(each?.holds)),
      };
    }),
  };
}
