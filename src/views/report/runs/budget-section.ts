// What a report shows of an error budget.

import { namesIn } from '../../../results/limits/evidence.ts';
import { limitsOf, limitTitle } from '../../../results/limits/limits.ts';
import { describeHop } from '../../../results/limits/verdict.ts';
import { hasLimits, type Limits, MEASURES } from '../../../results/measures.ts';
import {
  budgetNotes,
  describeBudget,
  improvementTable,
  SOURCE_TITLES,
  sourceTable,
} from '../../../study/budget/describe.ts';
import { type BudgetSummary, OTHER_MEASURES } from '../../../study/budget/summary.ts';
import { budgetRulings, heldAgainst, unjudgedOf } from '../../../study/budget/verdict.ts';
import { formatNs } from '../../../support/text.ts';
import { unjudged } from '../../../verdict/wording.ts';
import { type Bar, barPlot } from '../plots/bars.ts';
import type { Section, ShownVerdict } from '../section.ts';
import { describeLimits } from './run-front.ts';

/** A limit that is given now replaces the budget's own. A measure that had none was simulated too little to judge. */
function withLimits(budget: BudgetSummary, given: Limits): BudgetSummary {
  const { limit } = budget;
  const others = limit.others.map((other) => ({
    ...other,
    limitNs: other.limitNs && (given[other.measure] ?? other.limitNs),
  }));
  return { ...budget, limit: { ...limit, ...heldAgainst({ ...limit, others }, given.te ?? limit.limitNs) } };
}

function judgementOf(budget: BudgetSummary, given: Limits): ShownVerdict {
  const { limit } = budget;
  const lacking = MEASURES.filter((measure) => measure !== 'te').flatMap((measure) => {
    const limitNs = given[measure];
    const doubt = {
      why: 'this budget was made without such a limit',
      remedy: `${OTHER_MEASURES.some((other) => other === measure) ? 'Make it again' : 'Simulate the scenario'} with --limit ${measure}=`,
    };
    const isJudged = limit.others.some((other) => other.measure === measure && other.limitNs !== undefined);
    return limitNs === undefined || isJudged ? [] : unjudged(limitTitle(measure, limitNs), doubt);
  });
  // The default limit on TE is shown only for comparison.
  const isDefaultLimit = hasLimits(given) && (given.te ?? limitsOf(budget.scenario).te) === undefined;
  return {
    rulings: [...budgetRulings(budget, !isDefaultLimit), ...lacking],
    asked: hasLimits(given),
    qualified: unjudgedOf(limit).length > 0,
  };
}

export function budgetSection(label: string, summary: BudgetSummary, given: Limits = {}): Section {
  const budget = withLimits(summary, given);
  const { sources, remainder, improvements, totalSdNs, totalMeanNs, limit, scenario } = budget;
  const nodes = namesIn(budget);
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
  const sourcesPlot = barPlot('Sources of TE', 'TE', ['standard deviation', 'mean'], parts);
  const judgement = judgementOf(budget, given);
  const wanted = {
    ...(!hasLimits(given) && hasLimits(limitsOf(scenario)) && { te: limit.limitNs }),
    ...limitsOf(scenario),
    ...given,
  };
  const shares = limit.others.map(({ maxAbsNs, limitNs }) => (limitNs ? (maxAbsNs ?? 0) / limitNs : 0));
  const helps = improvementTable(budget).map(([change = '', , , ...rest]) => [change, ...rest]);
  return {
    label,
    front: {
      limits: [describeLimits(hasLimits(wanted) ? wanted : { te: limit.limitNs }, !hasLimits(wanted))],
      shareOfLimit: Math.max((limit.peakNs + limit.cteMarginNs) / limit.limitNs, ...shares),
      picture: () => sourcesPlot,
      worst: { title: 'What would help most', table: helps },
    },
    description: `${scenario.name}: the budget of ${describeBudget(budget)}`,
    headlines: [
      `peak ${formatNs(limit.peakNs)} at ${describeHop(limit, nodes)}`,
      `sd ${formatNs(totalSdNs)} at ${describeHop(budget, nodes)}`,
    ],
    judgements: [judgement],
    warnings: [],
    notes: budgetNotes(budget),
    plots: [sourcesPlot, { ...barPlot('What would help', 'peak of TE', ['peak of TE'], peaks), marks: [limitMark] }],
    overlays: [],
    tables: [
      { title: 'Sources', table: sourceTable(budget), open: true },
      { title: 'What would help', table: improvementTable(budget), open: true },
    ],
    scenario,
  };
}
