import { expect, test } from 'vitest';
import { compile } from '../../src/scenario/compile.ts';
import { loadScenario } from '../../src/scenario/load.ts';
import { analyticTe } from '../../src/study/analytic.ts';
import { budget } from '../../src/study/budget/budget.ts';
import { budgetSchema } from '../../src/study/budget/summary.ts';
import { expectNear } from '../models/support.ts';
import { EXACT, readJson, scenarioOf } from '../results/support.ts';
import { ptpemu, scratchDir } from '../support/cli.ts';

const byName = ({ sources }) => Object.fromEntries(sources.map((source) => [source.name, source]));

test("the sources of iec60802 are those of the reference, and add up to a simulation's total", async () => {
  const result = await budget(loadScenario('iec60802'), { runs: 2000 });
  const { timestampError, timestampGranularity, oscillator } = byName(result);
  expectNear(timestampError.sdNs, 67, 0.1);
  expectNear(timestampGranularity.sdNs, 45, 0.1);
  expectNear(oscillator.sdNs, 18, 0.1);
  const sumNs = Math.hypot(...result.sources.map(({ sdNs }) => sdNs));
  expectNear(sumNs, result.servo.teSdNs, 0.05);
  expectNear(sumNs, result.totalSdNs, 0.05);
  expectNear(result.improvements.find(({ key }) => key === 'driftTracking').totalSdNs, 110, 0.1);
  expect(result.improvements.slice(0, 2).map(({ key }) => key)).toEqual(['hops', 'timestampError']);
});

test.each([
  ['montecarlo', { runs: 10 }],
  ['simulation', { replications: 1 }],
])('asymmetry alone gives its sum over the links, by %s', async (method, options) => {
  const scenario = scenarioOf({ ...EXACT, hops: 8, linkAsymmetry: '24ns', duration: '8s', settle: '5s' });
  const result = await budget(scenario, { ...options, hop: 6, cteMarginNs: 900 });
  const near = (ns) => expect.closeTo(ns, 1);
  expect(result).toMatchObject({
    method,
    hop: 6,
    totalMeanNs: near(-144),
    totalSdNs: near(0),
    remainder: { meanNs: near(0) },
  });
  expect(result.sources[0]).toMatchObject({ name: 'linkAsymmetry', meanNs: near(-144), sdNs: near(0) });
  const best = result.improvements.slice(0, 2).map(({ key, totalMeanNs }) => [key, totalMeanNs]);
  expect(Object.fromEntries(best)).toEqual({ linkAsymmetry: near(-72), hops: near(-72) });
  expect(result.limit).toMatchObject({ result: 'missed', spareNs: near(-44) });
});

test('by simulation, one hop has the variances of two timestamps', async () => {
  const result = await budget(scenarioOf({ hops: 1, duration: '300s', settle: '20s' }), { replications: 1 });
  const { timestampError, timestampGranularity } = byName(result);
  expectNear(timestampError.sdNs, 12 * Math.sqrt(2 / 12), 0.05);
  expectNear(timestampGranularity.sdNs, 8 * Math.sqrt(2 / 12), 0.05);
  // A mean of hundreds of exchanges leaves a small part of one exchange's 4 ns.
  expect(byName(result).linkDelayEstimation.sdNs).toBeLessThan(0.5);
  expect(Math.abs(result.remainder.share)).toBeLessThan(0.1);
  expect(result.servo.share).toBeGreaterThan(0.8);
});

test('a wrong configured delay is an error of link delay estimation', async () => {
  const told = { delayMechanism: 'none', configuredLinkDelay: '530ns', rateRatio: { method: 'none' } };
  const result = await budget(scenarioOf({ ...EXACT, ...told, duration: '4s', settle: '2s' }), { replications: 1 });
  expect(byName(result).linkDelayEstimation.meanNs).toBeCloseTo(2 * 30, 1);
});

test('a budget of several domains says which one it covers', async () => {
  const domains = [{ number: 7, grandmaster: 1 }, { number: 8 }];
  const scenario = scenarioOf({ ...EXACT, hops: 2, duration: '3s', settle: '2s', domains });
  const { notes } = await budget(scenario, { replications: 1 });
  expect(notes).toContainEqual(expect.stringMatching(/^This is domain 7 alone/));
});

test("Scheiterer's four terms for one heated node", () => {
  const steady = { turnaround: '10ms', pdelayInterval: '1s', residence: '10ms', syncInterval: '30ms' };
  const [first, second] = analyticTe(compile(loadScenario({ extends: 'scheiterer2008-first', hops: 2, ...steady })));
  // At 3 ppm/s, RD (R + RD) / 4 gives 7.575 ns and BD (BD + T) / 2 gives 0.6 ns.
  expect(first.terms).toEqual({ handedDownNs: 0, lineDelayNs: 0, predecessorDriftNs: 0, ownDriftNs: 8.175 });
  expect(second.terms).toEqual({ handedDownNs: 8.175, lineDelayNs: 0, predecessorDriftNs: -7.575, ownDriftNs: 0 });
});

test('the command writes its file, and fails a limit that was given', async () => {
  const out = scratchDir();
  const args = ['budget', '--hops', '2', '--runs', '200', '--duration', '12s'];
  const { stdout, exitCode } = await ptpemu([...args, '--limit', '100ns', '--cte-margin', '90ns', '--out', out]);
  expect(stdout).toMatch(/left over.*halve timestampError.*Limit of 100ns missed.*90ns reserved for cTE/s);
  expect(exitCode).toBe(1);
  expect(budgetSchema.parse(readJson(out, 'summary.json')).hop).toBe(2);
  expect((await ptpemu([...args, '--at-hop', '3'])).stderr).toMatch(/--at-hop: .* up to 2/);
});
