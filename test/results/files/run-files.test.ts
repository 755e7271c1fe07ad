import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { InputError } from '../../../src/support/errors.ts';
import { scratchDir } from '../../support/cli.ts';
import { readJson, readRows, readText, recorderFor, sampleAt, scenarioOf } from '../support.ts';

test('a run that starts in the folder of another moves it aside, and says so', () => {
  const out = scratchDir();
  const notices = [];
  for (const teNs of [1, 2, 3]) {
    const { recorder } = recorderFor({}, { out, onNotice: (text) => notices.push(text) });
    recorder.sample(sampleAt(1, 1, { teNs }));
    recorder.finish(2e9, false);
  }
  const dirs = [join(out, 'previous-1'), join(out, 'previous-2'), out];
  expect(dirs.map((dir) => readJson(dir, 'summary.json').hops[0].meanNs)).toEqual([1, 2, 3]);
  expect(dirs.map((dir) => readRows(dir)[0].te_ns)).toEqual(['1.000', '2.000', '3.000']);
  expect(notices).toEqual([expect.stringContaining(dirs[0]), expect.stringContaining(dirs[1])]);
});

test('a run whose files were moved while it went on writes its summary beside its own samples', () => {
  const out = scratchDir();
  const [first, second] = [1, 2].map((seed) => recorderFor({ seed }, { out, onNotice() {} }).recorder);
  second.finish(2e9, false);
  first.finish(1e9, false);
  expect(readJson(out, 'summary.json')).toMatchObject({ seed: 2, durationS: 2 });
  expect(readJson(out, 'previous-1', 'summary.json')).toMatchObject({ seed: 1, durationS: 1 });
});

test('the same simulation again replaces its files', async () => {
  const out = scratchDir();
  for (let i = 0; i < 2; i++) await simulate(scenarioOf({ duration: '2s' }), { out });
  expect(readdirSync(out)).toEqual(['samples.csv', 'scenario-as-written.json', 'summary.json']);
});

test('a live run has readable files before it ends', () => {
  const out = join(scratchDir(), 'new', 'folder');
  const { recorder } = recorderFor({}, { out });
  for (const s of [0.5, 1, 1.6]) recorder.sample(sampleAt(1, s));
  expect(readRows(out)).toHaveLength(3);
  expect(readJson(out, 'summary.json')).toMatchObject({ formatVersion: 1, interrupted: true, hops: [] });
  recorder.finish(2e9, false);
});

test('a file in place of the folder is bad input', () => {
  const out = join(scratchDir(), 'file');
  writeFileSync(out, '');
  expect(() => recorderFor({}, { out })).toThrow(InputError);
  expect(() => recorderFor({}, { out })).toThrow(/--out: expected a folder .* it is a file/);
});

test('a scenario that cannot be simulated leaves the folder alone', async () => {
  const out = join(scratchDir(), 'out');
  const scenario = scenarioOf({ externalPorts: [{ interface: 'lo' }] });
  await expect(simulate(scenario, { out })).rejects.toThrow(/external port/);
  expect(existsSync(out)).toBe(false);
});

test('a repeat that is interrupted leaves the complete result', async () => {
  const out = scratchDir();
  const scenario = scenarioOf({ duration: '20s' });
  await simulate(scenario, { out });
  const files = (dir) => ['summary.json', 'samples.csv'].map((name) => readText(dir, name));
  const complete = files(out);
  const stopping = new AbortController();
  await simulate(scenario, { out, signal: stopping.signal, onSample: () => stopping.abort() });
  expect(readJson(out, 'summary.json').interrupted).toBe(true);
  expect(files(join(out, 'previous-1'))).toEqual(complete);
});

test('samples.csv marks the settling time', async () => {
  const out = scratchDir();
  await simulate(scenarioOf({ start: '1h', duration: '4s', settle: '2s' }), { out });
  const marks = readRows(out).map((row) => `${Number(row.time_s) >= 3602} ${row.settled}`);
  expect(new Set(marks)).toEqual(new Set(['false 0', 'true 1']));
});
