import { maxOf, meanOf, minOf } from '../physics/distribution.ts';
import type { InstanceConfig } from '../ptp/instance.ts';
import { type Instant, instant } from '../ptp/instant.ts';
import type { PortSettings } from '../ptp/phy.ts';
import type { NodeConfig, PortConfig } from '../scenario/model.ts';
import type { ClockIdentity } from '../wire/types.ts';
import type { World } from './world.ts';

/** How far a timestamp taken by the host may be off, short of a stall. */
const HOST_TIMESTAMP_ERROR_NS = 500_000;
/** Above what a drifting rate adds to the difference between two measurements. */
const JUMP_MARGIN_NS = 10_000;

/** A locally administered EUI-64 that ends in the node's number, so that a lower number wins a tied election. */
const clockIdentityOf = (node: number): ClockIdentity => `020000fffe${node.toString(16).padStart(6, '0')}`;

const timestampSpreadNs = ({ timestampGranularityNs, timestampErrorNs }: NodeConfig): number =>
  timestampGranularityNs + maxOf(timestampErrorNs) - minOf(timestampErrorNs);

function portSettings(world: World, config: NodeConfig, port: PortConfig): PortSettings {
  const { roles, nodes } = world.network;
  const emulated = port.kind === 'link';
  const { profile, delayMechanism } = emulated ? config.protocol : port;
  const spreadNs = emulated
    ? timestampSpreadNs(config) + timestampSpreadNs(nodes[port.peerNode] as NodeConfig)
    : HOST_TIMESTAMP_ERROR_NS;
  return {
    profile,
    delayMechanism,
    role: roles === 'configured' ? port.role : undefined,
    external: !emulated,
    delayIntervalNs: meanOf(config.pdelayIntervalNs),
    configuredDelayNs: config.configuredLinkDelayNs ?? (emulated ? world.channel(port.link, config.id).meanDelayNs : 0),
    jumpToleranceNs: JUMP_MARGIN_NS + 4 * spreadNs,
  };
}

/** `local` is the local clock at `bootNs`. The scenario's grandmaster boots knowing the time, and the others do not. */
export function instanceConfig(
  world: World,
  config: NodeConfig,
  boot: { readonly bootNs: number; readonly local: Instant; readonly epoch: Instant },
): InstanceConfig {
  const { roles, grandmaster, nodes } = world.network;
  // A node that only ever relays is set up for the grandmaster's Sync interval.
  const mayOriginate = roles === 'elected' || config.protocol.relay === 'boundary';
  const { bootNs, local, epoch } = boot;
  const isRoot = config.id === grandmaster;
  const leads = isRoot && !config.ports.some(({ role }) => role === 'receiver');
  const parts = isRoot ? [epoch, instant(0, bootNs)] : [local];
  const time = [...parts, instant(0, config.timeOffsetNs)].reduce((a, b) => instant(a.s + b.s, a.ns + b.ns));
  return {
    identity: clockIdentityOf(config.id),
    settings: config.protocol,
    ports: config.ports.map((port) => portSettings(world, config, port)),
    syncIntervalNs: meanOf((mayOriginate ? config : (nodes[grandmaster] as NodeConfig)).syncIntervalNs),
    part: roles === 'elected' ? 'elected' : leads ? 'grandmaster' : 'follower',
    boot: { local, time },
  };
}
