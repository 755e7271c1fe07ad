// The verdict of a run, a study or Monte Carlo runs, as summary.json holds it.
import { formatDuration } from '../../scenario/units.ts';
import { formatNs, formatS, type NamedNodes, nameOf, nodeList } from '../../support/text.ts';
import { judge, worstResult } from '../../verdict/judge.ts';
import type { Claim, Doubt, Ledger } from '../../verdict/ledger.ts';
import { describeRulings, type Ruling } from '../../verdict/wording.ts';
import { type Extremes, worstOf } from '../extremes.ts';
import { episodesOf } from '../faults/splits.ts';
import { hasLimits, type Limits, MEASURES, type Measure } from '../measures.ts';
import type { Episode, LimitResult, Verdict } from '../summary.ts';
import { limitTitle } from './limits.ts';

/** The keys of a verdict that do not depend on the limits. */
type Context = Omit<Verdict, keyof LimitResult | 'judged' | 'notJudged' | 'slowServos' | 'incomplete'>;

/** All that a verdict rests on. Subjects are nodes. */
export interface Evidence extends Extremes, Partial<Context> {
  readonly nodes?: NamedNodes;
  claimOn(measure: Measure): Claim<number> & Pick<LimitResult, 'covers'>;
  ledgerOf(measure: Measure, limitNs: number): Ledger<number>;
  slowServosOn?(measure: Measure): Verdict['slowServos'];
  /** Says why nothing was measured in a span, and what would help. */
  explain(hole: Episode, measure: Measure): Doubt;
}

/** The results of an earlier version, which kept too little to judge them by. */
export const INCOMPLETE: Doubt = {
  why: 'these results are from an earlier ptpemu, which kept too little',
  remedy: 'Run the scenario again',
};

function limitResultOf(evidence: Evidence, measure: Measure, limitNs: number): LimitResult {
  const claim = { ...evidence.claimOn(measure), limitNs };
  const { result, gaps } = judge(claim, evidence.ledgerOf(measure, limitNs));
  const holes = gaps.flatMap(({ doubt, subject, span }) =>
    doubt ? [] : (subject === undefined ? claim.subjects : [subject]).map((node) => ({ node, ...span })),
  );
  const doubts = [
    ...episodesOf(holes).map((hole) => evidence.explain(hole, measure)),
    ...gaps.flatMap(({ doubt }) => doubt ?? []),
  ];
  const firstOver = evidence.hops.find((hop) => (worstOf({ hops: [hop] }, measure).maxAbsNs ?? 0) > limitNs);
  return {
    ...{ measure, limitNs, result, ...worstOf(evidence, measure), firstHopOver: firstOver?.hop ?? null },
    covers: claim.covers,
    doubts: result === 'unknown' ? [...new Map(doubts.map((doubt) => [doubt.why, doubt])).values()] : [],
  };
}

/** Judges the evidence against each limit. Null with no limits. */
export function verdictOf(evidence: Evidence, limits: Limits): Verdict | null {
  if (!hasLimits(limits)) return null;
  const { nodesWithoutTe = [], splits = [], unmeasured = [], shortOfCycle = null } = evidence;
  const judged = MEASURES.flatMap((measure) => {
    const limitNs = limits[measure];
    return limitNs === undefined ? [] : [limitResultOf(evidence, measure, limitNs)];
  });
  const result = worstResult(judged.map(({ result }) => result));
  const deciding = judged.filter((each) => each.result === result);
  const { during: _, ...leading } = deciding.find(isBeyond) ?? (deciding[0] as LimitResult);
  const comparisonNs = limits.te ?? Math.max(...judged.map(({ limitNs }) => limitNs));
  const others = MEASURES.filter((measure) => limits[measure] === undefined);
  const steady = judged.find((each) => isBeyond(each) && each.during === null);
  return {
    ...leading,
    nodesWithoutTe,
    judged,
    notJudged: others
      .filter((measure) => isBeyond({ ...worstOf(evidence, measure), limitNs: comparisonNs }))
      .map((measure) => limitResultOf(evidence, measure, comparisonNs)),
    splits,
    unmeasured,
    incomplete: judged.some(({ doubts }) => doubts.some(({ why }) => why === INCOMPLETE.why)),
    shortOfCycle,
    slowServos: (steady && evidence.slowServosOn?.(steady.measure)) ?? null,
  };
}

/** What keeps these results from meeting any limit on these measures, however wide. */
export function obstaclesOf(evidence: Evidence, measures: readonly Measure[]) {
  const { splits = [], judged = [] } =
    verdictOf(evidence, Object.fromEntries(measures.map((each) => [each, Infinity]))) ?? {};
  const why = `the network was split between ${describeEpisodes('grandmaster', splits, evidence.nodes)}`;
  return [
    ...(splits.length > 0 ? [{ kind: 'broken', why, remedy: 'Join its parts' } as const] : []),
    ...judged.flatMap(({ doubts }) => doubts).map((doubt) => ({ kind: 'unknown', ...doubt }) as const),
  ];
}

