// `ptpemu failures`: cuts each link and stops each node in turn, and judges each case.
import type { Command } from 'commander';
import { readPlugins } from '../../plugins/source.ts';
import { noticeOnStderr } from '../../results/files/out-folder.ts';
import { limitsOf } from '../../results/limits/limits.ts';
import { hasLimits } from '../../results/measures.ts';
import { compile } from '../../scenario/compile/compile.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import { linkIn, nodeIn } from '../../scenario/names.ts';
import { parseDurationNs } from '../../scenario/units.ts';
import { scheduled } from '../../study/failures/cases.ts';
import { tryFailures } from '../../study/failures/failures.ts';
import { shellText } from '../../study/failures/replay.ts';
import { describeLimits } from '../../study/share.ts';
import { InputError, RunError } from '../../support/errors.ts';
import { badFlag } from '../../support/refusal.ts';
import { counted } from '../../support/text.ts';
import { addPluginOption, type PluginOptions } from '../options/plugin.ts';
import { addProgramOption, type ProgramOptions, warnOfUnusedPrograms } from '../options/program.ts';
import { addResultOptions } from '../options/result.ts';
import {
  addScenarioOptions,
  type ScenarioOptions,
  scenarioFromOptions,
  warnOfUnusedPlugins,
} from '../options/scenario.ts';
import { addShardOption, addWorkersOption, type StudyFlags } from '../options/study.ts';
import { printFailures } from '../print/failures.ts';
import { ProgressBar } from '../print/progress-bar.ts';
import type { ResultOptions } from '../print/result.ts';
import { interruptSignal } from '../signals.ts';

type Options = ScenarioOptions &
  ResultOptions &
  Pick<StudyFlags, 'workers' | 'shard'> &
  PluginOptions &
  ProgramOptions & { readonly at?: number; readonly only?: string };

function onlyIn(text: string, scenario: Scenario): number[] {
  const [, type, where = ''] = /^(cut|stop)=(.+)$/s.exec(text) ?? [];
  if (!type) throw badFlag('--only', 'cut=NODE,NODE or stop=NODE', text);
  const { nodes } = compile(scenario);
  return type === 'cut' ? linkIn(where, nodes, '--only') : [nodeIn(where, nodes, '--only')];
}

/** The replay spells out the duration and the limits itself. */
const wordsOf = (argument: string | undefined, options: Options): string[] => [
  ...(argument === undefined ? [] : [argument.replace(/^-/, './-')]),
  ...(['hops', 'seed', 'settle', 'set', 'plugin'] as const).flatMap((flag) =>
    [options[flag] ?? []].flat().flatMap((value) => [`--${flag}`, String(value)]),
  ),
];

/** Only what is printed has these, as a folder of results never names an executable. */
const programWords = ({ program = {} }: Options): string[] =>
  Object.entries(program).flatMap(([type, words]) => [
    '--program',
    `${type}=${words.map((word) => word.replaceAll(' ', '\\ ')).join(' ')}`,
  ]);

async function failures(argument: string | undefined, options: Options): Promise<void> {
  const { workers, shard, out } = options;
  if (shard && out === undefined) throw new InputError('--shard needs --out, the folder that `ptpemu merge` reads');
  const loaded = scenarioFromOptions(argument, options);
  const { scenario, atNs } = scheduled(loaded, options.at);
  const only = options.only === undefined ? undefined : onlyIn(options.only, scenario);
  if (!hasLimits(limitsOf(loaded)))
    noticeOnStderr(`with no --limit, each case is held to ${describeLimits(limitsOf(scenario))}`);
  await warnOfUnusedPlugins(options, [scenario]);
  warnOfUnusedPrograms(options, [scenario]);
  const bar = new ProgressBar(true);
  let kept = 0;
  const summary = await tryFailures(scenario, {
    ...{ atNs, only, workers, shard, out, given: wordsOf(argument, options) },
    ...{ signal: interruptSignal(), plugins: readPlugins(options.plugin), programs: options.program },
    onProgress({ total, finished, resumed }) {
      kept = resumed;
      if (total > 0) bar.update(finished / total, `(${finished} of ${counted(total, 'case')})`, resumed / total);
    },
  }).finally(() => bar.clear());
  if (kept > 0) noticeOnStderr(`${out} already had ${counted(kept, 'case')}`);
  const replay = summary.replay && `${summary.replay} ${shellText(programWords(options))}`.trimEnd();
  printFailures({ ...summary, replay }, options);
  if (!summary.interrupted) return;
  throw new RunError(`interrupted. ${out ? 'The same command resumes the study.' : 'With --out, a study can resume.'}`);
}

export function define(command: Command): void {
  addScenarioOptions(command)
    .option('--at <time>', 'when each failure comes (default: 10 s after the settling time)', (text) =>
      parseDurationNs(text, '--at'),
    )
    .option('--only <failure>', 'try just one, such as cut=sw-1,sw-2 or stop=plc-1');
  addResultOptions(command);
  addShardOption(addWorkersOption(command));
  addPluginOption(command);
  addProgramOption(command);
  command.action(failures);
}
