import { cpSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../../src/hosts/sim/simulate.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { mergeShards } from '../../src/study/replications/merge.ts';
import { loadEntries } from '../../src/views/report/runs/entries.ts';
import { scratchDir } from '../support/cli.ts';
import { fixtureDir, readJson, readRows, readText, scenarioOf } from './support.ts';

// The fixtures are files of format version 1, as users hold them. They must open forever: never make them again.

function copyWith(name, edit) {
  const dir = scratchDir();
  cpSync(join(fixtureDir, 'run'), dir, { recursive: true });
  writeFileSync(join(dir, name), edit(readText(dir, name)));
  return dir;
}

const entriesOf = async (...dirs) =>
  (await Promise.all(dirs.map((dir) => loadEntries(join(dir, 'summary.json'), {}, basename(dir))))).flat();

test('a run, a study and a sweep of version 1 open in a report', async () => {
  const dirs = ['run', 'study', 'sweep'].map((name) => join(fixtureDir, name));
  expect(await entriesOf(...dirs)).toMatchObject([
    { label: 'run', verdict: { result: 'met' }, traces: { nodes: { length: 2 } }, sampleNotes: [] },
    { label: 'study', result: { replications: 2 } },
    { label: 'sweep linkAsymmetry=0ns', verdict: { result: 'met', limitNs: 100 } },
    { label: 'sweep linkAsymmetry=100ns', verdict: { result: 'missed' } },
  ]);
});

test('a run of version 1 loads for a replay, and a sweep merges', () => {
  expect(loadScenario(join(fixtureDir, 'run', 'summary.json'))).toMatchObject({ hops: 2, faults: [{ type: 'cut' }] });
  const { points } = readJson(fixtureDir, 'sweep', 'summary.json');
  expect(mergeShards([join(fixtureDir, 'sweep')], undefined)).toMatchObject({ points });
});

test.each([
  [(text) => text.replace('"formatVersion": 1', '"formatVersion": 2'), /formatVersion 2, .* reads up to 1/],
  [(text) => text.replace(/"samples": \d+/, '"samples": "many"'), /damaged at hops\.0\.samples/],
  [(text) => text.slice(0, 500), /cannot read .*summary\.json as JSON/],
  [() => 'null', /not written by ptpemu/],
])('a newer or damaged summary is refused (%#)', async (edit, message) => {
  await expect(entriesOf(copyWith('summary.json', edit))).rejects.toThrow(message);
});

test('the order of rows does not change MTIE, TDEV or Allan deviation', async () => {
  const reversed = (text) => text.replace(/(?<=\n).*/s, (rows) => rows.split('\n').reverse().join('\n'));
  const [plain, other] = await entriesOf(join(fixtureDir, 'run'), copyWith('samples.csv', reversed));
  expect(plain.traces.nodes[0].stability.tdev).not.toHaveLength(0);
  expect(other.traces.nodes[0].stability).toEqual(plain.traces.nodes[0].stability);
});

test('rows that are missing are pointed out', async () => {
  const [entry] = await entriesOf(copyWith('samples.csv', (text) => text.slice(0, text.indexOf('\n', 5000) + 9)));
  expect(entry.sampleNotes).toEqual([expect.stringMatching(/cut short/), expect.stringMatching(/summary covers/)]);
});

test('a run that was killed outright gets its statistics from its samples', async () => {
  const opening = (text) => JSON.stringify({ ...JSON.parse(text), durationS: 0, hops: [], interrupted: true });
  const dir = copyWith('summary.json', opening);
  const [{ result, sampleNotes }] = await entriesOf(dir);
  const [, { samples, maxAbsNs, holdoverSamples }] = readJson(fixtureDir, 'run', 'summary.json').hops;
  expect(result.hops[1]).toMatchObject({ samples, maxAbsNs, holdoverSamples });
  expect(result.durationS).toBe(Math.max(...readRows(dir).map((row) => Number(row.time_s))));
  expect(sampleNotes).toEqual([expect.stringMatching(/has not written its final summary/)]);
});

test('a killed run does not meet a limit if a node got no Sync', async () => {
  const dir = scratchDir();
  await simulate(scenarioOf({ duration: '8s', settle: '4s', faults: [{ at: '0s', type: 'cut', link: [1, 2] }] }), {
    out: dir,
  });
  const summary = readJson(dir, 'summary.json');
  const nodes = summary.nodes.map((node) => ({ ...node, lockS: null, finalState: null }));
  writeFileSync(join(dir, 'summary.json'), JSON.stringify({ ...summary, durationS: 0, hops: [], nodes }));
  const [{ verdict }] = await loadEntries(join(dir, 'summary.json'), { limits: { te: 1000 } }, '');
  expect(verdict).toMatchObject({ result: 'unknown', nodesWithoutTe: [2] });
});
