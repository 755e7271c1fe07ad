import { expect, test } from 'vitest';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { compile } from '../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { analyticTe } from '../../../src/study/analytic.ts';
import { budget } from '../../../src/study/budget/budget.ts';
import { drawnOnce } from '../../../src/study/budget/drawn-once.ts';
import { budgetSchema } from '../../../src/study/budget/summary.ts';
import { expectNear } from '../../models/support.ts';
import { EXACT, readJson, scenarioOf } from '../../results/support.ts';
import { ptpemu, scratchDir } from '../../support/cli.ts';

const near = (ns) => expect.closeTo(ns, 1);
const byName = ({ sources }) => Object.fromEntries(sources.map((source) => [source.name, source]));

test.each([
  ['montecarlo', { runs: 10 }],
  ['simulation', { replications: 1 }],
])('asymmetry alone gives its sum over the links, by %s', async (method, options) => {
  const scenario = scenarioOf({ ...EXACT, hops: 8, linkAsymmetry: '24ns', duration: '8s', settle: '5s' });
  const result = await budget(scenario, { ...options, hop: 6, cteMarginNs: 900 });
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
  expect(result.limit).toMatchObject({ result: 'missed', hop: 8, spareNs: near(1000 - 900 - 8 * 24) });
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

/** Without noise, so that a node's TE is minus the sum of the asymmetries on its path. */
const STILL = { ...EXACT, duration: '3s', settle: '2s' };
const linksOf = (...links) => links.map(([a, b, ns]) => ({ link: [a, b], asymmetry: `${ns}ns` }));
const ONCE = { replications: 1, workers: 1 };

test('a budget of several domains says which one it breaks down, and judges them all', async () => {
  const domains = [
    { number: 7, grandmaster: 1 },
    { number: 8, grandmaster: 0 },
  ];
  const { notes, limit, totalPeakNs } = await budget(
    scenarioOf({ ...STILL, topology: linksOf([0, 1, 100], [1, 2, 100]), domains }),
    ONCE,
  );
  expect(notes).toContainEqual(expect.stringMatching(/^The tables are of domain 7 alone/));
  expect(totalPeakNs).toEqual(near(100));
  expect(limit).toMatchObject({ domain: 8, hop: 2, peakNs: near(200) });
});

test('with elected roles, the furthest node is counted from the winner', async () => {
  const elected = { roles: 'elected', nodes: { 3: { priority1: 1 } }, duration: '13s', settle: '8s' };
  const result = await budget(scenarioOf({ ...STILL, ...elected, hops: 3, linkAsymmetry: '10ns' }), ONCE);
  expect(result).toMatchObject({ hop: 3, node: 0, totalMeanNs: near(30), limit: { result: 'met' } });
  expect(result.improvements.find(({ key }) => key === 'hops').totalMeanNs).toEqual(near(20));
});

test('of two nodes at the furthest hop, the worse is broken down and judged', async () => {
  const topology = linksOf([0, 1, 300], [0, 2, 10]);
  const result = await budget(scenarioOf({ ...STILL, topology, limit: '200ns' }), ONCE);
  expect(result).toMatchObject({ node: 1, totalMeanNs: near(-300), limit: { node: 1, result: 'missed' } });
});

test('the limit is missed in mid-chain, though the error has cancelled at the end', async () => {
  const topology = linksOf([0, 1, 300], [1, 2, -300]);
  const result = await budget(scenarioOf({ ...STILL, topology, limit: '200ns' }), { runs: 10, workers: 1 });
  expect(result).toMatchObject({
    hop: 2,
    totalPeakNs: near(0),
    limit: { hop: 1, peakNs: near(300), result: 'missed' },
  });
});

test('no limit is met while a node gets no time', async () => {
  const { limit } = await budget(scenarioOf({ ...STILL, nodes: { 2: { meanLinkDelayThresh: '100ns' } } }), ONCE);
  expect(limit).toMatchObject({ result: 'unknown', doubts: [expect.stringMatching(/at node 2 from/)] });
});

test('a random asymmetry is drawn many times, and one draw meets no limit', async () => {
  const random = { linkAsymmetry: { uniform: ['-100ns', '100ns'] }, relay: 'boundary', hops: 1 };
  const scenario = scenarioOf({ ...STILL, ...random, duration: '1.5s', settle: '1s' });
  const result = await budget(scenario, { workers: 1 });
  expect(result).toMatchObject({ method: 'simulation', runs: 100, limit: { result: 'met' } });
  expectNear(byName(result).linkAsymmetry.sdNs, 200 / Math.sqrt(12), 0.14);
  const once = await budget(scenario, ONCE);
  expect(once.limit.result).toBe('unknown');
  expect(once.notes).toContainEqual(expect.stringMatching(/a single draw of linkAsymmetry/));
});

test.each([
  [
    'linkDelay',
    {
      linkDelay: { uniform: ['1us', '2us'] },
      delayMechanism: 'none',
      configuredLinkDelay: '1us',
      rateRatio: { method: 'none' },
    },
  ],
  [undefined, { linkDelay: { uniform: ['1us', '2us'] } }],
  ['oscillator', { extends: 'scheiterer2008-random' }],
  [
    'oscillator',
    { oscillator: { type: 'constant', offset: { uniform: ['0ppm', '9ppm'] } }, rateRatio: { method: 'none' } },
  ],
  [undefined, { oscillator: { type: 'constant', offset: { uniform: ['0ppm', '9ppm'] } } }],
])('what leaves a lasting error from one draw is %s in %j', (key, document) => {
  expect(drawnOnce(compile(scenarioOf(document)))).toBe(key);
});

test("a scenario's limit on the clock error is judged as a simulation judges it, and sets the exit status", async () => {
  const flags = ['--hops', '2', '--duration', '15s', '--set', 'limits.clock=5ns', '--json'];
  const { stdout, stderr, exitCode } = await ptpemu(['budget', ...flags, '--replications', '1', '--workers', '1']);
  const { maxAbsNs } = (await simulate(loadScenario({ hops: 2, duration: '15s', limits: { clock: '5ns' } }))).limit;
  const { limit } = JSON.parse(stdout);
  expect(limit.others).toContainEqual(expect.objectContaining({ measure: 'clock', limitNs: 5, maxAbsNs }));
  expect([limit.result, exitCode]).toEqual(['missed', 1]);
  expect(stderr).toMatch(/Limit of 1us met.*Limit of 5ns on clock error missed/);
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
