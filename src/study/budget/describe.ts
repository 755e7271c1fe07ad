import { counted, formatNs, formatS, type Table } from '../../results/text.ts';
import { formatDuration } from '../../scenario/units.ts';
import { type BudgetSummary, PEAK_DEVIATIONS, type SourceName } from './summary.ts';

export const SOURCE_TITLES: Readonly<Record<SourceName, string>> = {
  timestampError: 'dynamic timestamp error',
  timestampGranularity: 'timestamp granularity',
  oscillator: 'oscillators',
  linkDelayEstimation: 'link delay estimation',
  linkAsymmetry: 'link asymmetry',
  queueing: 'queueing',
};

const percent = (share: number): string => `${Math.round(100 * share) + 0}%`;

export const describeBudget = ({ hop, node, method, runs, durationS }: BudgetSummary): string =>
  `TE at hop ${hop}${node === hop ? '' : ` (node ${node})`}, from ` +
  (method === 'montecarlo'
    ? counted(runs, 'Monte Carlo run')
    : `${counted(runs, 'simulation')} of ${formatS(durationS)}`) +
  ' for each variant';

export function sourceTable({ sources, remainder, totalSdNs, totalMeanNs }: BudgetSummary): Table {
  const rows = [
    ...sources.map((source) => ({ ...source, title: SOURCE_TITLES[source.name] })),
    { ...remainder, title: 'left over' },
  ];
  return [
    ['source', 'sd', 'mean', 'share of variance'],
    ...rows.map(({ title, sdNs, meanNs, share }) => [title, formatNs(sdNs), formatNs(meanNs), percent(share)]),
    ['total', formatNs(totalSdNs), formatNs(totalMeanNs), ''],
  ];
}

const formatGain = (gain: number): string =>
  Math.abs(gain) < 0.005 ? 'none' : `${percent(Math.abs(gain))} ${gain > 0 ? 'better' : 'worse'}`;

export const improvementTable = ({ improvements }: BudgetSummary): Table => [
  ['what would help', 'sd', 'mean', 'peak', 'effect'],
  ...improvements.map(({ change, totalSdNs, totalMeanNs, peakNs, gain }) => [
    change,
    formatNs(totalSdNs),
    formatNs(totalMeanNs),
    formatNs(peakNs),
    formatGain(gain),
  ]),
];

function describeServo({
  clockErrorSdNs,
  clockErrorMaxAbsNs,
  teSdNs,
  sdNs,
  share,
}: NonNullable<BudgetSummary['servo']>): string {
  const effect =
    sdNs >= 0
      ? `The servo adds ${formatNs(sdNs)}, which is ${percent(share)} of its variance.`
      : 'The servo smooths more than it adds.';
  return `In simulation, the clock error has a deviation of ${formatNs(clockErrorSdNs)} where TE has ${formatNs(teSdNs)}, and reaches ${formatNs(clockErrorMaxAbsNs)}. ${effect}`;
}

export function describeBudgetLimit({ limit, servo, totalMaxAbsNs }: BudgetSummary): string {
  const { limitNs, cteMarginNs, peakNs, spareNs, result } = limit;
  const basis = peakNs === totalMaxAbsNs ? 'the largest seen' : `the mean and ${PEAK_DEVIATIONS} deviations`;
  const margin = cteMarginNs > 0 ? `With ${formatDuration(cteMarginNs)} reserved for cTE, that` : 'That';
  const clock =
    servo && servo.clockErrorMaxAbsNs > limitNs
      ? ` Not judged, but beyond it: the clock error reaches ${formatNs(servo.clockErrorMaxAbsNs)}.`
      : '';
  return (
    `Limit of ${formatDuration(limitNs)} ${result}: the peak of TE, taken as ${basis}, is ${formatNs(peakNs)}. ` +
    `${margin} ${spareNs >= 0 ? `leaves ${formatNs(spareNs)}` : `is ${formatNs(-spareNs)} too much`}.${clock}`
  );
}

/** What the tables do not show. The verdict comes last. */
export const budgetNotes = (budget: BudgetSummary): string[] => [
  ...budget.notes,
  ...(budget.servo ? [describeServo(budget.servo)] : []),
  describeBudgetLimit(budget),
];
