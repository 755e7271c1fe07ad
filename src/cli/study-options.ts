import type { Command } from 'commander';
import { InputError } from '../errors.ts';
import { MAX_REPLICATIONS } from '../study/plan.ts';
import type { Shard } from '../study/summary.ts';

export interface StudyFlags {
  readonly replications?: number;
  readonly workers?: number;
  readonly sweep?: string[];
  readonly shard?: Shard;
}

export const MAX_WORKERS = 1024;

export const countOption = (flag: string, max: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= max) return Number(text);
  throw new InputError(`${flag}: expected a whole number from 1 to ${max}, but got ${JSON.stringify(text)}`);
};

function parseShard(text: string): Shard {
  const [, index = 0, count = 0] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`--shard: expected I/N with I from 1 to N, such as 1/4, but got ${JSON.stringify(text)}`);
}

export function addStudyOptions(command: Command): void {
  command
    .option('--replications <n>', 'run a study of this many seeds', countOption('--replications', MAX_REPLICATIONS))
    .option(
      '--sweep <key=values>',
      'run the study for each value, such as residence=1ms,4ms (repeat it for a grid)',
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .option('--workers <n>', 'threads for a study (default: one a core)', countOption('--workers', MAX_WORKERS))
    .option('--shard <i/n>', 'run the i-th of n parts of a study, for `ptpemu merge`', parseShard);
}