const isBeyond = ({ maxAbsNs, limitNs }: Pick<LimitResult, 'maxAbsNs' | 'limitNs'>): boolean =>
  (maxAbsNs ?? 0) > limitNs;

const LARGEST: Readonly<Record<Measure, string>> = {
  te: 'max|TE|',
  filtered: 'the largest filtered TE',
  clock: 'the largest clock error',
  jump: 'the largest clock step',
  apart: 'the largest difference between clocks',
  absolute: 'the largest error against true time',
};

/** Such as "hop 7", "hop 7 (node 12)" or, as a name says more than a hop, "node drive-1 (hop 7)". */
export function describeHop({ hop, node }: Pick<LimitResult, 'hop' | 'node'>, nodes: NamedNodes | undefined): string {
  const name = node === null ? `${node}` : nameOf(node, nodes);
  if (hop === null) return `node ${name}`;
  if (name !== `${node}`) return `node ${name} (hop ${hop})`;
  return `hop ${hop}${node === hop ? '' : ` (node ${node})`}`;
}

export function describeWorst(
  { measure, maxAbsNs, hop, node, behind, during }: WorstOfMeasure,
  nodes: NamedNodes,
): string {
  if (maxAbsNs === null) return `${LARGEST[measure]} is not known`;
  if (measure === 'jump' && maxAbsNs === 0) return 'no clock was stepped';
  const what =
    measure === 'te' && during === 'holdover' ? 'the clock error, which stands in for TE,' : LARGEST[measure];
  const where =
    behind === undefined || node === null
      ? `at ${describeHop({ hop, node }, nodes)}`
      : `with node ${nameOf(node, nodes)} ahead of node ${nameOf(behind, nodes)}`;
  const when = !during ? '' : during === 'holdover' ? ' in holdover' : ' during its start-up';
  return `${what} is ${formatNs(maxAbsNs)}, ${where}${when}`;
}

type WorstOfMeasure = Pick<LimitResult, 'measure' | 'maxAbsNs' | 'hop' | 'node' | 'behind'> & Partial<LimitResult>;

export function describeEpisodes(
  noun: string,
  [first, ...later]: readonly Episode[],
  nodes: NamedNodes | undefined,
): string {
  if (!first) return '';
  const seed = first.seed === undefined ? '' : ` with seed ${first.seed}`;
  const again = later.length > 0 ? `, and ${later.length === 1 ? 'once' : `${later.length} times`} more` : '';
  return `${nodeList(first.nodes, nodes, noun)} from ${formatS(first.fromS)} to ${formatS(first.toS)}${seed}${again}`;
}

export const describeSplits = (splits: readonly Episode[], nodes: NamedNodes | undefined): string =>
  `The network was split between ${describeEpisodes('grandmaster', splits, nodes)}.`;

export const describeShortOfCycle = ({ judgedS, cycleS }: NonNullable<Verdict['shortOfCycle']>): string =>
  `The ${formatS(judgedS)} judged are too short to cover the oscillators' cycle of ${formatS(cycleS)}, ` +
  'so a longer run may find larger errors.';

function notesOf({ notJudged, splits, shortOfCycle, slowServos, result }: Verdict, nodes: NamedNodes): string[] {
  const [other] = notJudged;
  return [
    splits.length > 0 && describeSplits(splits, nodes),
    other &&
      `Not judged, but beyond ${formatDuration(other.limitNs)}: ${notJudged.map((each) => describeWorst(each, nodes)).join('; ')}.`,
    slowServos &&
      `The servos are too slow for the settling time: with a time constant of ${formatS(slowServos.timeConstantS)}, ` +
        `their start-up may still be in the errors. Try --settle ${slowServos.neededS}s and a longer --duration.`,
    shortOfCycle && result !== 'unknown' && describeShortOfCycle(shortOfCycle),
  ].filter((note) => typeof note === 'string');
}

export const rulingsOf = (verdict: Verdict | null, nodes: NamedNodes): Ruling[] =>
  verdict?.judged.map((each) => {
    const { measure, limitNs, result, firstHopOver, covers, doubts } = each;
    const cause = result === 'missed' && !isBeyond(each) ? 'there were several grandmasters, though ' : '';
    const where = firstHopOver === null ? undefined : `first at hop ${firstHopOver}`;
    const found = `${cause}${describeWorst(each, nodes)}`;
    return {
      title: limitTitle(measure, limitNs),
      result,
      where,
      found,
      doubts,
      covers,
      notes: notesOf(verdict, nodes),
    };
  }) ?? [];

export const describeVerdict = (verdict: Verdict, nodes: NamedNodes): string =>
  describeRulings(rulingsOf(verdict, nodes));
