import type { Command } from 'commander';
import { InputError, RunError } from '../errors.ts';
import { analyticTe } from '../results/analytic.ts';
import { noticeOnStderr } from '../results/out-folder.ts';
import { simulateNetwork, withDefaultDuration } from '../results/simulate.ts';
import { counted, formatS } from '../results/text.ts';
import { compile } from '../scenario/compile.ts';
import { formatDuration } from '../scenario/units.ts';
import { addPcapOptions, captureFromOptions, type PcapOptions } from './pcap-options.ts';
import { printAnalytic } from './print-analytic.ts';
import { printStudy } from './print-study.ts';
import { ProgressBar } from './progress-bar.ts';
import { addResultOptions, printSummary, type ResultOptions } from './result-options.ts';
import { addScenarioOptions, type ScenarioOptions, scenarioFromOptions } from './scenario-options.ts';
import { interruptSignal } from './signals.ts';
import { addStudyOptions, type StudyFlags } from './study-options.ts';

type Options = ScenarioOptions & ResultOptions & PcapOptions & StudyFlags & { readonly analytic?: boolean };

function scenarioOf(argument: string | undefined, options: Options, swept: readonly string[] = []) {
  const limit = options.limit === undefined ? [] : [`limit=${formatDuration(options.limit)}`];
  return scenarioFromOptions(argument, { ...options, set: [...(options.set ?? []), ...limit, ...swept] });
}

async function simulateOne(argument: string | undefined, options: Options, signal: AbortSignal): Promise<void> {
  if (options.shard || options.workers) {
    throw new InputError(`${options.shard ? '--shard' : '--workers'} is for a study: add --replications or --sweep`);
  }
  const scenario = withDefaultDuration(scenarioOf(argument, options));
  const network = compile(scenario);
  const analytic = options.analytic ? analyticTe(network) : undefined;
  const bar = new ProgressBar(false);
  const onProgress = (done: number) => bar.update(done, `of ${scenario.duration}`);
  const settings = { out: options.out, signal, onProgress };
  const openCapture = () => captureFromOptions(options, network);
  const summary = await simulateNetwork(scenario, network, settings, openCapture).finally(() => bar.clear());
  printSummary({ ...summary, ...(analytic && { analytic }) }, options);
  if (analytic && !options.json) printAnalytic(summary, analytic);
  if (summary.interrupted) throw new RunError(`interrupted after ${formatS(summary.durationS)} of model time`);
}

async function simulateStudy(argument: string | undefined, options: Options, signal: AbortSignal): Promise<void> {
  const { replications = 1, workers, shard, out } = options;
  if (options.pcap !== undefined || options.pcapLinks) {
    throw new InputError('--pcap captures one run, not a study: run a single replication by its --seed');
  }
  if (options.analytic) throw new InputError('--analytic is for one run, not a study: run a replication by its --seed');
  if (shard && out === undefined) throw new InputError('--shard needs --out, the folder that `ptpemu merge` reads');
  const [{ runPoints }, { sweepAssignments }] = await Promise.all([
    import('../study/run-study.ts'),
    import('../study/sweep.ts'),
  ]);
  const points = sweepAssignments(options.sweep ?? []).map((set) => ({
    set,
    scenario: scenarioOf(argument, options, set),
  }));
  const overruled = (['hops', 'seed', 'duration', 'settle', 'limit'] as const).find(
    (key) => options[key] !== undefined && points[0]?.set.some((assignment) => assignment.startsWith(`${key}=`)),
  );
  if (overruled) throw new InputError(`--${overruled} and --sweep both set ${overruled}: give only one of them`);

  const bar = new ProgressBar(true);
  let resumedCount = 0;
  const summary = await runPoints(points, {
    replications,
    workers,
    shard,
    out,
    signal,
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
  command.option('--analytic', "set Scheiterer's error formula beside a run with heating");
  command.action((argument: string | undefined, options: Options) => {
    const isStudy = options.replications !== undefined || options.sweep !== undefined;
    return (isStudy ? simulateStudy : simulateOne)(argument, options, interruptSignal());
  });
}
