// How long things take in a network that works, so that a verdict can tell them from a failure.
import { OVERDUE_SYNCS } from '../device/overdue.ts';
import { maxOf, meanOf } from '../physics/distribution.ts';
import { cyclePeriodNs } from '../physics/oscillators/temperature-cycle.ts';
import type { OscillatorSpec } from '../physics/specs.ts';
import type { Network, NodeConfig } from '../scenario/model.ts';

const largest = ({ nodes }: Network, read: (node: NodeConfig) => number): number =>
  nodes.reduce((most, node) => Math.max(most, read(node)), 0);

/** A port that comes up needs a few exchanges before it has a delay and carries anything. */
const linkUpNs = (network: Network): number => 4 * largest(network, (node) => maxOf(node.pdelayIntervalNs));

/** Two grandmasters that can hear each other settle which is the better within this time. */
export const electionNs = (network: Network): number =>
  Math.max(
    linkUpNs(network),
    largest(network, ({ protocol }) => protocol.announceReceiptTimeout * protocol.announceIntervalNs),
  );

/** A running node that follows a grandmaster gives a sample within this time of its start, and of its last sample. */
export function sampleWaitNs(network: Network): number {
  const syncsNs =
    (largest(network, (node) => Math.min(node.protocol.syncReceiptTimeout, OVERDUE_SYNCS)) + 2) *
    largest(network, (node) => maxOf(node.syncIntervalNs));
  const relayNs = largest(network, (node) => maxOf(node.residenceNs) + maxOf(node.followUpProcessingNs));
  return linkUpNs(network) + syncsNs + largest(network, (node) => node.hop) * relayNs;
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
