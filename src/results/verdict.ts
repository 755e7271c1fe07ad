import { hasLimits, type Limits, MEASURES, type Measure } from './measures.ts';
import type { Episode, Finding, HopSummary, NodeSummary, Summary, Verdict } from './summary.ts';

/** A hop's largest magnitudes. Monte Carlo knows only TE, and files of earlier versions lack some. */
export type HopExtreme = Pick<HopSummary, 'hop' | 'node' | 'maxAbsNs'> & Partial<HopSummary>;

/** All that a verdict rests on. */
export interface Evidence {
  readonly hops: readonly HopExtreme[];
  readonly nodesWithoutTe: readonly number[];
  readonly splits?: readonly Episode[];
  readonly unmeasured?: readonly Episode[];
  /** Set when results of an earlier version cannot show that there was no split. */
  readonly incomplete?: boolean;
  readonly shortOfCycle?: Verdict['shortOfCycle'];
}

export function worstHop<Hop extends HopExtreme>(hops: readonly Hop[]): Hop | undefined {
  const known = hops.filter((hop) => hop.maxAbsNs !== null);
  return known.reduce((worst, hop) => ((hop.maxAbsNs ?? 0) > (worst?.maxAbsNs ?? 0) ? hop : worst), known[0]);
}

/** The nodes that should have a TE after the settling time, and have neither that nor a clock error in its place. */
export function nodesWithoutTe(hops: readonly HopSummary[], nodes: readonly NodeSummary[]): number[] {
  const measured = new Set(hops.filter((hop) => worstOf([hop], 'te').maxAbsNs !== null).map((hop) => hop.node));
  const unmeasured = nodes.filter(
    ({ node, finalState }) => !measured.has(node) && finalState !== 'stopped' && finalState !== 'switch',
  );
  // Only one grandmaster is excused. A second one serves a time that nothing has compared with the first's.
  const grandmaster = unmeasured.find(({ finalState }) => finalState === 'grandmaster');
  return unmeasured.filter((each) => each !== grandmaster).map(({ node }) => node);
}

type Peak = readonly [ns: number | null | undefined, during: Finding['during']];

const PEAKS: Readonly<Record<Measure, (hop: HopExtreme) => Peak[]>> = {
  te: (hop) => [
    [hop.maxAbsNs, null],
    [hop.holdoverErrorMaxAbsNs, 'holdover'],
  ],
  filtered: (hop) => [
    [hop.filteredMaxAbsNs, null],
    [hop.holdoverFilteredMaxAbsNs, 'holdover'],
  ],
  clock: (hop) => [
    [hop.holdoverErrorMaxAbsNs, 'holdover'],
    [hop.clockErrorMaxAbsNs, null],
    [hop.startUpClockErrorMaxAbsNs, 'start-up'],
  ],
  jump: (hop) => [[hop.stepMaxAbsNs, null]],
};

/** The largest value of a measure at any of these hops, and where it was. */
export function worstOf(hops: readonly HopExtreme[], measure: Measure) {
  let worst: Pick<Finding, 'maxAbsNs' | 'hop' | 'node' | 'during'> = {
    maxAbsNs: null,
    hop: null,
    node: null,
    during: null,
  };
  for (const entry of hops) {
    for (const [ns, during] of PEAKS[measure](entry)) {
      if ((ns ?? -1) > (worst.maxAbsNs ?? -1))
        worst = { maxAbsNs: ns ?? null, hop: entry.hop, node: entry.node, during };
    }
  }
  return worst;
}

/** Earlier versions kept no error of holdover alone. The clock error bounds it. */
const hidesHoldover = (hop: HopExtreme, limitNs: number): boolean =>
  hop.holdoverErrorMaxAbsNs === undefined && (hop.holdoverSamples ?? 0) > 0 && (hop.clockErrorMaxAbsNs ?? 0) > limitNs;

const isIncomplete = ({ hops, incomplete = false }: Evidence, measure: Measure, limitNs: number): boolean =>
  incomplete || hops.some((hop) => (measure === 'jump' ? hop.stepMaxAbsNs === undefined : hidesHoldover(hop, limitNs)));

function findingOf(evidence: Evidence, measure: Measure, limitNs: number): Finding {
  const { hops, unmeasured = [] } = evidence;
  const worst = worstOf(hops, measure);
  const firstOver = hops.find((hop) => (worstOf([hop], measure).maxAbsNs ?? 0) > limitNs);
  // A step is known even where the true time is not, as behind an outside grandmaster.
  const excused = (node: number) =>
    measure === 'jump' &&
    evidence.nodesWithoutTe.includes(node) &&
    hops.some((hop) => hop.node === node && hop.samples);
  const whole =
    worst.maxAbsNs !== null &&
    [...evidence.nodesWithoutTe, ...unmeasured.flatMap(({ nodes }) => nodes)].every(excused) &&
    !isIncomplete(evidence, measure, limitNs);
  const result = firstOver ? 'missed' : whole ? 'met' : 'unknown';
  return { measure, limitNs, result, ...worst, firstHopOver: firstOver?.hop ?? null };
}

/** A limit is met only if every running node is known to have been within it, against one grandmaster. Null with no limits. */
export function verdictOf(evidence: Evidence, limits: Limits): Verdict | null {
  if (!hasLimits(limits)) return null;
  const { nodesWithoutTe, splits = [], unmeasured = [], shortOfCycle = null } = evidence;
  const judged = MEASURES.flatMap((measure) => {
    const limitNs = limits[measure];
    return limitNs === undefined ? [] : [findingOf(evidence, measure, limitNs)];
  });
  const having = (wanted: Finding['result']) => judged.find(({ result }) => result === wanted);
  const { during: _, ...leading } = having('missed') ?? having('unknown') ?? (judged[0] as Finding);
  const yardstickNs = limits.te ?? Math.max(...judged.map(({ limitNs }) => limitNs));
  const others = MEASURES.filter((measure) => limits[measure] === undefined);
  return {
    ...leading,
    result: splits.length > 0 ? 'missed' : leading.result,
    nodesWithoutTe,
    judged,
    notJudged: others
      .map((measure) => findingOf(evidence, measure, yardstickNs))
      .filter(({ result }) => result === 'missed'),
    splits,
    unmeasured,
    incomplete: judged.some(({ measure, limitNs }) => isIncomplete(evidence, measure, limitNs)),
    shortOfCycle,
  };
}

type Timing = Pick<Summary, 'durationS' | 'settleS' | 'oscillatorCycleS'>;

export function shortOfCycleOf({ durationS, settleS, oscillatorCycleS: cycleS = 0 }: Timing): Verdict['shortOfCycle'] {
  const judgedS = Math.max(0, Number((durationS - settleS).toFixed(9)));
  return judgedS < cycleS ? { judgedS, cycleS } : null;
}

/** Earlier versions did not look for splits. */
export const mayHideSplit = ({ splits, scenario }: Pick<Summary, 'splits' | 'scenario'>): boolean =>
  splits === undefined && scenario.roles === 'elected' && scenario.faults?.length > 0;

type RunFindings = Pick<Summary, 'hops' | 'nodes' | 'splits' | 'unmeasured' | 'scenario'> & Timing;

export function evidenceOfRun(run: RunFindings): Evidence {
  const { hops, nodes, splits, unmeasured } = run;
  return {
    hops,
    nodesWithoutTe: nodesWithoutTe(hops, nodes),
    splits,
    unmeasured,
    incomplete: mayHideSplit(run),
    shortOfCycle: shortOfCycleOf(run),
  };
}
