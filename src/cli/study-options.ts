import type { Command } from 'commander';
import { InputError } from '../errors.ts';
import { parseWhole } from '../flag-values.ts';
import { MAX_REPLICATIONS } from '../study/plan.ts';
import type { Shard } from '../study/summary.ts';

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
  addWorkersOption(command).option(
    '--shard <i/n>',
    'run the i-th of n parts of a study, for `ptpemu merge`',
    parseShard,
  );
}
