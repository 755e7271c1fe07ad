import { describeDivergence, describeSpan, noSamplesNote, tableOf } from '../results/describe.ts';
import { counted, formatNs, formatS, numberList, type Table } from '../results/text.ts';
import { worstHop } from '../results/verdict.ts';
import { ENOUGH_REPLICATIONS } from './maxima.ts';
import type { Quantile, StudyFault, StudyHop, StudyResult, StudySummary, SweepPoint, SweepSummary } from './summary.ts';
import { nodesWith } from './summary.ts';

const formatInterval = (quantile: Quantile | null) =>
  quantile === null || quantile.lowNs === null || quantile.highNs === null
    ? '-'
    : `${formatNs(quantile.lowNs)} to ${formatNs(quantile.highNs)}`;

export const studyTable = (hops: readonly StudyHop[]): Table =>
  tableOf(hops, [
    ['hop', (hop) => `${hop.hop}`],
    ['node', (hop) => `${hop.node}`],
    ['sd', (hop) => formatNs(hop.sdNs)],
    ['max|cTE|', (hop) => formatNs(hop.cteMaxAbsNs)],
    ['max|TE|', (hop) => formatNs(hop.maxAbsNs)],
    ['mean max', (hop) => formatNs(hop.meanMaxAbsNs)],
    ['0.95 quantile', (hop) => formatNs(hop.quantile?.valueNs ?? null)],
    ['99% interval', (hop) => formatInterval(hop.quantile)],
    ['filtered max', (hop) => formatNs(hop.filteredMaxAbsNs)],
    ['its mean', (hop) => formatNs(hop.meanFilteredMaxAbsNs)],
  ]);

/** A row for each point, at its worst hop. */
export function sweepTable(points: readonly SweepPoint[]): Table {
  const rows = points.map((point) => ({ point, hop: worstHop(point.hops) }));
  return tableOf(rows, [
    ['point', ({ point }) => point.set.join(' ')],
    ['replications', ({ point }) => `${point.replications}`],
    ['worst hop', ({ hop }) => `${hop?.hop ?? '-'}`],
    ['seed', ({ hop }) => `${hop?.worstSeed ?? '-'}`],
    ['sd', ({ hop }) => formatNs(hop?.sdNs ?? null)],
    ['max|TE|', ({ hop }) => formatNs(hop?.maxAbsNs ?? null)],
    ['mean max', ({ hop }) => formatNs(hop?.meanMaxAbsNs ?? null)],
    ['0.95 quantile', ({ hop }) => formatNs(hop?.quantile?.valueNs ?? null)],
    ['99% interval', ({ hop }) => formatInterval(hop?.quantile ?? null)],
    ['filtered max', ({ hop }) => formatNs(hop?.filteredMaxAbsNs ?? null)],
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

export const describeStudyDivergence = ({ divergence, replications }: StudyResult): string | undefined =>
  divergence
    ? `${divergence.replications} of ${counted(replications, 'replication')} diverged. ` +
      `With seed ${divergence.seed}, ${describeDivergence(divergence)}`
    : undefined;

export function describeStudyFault(fault: StudyFault): string {
  if (!fault.observed) return 'Outside the simulated time.';
  const parts = [
    fault.unreachable.length > 0 && `Unreachable: ${numberList('node', fault.unreachable)}.`,
    fault.notRecovered.length > 0 && `Not always recovered: ${numberList('node', fault.notRecovered)}.`,
    fault.recoveryS !== null &&
      `Longest recovery ${formatS(fault.recoveryS)} after its ${fault.endS === null ? 'start' : 'end'}.`,
    `Worst TE ${formatNs(fault.worstTeNs)}, worst clock error ${formatNs(fault.worstClockErrorNs)}.`,
  ];
  return parts.filter(Boolean).join(' ');
}

/** What the tables do not show. */
export function studyNotes(result: StudyResult): string[] {
  if (result.replications === 0) return ['No replication has finished, so there are no statistics.'];
  if (!worstHop(result.hops)) return [noSamplesNote(result)];
  const [withoutTe, neverLocked] = [nodesWith(result.nodes, 'withoutTe'), nodesWith(result.nodes, 'neverLocked')];
  return [
    result.hops.some((hop) => hop.quantile?.highNs === null) &&
      `Too few replications for the 0.95 quantile's 99% interval, which needs ${ENOUGH_REPLICATIONS} at a hop.`,
    result.replications < 20 && 'With fewer than 20, the 0.95 quantile is simply the largest maximum.',
    withoutTe.length > 0 && `No TE after the settling time in some replication: ${numberList('node', withoutTe)}.`,
    neverLocked.length > 0 && `Never locked in some replication: ${numberList('node', neverLocked)}.`,
  ].filter((note) => note !== false);
}
