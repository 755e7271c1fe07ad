import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { JSDOM } from 'jsdom';
import { expect, test } from 'vitest';
import { characterizationSchema } from '../../../src/study/characterize/schema.ts';
import { packagePath } from '../../../src/support/package-path.ts';
import { judgeFigure } from '../../../src/verdict/masks/figure.ts';
import { ptpemu, scratchDir } from '../../support/cli.ts';
import { guardedCli, lacksDaemons } from '../../support/stack.ts';
import { expectLoop, expectNear, piLoop } from './support.ts';

const PLUGIN = ['--plugin', join(import.meta.dirname, 'servos.mjs')];

function maskFile(text) {
  const path = join(scratchDir(), 'mine.yaml');
  writeFileSync(path, text);
  return path;
}

const resultsOf = ({ verdicts }) =>
  verdicts.map(({ title, result }) => `${title.replace(/^mine: | \(.*/g, '')} ${result}`);

test("the guide's one command compares our four servos and ptp4l, and the report overlays them", async (context) => {
  const lack = lacksDaemons('ptp4l');
  if (lack) context.skip(lack);
  const guide = readFileSync(packagePath('docs/guide/16-characterize-a-device.md'), 'utf8');
  const [, file] = /^ptpemu characterize (examples\/\S+) --node '\*' --out/m.exec(guide);
  const out = join(scratchDir(), 'servos');
  const run = await guardedCli(['characterize', packagePath(file), '--node', '*', '--out', out, '--duration', '20s']);
  expect(run.exitCode, run.stderr).toBe(0);
  const words = (text) => text.replace(/ +/g, ' ');
  const rows = run.stdout
    .split('\n')
    .filter((line) => /^ *(bandwidth|peaking|phase step|frequency step|time to lock)/.test(line));
  expect(rows).toHaveLength(9);
  for (const row of rows) expect(words(guide)).toContain(words(row).trim());

  const { devices } = characterizationSchema.parse(JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')));
  const names = ['pi', 'feed-forward', 'linreg', 'kalman', 'ptp4l'];
  expect(devices.map(({ name }) => name)).toEqual(names);
  // ptp4l's gains with hardware timestamps are 0.7·T^-0.3, and 0.3·T^0.4 for each Sync.
  const [kp, ki] = [0.7 * 0.125 ** -0.3, (0.3 * 0.125 ** 0.4) / 0.125];
  const { transfer, generation } = devices[4];
  expectLoop(transfer, piLoop(kp, ki, 0.125));
  expectNear(generation.drifting.timeMeanNs, -1000 / ki, 0.01);
  expect(generation.rateRatioSdPpm).toBeUndefined();

  const { document } = new JSDOM((await ptpemu(['report', out, '-o', '-'])).stdout).window;
  const bode = JSON.parse(document.querySelector('figure script').textContent);
  expect(bode).toMatchObject({ title: 'Gain to the clock', x: { scale: 'log' } });
  expect(bode.series.map(({ label }) => label)).toEqual(names);
});

test('masks judge figures and errors at rest, and one on an absent or unmeasured figure is not met', async () => {
  const mask = maskFile(`
limits: [{ measure: maxAbs, limit: 100ns, over: 20s }, { measure: mtie, lowPass: 0.1Hz, ranges: [{ to: 10s, limit: 10ns }] }]
figures:
  bandwidth: { min: 1.6Hz, max: 1.7Hz }
  peaking: { max: 2.2dB }
  sent.bandwidth: { min: 1Hz }
  holdover: { max: 1min }
  temperature.holdover: { min: 1s }
  time.sd: { max: 7ns }
  drifting.clock.mean: { min: -100ns, max: 100ns }`);
  const keys = ['--set', 'oscillator=ideal', '--set', 'nodes.2.name=<b>é', '--node', '<b>é'];
  const run = await ptpemu(['characterize', ...keys, '--duration', '30s', '--limit', '10us', '--mask', mask, '--json']);
  const result = JSON.parse(run.stdout);
  expect(run.exitCode).toBe(1);
  expect(result).toMatchObject({
    formatVersion: expect.any(Number),
    node: 2,
    name: '<b>é',
    holdover: { atLeastS: 30 },
  });
  expect(result.verdicts[5].found).toMatch(/the worst of 8 cuts, not a bound/);
  for (const name of ['timeSdNs', 'rateRatioSdPpm', 'driftSdPpmPerS'])
    expect(result.generation[name]).toBeGreaterThan(0);
  expect(resultsOf(result)).toEqual([
    'mine on the clock met',
    'mine on the time sent on met',
    'bandwidth met',
    'peaking missed',
    'sent.bandwidth unknown',
    'holdover unknown',
    'temperature.holdover unknown',
    'time.sd met',
    'drifting.clock.mean missed',
  ]);
});

test('a device that never locks has no figure, and misses every mask', async () => {
  const flags = ['--set', 'servo.type=runaway', '--settle', '20s', '--mask', 'g8273.2-a', '--json'];
  const run = await ptpemu(['characterize', ...PLUGIN, ...flags]);
  const result = JSON.parse(run.stdout);
  expect([run.exitCode, result.result]).toEqual([1, 'never-locks']);
  for (const part of ['generation', 'transfer', 'response', 'holdover']) expect(result).not.toHaveProperty(part);
  expect(resultsOf(result)).toEqual(['Lock missed', 'G.8273.2 class A mask missed']);
});

test('a device that is still settling has no figure of generation or holdover', async () => {
  const mask = maskFile(
    'limits: [{ measure: maxAbs, limit: 1ms }]\nfigures: { drifting.time.sd: { max: 1ms }, holdover: { min: 0 } }',
  );
  const keys = ['--set', 'servo.gains={ kpKo: 2, kiKo: 0.05 }', '--set', 'timestampError={ uniform: [-30ns, 30ns] }'];
  const run = await ptpemu(['characterize', ...keys, '--settle', '1s', '--mask', mask, '--json']);
  const result = JSON.parse(run.stdout);
  expect(result.generation).toEqual({ result: 'not-settled', why: expect.stringContaining('--settle') });
  expect(Object.keys(result.holdover)).toEqual(['why']);
  expect(resultsOf(result)).toEqual(['mine unknown', 'holdover unknown', 'drifting.time.sd unknown']);
});

test.for([
  [{ min: 10 }, { above: 10 }, 'met'],
  [{ min: 11 }, { above: 10 }, 'unknown'],
  [{ max: 9 }, { above: 10, why: 'outside the band' }, 'missed'],
  [{ max: 11 }, { below: 10, why: 'outside the band' }, 'unknown'],
  [{ max: 0.1 }, { value: 0.09, uncertainty: 0.02 }, 'unknown'],
  [{ min: 1, max: 2 }, { value: 0.5 }, 'missed'],
  [{ max: 1 }, undefined, 'unknown'],
  [{}, { value: 1 }, 'unknown'],
])('the limit %j on the reading %j is %s', ([limit, reading, result]) => {
  expect(judgeFigure(limit, reading)).toBe(result);
});

test.for([
  ['characterize', 'figures: { bandwith: { max: 1Hz } }', /figures\.bandwith.*bandwidth/],
  ['characterize', 'figures: { peaking: {} }', /expected min, max or both/],
  ['analyze', 'figures: { peaking: { max: 1dB } }', /only `ptpemu characterize`/],
])('%s refuses the mask %s', async ([command, text, message]) => {
  const run = await ptpemu([command, 'iec60802', '--mask', maskFile(text)]);
  expect([run.exitCode, run.stderr]).toEqual([2, expect.stringMatching(message)]);
});
