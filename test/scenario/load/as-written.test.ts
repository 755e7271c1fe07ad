import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { presetNames } from '../../../src/scenario/files/presets.ts';
import { asWritten, WRITTEN_FILE } from '../../../src/scenario/load/as-written.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { readJson, recorderFor } from '../../results/support.ts';
import { ptpemu, scratchDir } from '../../support/cli.ts';
import { refusalOf, saved } from '../support.ts';
import { folderOf, load, releasedFolderOf } from './support.ts';

const SHORT = { hops: 3, duration: '1s', settle: '0s' };

const queues = {
  queue: { type: 'traffic', load: '0%' },
  nodes: { '1-2': { queue: { frameSizes: [594] } }, 2: { queue: { rate: '100Mbit/s' } } },
};

const oneServo = { nodes: { 1: { servo: { stepThreshold: '1ms' } } } };

describe.each([
  ['queue.load=60%', queues, ['nodes.1-2.queue.load', 'nodes.2.queue.load']],
  ['nodes.1-2.queue.load=60%', queues, ['nodes.2.queue.load']],
  ['servo.stepThreshold=1ms', { nodes: { 1: { servo: { oscillator: 'tcxo' } } } }, ['nodes.1.servo.stepThreshold']],
  ['oscillator.min=0C', { nodes: { 1: { oscillator: { max: '60C' } } } }, ['nodes.1.oscillator.min']],
  [
    'residence.normal.mean=4ms',
    { nodes: { 1: { residence: { normal: { sd: '1ms' } } } } },
    ['nodes.1.residence.normal.mean'],
  ],
  [
    'rateRatio.window=8',
    { rateRatio: { method: 'successive-syncs' }, nodes: { 1: { rateRatio: { median: 3 } } } },
    ['nodes.1.rateRatio.window'],
  ],
  [
    'servo.oscillator=ocxo',
    { servo: { oscillator: 'tcxo' }, nodes: { 1: { servo: { type: 'ticks' } } } },
    ['nodes.1.servo.oscillator'],
  ],
])('%s', (change, keys, copies) => {
  const original = { ...SHORT, ...keys };
  const cleared = [change, ...copies.map((key) => `${key}=null`)];

  test("gives on a run's folder what it gives on the original", async () => {
    const wanted = load(original, [change]);
    expect(wanted.warnings).toEqual([]);
    expect(load(await folderOf(original), [change])).toEqual(wanted);
  });

  test("is refused on a release's folder until the copies are cleared", () => {
    const folder = releasedFolderOf(original);
    expect(load(folder)).toEqual({ scenario: loadScenario(original), notes: [], warnings: [] });
    const refusal = refusalOf(() => load(folder, [change]));
    for (const key of copies) expect(refusal).toContain(key.split('.', 3).join('.'));
    expect(load(folder, cleared).scenario).toEqual(load(original, [change]).scenario);
  });

  test('gets a warning on a resolved scenario until the copies are cleared', () => {
    const resolved = loadScenario(original);
    expect(load(resolved, [change]).warnings).toEqual([expect.stringContaining('does not reach')]);
    expect(load(resolved, cleared)).toEqual(load(original, [change]));
  });
});

describe("a release's folder", () => {
  test('takes a change that no entry of nodes repeats, and says that its roles stay', () => {
    const { scenario, notes } = load(releasedFolderOf({ ...SHORT, ...oneServo }), ['topology=ring']);
    expect([scenario.roles, ...notes]).toEqual([
      'configured',
      expect.stringContaining('such as roles and settle, stay'),
    ]);
  });

  test('takes another type once the copied one is cleared', () => {
    const [original, change] = [{ ...SHORT, ...oneServo }, 'servo.type=kalman'];
    const folder = releasedFolderOf(original);
    expect(refusalOf(() => load(folder, [change]))).toContain('does not reach nodes.1.servo');
    const flags = ['nodes.1.servo.type=null', 'nodes.1.servo.stepThreshold=1ms'];
    expect(load(folder, [change, ...flags]).scenario).toEqual(load(original, [change]).scenario);
  });

  test('is refused through a file that extends it too', () => {
    const path = saved({ 'more.yaml': `extends: ${releasedFolderOf({ ...SHORT, ...queues })}\nqueue: { load: 60% }` });
    expect(refusalOf(() => load(path))).toMatch(/does not reach nodes\.1-2\.queue, nodes\.2\.queue,/);
  });

  test('gives no written scenario to a run that starts from it', async () => {
    const out = await folderOf(releasedFolderOf({ ...SHORT, ...oneServo }));
    expect(existsSync(join(out, WRITTEN_FILE))).toBe(false);
  });
});

test('a value that differs from the inherited one was meant, and another spelling is no change', () => {
  const own = (stepThreshold) => ({ servo: { stepThreshold: '0.5ms' }, nodes: { 1: { servo: { stepThreshold } } } });
  expect(load(own('2ms'), ['servo.stepThreshold=1ms']).warnings).toEqual([]);
  expect(load(own('0.5ms'), ['servo.stepThreshold=500us']).warnings).toEqual([]);
});

