// The flags that say where results go and which limits they are held to.

import { basename, dirname } from 'node:path';
import type { Command } from 'commander';
import { SAMPLES_FILE } from '../../results/files/files.ts';
import { makeFolder } from '../../results/files/out-folder.ts';
import { type Limits, MEASURES } from '../../results/measures.ts';
import { parseDurationNs } from '../../scenario/units.ts';
import { mismatch, oneOf, refuse } from '../../support/refusal.ts';
import { addJunitOption } from '../print/conclude.ts';
import { type ResultOptions, warn } from '../print/result.ts';

/** Adds one `--limit` to those before it. A bare time is a limit on TE. */
export function parseLimit(text: string, earlier: Limits = {}): Limits {
  const [, name = 'te', time = ''] = /^(?:([^=]*)=)?(.*)$/s.exec(text) ?? [];
  const measure = MEASURES.find((each) => each === name.trim().toLowerCase());
  if (!measure) refuse('--limit', mismatch(`${oneOf(MEASURES)} before the = sign, as in clock=1us`, name));
  const limitNs = parseDurationNs(time, '--limit');
  if (!(limitNs > 0)) refuse('--limit', mismatch('a time above zero, such as 1us', time));
  if ((earlier[measure] ?? limitNs) !== limitNs) warn(`--limit ${text} replaces the earlier --limit on ${measure}`);
  return { ...earlier, [measure]: limitNs };
}

export const LIMIT_FLAG = '--limit <[measure=]time>';
export const LIMIT_HELP =
  'exit with 1 unless TE stays within this, such as 1us. Repeat it for filtered=, clock=, jump= (clock steps), apart= (between clocks) or absolute= (against true time)';

export const TE_LIMIT_HELP = 'exit with 1 unless TE stays within this, such as 1us';

/** The file is written after the work, so a mistake in its name must show before. */
function parseCsvPath(path: string): string {
  if (path === '-' || (/\.csv$/i.test(path) && basename(path) !== SAMPLES_FILE)) return path;
  return refuse('--csv', mismatch(`a file name that ends in .csv, other than ${SAMPLES_FILE}, or - for stdout`, path));
}

export function addOutputOptions(command: Command): Command {
  return addJunitOption(command)
    .option('--json', 'print the summary as JSON')
    .option('--csv <file>', 'write the whole table as CSV, or print it if the file is -', parseCsvPath)
    .hook('preAction', () => {
      const { json, csv } = command.opts<ResultOptions>();
      if (json && csv === '-') refuse('--csv', '--json also prints to stdout, so give the name of a file');
      if (csv !== undefined && csv !== '-') makeFolder(dirname(csv), '--csv');
    });
}

export function addResultOptions(command: Command, limitHelp = LIMIT_HELP): Command {
  command.option('--out <dir>', 'write the results to this folder');
  return addOutputOptions(command).option(LIMIT_FLAG, limitHelp, parseLimit);
}
