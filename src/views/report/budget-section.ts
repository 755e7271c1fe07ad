import { hasLimits, type Limits, MEASURE_NAMES } from '../../results/measures.ts';
import { formatNs } from '../../results/text.ts';
import {
  budgetNotes,
  describeBudget,
  describeBudgetLimit,
  improvementTable,
  SOURCE_TITLES,
  sourceTable,
  unjudgedClock,
} from '../../study/budget/describe.ts';
import type { BudgetSummary } from '../../study/budget/summary.ts';
import { heldAgainst } from '../../study/budget/verdict.ts';
import type { PlotSpec, Point } from '../plot/spec.ts';
import type { Judgement, Section } from './section.ts';

type Bar = readonly [name: string, ...valuesNs: number[]];

/** The first row stands at the top. Each has a bar for each of `labels`. */
function barPlot(title: string, xLabel: string, labels: readonly string[], bars: readonly Bar[]): PlotSpec {
  const rows = bars.toReversed();
  const series = labels.map((label, column) => ({
    label,
    style: 'bars' as const,
    points: rows.map(
      ([, ...valuesNs], row): Point => [valuesNs[column] ?? 0, row + 0.36 * ((labels.length - 1) / 2 - column)],
    ),
  }));
  return { title, x: { label: xLabel, unit: 'ns' }, y: { label: '', names: rows.map(([name]) => name) }, series };
}

/** A limit that is given now replaces the budget's own. A measure that had none was simulated too little to judge. */
function withLimits(budget: BudgetSummary, given: Limits): BudgetSummary {
  const { limit } = budget;
  const others = limit.others.map((other) => ({
    ...other,
    limitNs: other.limitNs && (given[other.measure] ?? other.limitNs),
  }));
  return { ...budget, limit: heldAgainst({ ...limit, others }, given.te ?? limit.limitNs) };
}

function judgementsOf(budget: BudgetSummary, given: Limits): Judgement[] {
  const { limit } = budget;
  const unjudged = limit.others.filter(({ measure, limitNs }) => limitNs === undefined && given[measure] !== undefined);
  const qualified = unjudgedClock(limit) !== undefined;
  return [
    { result: limit.result, sentences: [describeBudgetLimit(budget)], asked: hasLimits(given), qualified },
    ...unjudged.map(({ measure }): Judgement => {
      const sentence = `This budget cannot judge ${MEASURE_NAMES[measure]}, as it was made without such a limit.`;
      return { result: 'unknown', sentences: [sentence], asked: true };
    }),
  ];
}

export function budgetSection(label: string, summary: BudgetSummary, given: Limits = {}): Section {
  const budget = withLimits(summary, given);
  const { sources, remainder, improvements, totalSdNs, totalMeanNs, limit, scenario } = budget;
  const parts: Bar[] = [
    ['total', totalSdNs, totalMeanNs],
    ...sources.map(({ name, sdNs, meanNs }): Bar => [SOURCE_TITLES[name], sdNs, meanNs]),
    ['left over', remainder.sdNs, remainder.meanNs],
  ];
  const peaks: Bar[] = [
    ['as it is', budget.totalPeakNs],
    ...improvements.map(({ change, peakNs }): Bar => [change, peakNs]),
  ];
  const limitMark = { from: limit.limitNs, label: 'limit', detail: `Limit: ${formatNs(limit.limitNs)}` };
  return {
    label,
    description: `${scenario.name}: the budget of ${describeBudget(budget)}`,
    headlines: [`sd ${formatNs(totalSdNs)} at hop ${budget.hop}`, `peak ${formatNs(limit.peakNs)} at hop ${limit.hop}`],
    judgements: judgementsOf(budget, given),
    warnings: [],
    notes: budgetNotes(budget).filter((note) => note !== describeBudgetLimit(budget)),
    plots: [
      barPlot('Sources of TE', 'TE', ['standard deviation', 'mean'], parts),
      { ...barPlot('What would help', 'peak of TE', ['peak of TE'], peaks), marks: [limitMark] },
    ],
    overlays: [],
    tables: [
      { title: 'Sources', table: sourceTable(budget), open: true },
      { title: 'What would help', table: improvementTable(budget), open: true },
    ],
    scenario,
  };
}
