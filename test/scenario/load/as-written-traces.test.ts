import { createHash } from 'node:crypto';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { WRITTEN_FILE } from '../../../src/scenario/load/as-written.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { readJson } from '../../results/support.ts';
import { ptpemu, scratchDir } from '../../support/cli.ts';
import { saved } from '../support.ts';
import { folderOf, load, releasedFolderOf } from './support.ts';

describe('a folder takes each change as its original does, when the original is gone', () => {
  const trace = (keys = '') =>
    `hops: 3\nduration: 2s\noscillator: { type: temperature-trace, file: oven.csv, ${keys} }\n`;
  const FILES = {
    'oven.csv': 'time,temp,case\n0,68,20\n5,95,30\n',
    'other.csv.gz': gzipSync('time,temp\n0,70\n5,80\n'),
    'base.yaml': 'settle: 20s',
  };
  const freshFile = () => `oscillator.file=${saved({ 'oven.csv': 'time,temp\n0,50\n2,60\n' })}`;
  const allChanges = () => [
    {},
    { duration: '60s' },
    { duration: '1s', hops: 4 },
    ...[
      freshFile(),
      'oscillator.curve=[0,0,1,0]',
      'nodes.2.oscillator.file=null',
      'oscillator.unit=C',
      'oscillator.unit=F',
      'oscillator.timeUnit=null',
      'oscillator.column=3',
      'oscillator.repeat=true',
      'oscillator={ timesS: [0, 1], valuesC: [5, 6] }',
      'oscillator=tcxo',
    ].map((change) => ({ set: [change] })),
  ];
  /** The scenario and its warnings, or a refusal without the name of the file. */
  function outcome(source, overrides) {
    const warnings = [];
    try {
      return { scenario: loadScenario(source, overrides, () => {}, warnings.push.bind(warnings)), warnings };
    } catch (error) {
      return error.message.replace(/^\S*\//, '');
    }
  }

  test.each([
    ['units', trace('unit: F, timeUnit: min')],
    ['a range that changes a part', `${trace()}nodes: { 1-2: { oscillator: { repeat: true } } }`],
    ["a node's own file", `${trace('timeUnit: min')}nodes: { 2: { oscillator: { file: other.csv.gz } } }`],
    ['a default that is meant', `${trace()}nodes: { 2: { oscillator: { repeat: false } } }`],
    ["a node's own points", `${trace()}nodes: { 1: { oscillator: { timesS: [0, 1], valuesC: [0, 9] } } }`],
    ['a settle that the duration cuts down', `${trace()}extends: base.yaml`],
  ])('%s', async (_, text) => {
    const path = saved({ 'own.yaml': text, ...FILES });
    const changes = allChanges();
    const wanted = changes.map((overrides) => outcome(path, overrides));
    expect(wanted.filter(({ warnings }) => warnings?.length === 0).length).toBeGreaterThan(changes.length - 3);
    const first = await folderOf(path);
    rmSync(dirname(path), { recursive: true });
    const second = await folderOf(first);
    expect(readJson(second, WRITTEN_FILE)).toEqual(readJson(first, WRITTEN_FILE));
    expect(changes.map((overrides) => outcome(second, overrides))).toEqual(wanted);
  });

  test('a file that is named again is read afresh, in the units that were written', async () => {
    const path = saved({ 'own.yaml': trace('unit: F, timeUnit: min'), ...FILES });
    const [oven, scenario, out] = [join(dirname(path), 'oven.csv'), loadScenario(path), scratchDir()];
    writeFileSync(oven, 'time,temp\n0,32\n2,50\n');
    await simulate(scenario, { out });
    expect(load(out, ['oscillator.timeUnit=h']).scenario.oscillator).toMatchObject({
      timesS: [0, 18e3],
      valuesC: [20, 35],
    });
    expect(load(out, [`oscillator.file=${oven}`]).scenario.oscillator).toMatchObject({
      timesS: [0, 120],
      valuesC: [0, 10],
    });
  });

  test('a folder with only the points says that a new file inherits no unit', () => {
    const folder = releasedFolderOf(saved({ 'own.yaml': trace('unit: F'), ...FILES }));
    expect(load(folder, [freshFile()]).warnings).toEqual([expect.stringContaining('Give them again')]);
    expect(load(folder, ['oscillator.repeat=true']).warnings).toEqual([]);
  });

  test('a written scenario with points in place of its files is still used', async () => {
    const scenario = loadScenario(saved({ 'own.yaml': trace(), ...FILES }));
    const out = await folderOf({ name: 'own', hops: 3, duration: '2s', oscillator: scenario.oscillator });
    expect(load(out)).toEqual({ scenario, notes: [], warnings: [] });
  });

  test('a stack is given the written form, or says that it has only the resolved one', async () => {
    const text = `${trace('unit: F')}nodes: { 1-2: { oscillator: { repeat: true } } }`;
    const [path, change] = [saved({ 'own.yaml': text, ...FILES }), ['oscillator.unit=C']];
    const inContainer = async () => {
      const stack = parse((await ptpemu(['compose', path])).stdout, { merge: true });
      return saved({ 'scenario.json': stack.services.monitor.environment.PTPEMU_SCENARIO });
    };
    expect(load(await folderOf(await inContainer()), change).scenario).toEqual(load(path, change).scenario);
    // Hashes do not compress, so a copy of this file is too long for a stack file.
    const rows = Array.from(
      { length: 2000 },
      (_, i) => `${i},70,x${createHash('sha512').update(`${i}`).digest('hex')}`,
    );
    writeFileSync(join(dirname(path), 'oven.csv'), ['time,temp,note', ...rows].join('\n'));
    const out = await folderOf(await inContainer());
    expect([load(out).scenario, existsSync(join(out, WRITTEN_FILE))]).toEqual([load(path).scenario, false]);
  });
});
