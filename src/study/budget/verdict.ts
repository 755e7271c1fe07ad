// Judges a budget's peak of TE, and its other measures, against the limits.

import { worstOf } from '../../results/extremes.ts';
import { namesIn } from '../../results/limits/evidence.ts';
import { limitsOf, limitTitle } from '../../results/limits/limits.ts';
import { describeHop, describeWorst, INCOMPLETE, obstaclesOf } from '../../results/limits/verdict.ts';
import { DEFAULT_LIMITS, type Limits } from '../../results/measures.ts';
import { knownNs } from '../../results/summary.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import { formatDuration } from '../../scenario/units.ts';
import { counted, formatNs, formatS, type NamedNodes } from '../../support/text.ts';
import { judge, worstResult } from '../../verdict/judge.ts';
import type { Doubt, Measured } from '../../verdict/ledger.ts';
import { doubtOfDraws, LEAST_DRAWS, PEAK_DEVIATIONS, peakBoundsOf } from '../../verdict/sampled.ts';
import type { Ruling } from '../../verdict/wording.ts';
import { drawnOnce } from './drawn-once.ts';
import type { BudgetSetup } from './setup.ts';
import { type BudgetLimit, type BudgetSummary, OTHER_MEASURES } from './summary.ts';
import { highestPeak, type NodeTe, type Survey } from './survey.ts';

type Found = Omit<BudgetLimit, 'result'>;
type Budget = Pick<BudgetSummary, 'node' | 'method' | 'runs' | 'durationS' | 'scenario'> & { readonly limit: Found };

/** What keeps the simulations from showing any limit as met, however wide. */
function doubtsOf(
  { evidence }: Survey,
  { network, replications, judgesSimulation }: BudgetSetup,
  limits: Limits,
): Doubt[] {
  const drawn = judgesSimulation && replications < LEAST_DRAWS && drawnOnce(network);
  return [
    ...obstaclesOf(evidence, ['te', ...OTHER_MEASURES.filter((measure) => limits[measure] !== undefined)]),
    ...(drawn
      ? [{ why: `each replication is one draw of ${drawn}`, remedy: `It takes --replications ${LEAST_DRAWS} or more` }]
      : []),
  ];
}

/** What was found at every node of every domain, wherever the error is broken down. */
export function surveyedLimit(scenario: Scenario, setup: BudgetSetup, survey: Survey, cteMarginNs: number): Found {
  const limits: Limits = limitsOf(scenario);
  const seen = survey.simulatedNodes.map((place) => ({ ...place, peakNs: place.maxAbsNs }));
  const { domain, hop, node, peakNs, maxAbsNs } = highestPeak([...seen, ...survey.nodes]) as NodeTe;
  const highest = (bound: 'lowNs' | 'highNs') =>
    survey.nodes.map(({ draws }) => draws).sort((a, b) => peakBoundsOf(b)[bound] - peakBoundsOf(a)[bound] || 0)[0];
  const doubts = doubtsOf(survey, setup, limits);
  const found = {
    ...{ domain, hop, node, cteMarginNs, peakNs: knownNs(peakNs) ?? 0, maxAbsNs: knownNs(maxAbsNs) ?? 0 },
    draws: [...new Set([highest('highNs'), highest('lowNs')])].flatMap((draws) => draws ?? []),
    seenNs: Math.max(0, ...seen.map((place) => place.maxAbsNs)),
    replications: setup.replications,
    others: OTHER_MEASURES.map((measure) => {
      const { during: _, ...worst } = worstOf(survey.evidence, measure);
      return { measure, ...worst, limitNs: limits[measure] };
    }),
    doubts: doubts.map(({ why }) => why),
    remedies: doubts.map(({ remedy }) => remedy),
  };
  return heldAgainst(found, limits.te ?? DEFAULT_LIMITS.te);
}

export const heldAgainst = (found: Omit<Found, 'limitNs' | 'spareNs'>, limitNs: number): Found => ({
  ...found,
  limitNs,
  spareNs: knownNs(limitNs - found.cteMarginNs - found.peakNs) ?? 0,
});

/**
 * The peak of TE, with the cTE margin. A budget of an earlier version kept only the peak, which is taken as 7
 * deviations.
 */
