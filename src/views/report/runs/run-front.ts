// What the first screen shows of a run or a study.
import { groups, sort } from 'd3-array';
import { hopsByNode, worstOf } from '../../../results/extremes.ts';
import { rulingsOf } from '../../../results/limits/verdict.ts';
import { type Limits, MEASURE_NAMES, MEASURES, type Measure } from '../../../results/measures.ts';
import type { HopSummary, LimitResult, Verdict } from '../../../results/summary.ts';
import { formatDuration } from '../../../scenario/units.ts';
import { andList, formatNs, formatS, hasName, type NamedNodes, nameOf } from '../../../support/text.ts';
import { errorPicture } from '../../picture/errors.ts';
import type { Front, TitledTable } from '../section.ts';
import type { ReportEntry } from './entries.ts';

/** Such as `1us on TE and clock error; 2us on clock steps`. */
export function describeLimits(limits: Limits, isDefault: boolean): string {
  const alike = groups(MEASURES, (measure) => limits[measure]).flatMap(([ns, measures]) =>
    ns === undefined ? [] : `${formatDuration(ns)} on ${andList(measures.map((measure) => MEASURE_NAMES[measure]))}`,
  );
  return alike.join('; ') + (isDefault ? ' (by default)' : '');
}

const shareOf = ({ maxAbsNs, limitNs }: LimitResult): number => (maxAbsNs ?? 0) / limitNs;

/** Those that gave the verdict its result come first, and among them the one that used most of its limit. */
const decidingFirst = ({ judged, result }: Verdict): LimitResult[] =>
  sort(
    judged,
    (each) => each.result !== result,
    (each) => -shareOf(each),
  );

export function frontOf(verdict: Verdict, nodes: NamedNodes, isDefault: boolean): Front {
  const [first] = decidingFirst(verdict);
  const [ruling] = rulingsOf({ ...verdict, judged: first ? [first] : [] }, nodes);
  const limits = Object.fromEntries(verdict.judged.map(({ measure, limitNs }) => [measure, limitNs]));
  return {
    deciding: first &&
      ruling && { ...ruling, found: `${ruling.found}, against a limit of ${formatDuration(first.limitNs)}` },
    limits: [describeLimits(limits, isDefault)],
    shareOfLimit: Math.max(...verdict.judged.map(shareOf)),
  };
}

/** The figure that decided the verdict, and then the other judged and usual ones. */
export function headlinesOf({ result, verdict }: ReportEntry): string[] {
  const usual = (['te', 'clock'] as const).map((measure) => ({ measure, ...worstOf(result, measure) }));
  const figures = groups([...decidingFirst(verdict), ...usual], ({ measure }) => measure).flatMap(([, [first]]) => {
    if (!first || first.maxAbsNs === null || first.node === null) return [];
    const { measure, maxAbsNs, hop, node, behind, during } = first;
    const name = nameOf(node, result.nodes);
    if (behind !== undefined) return `clocks ${formatNs(maxAbsNs)} apart: ${name} and ${nameOf(behind, result.nodes)}`;
    const where = hasName(node, result.nodes) ? name : hop === node ? `hop ${hop}` : `node ${node}`;
    return `max|${MEASURE_NAMES[measure]}| ${formatNs(maxAbsNs)} at ${where}${during ? `, in ${during}` : ''}`;
  });
  const [first = 'no error against true time is known', ...others] = figures;
  // A split misses every limit, however small the figure.
  return [verdict.splits.length > 0 ? `${first}; the network split` : first, ...others];
}

/** Each judged node's worst value, the largest first. It is of the deciding measure or, if that is no node's own, of clock error. */
function worstNodes({ result, verdict, evidence }: ReportEntry) {
  const deciding = decidingFirst(verdict)[0]?.measure ?? 'clock';
  const judged = new Set(evidence.claimOn(deciding).subjects);
  const byNode = [...hopsByNode<HopSummary>(result.hops)].filter(([node]) => judged.has(node));
  const rank = (measure: Measure) => {
    const all = byNode.map(([node, hops]) => ({ ...worstOf({ hops }, measure), node }));
    return {
      measure,
      nodes: sort(
        all.filter(({ maxAbsNs }) => maxAbsNs !== null),
        ({ maxAbsNs }) => -(maxAbsNs ?? 0),
      ),
    };
  };
  const own = rank(deciding);
  return own.nodes.length > 0 ? own : rank('clock');
}

/** Where the error against true time decides. The nodes' clock errors would hide a grandmaster that drifts. */
function worstClock({ result: { absoluteError, nodes }, verdict }: ReportEntry): TitledTable | undefined {
  if (!absoluteError || decidingFirst(verdict)[0]?.measure !== 'absolute') return undefined;
  const { node, atS, ns } = absoluteError;
  const row = [nameOf(node, nodes), formatS(atS), formatNs(ns)];
  return { title: 'The worst clock', table: [['node', 'at', 'largest error against true time'], row] };
}

export function runFront(entry: ReportEntry): Front {
  const { result, verdict, hasDefaultLimits, network, evidence, limitsNs } = entry;
  const { measure, nodes } = worstNodes(entry);
  const rows = nodes.map(({ node, hop, maxAbsNs, during }) => [
    nameOf(node, result.nodes),
    `${hop}`,
    `${formatNs(maxAbsNs)}${during ? `, in ${during}` : ''}`,
  ]);
  const table = [['node', 'hop', `largest ${MEASURE_NAMES[measure]}`], ...rows];
  return {
    ...frontOf(verdict, result.nodes, hasDefaultLimits),
    picture: () => network && errorPicture(network, evidence, limitsNs, result.startS + result.durationS),
    faults: result.faults.map(({ description, atS }) => `${description} at ${formatS(atS)}`),
    worst: worstClock(entry) ?? (rows.length > 0 ? { title: 'The worst nodes', table } : undefined),
  };
}
