// `ptpemu montecarlo`: estimates the distribution of time error along a chain from many independent Syncs.
import type { Command } from 'commander';
import { readPlugins } from '../../plugins/source.ts';
import { noticeOnStderr, prepareFolder, saveSummary } from '../../results/files/out-folder.ts';
import { namesIn } from '../../results/limits/evidence.ts';
import { describeVerdict } from '../../results/limits/verdict.ts';
import { TICKS_NOTE } from '../../results/statistics/ticks.ts';
import { hopRows } from '../../results/text/csv.ts';
import { notableHops } from '../../results/text/describe.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import { METHOD_KINDS } from '../../study/montecarlo/applies.ts';
import { describeMonteCarlo, monteCarloSweepTable, monteCarloTable } from '../../study/montecarlo/describe.ts';
import { monteCarlo, monteCarloSweep } from '../../study/montecarlo/monte-carlo.ts';
import type { MonteCarloSummary, MonteCarloSweep } from '../../study/montecarlo/schema.ts';
import { sweepRows } from '../../study/search/sweep-csv.ts';
import { describeShare, describeShareColumn } from '../../study/share.ts';
import { InputError, RunError } from '../../support/errors.ts';
import { counted, tableLines } from '../../support/text.ts';
import { addPluginOption, type PluginOptions } from '../options/plugin.ts';
import { addResultOptions, TE_LIMIT_HELP } from '../options/result.ts';
import { addScenarioOptions, type ScenarioOptions, warnOfUnusedPlugins } from '../options/scenario.ts';
import { addSweepOption, addWorkersOption, countOption, type StudyFlags, sweptPoints } from '../options/study.ts';
import { conclude } from '../print/conclude.ts';
import { ProgressBar } from '../print/progress-bar.ts';
import { casesOfVerdict, printResult, type ResultOptions, warn } from '../print/result.ts';
import { notesByPoint, verdictNotes } from '../print/study.ts';
import { interruptSignal } from '../signals.ts';

type Options = ScenarioOptions & ResultOptions & PluginOptions & StudyFlags & { readonly runs: number };

const MAX_RUNS = 1e9;
const TIME_FLAGS = ['duration', 'settle'] as const;

const summaryLines = (summary: MonteCarloSummary, nodes = namesIn(summary)): string[] => [
  `${summary.scenario.name}: ${describeMonteCarlo(summary)}`,
  '',
  ...tableLines(monteCarloTable(notableHops(summary.hops), nodes)),
  '',
  ...(summary.ticksKeepStep ? [TICKS_NOTE] : []),
  ...(summary.beyondLimit ? [describeShare(summary.beyondLimit, 'run')] : []),
  ...(summary.limit ? [describeVerdict(summary.limit, nodes)] : []),
];

const sweepLines = ({ points }: MonteCarloSweep): string[] => [
  ...tableLines(monteCarloSweepTable(points)),
  '',
  ...notesByPoint(points, (point) => [
    describeMonteCarlo(point),
    ...(point.ticksKeepStep ? [TICKS_NOTE] : []),
    ...(point.beyondLimit ? [describeShareColumn(point.beyondLimit)] : []),
    ...verdictNotes(point),
  ]),
];

async function action(argument: string | undefined, options: Options): Promise<void> {
  const { runs, workers, out } = options;
  const timeFlag = TIME_FLAGS.find((flag) => options[flag] !== undefined);
  if (timeFlag) throw new InputError(`--${timeFlag} is for a time series. Monte Carlo judges single Syncs: use --runs`);
  const points = sweptPoints(argument, options);
  const scenarios = points.map(({ scenario }) => scenario);
  await warnOfUnusedPlugins(options, scenarios, METHOD_KINDS);
  const total = runs * points.length;
  const bar = new ProgressBar(false);
  let finished = 0;
  const settings = {
    ...{ runs, workers, plugins: readPlugins(options.plugin), signal: interruptSignal() },
    onProgress(done: number) {
      if (done === 0 && out !== undefined) prepareFolder(out, false, noticeOnStderr);
      finished = done;
      bar.update(done / total, `of ${counted(total, 'run')}`);
    },
  };
  const working = options.sweep ? monteCarloSweep(points, settings) : monteCarlo(scenarios[0] as Scenario, settings);
  const summary = await working.finally(() => bar.clear());

  if (summary.mode === 'montecarlo') printResult(summary, summaryLines(summary), hopRows(summary), options);
  else printResult(summary, sweepLines(summary), sweepRows(summary.points), options);
  if (out !== undefined) saveSummary(out, summary);
  const judged = summary.mode === 'montecarlo' ? [{ ...summary, set: [] }] : summary.points;
  for (const { set, unsteady } of judged)
    if (unsteady) warn([...set, `these figures assume a steady state, but ${unsteady}`].join(': '));
  conclude(judged.flatMap((point) => casesOfVerdict(point, options)));
  if (summary.interrupted) throw new RunError(`interrupted after ${finished} of ${total} runs`);
}

export function define(command: Command): void {
  addScenarioOptions(command);
  for (const option of command.options) if (TIME_FLAGS.some((flag) => flag === option.name())) option.hideHelp();
  addResultOptions(command, TE_LIMIT_HELP).option(
    '--runs <n>',
    'the number of Syncs to judge',
    countOption('--runs', MAX_RUNS),
    100_000,
  );
  addSweepOption(command);
  addWorkersOption(command);
  addPluginOption(command).action(action);
}
