import { readPlugins } from '../../plugins/source.ts';
import { noticeOnStderr } from '../../results/files/out-folder.ts';
import { runPoints, type StudyOptions } from '../../study/replications/run-study.ts';
import { findValue, parseFind } from '../../study/search/find.ts';
import { InputError, RunError } from '../../support/errors.ts';
import { counted } from '../../support/text.ts';
import type { PluginOptions } from '../options/plugin.ts';
import { type ProgramOptions, warnOfUnusedPrograms } from '../options/program.ts';
import { type ScenarioOptions, scenarioFromOptions, warnOfUnusedPlugins } from '../options/scenario.ts';
import { refuseOverruled, type StudyFlags, sweptPoints, timedScenario } from '../options/study.ts';
import { ProgressBar } from '../print/progress-bar.ts';
import type { ResultOptions } from '../print/result.ts';
import { printStudy } from '../print/study.ts';

type Options = ScenarioOptions & ResultOptions & StudyFlags & PluginOptions & ProgramOptions;

async function begin(argument: string | undefined, options: Options, settings: StudyOptions) {
  if (options.find === undefined) {
    const points = sweptPoints(argument, options).map(({ set, scenario }) => ({
      set,
      scenario: timedScenario(scenario),
    }));
    const scenarios = points.map(({ scenario }) => scenario);
    await warnOfUnusedPlugins(options, scenarios);
    warnOfUnusedPrograms(options, scenarios);
    return runPoints(points, settings);
  }
  if (options.sweep || options.shard) {
    throw new InputError(
      `--find chooses each value from the results so far, so it cannot take --${options.sweep ? 'sweep' : 'shard'}`,
    );
  }
  const wanted = parseFind(options.find);
  refuseOverruled(wanted.key, '--find', options);
  const { key, range } = wanted;
  const ends = [range.low, range.high].map((end) =>
    scenarioFromOptions(argument, options, [`${key}=${range.spell(end)}`]),
  );
  await warnOfUnusedPlugins(options, ends);
  warnOfUnusedPrograms(options, ends);
  return findValue(wanted, (set) => timedScenario(scenarioFromOptions(argument, options, set)), settings);
}

/** `simulate` with --replications, --sweep or --find. */
export async function simulateStudy(
  argument: string | undefined,
  options: Options,
  signal: AbortSignal,
): Promise<void> {
  const { replications = 1, workers, shard, out } = options;
  if (shard && out === undefined) throw new InputError('--shard needs --out, the folder that `ptpemu merge` reads');
  let bar = new ProgressBar(true);
  let [round, resumedBefore, resumedNow] = [0, 0, 0];
  const summary = await begin(argument, options, {
    ...{ replications, workers, shard, out, signal, plugins: readPlugins(options.plugin), programs: options.program },
    onProgress({ total, finished, resumed }) {
      // A search is a series of studies, each of which starts from none.
      if (finished === 0 && round++ > 0) {
        bar.clear();
        bar = new ProgressBar(true);
        resumedBefore += resumedNow;
      }
      resumedNow = resumed;
      const label = `${options.find ? `of round ${round} ` : ''}(${finished} of ${counted(total, 'replication')})`;
      if (total > 0) bar.update(finished / total, label, resumed / total);
    },
  }).finally(() => bar.clear());
  const resumed = resumedBefore + resumedNow;
  if (resumed > 0) noticeOnStderr(`${out} already had ${counted(resumed, 'replication')}`);
  printStudy(summary, options);
  if (!summary.interrupted) return;
  throw new RunError(`interrupted. ${out ? 'The same command resumes the study.' : 'With --out, a study can resume.'}`);
}
