// `ptpemu simulate`: runs a scenario in virtual time, as fast as the machine allows.
import type { Command } from 'commander';
import { simulateNetwork } from '../../hosts/sim/simulate.ts';
import { readPlugins } from '../../plugins/source.ts';
import { compile } from '../../scenario/compile/compile.ts';
import { analyticTe } from '../../study/analytic.ts';
import { InputError, RunError } from '../../support/errors.ts';
import { formatS } from '../../support/text.ts';
import { addPcapOptions, captureFromOptions, type PcapOptions } from '../options/pcap.ts';
import { addPluginOption, type PluginOptions } from '../options/plugin.ts';
import { addProgramOption, type ProgramOptions, warnOfUnusedPrograms } from '../options/program.ts';
import { addResultOptions } from '../options/result.ts';
import {
  addScenarioOptions,
  type ScenarioOptions,
  scenarioFromOptions,
  warnOfUnusedPlugins,
} from '../options/scenario.ts';
import { addStudyOptions, type StudyFlags, timedScenario } from '../options/study.ts';
import { printAnalytic } from '../print/analytic.ts';
import { ProgressBar } from '../print/progress-bar.ts';
import { isQuiet, printSummary, type ResultOptions } from '../print/result.ts';
import { interruptSignal } from '../signals.ts';

type Options = ScenarioOptions &
  ResultOptions &
  PcapOptions &
  StudyFlags &
  PluginOptions &
  ProgramOptions & { readonly analytic?: boolean };

async function simulateOne(argument: string | undefined, options: Options, signal: AbortSignal): Promise<void> {
  if (options.shard || options.workers) {
    throw new InputError(`${options.shard ? '--shard' : '--workers'} is for a study: add --replications or --sweep`);
  }
  const scenario = timedScenario(scenarioFromOptions(argument, options));
  const network = compile(scenario);
  const analytic = options.analytic ? analyticTe(network) : undefined;
  await warnOfUnusedPlugins(options, [scenario]);
  warnOfUnusedPrograms(options, [scenario]);
  const bar = new ProgressBar(false);
  const onProgress = (done: number) => bar.update(done, `of ${scenario.duration}`);
  const settings = {
    out: options.out,
    plugins: readPlugins(options.plugin),
    programs: options.program,
    signal,
    onProgress,
  };
  const openCapture = () => captureFromOptions(options, network);
  const summary = await simulateNetwork(scenario, network, settings, openCapture).finally(() => bar.clear());
  printSummary({ ...summary, ...(analytic && { analytic }) }, options);
  if (analytic && !isQuiet(options)) printAnalytic(summary, analytic);
  if (summary.interrupted) throw new RunError(`interrupted after ${formatS(summary.durationS)} of model time`);
}

async function simulateMany(argument: string | undefined, options: Options, signal: AbortSignal): Promise<void> {
  if (options.pcap !== undefined || options.pcapLinks) {
    throw new InputError('--pcap captures one run, not a study: run a single replication by its --seed');
  }
  if (options.analytic) throw new InputError('--analytic is for one run, not a study: run a replication by its --seed');
  // A single run need not wait for the worker pool's code to load.
  await (await import('./simulate-study.ts')).simulateStudy(argument, options, signal);
}

export function define(command: Command): void {
  addScenarioOptions(command);
  addResultOptions(command);
  addPcapOptions(command);
  addStudyOptions(command);
  addPluginOption(command);
  addProgramOption(command);
  command.option('--analytic', "set Scheiterer's error formula beside a run with heating");
  command.action((argument: string | undefined, options: Options) => {
    const isStudy = [options.replications, options.sweep, options.find].some((given) => given !== undefined);
    return (isStudy ? simulateMany : simulateOne)(argument, options, interruptSignal());
  });
}
