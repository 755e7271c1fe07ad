// The flags for repeating a simulation: replications, parameter sweeps, searches and worker threads.
import type { Command } from 'commander';
import { withDefaultDuration } from '../../hosts/sim/simulate.ts';
import { MAX_REPLICATIONS } from '../../scenario/limits.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import type { StudyPoint } from '../../study/replications/plan.ts';
import type { Shard } from '../../study/replications/summary.ts';
import { sweepAssignments } from '../../study/search/sweep.ts';
import { InputError } from '../../support/errors.ts';
import { parseWhole } from '../../support/refusal.ts';
import type { ResultOptions } from '../print/result.ts';
import { type ScenarioOptions, scenarioFromOptions, warnAbout } from './scenario.ts';

type Options = ScenarioOptions & ResultOptions & StudyFlags;

/** Refuses to vary a key that a flag also sets, as the flag would override every value that is tried. */
export function refuseOverruled(key: string, by: string, options: Options): void {
  const flag = (['hops', 'seed', 'duration', 'settle'] as const).find(
    (name) => name === key && options[name] !== undefined,
  );
  const limited = Object.keys(options.limit ?? {}).some(
    (measure) => `limits.${measure}` === key.replace(/^limit$/, 'limits.te'),
  );
  if (flag || limited) throw new InputError(`--${flag ?? 'limit'} and ${by} both set ${key}: give only one of them`);
}

/** One point with no assignments, if there is no --sweep. */
export function sweptPoints(argument: string | undefined, options: Options): StudyPoint[] {
  const sets = sweepAssignments(options.sweep ?? []);
  for (const assignment of sets[0] ?? []) refuseOverruled(assignment.replace(/=.*/s, ''), '--sweep', options);
  return sets.map((set) => ({ set, scenario: scenarioFromOptions(argument, options, set) }));
}

/** The scenario as `simulate` runs it. A default duration may cut a fault short, which gets a warning as any other does. */
export function timedScenario(scenario: Scenario): Scenario {
  const timed = withDefaultDuration(scenario);
  if (timed !== scenario) warnAbout(timed);
  return timed;
}

export interface StudyFlags {
  readonly replications?: number;
  readonly workers?: number;
  readonly sweep?: string[];
  readonly find?: string;
  readonly shard?: Shard;
}

const MAX_WORKERS = 1024;

export const countOption = (flag: string, max: number) => (text: string) => parseWhole(text, flag, 1, max);

function parseShard(text: string): Shard {
  const [, index = 0, count = 0] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`--shard: expected I/N with I from 1 to N, such as 1/4, but got ${JSON.stringify(text)}`);
}

export const addSweepOption = (command: Command): Command =>
  command.option(
    '--sweep <key=values>',
    'run for each value, such as residence=1ms,4ms or hops=10..100:10 (repeat it for a grid)',
    (text: string, earlier: string[] = []) => [...earlier, text],
  );

export const addWorkersOption = (command: Command): Command =>
  command.option('--workers <n>', 'threads (default: one a core)', countOption('--workers', MAX_WORKERS));

export const addShardOption = (command: Command): Command =>
  command.option('--shard <i/n>', 'run the i-th of n parts of a study, for `ptpemu merge`', parseShard);

export function addStudyOptions(command: Command): void {
  command.option(
    '--replications <n>',
    'run a study of this many seeds',
    countOption('--replications', MAX_REPLICATIONS),
  );
  addSweepOption(command).option(
    '--find <key=low..high>',
    'find the largest or smallest value that meets the limits, such as hops=1..200',
  );
  addShardOption(addWorkersOption(command));
}
