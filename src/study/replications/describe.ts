// A study's summary as tables and notes, for the terminal and the report. A study repeats a simulation with many seeds
// (replications). A sweep does so at several points, each of which is a list of KEY=VALUE assignments.
import { isDeepStrictEqual } from 'node:util';
import { worstHop, worstOf } from '../../results/extremes.ts';
import { describeUnconfirmed, unlockedOf } from '../../results/faults/recovery.ts';
import { describeSplits } from '../../results/limits/verdict.ts';
import { limitedServoNotes } from '../../results/statistics/limited-servos.ts';
import { refusedPortNotes } from '../../results/statistics/refused-ports.ts';
import { TICKS_NOTE } from '../../results/statistics/ticks.ts';
import {
  describeDivergence,
  describeSpan,
  differenceNotes,
  nameCell,
  noSamplesNote,
  tableOf,
} from '../../results/text/describe.ts';
import { counted, formatNs, formatS, type NamedNodes, nameOf, nodeList, type TextTable } from '../../support/text.ts';
import { describeShare, formatShare } from '../share.ts';
import { clockErrorNs, ENOUGH_REPLICATIONS, worstClockHop } from './hop-pool.ts';
import {
  type Found,
  nodesWith,
  type Quantile,
  type StudyFault,
  type StudyHop,
  type StudyResult,
  type StudySummary,
  type SweepPoint,
  type SweepSummary,
} from './summary.ts';

/** What was measured and judged, without what only repeats the scenario. */
const outcomeOf = ({ hops, nodes, limit, clockDifference, pairDifference, absoluteError, faults }: SweepPoint) => [
  { hops, nodes, limit, clockDifference, pairDifference, absoluteError },
  faults.map(({ description: _, atS: _at, endS: _end, ...outcome }) => outcome),
];

/** Whether the assignment at this index varies, and changes nothing whatever the others are. */
function hasNoEffect(points: readonly SweepPoint[], index: number): boolean {
  const firstWith = new Map<string, SweepPoint>();
  for (const point of points) {
    const others = JSON.stringify(point.set.toSpliced(index, 1));
    const first = firstWith.get(others) ?? point;
    if (!isDeepStrictEqual(outcomeOf(first), outcomeOf(point))) return false;
    firstWith.set(others, first);
  }
  return firstWith.size < points.length;
}

/** A warning for each key of a sweep or search whose values all gave the same results. */
export function idleKeyWarnings({ points, plannedReplications }: SweepSummary): string[] {
  if (points.some(({ replications }) => replications < plannedReplications)) return [];
  return (points[0]?.set ?? [])
    .filter((_, index) => hasNoEffect(points, index))
    .map((assignment) => assignment.replace(/=.*/s, ''))
    .map((key) => `every value tried of ${key} gives identical results. Check that the key is used and not overridden`);
}

const formatInterval = (quantile: Quantile) =>
  quantile === null || quantile.lowNs === null || quantile.highNs === null
    ? '-'
    : `${formatNs(quantile.lowNs)} to ${formatNs(quantile.highNs)}`;

/** Stacks have no TE, so a study of them ranks its hops and replications by their clock error. */
const isOfClocks = (hops: readonly StudyHop[]): boolean => hops.some((hop) => hop.clockErrorQuantile !== undefined);

/** The hop with the largest error, and what the replications' maxima there come to. */
export function worstOfStudy(hops: readonly StudyHop[], ofClocks = isOfClocks(hops)) {
  if (!ofClocks) return worstHop(hops);
  const hop = worstClockHop(hops);
  return (
    hop && {
      ...hop,
      worstSeed: hop.clockErrorWorstSeed ?? null,
      meanMaxAbsNs: hop.meanClockErrorMaxAbsNs ?? null,
      quantile: hop.clockErrorQuantile ?? null,
    }
  );
}

const clockTable = (hops: readonly StudyHop[], nodes: NamedNodes): TextTable =>
  tableOf(hops, [
    ['hop', (hop) => `${hop.hop}`],
    ['node', (hop) => nameOf(hop.node, nodes)],
    ['stack', (hop) => hop.stack ?? '-'],
    ['max|TE|', (hop) => formatNs(hop.maxAbsNs)],
    ['clock mean', (hop) => formatNs(hop.clockErrorMeanNs ?? null)],
    ['clock sd', (hop) => formatNs(hop.clockErrorSdNs ?? null)],
    ['clock error', (hop) => formatNs(clockErrorNs(hop))],
    ['mean max', (hop) => formatNs(hop.meanClockErrorMaxAbsNs ?? null)],
    ['0.95 quantile', (hop) => formatNs(hop.clockErrorQuantile?.valueNs ?? null)],
    ['99% interval', (hop) => formatInterval(hop.clockErrorQuantile ?? null)],
    ['step', (hop) => formatNs(hop.stepMaxAbsNs || null)],
  ]);

