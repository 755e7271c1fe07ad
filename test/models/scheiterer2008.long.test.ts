import { expect, test } from 'vitest';
import { besideFormula, NO_AVERAGING } from '../../bench/validation/experiments/heating.ts';
import { SCHEITERER, TOLERANCE } from '../../bench/validation/reference.ts';
import { NOISELESS } from '../../bench/validation/samples.ts';
import { ptpemu } from '../support/cli.ts';
import { expectNear, replicate } from './support.ts';

test.each(Object.entries(SCHEITERER))(
  '%s: with exact timestamps, max abs TE at hop 49 is about %d ns',
  async (name, referenceNs) => {
    const last = (await replicate({ extends: `scheiterer2008-${name}`, ...NOISELESS }, name === 'random' ? 10 : 3))(49);
    expectNear(last.meanMaxAbsNs, referenceNs, TOLERANCE.scheiterer);
    if (name !== 'random') expect(Math.sign(last.meanNs)).toBe(name === 'master' ? -1 : 1);
  },
);

test("with the presets' 100 MHz clock, a heated grandmaster does about the printed ten times the harm of one or two nodes", async () => {
  const maxNs = async (name) => (await replicate({ extends: `scheiterer2008-${name}` }, 3))(49).meanMaxAbsNs;
  const masterNs = await maxNs('master');
  // The reference implementation's ratios. Exact timestamps give 27 and 16.
  expectNear(masterNs / (await maxNs('first')), 12.8, TOLERANCE.maximum, 'over the first');
  expectNear(masterNs / (await maxNs('two')), 10.5, TOLERANCE.maximum, 'over the first two');
});

test('with no averaging, heating node 1 gives it 60 ns, and gives node 2 only the term of the residence time', async () => {
  const [first, second] = await besideFormula({ extends: 'scheiterer2008-first', hops: 2, ...NO_AVERAGING });
  expectNear(first.runNs, 60, TOLERANCE.closedForm);
  // 3 ppm/s x 10 ms x 8.01 s / 4, and 3 ppm/s x 10 ms x 42 ms / 2.
  expect([first.teNs, second.teNs, second.averagedTeNs]).toEqual([60.075, 0.63, 0.63]);
  expectNear(second.runNs, 0.63, 0.1);
});

test.each(['all', 'master', 'random'])('%s: equation 29 holds on the first hops', async (name) => {
  const hops = await besideFormula({ extends: `scheiterer2008-${name}`, hops: 5, ...NO_AVERAGING });
  expect(hops).toHaveLength(5);
  for (const { hop, runNs, teNs } of hops) expectNear(runNs, teNs, TOLERANCE.closedForm, `hop ${hop}`);
});

test.each([
  { window: 7, jumping: true, average: 7 },
  { window: 7, jumping: false, median: 7, average: 1 },
  { window: 1, minSpan: '200ms', jumping: false, average: 5 },
])("the rate's age accounts for a ratio from %j", async (rateRatio) => {
  const document = { extends: 'scheiterer2008-all', hops: 12, rateRatio, linkDelayFilter: { window: 1 } };
  const { runNs, teNs, averagedTeNs } = (await besideFormula(document)).at(-1);
  expectNear(runNs, averagedTeNs, TOLERANCE.closedForm);
  expect(averagedTeNs).toBeGreaterThan(1.5 * teNs);
});

test('--analytic sets the formula beside a run, as a table and as JSON', async () => {
  const args = ['simulate', 'scheiterer2008-master', '--hops', '2', '--analytic'];
  expect((await ptpemu(args)).stdout).toMatch(/equation 29.*\n +1 +-60\.1 ns +-60\.1 ns +-\d+\.\d ns\n +2 +-60\.7 ns/);
  const { analytic } = JSON.parse((await ptpemu([...args, '--json'])).stdout);
  expect(analytic[1]).toMatchObject({ hop: 2, teNs: -60.705, averagedTeNs: -86.625 });
});

test.each([
  [['iec60802'], /rateRatio\.method: Scheiterer's formula needs successive-syncs, but node 0 has sync-nrr/],
  [['scheiterer2008-first', '--set', 'nodes.1.oscillator=ideal'], /needs a heating term/],
  [['scheiterer2008-first', '--replications', '2'], /--analytic is for one run/],
])('--analytic refuses %j', async (args, reason) => {
  expect(await ptpemu(['simulate', ...args, '--analytic'])).toMatchObject({
    exitCode: 2,
    stdout: '',
    stderr: expect.stringMatching(reason),
  });
});
