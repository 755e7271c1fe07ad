// How long things take in a network that works, so that a verdict can tell them from a failure.
import { OVERDUE_SYNCS, SERVING_AFTER_NS } from '../device/probe/observer.ts';
import { maxOf, meanOf } from '../physics/distribution.ts';
import { gainsFrom } from '../physics/loop-gains.ts';
import { cyclePeriodNs } from '../physics/oscillators/temperature-cycle.ts';
import type { OscillatorSpec } from '../physics/specs.ts';
import type { Network, NodeConfig } from '../scenario/model.ts';

const largest = ({ nodes }: Network, read: (node: NodeConfig) => number): number =>
  nodes.reduce((most, node) => Math.max(most, read(node)), 0);

/** A port that comes up needs a few exchanges before it has a delay and carries Syncs. */
const linkUpNs = (network: Network): number => 4 * largest(network, (node) => maxOf(node.pdelayIntervalNs));

/**
 * Our nodes pass the news of a grandmaster on at once. A daemon waits for its next Announce, and its neighbour believes
 * only the second (IEEE 1588's FOREIGN_MASTER_THRESHOLD), so each on the way may add two intervals.
 */
const stackDelaysNs = ({ nodes }: Network): number =>
  nodes.reduce((sum, { stack, protocol }) => sum + (stack?.keepsTime ? 2 * protocol.announceIntervalNs : 0), 0);

/** Two grandmasters that receive each other's Announces elect the better one within this time. */
export const electionNs = (network: Network): number =>
  Math.max(
    linkUpNs(network),
    largest(network, ({ protocol }) => protocol.announceReceiptTimeout * protocol.announceIntervalNs),
  ) + stackDelaysNs(network);

/** How long a running node may take to give its first value, and each next one. */
export interface Waits {
  readonly firstNs: number;
  readonly nextNs: number;
}

export const longestSyncIntervalNs = (network: Network): number =>
  largest(network, (node) => maxOf(node.syncIntervalNs));

/** How long a node that follows a grandmaster may take to give its samples. */
export function sampleWaits(network: Network): Waits {
  const syncs = largest(network, (node) => Math.min(node.protocol.syncReceiptTimeout, OVERDUE_SYNCS)) + 2;
  const relayNs = largest(network, (node) => maxOf(node.residenceNs) + maxOf(node.followUpProcessingNs));
  const nextNs = syncs * longestSyncIntervalNs(network) + largest(network, (node) => node.hop) * relayNs;
  return { firstNs: linkUpNs(network) + nextNs, nextNs };
}

/** How long a clock's readings may take. They begin once it is set, or once its node has stayed grandmaster. */
export function readingWaits(network: Network): Waits {
  const { firstNs, nextNs } = sampleWaits(network);
  const readingNs = clockReadingIntervalNs(network);
  return {
    firstNs: firstNs + readingNs + (network.roles === 'elected' ? SERVING_AFTER_NS : 0),
    nextNs: nextNs + readingNs,
  };
}

/** A node that a fault cuts off gives its first sample of holdover within this time. */
export const faultShowsNs = (network: Network): number => (OVERDUE_SYNCS + 1) * longestSyncIntervalNs(network);

/** The time constant of the slowest root of s² + KpKo s + KiKo, if the scenario gives the node's gains. Otherwise 0. */
export function servoTimeConstantS({ protocol: { servo }, stack }: NodeConfig): number {
  if (stack || !servo.gains) return 0;
  const { kpKo, kiKo } =
    'kpKo' in servo.gains ? servo.gains : gainsFrom(servo.gains.bandwidthHz, servo.gains.peakingDb);
  const timeConstantS = kiKo > 0 ? 2 / (kpKo - Math.sqrt(Math.max(0, kpKo ** 2 - 4 * kiKo))) : 1 / kpKo;
  return Number.isFinite(timeConstantS) ? Number(timeConstantS.toPrecision(3)) : 0;
}

/** Clocks are compared with each other once a Sync interval, and at most eight times a second. */
export const clockReadingIntervalNs = ({ nodes, grandmaster }: Network): number =>
  Math.max(125e6, Math.round(meanOf((nodes[grandmaster] as NodeConfig).syncIntervalNs)));

function periodNs(spec: OscillatorSpec): number {
  if (spec.type === 'temperature-cycle') return cyclePeriodNs(spec);
  if (spec.type === 'trace') return (spec.timesNs.at(-1) ?? 0) - (spec.timesNs[0] ?? 0);
  if (spec.type !== 'sinusoid' || spec.maxDriftPpmPerS === 0) return 0;
  return 2e9 * Math.PI * Math.abs(maxOf(spec.amplitudePpm) / spec.maxDriftPpmPerS);
}

/** The longest cycle or trace of any oscillator, or 0. A shorter run may miss the part that drifts fastest. */
export const oscillatorCycleNs = (network: Network): number =>
  largest(network, ({ oscillator }) => Math.max(0, ...oscillator.map(periodNs)));
