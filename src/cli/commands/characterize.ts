// `ptpemu characterize`: measures one device, or several side by side, between an ideal grandmaster and an ideal probe.
import type { Command } from 'commander';
import { readPlugins } from '../../plugins/source.ts';
import { makeFolder, noticeOnStderr, prepareFolder, saveSummary } from '../../results/files/out-folder.ts';
import { compile } from '../../scenario/compile/compile.ts';
import { nodesIn } from '../../scenario/names.ts';
import { parseDurationNs } from '../../scenario/units.ts';
import { characterize, type Subject } from '../../study/characterize/characterize.ts';
import {
  describeBench,
  deviceNotes,
  devicesOf,
  figureTable,
  generationTable,
  stimulusNote,
} from '../../study/characterize/describe.ts';
import { FIGURES } from '../../study/characterize/figures.ts';
import type { DeviceResult } from '../../study/characterize/schema.ts';
import { loadBenchMask } from '../../study/characterize/verdict.ts';
import { badFlag } from '../../support/refusal.ts';
import { hasName, nameOf, type TextTable, tableLines } from '../../support/text.ts';
import { isMet } from '../../verdict/judge.ts';
import type { Mask } from '../../verdict/masks/mask.ts';
import { describeRulings } from '../../verdict/wording.ts';
import { addPluginOption, type PluginOptions } from '../options/plugin.ts';
import { addProgramOption, type ProgramOptions, warnOfUnusedPrograms } from '../options/program.ts';
import { addOutputOptions } from '../options/result.ts';
import { addScenarioOptions, type ScenarioOptions, warnOfUnusedPlugins } from '../options/scenario.ts';
import { addSweepOption, addWorkersOption, type StudyFlags, sweptPoints } from '../options/study.ts';
import { casesOf, conclude } from '../print/conclude.ts';
import { ProgressBar } from '../print/progress-bar.ts';
import { isQuiet, printResult, type ResultOptions, warn } from '../print/result.ts';
import { interruptSignal } from '../signals.ts';

interface Options extends Omit<ScenarioOptions & ResultOptions, 'limit'>, PluginOptions, ProgramOptions, StudyFlags {
  readonly node?: readonly string[];
  readonly limit?: number;
  readonly amplitude?: number;
  readonly mask?: readonly Mask[];
}

function timeNs(text: string, flag: string, leastNs: number, mostNs: number, range: string): number {
  const ns = parseDurationNs(text, flag);
  if (ns >= leastNs && ns <= mostNs) return ns;
  throw badFlag(flag, `a time from ${range}`, text);
}

const secondsOf = (text: string | undefined, flag: string) =>
  text === undefined ? undefined : timeNs(text, flag, 1e9, 86_400e9, '1s to 1d') / 1e9;

function subjectsOf(argument: string | undefined, { limit: _, duration, settle, ...options }: Options): Subject[] {
  return sweptPoints(argument, options).flatMap(({ set, scenario }) => {
    const { nodes } = compile(scenario);
    const given = (options.node ?? ['1']).flatMap((text) =>
      nodes.some(({ name }) => name === text) ? text : text.split(','),
    );
    const ids = [...new Set(given.flatMap((text) => nodesIn(text, nodes, '--node')))];
    return ids.map((node) => {
      const name = hasName(node, nodes) ? nameOf(node, nodes) : `node ${node}`;
      return { label: (set.length > 0 && ids.length === 1 ? set : [name, ...set]).join(' '), scenario, node };
    });
  });
}

const block = (table: TextTable): string[] => (table.length > 0 ? [...tableLines(table), ''] : []);