export const studyTable = (hops: readonly StudyHop[], nodes: NamedNodes): TextTable =>
  (isOfClocks(hops) ? clockTable : teTable)(hops, nodes);

const teTable = (hops: readonly StudyHop[], nodes: NamedNodes): TextTable =>
  tableOf(hops, [
    ['domain', (hop) => `${hop.domain ?? '-'}`],
    ['hop', (hop) => `${hop.hop}`],
    ['node', (hop) => nameOf(hop.node, nodes)],
    ['sd', (hop) => formatNs(hop.sdNs)],
    ['max|cTE|', (hop) => formatNs(hop.cteMaxAbsNs)],
    ['max|TE|', (hop) => formatNs(hop.maxAbsNs)],
    ['mean max', (hop) => formatNs(hop.meanMaxAbsNs)],
    ['0.95 quantile', (hop) => formatNs(hop.quantile?.valueNs ?? null)],
    ['99% interval', (hop) => formatInterval(hop.quantile)],
    ['filtered max', (hop) => formatNs(hop.filteredMaxAbsNs)],
    ['its mean', (hop) => formatNs(hop.meanFilteredMaxAbsNs)],
    ['clock error', (hop) => formatNs(hop.clockErrorMaxAbsNs)],
    ['step', (hop) => formatNs(hop.stepMaxAbsNs || null)],
  ]);

/** A row for each point. The statistics are those of its worst hop, and each other measure is the worst of any hop. */
export function sweepTable(points: readonly SweepPoint[]): TextTable {
  const ofClocks = points.some(({ hops }) => isOfClocks(hops));
  const rows = points.map((point) => ({ point, hop: worstOfStudy(point.hops, ofClocks) }));
  return tableOf(rows, [
    ['point', ({ point }) => point.set.join(' ')],
    ['replications', ({ point }) => `${point.replications}`],
    ['worst hop', ({ hop }) => `${hop?.hop ?? '-'}`],
    ['node', ({ point, hop }) => nameCell(hop, point.nodes)],
    ['seed', ({ hop }) => `${hop?.worstSeed ?? '-'}`],
    ['sd', ({ hop }) => formatNs(ofClocks ? null : (hop?.sdNs ?? null))],
    [
      ofClocks ? 'clock error' : 'max|TE|',
      ({ hop }) => formatNs((ofClocks ? hop && clockErrorNs(hop) : hop?.maxAbsNs) ?? null),
    ],
    ['mean max', ({ hop }) => formatNs(hop?.meanMaxAbsNs ?? null)],
    ['0.95 quantile', ({ hop }) => formatNs(hop?.quantile?.valueNs ?? null)],
    ['99% interval', ({ hop }) => formatInterval(hop?.quantile ?? null)],
    ['filtered max', ({ point }) => formatNs(ofClocks ? null : worstOf(point, 'filtered').maxAbsNs)],
    ['clock error', ({ point }) => formatNs(ofClocks ? null : worstOf(point, 'clock').maxAbsNs)],
    ['step', ({ point }) => formatNs(worstOf(point, 'jump').maxAbsNs || null)],
    [
      'apart',
      ({ point }) => formatNs(point.limit?.judged.find(({ measure }) => measure === 'apart')?.maxAbsNs ?? null),
    ],
    ['absolute', ({ point }) => formatNs(worstOf(point, 'absolute').maxAbsNs)],
    ['beyond limit', ({ point }) => formatShare(point.beyondLimit)],
    ['limit', ({ point }) => point.limit?.result ?? '-'],
  ]);
}

export function describeStudy(summary: StudySummary | SweepSummary, result: StudyResult): string {
  const { plannedReplications: planned, shard, interrupted } = summary;
  const part = result.replications < planned ? `${result.replications} of ` : '';
  return (
    `${part}${counted(planned, 'replication')} from seed ${result.seed}, each ${describeSpan(result)}` +
    (shard ? ` (shard ${shard.index}/${shard.count})` : '') +
    (interrupted ? ' (interrupted)' : '')
  );
}

