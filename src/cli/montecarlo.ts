import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError, RunError } from '../errors.ts';
import { type MonteCarloSummary, monteCarlo } from '../montecarlo/monte-carlo.ts';
import { describeVerdict, notableHops, tableOf } from '../results/describe.ts';
import { replaceFile, SUMMARY_FILE, toJson } from '../results/files.ts';
import { noticeOnStderr, prepareFolder } from '../results/out-folder.ts';
import { counted, formatNs, tableLines } from '../results/text.ts';
import { formatDuration } from '../scenario/units.ts';
import { ProgressBar } from './progress-bar.ts';
import { addResultOptions, applyVerdict, printLines, type ResultOptions } from './result-options.ts';
import { addScenarioOptions, type ScenarioOptions, scenarioFromOptions } from './scenario-options.ts';
import { interruptSignal } from './signals.ts';
import { countOption, MAX_WORKERS } from './study-options.ts';

type Options = ScenarioOptions & ResultOptions & { readonly runs: number; readonly workers?: number };

const MAX_RUNS = 1e9;
const TIME_FLAGS = ['duration', 'settle'] as const;

function summaryLines({ scenario, seed, runs, hops, limit }: MonteCarloSummary): string[] {
  const table = tableOf(notableHops(hops), [
    ['hop', (hop) => `${hop.hop}`],
    ['mean', (hop) => formatNs(hop.meanNs)],
    ['sd', (hop) => formatNs(hop.sdNs)],
    ['95% within', (hop) => formatNs(hop.abs95Ns)],
    ['99%', (hop) => formatNs(hop.abs99Ns)],
    ['99.9%', (hop) => formatNs(hop.abs999Ns)],
    ['min', (hop) => formatNs(hop.minNs)],
    ['max', (hop) => formatNs(hop.maxNs)],
  ]);
  return [
    `${scenario.name}: TE in ${counted(runs, 'Monte Carlo run')}, seed ${seed}, ${scenario.driftForms} forms`,
    '',
    ...tableLines(table),
    ...(limit ? ['', describeVerdict(limit)] : []),
  ];
}

async function action(argument: string | undefined, options: Options): Promise<void> {
  const { runs, workers, out } = options;
  const timeFlag = TIME_FLAGS.find((flag) => options[flag] !== undefined);
  if (timeFlag) throw new InputError(`--${timeFlag} is for a time series. Monte Carlo judges single Syncs: use --runs`);
  const limit = options.limit === undefined ? [] : [`limit=${formatDuration(options.limit)}`];
  const scenario = scenarioFromOptions(argument, { ...options, set: [...(options.set ?? []), ...limit] });
  const bar = new ProgressBar(false);
  const summary = await monteCarlo(scenario, {
    ...{ runs, workers, signal: interruptSignal() },
    onProgress(done) {
      if (done === 0 && out !== undefined) prepareFolder(out, false, noticeOnStderr);
      bar.update(done / runs, `of ${counted(runs, 'run')}`);
    },
  }).finally(() => bar.clear());

  if (options.json) process.stdout.write(toJson(summary));
  else printLines(summaryLines(summary));
  if (out !== undefined) replaceFile(join(out, SUMMARY_FILE), toJson(summary));
  applyVerdict(summary.limit, options);
  if (summary.interrupted) throw new RunError(`interrupted after ${summary.runs} of ${runs} runs`);
}

export function define(command: Command): void {
  addScenarioOptions(command);
  for (const option of command.options) if (TIME_FLAGS.some((flag) => flag === option.name())) option.hideHelp();
  addResultOptions(command)
    .option('--runs <n>', 'the number of Syncs to judge', countOption('--runs', MAX_RUNS), 100_000)
    .option('--workers <n>', 'threads (default: one a core)', countOption('--workers', MAX_WORKERS))
    .action(action);
}
