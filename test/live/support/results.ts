import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ptpemu, scratchDir } from '../../support/cli.ts';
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

const syncsOf = (rows) =>
  new Map(rows.filter((row) => !Number.isNaN(row.sequence_id)).map((row) => [`${row.node} ${row.time_s}`, row]));

/** Pairs the Syncs of two runs by node and time of arrival. `share` is of those in either, and 1 when all are in both. */
export function agreement(liveRows, simulatedRows, column = 'te_ns') {
  const [live, simulated] = [syncsOf(liveRows), syncsOf(simulatedRows)];
  let [both, worstNs] = [0, 0];
  for (const [key, row] of live) {
    const twin = simulated.get(key);
    if (!twin) continue;
    both++;
    if (!Object.is(row[column], twin[column])) worstNs = Math.max(worstNs, Math.abs(row[column] - twin[column]));
  }
  return { share: both / (live.size + simulated.size - both), worstNs };
}

export async function agreementWithReplay(dir, keep = (_row) => true) {
  return agreement(readSamples(dir).filter(keep), readSamples(await replay(dir)).filter(keep));
}

export const IDENTICAL = { share: 1, worstNs: 0 };

/** The nodes that were in sync and then were not. */
export function nodesThatLostSync(rows) {
  const [locked, lost] = [new Set(), new Set()];
  for (const { node, in_sync } of rows) {
    if (in_sync) locked.add(node);
    else if (locked.has(node)) lost.add(node);
  }
  return [...lost];
}