test.each(presetNames())('%s resolves the same from its written form, with flags too', (name) => {
  for (const flags of [{}, { duration: '4s', seed: 9 }]) {
    const scenario = loadScenario(name, flags);
    expect(JSON.stringify(loadScenario(asWritten(scenario)))).toBe(JSON.stringify(scenario));
  }
});

test('the file holds what was given and no more, so that a default follows a later change', async () => {
  const out = await folderOf({ ...SHORT, ...oneServo }, { set: ['residence=2ms'], seed: 7 });
  const given = { ...SHORT, ...oneServo, residence: '2ms', seed: 7 };
  expect(readJson(out, WRITTEN_FILE)).toEqual({ formatVersion: 1, name: 'iec60802', ...given });
  expect(load(out, ['topology=ring']).scenario.roles).toBe('elected');
});

test('the file runs the same when its bases and traces are gone', async () => {
  const path = saved({
    'own.yaml': 'extends: base.yaml\nnodes: { 1: { oscillator: { repeat: true } }, 2: { servo: { tick: 4ns } } }',
    'base.yaml': `hops: 2
oscillator: { type: frequency-trace, file: drift.csv }
servo: { oscillator: [{ type: frequency-trace, file: drift.csv }] }`,
    'drift.csv': 'time_s,offset_ppm\n0,1\n1,3\n2,2\n',
  });
  const out = await folderOf(path, { duration: '2s' });
  rmSync(dirname(path), { recursive: true });
  expect(await simulate(loadScenario(join(out, WRITTEN_FILE)))).toEqual(readJson(out, 'summary.json'));
  expect(load(out, ['servo.stepThreshold=1ms'])).toMatchObject({
    scenario: { nodes: { 2: { servo: { stepThreshold: '1ms' } } } },
    warnings: [],
  });
});

test.each([[['simulate', '--duration', '2s', '--workers', '1']], [['montecarlo', '--runs', '10']]])(
  'the folder of a sweep by %j says what to run in its place',
  async (command) => {
    const out = scratchDir();
    await ptpemu([...command, '--sweep', 'hops=1,2', '--out', out]);
    expect(refusalOf(() => load(out))).toMatch(/no single scenario.*--sweep/);
  },
);

test("the file follows a live run's faults and early end, and a caller's own changes", () => {
  const out = scratchDir();
  const { recorder } = recorderFor({ duration: '60s' }, { out });
  recorder.addFault({ type: 'cut', link: [1, 2], atNs: 2e9 });
  expect(readJson(out, WRITTEN_FILE).faults).toMatchObject([{ type: 'cut' }]);
  const { scenario } = recorder.finish(3e9, true);
  expect(loadScenario(join(out, WRITTEN_FILE))).toEqual({ ...scenario, duration: '3s' });
  expect(asWritten(Object.assign(loadScenario(), { seed: 5 })).seed).toBe(5);
});

test.each(['{ "hops": 7 }', '{ "hops":'])(
  'a file that is not of its summary, such as %s, is not used',
  async (text) => {
    const out = await folderOf(SHORT);
    writeFileSync(join(out, WRITTEN_FILE), text);
    expect(load(out)).toMatchObject({ scenario: { hops: 3 }, notes: [expect.stringContaining('it is not used')] });
  },
);

test.each([
  [['simulate', '--duration', '12s']],
  [['simulate', '--duration', '12s', '--replications', '2', '--workers', '1']],
  [['montecarlo', '--runs', '10']],
  [['budget', '--duration', '12s', '--runs', '10']],
])('--set reaches every node from the folder of %j, whose --limit is kept', async (command) => {
  const out = scratchDir();
  await ptpemu([...command, '--hops', '2', '--set', 'nodes.2.servo.stepThreshold=1ms', '--limit', '2us', '--out', out]);
  const { stdout } = await ptpemu(['scenarios', out, '--set', 'servo.tick=40ns', '--json']);
  const servo = { stepThreshold: '1ms', tick: '40ns' };
  expect(JSON.parse(stdout)).toMatchObject({ limit: '2us', nodes: { 2: { servo } } });
});

test("in a release's folder, the default bounds of a normal distribution follow a change, and given ones stay", () => {
  const normalAfter = (bounds) => {
    const folder = releasedFolderOf({ ...SHORT, residence: { normal: { mean: '2ms', sd: '0.1ms', ...bounds } } });
    return load(folder, ['residence.normal.sd=0.25ms']).scenario.residence.normal;
  };
  expect(normalAfter({})).toMatchObject({ min: '500us', max: '3.5ms' });
  expect(normalAfter({ max: '3ms' })).toMatchObject({ min: '500us', max: '3ms' });
});

test("a longer run of a release's folder says that its settle stays", () => {
  const notes = [];
  loadScenario(releasedFolderOf(SHORT), { duration: '60s' }, (note) => notes.push(note));
  expect(notes).toEqual([expect.stringContaining('settle, stay as in that run')]);
});
