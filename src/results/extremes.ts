// Finds the largest value of each measure among a summary's hops.
import { hasMeasure, type Measure, type SampleMeasure } from './measures.ts';
import type { Differences, HopSummary, LimitResult, NodeSummary, Step } from './summary.ts';

/** A hop's largest magnitudes. Monte Carlo knows only TE, and files of earlier versions lack some. */
export type HopExtreme = Pick<HopSummary, 'hop' | 'node' | 'maxAbsNs'> & Partial<HopSummary>;

export interface Extremes extends Differences {
  readonly hops: readonly HopExtreme[];
  /** A grandmaster gives no sample to show a step, nor does a node that stops before its next. */
  readonly steps?: readonly Step[];
}

export function worstHop<Hop extends HopExtreme>(hops: readonly Hop[]): Hop | undefined {
  const known = hops.filter((hop) => hop.maxAbsNs !== null);
  return known.reduce((worst, hop) => ((hop.maxAbsNs ?? 0) > (worst?.maxAbsNs ?? 0) ? hop : worst), known[0]);
}

type Peak = readonly [ns: number | null | undefined, during: LimitResult['during']];

const PEAKS: Readonly<Record<SampleMeasure, (hop: HopExtreme) => Peak[]>> = {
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

/** What `apart` judges: the scenario's `comparedNodes` if it names any, and otherwise all clocks. */
const judgedDifference = ({ pairDifference, clockDifference }: Differences) =>
  pairDifference === undefined ? clockDifference : pairDifference;

type Worst = Pick<LimitResult, 'maxAbsNs' | 'hop' | 'node' | 'behind' | 'during'>;

/** The largest value of a measure, and where it was. */
export function worstOf(extremes: Extremes, measure: Measure): Worst {
  let worst: Worst = { maxAbsNs: null, hop: null, node: null, during: null };
  if (measure === 'absolute') {
    const { absoluteError } = extremes;
    return absoluteError ? { ...worst, maxAbsNs: absoluteError.ns, node: absoluteError.node } : worst;
  }
  if (measure === 'apart') {
    const difference = judgedDifference(extremes);
    return difference
      ? { ...worst, maxAbsNs: difference.ns, node: difference.ahead, behind: difference.behind }
      : worst;
  }
  for (const entry of extremes.hops) {
    if (!hasMeasure(entry, measure)) continue;
    for (const [ns, during] of PEAKS[measure](entry)) {
      if ((ns ?? -1) > (worst.maxAbsNs ?? -1))
        worst = { maxAbsNs: ns ?? null, hop: entry.hop, node: entry.node, during };
    }
  }
  for (const { node, ns } of (measure === 'jump' && extremes.steps) || [])
    if (ns > (worst.maxAbsNs ?? -1)) worst = { maxAbsNs: ns, hop: null, node, during: null };
  return worst;
}

/** The nodes that should have an error after the settling time, and have none: no TE, and no clock error in its place. */
export function nodesWithoutTe(hops: readonly HopSummary[], nodes: readonly NodeSummary[]): number[] {
  const measured = new Set(
    hops
      .filter((hop) => worstOf({ hops: [hop] }, hasMeasure(hop, 'te') ? 'te' : 'clock').maxAbsNs !== null)
      .map((hop) => hop.node),
  );
  const unmeasured = nodes.filter(
    ({ node, finalState }) => !measured.has(node) && finalState !== 'stopped' && finalState !== 'switch',
  );
  // Only one grandmaster may lack a TE. A second one serves a time that nothing has compared with the first's.
  const grandmaster = unmeasured.find(({ finalState }) => finalState === 'grandmaster');
  return unmeasured.filter((each) => each !== grandmaster).map(({ node }) => node);
}

/** The Syncs and holdover samples behind these hops. */
export const samplesIn = (hops: readonly HopExtreme[]): number =>
  hops.reduce((sum, hop) => sum + (hop.samples ?? 0) + (hop.holdoverSamples ?? 0), 0);

export function hopsByNode<Hop extends HopExtreme>(hops: readonly Hop[]): Map<number, Hop[]> {
  const byNode = new Map<number, Hop[]>();
  for (const hop of hops) byNode.set(hop.node, [...(byNode.get(hop.node) ?? []), hop]);
  return byNode;
}