function linesOf(devices: readonly DeviceResult[]): string[] {
  const [first] = devices as [DeviceResult];
  const heading = (device: DeviceResult) => `${device.label}: ${describeBench(device)}`;
  const stimuli = new Set(devices.map((device) => stimulusNote(device).join(' ')));
  const remarks = (device: DeviceResult) => [
    ...(stimuli.size > 1 ? stimulusNote(device) : []),
    ...deviceNotes(device),
    ...device.verdicts.map((ruling) => describeRulings([ruling])),
  ];
  const shared = stimuli.size === 1 ? stimulusNote(first) : [];
  if (devices.length === 1)
    return [
      heading(first),
      '',
      ...block(figureTable(devices, true)),
      ...block(generationTable(first)),
      ...shared,
      ...remarks(first),
    ];
  const each = devices.flatMap((device) => [heading(device), ...remarks(device).map((line) => `  ${line}`)]);
  return [...block(figureTable(devices)), ...shared, ...each];
}

/** Times are in ns, and all else in the unit that the tables show. A bound has a column of its own. */
const rowsOf = (device: DeviceResult) =>
  FIGURES.flatMap(({ name, dimension, read }) => {
    const { value, above, below } = read(device) ?? {};
    const unit = dimension.format(1).slice(1);
    return (value ?? above ?? below) === undefined
      ? []
      : { device: device.label, figure: name, value, above, below, unit };
  });

async function action(argument: string | undefined, options: Options): Promise<void> {
  const { out, workers } = options;
  const times = {
    settleS: secondsOf(options.settle, '--settle'),
    durationS: secondsOf(options.duration, '--duration'),
  };
  const subjects = subjectsOf(argument, options);
  const scenarios = [...new Set(subjects.map(({ scenario }) => scenario))];
  await warnOfUnusedPlugins(options, scenarios);
  warnOfUnusedPrograms(options, scenarios);
  if (out !== undefined) makeFolder(out);
  const bar = new ProgressBar(true);
  bar.update(0, 'of the runs');
  const result = await characterize(subjects, {
    ...{ ...times, workers, limitNs: options.limit, amplitudeNs: options.amplitude, masks: options.mask },
    plugins: readPlugins(options.plugin),
    programs: options.program,
    signal: interruptSignal(),
    onProgress: (done) => bar.update(done, 'of the runs'),
  }).finally(() => bar.clear());

  const devices = devicesOf(result);
  printResult(result, linesOf(devices), devices.flatMap(rowsOf), { json: options.json, csv: options.csv });
  if (out !== undefined) {
    prepareFolder(out, false, noticeOnStderr);
    saveSummary(out, { ...result, scenario: scenarios.length === 1 ? scenarios[0] : undefined });
  }
  for (const { label, verdicts } of isQuiet({ json: options.json, csv: options.csv }) ? devices : []) {
    const failed = verdicts.filter(({ result }) => !isMet(result));
    if (failed.length > 0) warn(`${label}: ${describeRulings(failed)}`);
  }
  conclude(devices.flatMap(({ label, verdicts }) => casesOf(verdicts, label)));
}

const OWN_HELP: Readonly<Record<string, string>> = {
  '--duration': 'the length of the record at rest, and of a holdover (default: 2400 Syncs, or what the masks need)',
  '--settle': 'the time from a cold start to each measurement (default: as long as the device needs)',
};

export function define(command: Command): void {
  for (const option of addScenarioOptions(command).options)
    option.description = OWN_HELP[option.long ?? ''] ?? option.description;
  command
    .option(
      '--node <list>',
      'the nodes to measure, by number or name (default: 1)',
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .option(
      '--mask <name|file>',
      'exit with 1 unless the device meets this mask, such as g8273.2-c (may be repeated)',
      (name: string, earlier: Mask[] = []) => [...earlier, loadBenchMask(name)],
    )
    .option('--limit <time>', 'the clock error that lock and holdover must stay within (default: 1us)', (text) =>
      timeNs(text.replace(/^clock=/, ''), '--limit', 1, 1e9, '1ns to 1s'),
    )
    .option(
      '--amplitude <time>',
      'the size of the wander and the phase step. The frequency step is this a second (default: 1us)',
      (text) => timeNs(text, '--amplitude', 1, 1e6, '1ns to 1ms'),
    )
    .option('--out <dir>', 'write the results to this folder');
  addProgramOption(addPluginOption(addWorkersOption(addSweepOption(addOutputOptions(command))))).action(action);
}
