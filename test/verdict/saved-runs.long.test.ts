import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ptpemu, scratchDir } from '../support/cli.ts';
import { report, run, says, stepOf } from './support-commands.ts';

test.each([
  ['40s', 0, /met: .* from 40 s to 50 s/],
  ['30s', 1, /missed/],
])('report and analyze agree from %s, after a cut from 25 s to 35 s', async (from, exitCode, words) => {
  const out = scratchDir();
  await run({ duration: '50s', faults: [{ at: '25s', for: '10s', type: 'cut', link: [0, 1] }] }, { out });
  const flags = [out, '--from', from, '--limit', '1us'];
  expect(await report(...flags)).toMatchObject(says(exitCode, words));
  expect(await ptpemu(['analyze', ...flags])).toMatchObject(says(exitCode, words));
});

test('no limit is judged while --set misses nodes of a run that kept no written scenario', async () => {
  const out = scratchDir();
  await run({ nodes: { 2: { servo: { stepThreshold: '1ms' } } } }, { out });
  rmSync(join(out, 'scenario-as-written.json'));
  const { exitCode, stderr } = await ptpemu(['simulate', out, '--set', 'servo.tick=40ns']);
  expect([exitCode, stderr]).toEqual([2, expect.stringMatching(/does not reach nodes\.2\.servo/)]);
  const flags = ['--set', 'servo.tick=40ns', '--set', 'nodes.2.servo.tick=null'];
  expect((await ptpemu(['simulate', out, ...flags])).exitCode).toBe(0);
});

test("analyze keeps a run's own limits, says which clocks were compared, and takes no other run's samples", async () => {
  const [out, other] = [scratchDir(), scratchDir()];
  await run({ limits: { clock: '1us' }, comparedNodes: [0, 1], faults: [stepOf(2)] }, { out });
  const words = /clock error missed.*on nodes 1-2 from.*between clocks met.*on nodes 0-1 from/s;
  expect(await ptpemu(['analyze', out, '--nodes', '1,2', '--limit', 'apart=1us'])).toMatchObject(says(1, words));
  await run({}, { out: other });
  cpSync(join(other, 'samples.csv'), join(out, 'samples.csv'));
  expect(await report(out, '--from', '10s', '--limit', '1us')).toMatchObject(says(1, /cannot be judged: samples.csv/));
});

test('a report refuses a limit that none of its inputs has a measure for', async () => {
  const path = join(scratchDir(), 'te.csv');
  writeFileSync(path, 'time_s,te_ns\n0,1\n1,2\n2,1\n');
  expect((await report(path, '--limit', '1us')).exitCode).toBe(0);
  expect((await report(path, '--limit', '1us', '--limit', 'jump=1ns')).exitCode).toBe(2);
});

test("a report's mask judges the nodes that it does not plot, and its limit judges the offset that is asked for", async () => {
  const out = scratchDir();
  await run({ nodes: { 2: { linkDelay: '5us', linkAsymmetry: '2us' } }, faults: [stepOf(0)] }, { out });
  expect(await report(out, '--mask', 'g8271.1-max-te', '--nodes', '1')).toMatchObject(says(1, /node 2 TE.*missed/));
  expect(await report(out, '--limit', '5us', '--measure', 'offset')).toMatchObject(says(1, /offset.*missed/));
});
