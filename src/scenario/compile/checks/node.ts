// Combinations of one node's keys that are refused.

import { maxOf, minOf } from '../../../physics/distribution.ts';
import { escaped } from '../../../support/refusal.ts';
import { DAY_NS } from '../../limits.ts';
import type { Network, NodeConfig } from '../../model.ts';
import { keepsTime } from '../../roles.ts';
import { formatDuration, nsOf } from '../../units.ts';
import { unreachableLoop } from './servo.ts';

/** The key to blame, and the reason. */
type Problem = readonly [key: string, reason: string];

type Check = (node: NodeConfig, network: Network) => Problem | false;

const hasExternalPort = ({ nodes }: Network): boolean =>
  nodes.some(({ ports }) => ports.some(({ kind }) => kind === 'external'));

/** A run starts a day after the PTP epoch, or at the host's time if it has an external port. */
const timeBeforeEpoch: Check = ({ timeOffsetNs }, network) => {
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

const SWITCH_CHECKS: readonly Check[] = [
  ({ protocol: { relay, delayMechanism } }) =>
    relay === 'unaware' &&
    delayMechanism === 'p2p' && [
      'relay',
      'an unaware switch does not answer Pdelay. Set delayMechanism to e2e, or start from the loaded-unaware preset',
    ],
  ({ protocol: { relay } }, { roles }) =>
    relay === 'unaware' &&
    roles === 'elected' && ['relay', 'an unaware switch takes no part in an election. Set roles to configured'],
  (node, { domains }) =>
    !keepsTime(node) &&
    domains.some(({ grandmaster }) => grandmaster === node.id) && [
      'relay',
      `node ${escaped(node.name)} is a grandmaster, but this kind of switch keeps no time. Set nodes.${node.id}.relay to boundary`,
    ],
  (node, { nodes }) =>
    !keepsTime(node) &&
    node.ports.length === 1 &&
    nodes.filter(keepsTime).length < 2 && [
      'relay',
      `no node receives the time, as this kind of switch keeps none. Set nodes.${node.id}.relay to boundary`,
    ],
  (node) =>
    !keepsTime(node) &&
    node.ports.some(({ kind }) => kind === 'external') && [
      'relay',
      'an unaware switch or end-to-end transparent clock cannot have an external port. Set relay to boundary',
    ],
];

/** The nodes behind a boundary clock cannot tell that it has lost its grandmaster, and so would never switch. */
const boundaryHidesLoss: Check = ({ protocol, instances }, { hotStandby }) =>
  hotStandby &&
  protocol.relay === 'boundary' &&
  instances.slice(0, 2).some(({ roles }) => roles.includes('receiver') && roles.includes('transmitter')) && [
    'relay',
    'a boundary clock goes on sending Syncs when its grandmaster is lost, so the nodes behind it would never turn to ' +
      'the hot standby. Use bridge',
  ];

/** These concern a node's place in the network, and so hold for a stack too. The rest concern our own protocol code. */
export const ROLE_CHECKS: readonly Check[] = [
  ...SWITCH_CHECKS,
  boundaryHidesLoss,
  ({ protocol: { relay } }, { roles }) =>
    relay === 'transparent' &&
    roles === 'elected' && ['relay', 'a transparent clock takes no part in an election. Set roles to configured'],
  timeBeforeEpoch,
];

export const NODE_CHECKS: readonly Check[] = [
  ...ROLE_CHECKS,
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
    protocol.delayMechanism === 'p2p' &&
    maxOf(turnaroundNs) >= minOf(pdelayIntervalNs) && [
      'turnaround',
      `expected less than the shortest pdelayInterval, ${formatDuration(minOf(pdelayIntervalNs))}, ` +
        `but it can be ${formatDuration(maxOf(turnaroundNs))}`,
    ],
  unreachableLoop,
];
