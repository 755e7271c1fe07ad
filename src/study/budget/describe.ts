// An error budget as tables and notes, for the terminal and the report.
import { namesIn } from '../../results/limits/evidence.ts';
import { describeHop } from '../../results/limits/verdict.ts';
import { counted, formatNs, formatS, type TextTable } from '../../support/text.ts';
import type { BudgetSummary, SourceName } from './summary.ts';

export const SOURCE_TITLES: Readonly<Record<SourceName, string>> = {
  timestampError: 'dynamic timestamp error',
  timestampGranularity: 'timestamp granularity',
  oscillator: 'oscillators',
  linkDelayEstimation: 'link delay estimation',
  linkAsymmetry: 'link asymmetry',
  queueing: 'queueing',
};

const percent = (share: number): string => `${Math.round(100 * share) + 0}%`;

export const describeBudget = ({ hop, node, method, runs, durationS, scenario }: BudgetSummary): string =>
  `TE at ${describeHop({ hop, node }, namesIn({ scenario }))}, from ` +
  (method === 'montecarlo'
    ? counted(runs, 'Monte Carlo run')
    : `${counted(runs, 'simulation')} of ${formatS(durationS)}`) +
  ' for each variant';

export function sourceTable({ sources, remainder, totalSdNs, totalMeanNs }: BudgetSummary): TextTable {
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

export const improvementTable = ({ improvements }: BudgetSummary): TextTable => [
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

/** What the tables do not show. */
export const budgetNotes = ({ notes, servo }: BudgetSummary): string[] => [
  ...notes,
  ...(servo ? [describeServo(servo)] : []),
];
