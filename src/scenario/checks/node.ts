import { maxOf, meanOf, minOf } from '../../physics/distribution.ts';
import { DAY_NS } from '../limits.ts';
import type { Network, NodeConfig } from '../model.ts';
import { formatDuration, nsOf } from '../units.ts';

/** The key to blame, and the reason. */
export type Problem = readonly [key: string, reason: string];

type Rule = (node: NodeConfig, network: Network) => Problem | false;

const hasExternalPort = ({ nodes }: Network): boolean =>
  nodes.some(({ ports }) => ports.some(({ kind }) => kind === 'external'));

/** A bridge or transparent clock runs at the rate of the Syncs that reach it, not at its own `syncInterval`. */
function receivedIntervalNs(node: NodeConfig, { nodes }: Network): number {
  let source = node;
  do {
    const port = source.ports.find(({ role }) => role === 'receiver');
    if (port?.kind !== 'link') break;
    source = nodes[port.peerNode] as NodeConfig;
  } while (source.protocol.relay !== 'boundary');
  return meanOf(source.syncIntervalNs);
}

/** Jury's test on the sampled loop: it is stable when 2·Kp·T + Ki·T² < 4. */
const unstableServo: Rule = (node, network) => {
  const { gains } = node.protocol.servo;
  if (!gains) return false;
  const intervalNs = receivedIntervalNs(node, network);
  const margin = 2 * gains.kpKo * (intervalNs / 1e9) + gains.kiKo * (intervalNs / 1e9) ** 2;
  return (
    margin >= 4 && [
      'servo.gains',
      `unstable at a Sync interval T of ${formatDuration(Math.round(intervalNs))}: expected 2·kpKo·T + kiKo·T² ` +
        `under 4, but got ${margin.toPrecision(3)}. Lower the gains, or set servo.gains to auto`,
    ]
  );
};

/** A run starts a day after the PTP epoch, or at the host's time if it has an external port. */
const timeBeforeEpoch: Rule = ({ timeOffsetNs }, network) => {
  if (timeOffsetNs >= -DAY_NS) return false;
  const least = hasExternalPort(network) ? '-50y' : '-1d';
  return (
    timeOffsetNs < nsOf(least) && [
      'timeOffset',
      `PTP time cannot be negative, so expected at least ${least}, but got ${formatDuration(timeOffsetNs)}`,
    ]
  );
};

const usesNrr = ({ protocol }: NodeConfig): boolean => protocol.rateRatio.method.endsWith('-nrr');

export const NODE_RULES: readonly Rule[] = [
  ({ protocol: { relay, delayMechanism } }) =>
    relay === 'transparent' &&
    delayMechanism === 'e2e' && [
      'relay',
      'transparent clocks are peer-to-peer here, but delayMechanism is e2e. Set relay to boundary, or delayMechanism to p2p',
    ],
  ({ protocol: { relay } }, { roles }) =>
    relay === 'transparent' &&
    roles === 'elected' && ['relay', 'a transparent clock takes no part in an election. Set roles to configured'],
  ({ protocol: { forwarding, twoStep } }) =>
    forwarding === 'forward' &&
    !twoStep && [
      'forwarding',
      'forward sends a Sync ahead of its Follow_Up, but with twoStep false there is none. Use hold',
    ],
  ({ protocol: { forwarding, relay } }) =>
    forwarding === 'forward' &&
    relay === 'boundary' && ['forwarding', 'a boundary clock sends its own Syncs, and cannot forward one. Use hold'],
  ({ protocol: { profile, delayMechanism }, ports }) =>
    profile === 'gptp' &&
    delayMechanism === 'e2e' &&
    ports.some(({ kind }) => kind === 'link') && [
      'delayMechanism',
      'the gptp profile has no e2e mechanism. Set profile to default, or start from the boundary-e2e preset',
    ],
  (node) =>
    usesNrr(node) &&
    node.protocol.profile === 'default' && [
      'rateRatio.method',
      `${node.protocol.rateRatio.method} needs the TLVs of the gptp profile, but profile is default. Use successive-syncs or none`,
    ],
  (node) =>
    usesNrr(node) &&
    node.protocol.delayMechanism !== 'p2p' && [
      'rateRatio.method',
      `${node.protocol.rateRatio.method} needs delayMechanism p2p, but that is ${node.protocol.delayMechanism}. Use successive-syncs or none`,
    ],
  ({ protocol: { turnaroundIn, profile } }) =>
    turnaroundIn === 'correction' &&
    profile === 'gptp' && ['turnaroundIn', 'correction needs the default profile, but profile is gptp. Use timestamps'],
  ({ configuredLinkDelayNs, protocol: { delayMechanism } }) =>
    configuredLinkDelayNs !== undefined &&
    delayMechanism !== 'none' && [
      'configuredLinkDelay',
      `it would be ignored, as delayMechanism ${delayMechanism} measures the delay. Set delayMechanism to none`,
    ],
  ({ turnaroundNs, pdelayIntervalNs, protocol }) =>
    protocol.delayMechanism !== 'none' &&
    maxOf(turnaroundNs) >= minOf(pdelayIntervalNs) && [
      'turnaround',
      `expected less than the shortest pdelayInterval, ${formatDuration(minOf(pdelayIntervalNs))}, ` +
        `but it can be ${formatDuration(maxOf(turnaroundNs))}`,
    ],
  unstableServo,
  timeBeforeEpoch,
];
