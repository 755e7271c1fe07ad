import { counted } from '../../counted.ts';
import { MEASURE_NAMES } from '../../results/measures.ts';
import { formatNs, formatS, type Table } from '../../results/text.ts';
import { formatDuration } from '../../scenario/units.ts';
import { type BudgetLimit, type BudgetSummary, PEAK_DEVIATIONS, type SourceName } from './summary.ts';
import { judgedOthers, resultOf } from './verdict.ts';

export const SOURCE_TITLES: Readonly<Record<SourceName, string>> = {
  timestampError: 'dynamic timestamp error',
  timestampGranularity: 'timestamp granularity',
  oscillator: 'oscillators',
  linkDelayEstimation: 'link delay estimation',
  linkAsymmetry: 'link asymmetry',
  queueing: 'queueing',
};

const percent = (share: number): string => `${Math.round(100 * share) + 0}%`;

const placeOf = ({ hop, node }: { hop: number | null; node: number | null }): string =>
  `hop ${hop}${node === hop ? '' : ` (node ${node})`}`;

export const describeBudget = ({ hop, node, method, runs, durationS }: BudgetSummary): string =>
  `TE at ${placeOf({ hop, node })}, from ` +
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

const WORDS = { met: 'met', missed: 'missed', unknown: 'cannot be judged' } as const;

function describeTeLimit({ limit, node }: BudgetSummary): string {
  const { limitNs, cteMarginNs, peakNs, spareNs, domain } = limit;
  const basis = peakNs === limit.maxAbsNs ? 'the largest seen' : `the mean and ${PEAK_DEVIATIONS} deviations`;
  const where = `${placeOf(limit)}${domain === undefined ? '' : ` of domain ${domain}`}${limit.node === node ? '' : ', which is not the node of the tables'}`;
  const margin = cteMarginNs > 0 ? `With ${formatDuration(cteMarginNs)} reserved for cTE, that` : 'That';
  return (
    `Limit of ${formatDuration(limitNs)} ${WORDS[resultOf(spareNs, limit.doubts)]}: the highest peak of TE, taken as ${basis}, is ${formatNs(peakNs)}, at ${where}. ` +
    `${margin} ${spareNs >= 0 ? `leaves ${formatNs(spareNs)}` : `is ${formatNs(-spareNs)} too much`}.`
  );
}

/** The clock error, if it has no limit of its own and is beyond that on TE. */
export const unjudgedClock = ({ others, limitNs }: BudgetLimit) =>
  others.find((other) => other.measure === 'clock' && other.limitNs === undefined && (other.maxAbsNs ?? 0) > limitNs);

/** One line, so that what qualifies a verdict cannot be parted from it. */
export function describeBudgetLimit(budget: BudgetSummary): string {
  const { limit, durationS } = budget;
  const simulations = `${counted(limit.replications, 'simulation')} of ${formatS(durationS)}`;
  const clock = unjudgedClock(limit);
  return [
    describeTeLimit(budget),
    ...judgedOthers(limit).map(
      (other) =>
        `Limit of ${formatDuration(other.limitNs)} on ${MEASURE_NAMES[other.measure]} ${WORDS[other.result]}: ` +
        (other.maxAbsNs
          ? `the largest in ${simulations} is ${formatNs(other.maxAbsNs)}, at ${placeOf(other)}.`
          : `none was seen in ${simulations}.`),
    ),
    limit.doubts.length > 0 && `No limit counts as met, because ${limit.doubts.join(', and ')}.`,
    clock &&
      `Not judged, but beyond ${formatDuration(limit.limitNs)}: the clock error reaches ${formatNs(clock.maxAbsNs)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** What the tables do not show. The verdict comes last. */
export const budgetNotes = (budget: BudgetSummary): string[] => [
  ...budget.notes,
  ...(budget.servo ? [describeServo(budget.servo)] : []),
  describeBudgetLimit(budget),
];
