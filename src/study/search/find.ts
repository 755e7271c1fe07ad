// The search of --find for the value at which a limit is just met.

import { noticeOnStderr } from '../../results/files/out-folder.ts';
import { limitsOf, withLimits } from '../../results/limits/limits.ts';
import { orDefaultLimits } from '../../results/measures.ts';
import { compile } from '../../scenario/compile/compile.ts';
import { outlastsRun } from '../../scenario/fault-ends.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import { mismatch, refuse } from '../../support/refusal.ts';
import { isMet } from '../../verdict/judge.ts';
import { checkUnchanged } from '../replications/builds.ts';
import { planOf } from '../replications/plan.ts';
import { runPoints, type StudyOptions } from '../replications/run-study.ts';
import { StudyStore } from '../replications/store.ts';
import { type Found, pointsOf, type SweepPoint, type SweepSummary } from '../replications/summary.ts';
import { parseRange, type SweepRange } from './range.ts';

function outlastingFault({ scenario }: SweepPoint): number {
  const network = compile(scenario);
  return network.faults.findIndex((_, index) => outlastsRun(network, index));
}

const meets = (point: SweepPoint | undefined): point is SweepPoint => isMet(point?.limit?.result);

/**
 * Whether the limits were met, and the run lasted until its faults ended. The rest of a fault might have broken a
 * limit.
 */
const survived = (point: SweepPoint | undefined): boolean => meets(point) && outlastingFault(point) < 0;

/**
 * Refuses the search's answer if any of these points counted as a miss only because its run ended before its faults
 * did.
 */
function refuseOutlasted(misses: readonly (SweepPoint | undefined)[]): void {
  const point = misses.find(meets);
  if (!point) return;
  refuse(
    '--find',
    `with ${point.set.join(' ')}, the limits hold until the run ends at ${point.scenario.duration}, but ` +
      `faults.${outlastingFault(point)} outlasts it, so there is no answer. Give a --duration that covers the fault and the recovery`,
  );
}

/** The search ends when a value that meets the limits is this close to one that does not, as a share of its size. */
const RESOLUTION = 0.01;
/** For an answer at zero, as a share of the range. */
const FINEST = 1e-4;

export function parseFind(text: string): { key: string; range: SweepRange } {
  const [, key = '', ends = ''] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  if (key.trim() === '') refuse('--find', mismatch('KEY=LOW..HIGH, such as hops=1..200', text));
  if (key.trim() === 'seed') refuse('--find', 'seeds have no order to search in. For many seeds, use --replications');
  const range = parseRange(ends, '--find');
  if (range.step !== undefined) refuse('--find', 'a search takes no step. For fixed steps, use --sweep');
  return { key: key.trim(), range };
}

/** A round value near the middle, or undefined if the two are close enough. A wide span is halved by ratio. */
function between(low: number, high: number, range: SweepRange): number | undefined {
  const middle = low > 0 && high > 4 * low ? Math.sqrt(low * high) : (low + high) / 2;
  if (range.whole) return high - low > 1 ? Math.min(high - 1, Math.max(low + 1, Math.round(middle))) : undefined;
  const closeEnough = Math.max(RESOLUTION * Math.abs(middle), low > 0 ? 0 : FINEST * (range.high - range.low));
  if (high - low <= closeEnough) return undefined;
  const unit = 10 ** Math.floor(Math.log10(Math.min(middle - low, high - middle) / 2));
  return Math.round(middle / unit) * unit;
}

const refined = (amounts: readonly number[], range: SweepRange): number[] =>
  amounts.flatMap((amount, i) => {
    const next = amounts[i + 1];
    const middle = next === undefined ? undefined : between(amount, next, range);
    return middle === undefined ? [amount] : [amount, middle];
  });

interface Trial {
  readonly amount: number;
  readonly met: boolean;
}

/** The edge of the values that meet the limits. Of several, it is the one nearest the end of the range that does. */
function edgeOf(trials: readonly Trial[]) {
  const edges = trials.flatMap((lower, i) => {
    const upper = trials[i + 1];
    return upper && upper.met !== lower.met ? [{ lower, upper }] : [];
  });
  const smallest = !trials[0]?.met && trials.at(-1)?.met;
  return { edge: smallest ? edges.at(-1) : edges.find(({ lower }) => lower.met), monotonic: edges.length <= 1 };
}

/** Tries five values across the range, and then bisects. `attempt` returns undefined to give up. */
export async function search(range: SweepRange, attempt: (amounts: number[]) => Promise<Trial[] | undefined>) {
  const trials: Trial[] = [];
  let next = refined(refined([range.low, range.high], range), range);
  while (next.length > 0) {
    const results = await attempt(next);
    if (!results) return undefined;
    trials.push(...results);
    const { edge } = edgeOf(trials.sort((a, b) => a.amount - b.amount));
    const middle = edge && between(edge.lower.amount, edge.upper.amount, range);
    next = middle === undefined ? [] : [middle];
  }
  return { trials, ...edgeOf(trials) };
}

/**
 * Finds the largest or smallest value of a key at which every replication meets the limits. The result is the sweep of
 * the values that were tried. It lacks `found` if the search was interrupted.
 */
export async function findValue(
  { key, range }: { key: string; range: SweepRange },
  scenarioWith: (set: readonly string[]) => Scenario,
  options: StudyOptions,
): Promise<SweepSummary> {
  const tried = new Map<number, SweepPoint>();
  let heading: SweepSummary | undefined;
  const outcome = await search(range, async (amounts) => {
    const points = amounts.map((amount) => {
      const set = [`${key}=${range.spell(amount)}`];
      const scenario = scenarioWith(set);
      return { set, scenario: withLimits(scenario, orDefaultLimits(limitsOf(scenario), compile(scenario))) };
    });
    const earlier = heading;
    heading = (await runPoints(points, { ...options, replicationsOnly: true })) as SweepSummary;
    checkUnchanged(earlier?.programs, options.programs);
    for (const [i, point] of pointsOf(heading).entries()) tried.set(amounts[i] as number, point);
    return heading.interrupted ? undefined : amounts.map((amount) => ({ amount, met: survived(tried.get(amount)) }));
  });
  const points = [...tried].sort(([a], [b]) => a - b).map(([, point]) => point);
  const sweep = { ...(heading as SweepSummary), points };
  if (!outcome) return sweep;

  const { edge, monotonic, trials } = outcome;
  const [inside, outside] = edge?.lower.met ? [edge.lower, edge.upper] : [edge?.upper, edge?.lower];
  refuseOutlasted((outside ? [outside] : trials.filter(({ met }) => !met)).map(({ amount }) => tried.get(amount)));
  const found: Found = {
    key,
    value: inside ? range.spell(inside.amount) : null,
    result: edge ? (edge.lower.met ? 'largest' : 'smallest') : trials[0]?.met ? 'all-met' : 'none-met',
    nearestMiss: outside ? range.spell(outside.amount) : null,
    ...(outside && tried.get(outside.amount)?.limit?.result === 'unknown' && { nearestIsUnknown: true }),
    range: [range.spell(range.low), range.spell(range.high)],
    monotonic,
    beyondLimit: (inside && tried.get(inside.amount)?.beyondLimit) ?? null,
  };
  const summary = { ...sweep, found };
  if (options.out === undefined) return summary;
  const plan = planOf(
    points.map(({ set, scenario }) => ({ set, scenario })),
    options.replications,
    summary.plugins,
    summary.programs,
  );
  const store = new StudyStore(options.out, plan);
  store.open(noticeOnStderr);
  store.saveSummary(summary);
  return summary;
}