function peakOf({ limit, method, runs }: Budget): Measured {
  const { peakNs, maxAbsNs, cteMarginNs, limitNs, seenNs = maxAbsNs } = limit;
  const all = limit.draws ?? [{ count: runs, mean: 0, sd: peakNs / PEAK_DEVIATIONS, maxAbs: maxAbsNs }];
  const bound = (key: 'lowNs' | 'highNs') =>
    cteMarginNs + Math.max(seenNs, ...all.map((draws) => peakBoundsOf(draws)[key]));
  const flag = method === 'montecarlo' ? '--runs' : '--replications';
  const doubt = all[0] ? doubtOfDraws(all[0], limitNs - cteMarginNs, flag, runs) : INCOMPLETE;
  const bounds = { lowNs: bound('lowNs'), highNs: all[0] ? bound('highNs') : Infinity, ...doubt };
  return { kind: 'measured', valueNs: peakNs + cteMarginNs, bounds };
}

function describePeak({ limit, node }: Budget, nodes: NamedNodes): string {
  const { cteMarginNs, peakNs, spareNs, domain } = limit;
  const basis = peakNs === limit.maxAbsNs ? 'the largest seen' : `the mean and ${PEAK_DEVIATIONS} deviations`;
  const where = `${describeHop(limit, nodes)}${domain === undefined ? '' : ` of domain ${domain}`}${limit.node === node ? '' : ', which is not the node of the tables'}`;
  const margin = cteMarginNs > 0 ? `With ${formatDuration(cteMarginNs)} reserved for cTE, that` : 'That';
  return (
    `the highest peak of TE, taken as ${basis}, is ${formatNs(peakNs)}, at ${where}. ` +
    `${margin} ${spareNs >= 0 ? `leaves ${formatNs(spareNs)}` : `is ${formatNs(-spareNs)} too much`}`
  );
}

/** The measures that have no limit of their own, and are beyond that on TE. */
export const unjudgedOf = ({ others, limitNs }: Found) =>
  others.filter((other) => other.limitNs === undefined && (other.maxAbsNs ?? 0) > limitNs);

/** The rulings on TE and on each other measure that has a limit. TE always has one, by default if not from the user. */
export function budgetRulings(budget: Budget, withTe = true): Ruling[] {
  const { limit, method, runs, durationS } = budget;
  const nodes = namesIn(budget);
  const objections = limit.doubts.map(
    (why, i) => ({ kind: 'unknown', why, remedy: limit.remedies?.[i] ?? INCOMPLETE.remedy }) as const,
  );
  const sampled = method === 'montecarlo' ? `${counted(runs, 'Monte Carlo run')} and ` : '';
  const covers = `every node with no faults, in ${sampled}${counted(limit.replications, 'simulation')} of ${formatS(durationS)}`;
  const unjudged = unjudgedOf(limit)
    .map((other) => describeWorst(other, nodes))
    .join('; ');
  const notes = unjudged ? [`Not judged, but beyond ${formatDuration(limit.limitNs)}: ${unjudged}.`] : [];
  const rule = (title: string, limitNs: number, measured: Measured, found: string): Ruling => {
    const { result, gaps } = judge({ subjects: [title], limitNs }, [{ subject: title, ...measured }, ...objections]);
    const unmeasured = { why: 'the simulations did not measure it', remedy: 'Use `ptpemu simulate` to see why' };
    return { title, result, found, covers, notes, doubts: gaps.map(({ doubt = unmeasured }) => doubt) };
  };
  return [
    ...(withTe
      ? [rule(limitTitle('te', limit.limitNs), limit.limitNs, peakOf(budget), describePeak(budget, nodes))]
      : []),
    ...limit.others.flatMap((other) => {
      const { measure, limitNs, maxAbsNs } = other;
      const measured = { kind: 'measured', valueNs: maxAbsNs ?? Number.NaN } as const;
      return limitNs === undefined
        ? []
        : [rule(limitTitle(measure, limitNs), limitNs, measured, describeWorst(other, nodes))];
    }),
  ];
}

/** The result is the worst of all the limits'. */
export const withResult = (budget: Budget): BudgetLimit => ({
  ...budget.limit,
  result: worstResult(budgetRulings(budget).map(({ result }) => result)),
});
