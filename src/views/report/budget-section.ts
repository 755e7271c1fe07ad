import { type Limits, MEASURE_NAMES, MEASURES } from '../../results/measures.ts';
import { formatNs } from '../../results/text.ts';
import {
  budgetNotes,
  describeBudget,
  describeBudgetLimit,
  improvementTable,
  SOURCE_TITLES,
  sourceTable,
} from '../../study/budget/describe.ts';
import type { BudgetSummary } from '../../study/budget/summary.ts';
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

function withLimit(budget: BudgetSummary, limitNs = budget.limit.limitNs): BudgetSummary {
  const spareNs = budget.limit.spareNs + limitNs - budget.limit.limitNs;
  return { ...budget, limit: { ...budget.limit, limitNs, spareNs, result: spareNs >= 0 ? 'met' : 'missed' } };
}

function judgementsOf(budget: BudgetSummary, given: Limits | undefined): Judgement[] {
  const { limit, servo } = budget;
  const qualified = servo !== null && servo.clockErrorMaxAbsNs > limit.limitNs;
  const others = MEASURES.filter((measure) => measure !== 'te' && given?.[measure] !== undefined);
  return [
    { result: limit.result, sentences: [describeBudgetLimit(budget)], asked: given?.te !== undefined, qualified },
    ...others.map((measure): Judgement => {
      return { result: 'unknown', sentences: [`A budget cannot judge ${MEASURE_NAMES[measure]}.`], asked: true };
    }),
  ];
}

export function budgetSection(label: string, summary: BudgetSummary, given?: Limits): Section {
  const budget = withLimit(summary, given?.te);
  const { sources, remainder, improvements, totalSdNs, totalMeanNs, limit, scenario } = budget;
  const parts: Bar[] = [
    ['total', totalSdNs, totalMeanNs],
    ...sources.map(({ name, sdNs, meanNs }): Bar => [SOURCE_TITLES[name], sdNs, meanNs]),
    ['left over', remainder.sdNs, remainder.meanNs],
  ];
  const peaks: Bar[] = [['as it is', limit.peakNs], ...improvements.map(({ change, peakNs }): Bar => [change, peakNs])];
  const limitMark = { from: limit.limitNs, label: 'limit', detail: `Limit: ${formatNs(limit.limitNs)}` };
  return {
    label,
    description: `${scenario.name}: the budget of ${describeBudget(budget)}`,
    headlines: [`sd ${formatNs(totalSdNs)} at hop ${budget.hop}`, `peak ${formatNs(limit.peakNs)}`],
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
