// `ptpemu budget`: breaks the time error at one hop down by its sources.
import type { Command } from 'commander';
import { readPlugins } from '../../plugins/source.ts';
import { makeFolder, noticeOnStderr, prepareFolder, saveSummary } from '../../results/files/out-folder.ts';
import { limitsOf } from '../../results/limits/limits.ts';
import { cellsOf } from '../../results/text/csv.ts';
import { compile } from '../../scenario/compile/compile.ts';
import { LIMITS } from '../../scenario/limits.ts';
import { parseDurationNs } from '../../scenario/units.ts';
import { analyticTe } from '../../study/analytic.ts';
import { budget } from '../../study/budget/budget.ts';
import { budgetNotes, describeBudget, improvementTable, sourceTable } from '../../study/budget/describe.ts';
import { budgetRulings } from '../../study/budget/verdict.ts';
import { badFlag } from '../../support/refusal.ts';
import { tableLines } from '../../support/text.ts';
import { isMet } from '../../verdict/judge.ts';
import { describeRulings } from '../../verdict/wording.ts';
import { addPluginOption, type PluginOptions } from '../options/plugin.ts';
import { addResultOptions } from '../options/result.ts';
import {
  addScenarioOptions,
  type ScenarioOptions,
  scenarioFromOptions,
  warnOfUnusedPlugins,
} from '../options/scenario.ts';
import { addWorkersOption, countOption, type StudyFlags } from '../options/study.ts';
import { analyticTermLines } from '../print/analytic.ts';
import { casesOf, conclude } from '../print/conclude.ts';
import { ProgressBar } from '../print/progress-bar.ts';
import { isQuiet, printResult, type ResultOptions, warn } from '../print/result.ts';
import { interruptSignal } from '../signals.ts';

interface Options extends ScenarioOptions, ResultOptions, PluginOptions, StudyFlags {
  readonly atHop?: number;
  readonly runs?: number;
  readonly cteMargin?: number;
  readonly analytic?: boolean;
}

/** A budget holds every sample of every variant. */
const MAX_RUNS = 1_000_000;
const MAX_REPLICATIONS = 1000;

function parseMarginNs(text: string): number {
  const marginNs = parseDurationNs(text, '--cte-margin');
  if (marginNs < 0) throw badFlag('--cte-margin', 'a time of zero or more, such as 400ns', text);
  return marginNs;
}

async function action(argument: string | undefined, options: Options): Promise<void> {
  const { atHop, runs, replications, workers, cteMargin, out } = options;
  const scenario = scenarioFromOptions(argument, options);
  const analytic = options.analytic ? analyticTe(compile(scenario)) : undefined;
  await warnOfUnusedPlugins(options, [scenario]);
  const bar = new ProgressBar(true);
  const summary = await budget(scenario, {
    ...{
      hop: atHop,
      runs,
      replications,
      workers,
      cteMarginNs: cteMargin,
      wholeDuration: options.duration !== undefined,
    },
    plugins: readPlugins(options.plugin),
    signal: interruptSignal(),
    onProgress(done) {
      if (done === 0 && out !== undefined) makeFolder(out);
      bar.update(done, 'of the variants');
    },
  }).finally(() => bar.clear());

  const rulings = budgetRulings(summary);
  const lines = [
    `${scenario.name}: ${describeBudget(summary)}`,
    '',
    ...tableLines(sourceTable(summary)),
    '',
    ...tableLines(improvementTable(summary)),
    '',
    ...(analytic ? [...analyticTermLines(analytic.slice(0, summary.hop)), ''] : []),
    ...budgetNotes(summary),
    describeRulings(rulings),
  ];
  const parts = [...summary.sources, { name: 'remainder', ...summary.remainder }];
  const result = { ...summary, analytic };
  printResult(
    result,
    lines,
    parts.map((part) => cellsOf(part)),
    options,
  );
  if (out !== undefined) {
    prepareFolder(out, false, noticeOnStderr);
    saveSummary(out, result);
  }
  // The default limit on TE is only for comparison, so it does not set the exit status.
  const asked = budgetRulings(summary, limitsOf(scenario).te !== undefined);
  const isClear = asked.every(({ result }) => isMet(result)) && summary.limit.doubts.length === 0;
  if (isQuiet(options) && !isClear) warn(describeRulings(rulings));
  conclude(casesOf(asked));
}

export function define(command: Command): void {
  addScenarioOptions(command);
  addResultOptions(
    command,
    "exit with 1 unless every node's peak of TE, and the margin, are within this, such as 1us. Repeat it for filtered=, clock=, jump= or apart=",
  )
    .option('--cte-margin <time>', 'reserve this much of the limit for constant errors', parseMarginNs)
    .option('--at-hop <n>', 'the hop to look at (default: the furthest)', countOption('--at-hop', LIMITS.hops))
    .option('--runs <n>', 'Monte Carlo runs for each variant', countOption('--runs', MAX_RUNS))
    .option(
      '--replications <n>',
      'simulate this many seeds for each variant, even where Monte Carlo applies',
      countOption('--replications', MAX_REPLICATIONS),
    )
    .option('--analytic', "add the four terms of Scheiterer's error formula, for a scenario with heating");
  addWorkersOption(command);
  addPluginOption(command).action(action);
}
