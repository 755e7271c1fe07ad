// Turns a scenario's node into the settings of its protocol code.
import { maxOf, meanOf, minOf } from '../physics/distribution.ts';
import type { InstanceSettings, LinkSettings, PortOptions, ProtocolSettings, SystemConfig } from '../ptp/config.ts';
import { type Instant, instant } from '../ptp/instant.ts';
import {
  clockIdentityOf,
  type DomainConfig,
  type InstanceConfig,
  type NodeConfig,
  type PortConfig,
} from '../scenario/model.ts';
import type { World } from './hardware/world.ts';

/** How far a timestamp taken by the host may be off, short of a stall. */
const HOST_TIMESTAMP_SPREAD_NS = 250_000;

/** A host's network interface has no PTP hardware, and leads to equipment that may be of any kind. */
const EXTERNAL_OPTIONS: PortOptions = {
  twoStep: true,
  softwareTimestamps: true,
  syncsOnlyFromParent: true,
  answersWorseAnnounce: false,
  keepsSyncIdentity: false,
  obeysDelayRespInterval: true,
  pdelayFollowsPeer: true,
  offersGptpCapable: true,
};

export const emulatedOptions = ({ twoStep, relay }: ProtocolSettings): PortOptions => ({
  twoStep,
  softwareTimestamps: false,
  syncsOnlyFromParent: false,
  answersWorseAnnounce: true,
  keepsSyncIdentity: relay === 'transparent',
  obeysDelayRespInterval: false,
  pdelayFollowsPeer: false,
  offersGptpCapable: false,
});

export interface Boot {
  readonly bootNs: number;
  readonly epoch: Instant;
  /** The local clock and the ClockTarget's oscillator at `bootNs`. */
  readonly local: Instant;
  readonly targetLocal: Instant;
}

function linkSettings(world: World, config: NodeConfig, port: PortConfig): LinkSettings {
  const emulated = port.kind === 'link';
  const { profile, delayMechanism } = emulated ? config.protocol : port;
  const { timestampGranularityNs, timestampErrorNs } = config;
  return {
    profile,
    delayMechanism,
    ...(emulated ? emulatedOptions(config.protocol) : EXTERNAL_OPTIONS),
    automotive: !emulated && port.automotive,
    delayIntervalNs: meanOf(config.pdelayIntervalNs),
    configuredDelayNs: config.configuredLinkDelayNs ?? (emulated ? world.channel(port.link, config.id).meanDelayNs : 0),
    timestampSpreadNs: emulated
      ? timestampGranularityNs + maxOf(timestampErrorNs) - minOf(timestampErrorNs)
      : HOST_TIMESTAMP_SPREAD_NS,
  };
}

/** A domain's own grandmaster boots knowing the time, and the other nodes do not. */
function instanceSettings({ network }: World, config: NodeConfig, index: number, boot: Boot): InstanceSettings {
  const { grandmaster } = network.domains[index] as DomainConfig;
  const instance = config.instances[index] as InstanceConfig;
  const elected = network.roles === 'elected';
  // A node that only ever relays is set up for the grandmaster's Sync interval.
  const mayOriginate = elected || config.protocol.relay === 'boundary';
  const isRoot = config.id === grandmaster;
  const parts = isRoot ? [boot.epoch, instant(0, boot.bootNs)] : [boot.local];
  return {
    part: elected ? 'elected' : isRoot && !instance.roles.includes('receiver') ? 'grandmaster' : 'follower',
    syncIntervalNs: meanOf((mayOriginate ? config : (network.nodes[grandmaster] as NodeConfig)).syncIntervalNs),
    bootTime: [...parts, instant(0, config.timeOffsetNs)].reduce((a, b) => instant(a.s + b.s, a.ns + b.ns)),
    ...instance,
    ...(elected && { roles: instance.roles.map(() => 'transmitter' as const) }),
  };
}

/** What the protocol code is told of its node: no more than could be set on a real one. */
export function systemConfig(world: World, config: NodeConfig, boot: Boot): SystemConfig {
  const { clockTarget } = config;
  return {
    identity: clockIdentityOf(world.network, config.id),
    settings: config.protocol,
    links: config.ports.map((port) => linkSettings(world, config, port)),
    instances: config.instances.map((_, index) => instanceSettings(world, config, index, boot)),
    sendsAnnounce: world.network.announce,
    hotStandby: world.network.hotStandby,
    hasTimeSource: config.timeSource !== undefined,
    hasServoOscillator: config.servoOscillator !== undefined,
    ...(clockTarget && {
      clockTarget: { ...clockTarget, sharesOscillator: !clockTarget.oscillator, boot: boot.targetLocal },
    }),
    boot: boot.local,
  };
}
