import { limitsOf } from '../../results/limits.ts';
import { DEFAULT_LIMITS, type Limits } from '../../results/measures.ts';
import { knownNs } from '../../results/summary.ts';
import { numberList } from '../../results/text.ts';
import { worstOf } from '../../results/verdict.ts';
import type { Scenario } from '../../scenario/load.ts';
import { drawnOnce, LEAST_DRAWS } from './drawn-once.ts';
import type { Setup } from './setup.ts';
import { type BudgetLimit, OTHER_MEASURES } from './summary.ts';
import { type Place, type Survey, worstPlace } from './survey.ts';

export const resultOf = (spareNs: number | undefined, doubts: readonly string[]): BudgetLimit['result'] =>
  spareNs !== undefined && spareNs < 0 ? 'missed' : spareNs === undefined || doubts.length > 0 ? 'unknown' : 'met';

/** Each measure that has a limit, beside TE. */
export const judgedOthers = ({ others, doubts }: Pick<BudgetLimit, 'others' | 'doubts'>) =>
  others.flatMap(({ limitNs, ...other }) => {
    if (limitNs === undefined) return [];
    return [
      { ...other, limitNs, result: resultOf(other.maxAbsNs === null ? undefined : limitNs - other.maxAbsNs, doubts) },
    ];
  });

/** Holds what was found against a limit on TE. The result is the worst of all the limits'. */
export function heldAgainst(found: Omit<BudgetLimit, 'limitNs' | 'spareNs' | 'result'>, limitNs: number): BudgetLimit {
  const spareNs = knownNs(limitNs - found.cteMarginNs - found.peakNs) ?? 0;
  const results = [resultOf(spareNs, found.doubts), ...judgedOthers(found).map(({ result }) => result)];
  const result = (['missed', 'unknown'] as const).find((worst) => results.includes(worst)) ?? 'met';
  return { ...found, limitNs, spareNs, result };
}

/** The default limit on TE is only a yardstick, so it counts for nothing here. */
export const meetsLimits = (limit: BudgetLimit, given: Limits): boolean =>
  given.te === undefined ? judgedOthers(limit).every(({ result }) => result === 'met') : limit.result === 'met';

function doubtsOf({ evidence }: Survey, { network, replications, judgesSimulation }: Setup): string[] {
  const { nodesWithoutTe, splits = [], unmeasured = [] } = evidence;
  const unknown = [...new Set([...nodesWithoutTe, ...unmeasured.flatMap(({ nodes }) => nodes)])].sort((a, b) => a - b);
  const drawn = judgesSimulation && replications < LEAST_DRAWS && drawnOnce(network);
  return [
    splits[0] && `the network was split between ${numberList('grandmaster', splits[0].nodes)}`,
    unknown.length > 0 && `TE is not always known after the settling time at ${numberList('node', unknown)}`,
    drawn && `each replication is one draw of ${drawn}, so it takes --replications ${LEAST_DRAWS} or more`,
  ].filter((doubt) => typeof doubt === 'string');
}

/** Judges every node of every domain, wherever the error is broken down. */
export function judge(scenario: Scenario, setup: Setup, survey: Survey, cteMarginNs: number): BudgetLimit {
  const limits: Limits = limitsOf(scenario);
  const seen = survey.simulatedPlaces.map((place) => ({ ...place, peakNs: place.maxAbsNs }));
  const { samples: _, peakNs, maxAbsNs, ...where } = worstPlace([...seen, ...survey.places]) as Place;
  const others = OTHER_MEASURES.map((measure) => {
    const { maxAbsNs, hop, node } = worstOf(survey.evidence.hops, measure);
    return { measure, maxAbsNs, hop, node, limitNs: limits[measure] };
  });
  const found = {
    ...where,
    cteMarginNs,
    peakNs: knownNs(peakNs) ?? 0,
    maxAbsNs: knownNs(maxAbsNs) ?? 0,
    replications: setup.replications,
    others,
    doubts: doubtsOf(survey, setup),
  };
  return heldAgainst(found, limits.te ?? DEFAULT_LIMITS.te);
}