export const describeStudyDivergence = ({ divergence, replications, nodes }: StudyResult): string | undefined =>
  divergence
    ? `${divergence.replications} of ${counted(replications, 'replication')} diverged. ` +
      `With seed ${divergence.seed}, ${describeDivergence(divergence, nodes).replace(/^The/, 'the')}`
    : undefined;

export function describeStudyFault(fault: StudyFault, nodes: NamedNodes): string {
  if (!fault.observed) return 'Outside the simulated time.';
  const unlocked = unlockedOf(fault);
  const isPart = fault.unreachable.length > 0;
  const parts = [
    isPart && `Unreachable, so not recovered: ${nodeList(fault.unreachable, nodes)}.`,
    unlocked.length > 0 && `Not always recovered: ${nodeList(unlocked, nodes)}.`,
    fault.unconfirmed && `Undecided: ${describeUnconfirmed(fault.unconfirmed, nodes)}.`,
    fault.recoveryS !== null &&
      `${isPart ? 'For the other nodes, longest' : 'Longest'} recovery ${formatS(fault.recoveryS)} after its ${fault.endS === null ? 'start' : 'end'}.`,
    `Worst ${fault.worstTeNs === null ? '' : `TE ${formatNs(fault.worstTeNs)}, worst `}clock error ${formatNs(fault.worstClockErrorNs)}.`,
    Boolean(fault.worstStepNs) && `Worst clock step ${formatNs(fault.worstStepNs ?? null)}.`,
    ...differenceNotes(fault, nodes),
  ];
  return parts.filter(Boolean).join(' ');
}

/** What the tables do not show. */
export function studyNotes(result: StudyResult): string[] {
  if (result.replications === 0) return ['No replication has finished, so there are no statistics.'];
  if (!worstOfStudy(result.hops)) return [...refusedPortNotes(result), noSamplesNote(result)];
  const ofClocks = isOfClocks(result.hops);
  const { splits = [] } = result;
  const [withoutTe, neverLocked] = [nodesWith(result.nodes, 'withoutTe'), nodesWith(result.nodes, 'neverLocked')];
  return [
    ofClocks &&
      'A daemon has no TE that can be known, so the mean maximum and the quantile are of the true clock error.',
    result.hops.some((hop) => (hop.clockErrorQuantile ?? hop.quantile)?.highNs === null) &&
      `Too few replications for the 0.95 quantile's 99% interval, which needs ${ENOUGH_REPLICATIONS} at a hop.`,
    result.replications < 20 && 'With fewer than 20, the 0.95 quantile is simply the largest maximum.',
    withoutTe.length > 0 &&
      `No ${ofClocks ? 'error is known' : 'TE'} after the settling time in some replication: ${nodeList(withoutTe, result.nodes)}.`,
    neverLocked.length > 0 && `Never locked in some replication: ${nodeList(neverLocked, result.nodes)}.`,
    // Each part of a split network recovers, to its own grandmaster. A verdict has this note of its own.
    !result.limit && splits.length > 0 && describeSplits(splits, result.nodes),
    ...refusedPortNotes(result),
    ...limitedServoNotes(result.limitedServos, result.nodes),
    result.ticksKeepStep === true && TICKS_NOTE,
  ].filter((note) => note !== false);
}

/** No miss in this many runs puts the share of misses below 5%, with 95% confidence. */
const CONVINCING_REPLICATIONS = 59;

export function describeFound(found: Found): string {
  const { key, value, result, nearestMiss, range, monotonic, beyondLimit } = found;
  const span = `${key} from ${range[0]} to ${range[1]}`;
  if (result === 'all-met')
    return `Every value tried of ${span} meets the limits. One between those tried, or outside that range, may not.`;
  if (result === 'none-met')
    return `No value tried of ${span} meets the limits. One between those tried, or outside that range, still may.`;
  return [
    found.nearestIsUnknown
      ? `The ${result} value of ${key} that was shown to meet the limits is ${value}. The edge may lie further, as ${nearestMiss} cannot be judged.`
      : `The ${result} value of ${key} that meets the limits is ${value}, and ${nearestMiss} does not.`,
    !monotonic &&
      'The results are not monotonic: the verdict changes more than once over the range, as the table shows.',
    beyondLimit && `At ${value}, ${describeShare(beyondLimit, 'replication')}`,
    beyondLimit &&
      beyondLimit.runs < CONVINCING_REPLICATIONS &&
      `It takes ${counted(CONVINCING_REPLICATIONS, 'replication')} to bring that to 5%.`,
  ]
    .filter(Boolean)
    .join(' ');
}
