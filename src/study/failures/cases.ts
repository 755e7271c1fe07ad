// Chooses when the failures come, and makes an ordinary scenario of each.
import { limitsOf, withLimits } from '../../results/limits/limits.ts';
import { orDefaultLimits } from '../../results/measures.ts';
import { electionNs, longestSyncIntervalNs, sampleWaits } from '../../results/time-scales.ts';
import { compile } from '../../scenario/compile/compile.ts';
import { joins, spansOf } from '../../scenario/fault-ends.ts';
import { type Scenario, withKeys } from '../../scenario/load/load.ts';
import type { Fault, Network } from '../../scenario/model.ts';
import { formatDuration } from '../../scenario/units.ts';
import { refuse } from '../../support/refusal.ts';
import { formatS } from '../../support/text.ts';
import type { Job, StudyPlan } from '../replications/plan.ts';
import { type Failure, type Harm, harmOf } from './harm.ts';

/** Lets the network recover from the scenario's own cuts and stops. */
const LEAD_NS = 10e9;
/** Many times what an election or a switch of domains takes, and short enough for 100 cases in a minute or two. */
const WATCH_NS = 60e9;

const CABLING: readonly Fault['type'][] = ['cut', 'stop', 'restore', 'start'];

/** Until its receipt timeouts have run out, a node that has lost its Syncs still says that it is in sync. */
function noticeNs(network: Network): number {
  const syncs = Math.max(...network.nodes.map(({ protocol }) => protocol.syncReceiptTimeout));
  const electingNs = network.roles === 'elected' ? electionNs(network) : 0;
  return syncs * longestSyncIntervalNs(network) + sampleWaits(network).nextNs + electingNs;
}

/** The intact scenario, with a duration and limits, and the time of the failures from its start. */
export function scheduled(given: Scenario, givenAtNs?: number): { scenario: Scenario; atNs: number } {
  const network = compile(given);
  const { startNs, settleNs, durationNs = Infinity } = network;
  const spans = spansOf(network.faults);
  const lastChangeNs = (faults: typeof spans) =>
    Math.max(
      0,
      ...faults.flatMap(({ atNs, endNs }) => [atNs - startNs, endNs - startNs]).filter((ns) => ns < durationNs),
    );
  // Who is isolated is decided once, so the cabling must stay as the failure finds it.
  const cabledNs = lastChangeNs(spans.filter(({ type }) => CABLING.includes(type)));
  const earliestNs = Math.max(settleNs, cabledNs);
  const atNs = Math.round(givenAtNs ?? earliestNs + Math.min(LEAD_NS, (durationNs - earliestNs) / 2));
  if (atNs < earliestNs) {
    const what = cabledNs > settleNs ? "the scenario's own cuts and stops last change" : 'the settling time ends';
    refuse('--at', `expected at least ${formatDuration(earliestNs)}, when ${what}, but got ${formatDuration(atNs)}`);
  }
  const neededS = Math.ceil(noticeNs(network) / 1e8) / 10;
  if (atNs + neededS * 1e9 > durationNs) {
    const needed = `${formatS(neededS)} after the failure at ${formatDuration(atNs)}`;
    refuse('duration', `expected at least ${needed}, for every node to notice it, but got ${given.duration} in all`);
  }
  const watchNs = Math.max(WATCH_NS, 2e9 * Math.ceil(neededS));
  const duration = given.duration ?? formatDuration(Math.max(atNs, lastChangeNs(spans)) + watchNs);
  return { scenario: withLimits(withKeys(given, { duration }), orDefaultLimits(limitsOf(given), network)), atNs };
}

/** What the cases of a plan have in common. */
export interface Trial {
  readonly plan: StudyPlan;
  readonly scenario: Scenario;
  readonly network: Network;
  readonly atNs: number;
  /** Undefined, which comes first, is the intact network. */
  readonly failures: readonly (Failure | undefined)[];
}

export function trialOf(plan: StudyPlan): Trial {
  const scenario = plan.points[0]?.scenario as Scenario;
  const { atNs = 0, only } = plan.failures ?? {};
  const network = compile(scenario);
  const [a = -1, b = -1] = only ?? [];
  const failures = [
    ...network.links.flatMap(({ nodes }): Failure[] =>
      !only || joins(nodes, [a, b]) ? [{ type: 'cut', link: [...nodes] }] : [],
    ),
    ...network.nodes.flatMap(({ id }): Failure[] => (!only || (id === a && b < 0) ? [{ type: 'stop', node: id }] : [])),
  ];
  if (failures.length === 0) refuse('--only', 'expected a link of the network, but no cable joins these two nodes');
  return { plan, scenario, network, atNs, failures: [undefined, ...failures] };
}

export interface Case extends Job, Harm {
  readonly failure: Failure | undefined;
  /** What there are no longer two of, so that nothing is left to judge. */
  readonly lacks: 'clocks' | 'compared clocks' | undefined;
}

/** Isolated nodes are excused by stopping them with the failure. They are not if that would leave nothing to judge. */
export function caseOf({ scenario, network, atNs }: Trial, failure: Failure | undefined): Case {
  const harm = harmOf(network, failure, network.startNs + atNs);
  const compared = limitsOf(scenario).apart === undefined ? undefined : network.comparedNodes;
  const comparedLeft = harm.left.filter((id) => compared?.includes(id) ?? true);
  const lacks = harm.left.length < 2 ? 'clocks' : comparedLeft.length < 2 ? 'compared clocks' : undefined;
  const stops = lacks ? [] : harm.isolated.map((node): Failure => ({ type: 'stop', node }));
  const added = (failure ? [failure, ...stops] : []).map((each) => ({ ...each, at: formatDuration(atNs) }));
  const point = { set: [], scenario: { ...scenario, faults: [...scenario.faults, ...added] } };
  return { ...harm, failure, lacks, point, seed: scenario.seed, keepsSamples: false };
}

/** One at a time, as the cases of a long chain would not fit in memory together. */
export function* casesOf(trial: Trial, failures: Trial['failures']): Generator<Case> {
  for (const failure of failures) yield caseOf(trial, failure);
}
