// An instance's data sets, for Management.
import { DEFAULT_DATA_SET_FLAGS, DELAY_MECHANISMS, PORT_STATES } from '../../wire/management.ts';
import { NOT_GRANDMASTER_CAPABLE } from '../../wire/profiles.ts';
import { REQUESTED_INTERVAL } from '../../wire/signaling.ts';
import type { Announce } from '../../wire/types.ts';
import { logIntervalOf } from '../interval.ts';
import type { DataSets } from '../management.ts';
import type { AnnounceContent } from '../messages.ts';
import { passedOn, timePropertyFlags } from './election/announce.ts';
import type { Domain, Port } from './port.ts';
import type { Transit } from './sync/transit.ts';

export interface InstanceFacts {
  readonly own: AnnounceContent;
  readonly parent: Announce | undefined;
  /** The latest Sync, unless it has timed out. */
  readonly latest: Transit | undefined;
  readonly inSync: boolean;
  readonly ports: readonly Port[];
}

/** What a TimeInterval can hold. */
const inRange = (ns: number): number => Math.max(1 - 2 ** 47, Math.min(2 ** 47 - 1, ns));

const logOf = (intervalNs: number): number =>
  intervalNs === Infinity ? REQUESTED_INTERVAL.stop : logIntervalOf(intervalNs);

function stateOf({ role, link }: Port, inSync: boolean): number {
  if (!link.enabled) return PORT_STATES.DISABLED;
  if (role === 'receiver') return inSync ? PORT_STATES.SLAVE : PORT_STATES.UNCALIBRATED;
  return role === 'transmitter' ? PORT_STATES.MASTER : PORT_STATES.PASSIVE;
}

/** The five data sets of IEEE 1588, as Management messages give them on the port that was `asked`. */
export function dataSetsOf(
  domain: Domain,
  asked: Port,
  { own, parent, latest, inSync, ports }: InstanceFacts,
): DataSets {
  const { settings } = domain;
  const grandmaster = parent ? passedOn(parent) : own;
  const { twoStep, slaveOnly } = DEFAULT_DATA_SET_FLAGS;
  return {
    DEFAULT_DATA_SET: () => ({
      ...own,
      flags: (asked.config.twoStep ? twoStep : 0) | (domain.priority1 === NOT_GRANDMASTER_CAPABLE ? slaveOnly : 0),
      numberPorts: ports.length,
      priority1: own.grandmasterPriority1,
      priority2: own.grandmasterPriority2,
      clockIdentity: own.grandmasterIdentity,
      domainNumber: domain.domainNumber,
    }),
    CURRENT_DATA_SET: () => ({
      stepsRemoved: grandmaster.stepsRemoved,
      offsetFromMasterNs: inRange(latest?.offsetNs ?? 0),
      meanPathDelayNs: latest?.linkDelayNs ?? 0,
    }),
    PARENT_DATA_SET: () => ({
      ...grandmaster,
      parentPortIdentity: (parent ?? latest?.sync)?.sourcePortIdentity ?? {
        clockIdentity: own.grandmasterIdentity,
        portNumber: 0,
      },
      // These three say that the parent is not being measured.
      parentStats: 0,
      observedParentOffsetScaledLogVariance: 0xffff,
      observedParentClockPhaseChangeRate: 0x7fff_ffff,
    }),
    TIME_PROPERTIES_DATA_SET: () => ({ ...grandmaster, flags: timePropertyFlags(parent) }),
    PORT_DATA_SET: () =>
      ports.map((port) => {
        const { syncNs, announceNs, delayNs = port.config.delayIntervalNs } = port.requested;
        return {
          portIdentity: port.identity,
          portState: stateOf(port, inSync),
          logMinDelayReqInterval: logOf(delayNs),
          peerMeanPathDelayNs: port.config.delayMechanism === 'p2p' ? (port.delayNs ?? 0) : 0,
          logAnnounceInterval: logOf(announceNs ?? settings.announceIntervalNs),
          announceReceiptTimeout: settings.announceReceiptTimeout,
          logSyncInterval: logOf(syncNs ?? domain.syncIntervalNs),
          delayMechanism: DELAY_MECHANISMS[port.config.delayMechanism],
          logMinPdelayReqInterval: logOf(delayNs),
          versionNumber: 2,
        };
      }),
  };
}
