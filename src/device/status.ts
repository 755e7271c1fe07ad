import type { Port } from '../ptp/port.ts';
import type { DeviceStatus, PortStatus } from './contract.ts';
import type { RunningNode } from './running-node.ts';

type Measured = Omit<DeviceStatus, 'node' | 'timeNs' | 'state' | 'temperatureC' | 'sent' | 'received' | 'dropped'>;

function portStatus(node: RunningNode, port: Port, on: boolean): PortStatus {
  return {
    role: on && port.enabled ? port.role : 'disabled',
    asCapable: on && port.asCapable,
    linkDelayNs: on && port.linkDelayKnown ? port.linkDelayNs : undefined,
    lostResponses: port.peerDelay.lostResponses,
    lostSyncs: node.instance.matchers[port.index]?.lostSyncs ?? 0,
  };
}

/** What a node has measured, beside the truth at the same moment. Nothing is given that no longer holds. */
export function measuredStatus(node: RunningNode, id: number, on: boolean): Measured {
  const leads = on && node.instance.isGrandmaster;
  const transit = on && node.following ? node.probe.latest : undefined;
  const tag = transit?.arrival.tag;
  const truth = tag?.stamp.source && node.probe.trueRate(tag.stamp.source, tag.arrivalNs);
  const rate = node.instance.follower.rate.known ? transit?.rate : undefined;
  const { rateRatio, driftTracking } = node.instance.settings;
  return {
    hop: leads ? 0 : tag?.stamp.hop,
    grandmaster: leads ? id : tag?.stamp.source?.node,
    ports: node.instance.ports.map((port) => portStatus(node, port, on)),
    rateRatioPpm: rate && rate.offset * 1e6,
    trueRateRatioPpm: truth?.ppm,
    rateDriftPpmPerS: rate && driftTracking && rateRatio.method === 'sync-nrr' ? rate.driftPerS * 1e6 : undefined,
    trueRateDriftPpmPerS: truth?.driftPpmPerS,
    residenceNs: transit && node.timers.residenceNs,
  };
}
