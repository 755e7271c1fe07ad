import type { Command } from 'commander';
import { InputError, RunError } from '../errors.ts';
import { noticeOnStderr } from '../results/out-folder.ts';
import { simulateNetwork, withDefaultDuration } from '../results/simulate.ts';
import { counted, formatS } from '../results/text.ts';
import { compile } from '../scenario/compile.ts';
import { addPcapOptions, captureFromOptions, type PcapOptions } from './pcap-options.ts';
import { printStudy } from './print-study.ts';
import { ProgressBar } from './progress-bar.ts';
import { addResultOptions, printSummary, type ResultOptions } from './result-options.ts';
import { addScenarioOptions, type ScenarioOptions, scenarioFromOptions } from './scenario-options.ts';
import { addStudyOptions, type StudyFlags } from './study-options.ts';

type Options = ScenarioOptions & ResultOptions & PcapOptions & StudyFlags;

async function simulateOne(argument: string | undefined, options: Options, signal: AbortSignal): Promise<void> {
  if (options.shard || options.workers) {
    throw new InputError(`${options.shard ? '--shard' : '--workers'} is for a study: add --replications or --sweep`);
  }
  const scenario = withDefaultDuration(scenarioFromOptions(argument, options));
  const network = compile(scenario);
  const bar = new ProgressBar(false);
  const onProgress = (done: number) => bar.update(done, `of ${scenario.duration}`);
  const settings = { out: options.out, limitNs: options.limit, signal, onProgress };
  const openCapture = () => captureFromOptions(options, network);
  const summary = await simulateNetwork(scenario, network, settings, openCapture).finally(() => bar.clear());
  printSummary(summary, options);
  if (summary.interrupted) throw new RunError(`interrupted after ${formatS(summary.durationS)} of model time`);
}

async function simulateStudy(argument: string | undefined, options: Options, signal: AbortSignal): Promise<void> {
  const { replications = 1, workers, shard, out } = options;
  if (options.pcap !== undefined || options.pcapLinks) {
    throw new InputError('--pcap captures one run, not a study: run a single replication by its --seed');
  }
  if (shard && out === undefined) throw new InputError('--shard needs --out, the folder that `ptpemu merge` reads');
  const [{ runPoints }, { sweepAssignments }] = await Promise.all([
    import('../study/run-study.ts'),
    import('../study/sweep.ts'),
  ]);
  const points = sweepAssignments(options.sweep ?? []).map((set) => ({
    set,
    scenario: scenarioFromOptions(argument, { ...options, set: [...(options.set ?? []), ...set] }),
  }));
  const overruled = (['hops', 'seed', 'duration', 'settle'] as const).find(
    (key) => options[key] !== undefined && points[0]?.set.some((assignment) => assignment.startsWith(`${key}=`)),
  );
  if (overruled) throw new InputError(`--${overruled} and --sweep both set ${overruled}: give only one of them`);

  const bar = new ProgressBar(true);
  let resumedCount = 0;
  const summary = await runPoints(points, {
    ...{ replications, workers, shard, out, signal, limitNs: options.limit },
    onProgress({ total, finished, resumed }) {
      resumedCount = resumed;
      if (total > 0) bar.update(finished / total, `(${finished} of ${counted(total, 'replication')})`, resumed / total);
    },
  }).finally(() => bar.clear());
  if (resumedCount > 0) noticeOnStderr(`${out} already had ${counted(resumedCount, 'replication')}`);
  printStudy(summary, options);
  if (!summary.interrupted) return;
  throw new RunError(`interrupted. ${out ? 'The same command resumes the study.' : 'With --out, a study can resume.'}`);
}

export function define(command: Command): void {
  addScenarioOptions(command);
  addResultOptions(command);
  addPcapOptions(command);
  addStudyOptions(command);
  command.action((argument: string | undefined, options: Options) => {
    const interrupt = new AbortController();
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => interrupt.abort());
    const isStudy = options.replications !== undefined || options.sweep !== undefined;
    return (isStudy ? simulateStudy : simulateOne)(argument, options, interrupt.signal);
  });
}
