import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ptpemu, scratchDir } from '../../../support/cli.ts';
import { scenarioFile } from './processes.ts';

export const readSummary = (dir) => JSON.parse(readFileSync(join(dir, 'summary.json'), 'utf8'));

/** The rows of samples.csv, with NaN for an empty cell. Every row must be whole. */
export function readSamples(dir) {
  const [header, ...lines] = readFileSync(join(dir, 'samples.csv'), 'utf8').split('\n');
  const names = header.split(',');
  expect(lines.pop()).toBe('');
  const rows = lines.map((line) => line.split(','));
  expect(rows.filter((cells) => cells.length !== names.length)).toEqual([]);
  return rows.map((cells) => Object.fromEntries(cells.map((cell, at) => [names[at], Number.parseFloat(cell)])));
}

/** Simulates the scenario that a live run has recorded, and gives the folder. */
export async function replay(dir, args = []) {
  const out = scratchDir();
  const { stderr, exitCode } = await ptpemu([
    'simulate',
    scenarioFile(readSummary(dir).scenario),
    '--out',
    out,
    ...args,
  ]);
  expect(exitCode, stderr).toBe(0);
  return out;
}

/** The lines of the samples.csv in these folders, sorted, up to a model time. */
export function sortedLines(dirs, untilS = Infinity) {
  const files = [dirs].flat().map((dir) => readFileSync(join(dir, 'samples.csv'), 'utf8').split('\n'));
  const column = files[0][0].split(',').indexOf('time_s');
  const lines = files.flatMap((file) => file.slice(1, -1)).filter((line) => Number(line.split(',')[column]) < untilS);
  expect(lines.length).toBeGreaterThan(0);
  return lines.sort();
}

/** Every row equals that of the simulation. A run that was stopped is compared for the duration that it reports. */
export async function expectSameAsReplay(dir, args = []) {
  const { interrupted, startS, durationS } = readSummary(dir);
  const untilS = interrupted ? startS + durationS : Infinity;
  expect(sortedLines(dir, untilS)).toEqual(sortedLines(await replay(dir, args), untilS));
}

/** The nodes that were in sync and then were not. */
export function nodesThatLostSync(rows) {
  const [locked, lost] = [new Set(), new Set()];
  for (const { node, in_sync } of rows) {
    if (in_sync) locked.add(node);
    else if (locked.has(node)) lost.add(node);
  }
  return [...lost];
}
