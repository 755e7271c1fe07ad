import { expect, test } from 'vitest';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { runNotes } from '../../../src/results/text/describe.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { scratchDir } from '../../support/cli.ts';
import { EXACT, readRows, scenarioOf } from '../support.ts';

test('asymmetry sets the clocks apart by the sum of its links', async () => {
  const document = { ...EXACT, hops: 4, duration: '20s', settle: '15s', linkAsymmetry: '50ns', comparedNodes: [3, 1] };
  const { clockDifference, pairDifference } = await simulate(scenarioOf(document));
  expect(clockDifference).toMatchObject({ ns: expect.closeTo(200, 1), behind: 4, ahead: 0 });
  expect(pairDifference).toMatchObject({ ns: expect.closeTo(100, 1), behind: 3, ahead: 1 });
});

test('a split shows as a difference, though each side has no error against its own grandmaster', async () => {
  const faults = [
    { at: '10s', type: 'cut', link: [1, 2] },
    { at: '15s', type: 'frequency-step', node: 2, step: '2ppm' },
  ];
  const summary = await simulate(
    scenarioOf({ ...EXACT, hops: 3, roles: 'elected', duration: '25.05s', settle: '5s', faults }),
  );
  const [before, after] = summary.faults;
  expect(before.clockDifference.ns).toBeLessThan(1);
  // 2 ppm for 10 s.
  expect(after.clockDifference).toMatchObject({ ns: expect.closeTo(20_000, -3), atS: expect.closeTo(25, 0) });
  expect(after.worstClockErrorNs).toBeLessThan(1000);
});

test('the summary is the same whether or not the samples are written', async () => {
  const scenario = scenarioOf({ hops: 4, duration: '12s', faults: [{ at: '4s', for: '2s', type: 'stop', node: 2 }] });
  expect(await simulate(scenario, { out: scratchDir() })).toEqual(await simulate(scenario));
});

test.each([
  ['its primary grandmaster', undefined],
  ['a link', [{ at: '15s', type: 'cut', link: [3, 4] }]],
])("hot standby is judged by the application's clock when it loses %s", async (_, faults) => {
  const out = scratchDir();
  const limits = { te: '1us', clock: '1us', jump: '1ns' };
  const summary = await simulate(loadScenario({ extends: 'hot-standby', hops: 7, limits, faults }), { out });
  expect(summary.limit.result).toBe('met');
  const rows = readRows(out).filter((row) => row.settled === '1');
  const rowsOf = (hops) => hops.reduce((sum, hop) => sum + hop.samples + hop.holdoverSamples, 0);
  expect(rowsOf(summary.hops)).toBe(rows.filter((row) => row.selected === '1').length);
  expect(rowsOf(summary.domainHops.filter((hop) => hop.domain === 1))).toBe(
    rows.filter((row) => row.domain === '1').length,
  );
  expect(Math.max(...summary.domainHops.map((hop) => hop.holdoverErrorMaxAbsNs))).toBeGreaterThan(1000);
});

test.each([
  ['missed by the drift between them', '50ppb', 'missed'],
  ['met if they agree', '0ppb', 'met'],
])('with hot standby from two time sources, a limit is %s', async (_, offset, result) => {
  const nodes = { 0: { timeSource: {} }, 1: { timeSource: { oscillator: { type: 'constant', offset } } } };
  const faults = [{ at: '12s', type: 'cut', link: [3, 4] }];
  const document = { extends: 'hot-standby', ...EXACT, hops: 5, duration: '40s', limit: '1us', nodes, faults };
  const summary = await simulate(loadScenario(document));
  expect(summary.limit.result).toBe(result);
  // Nodes 2 and 3 are left with the standby, which gains 50 ns a second until the last Sync.
  expect(summary.limit.maxAbsNs).toBeCloseTo(Number.parseFloat(offset) * 39.95, -1);
});

test('hot standby says which nodes have lost their redundancy, and which clocks it compares', async () => {
  const domains = [
    { number: 0, grandmaster: 0 },
    { number: 1, grandmaster: 1 },
    { number: 7, grandmaster: 2 },
  ];
  const faults = [{ at: '6s', type: 'loss', link: [1, 2], domain: 1 }];
  const summary = await simulate(scenarioOf({ hops: 3, duration: '8s', hotStandby: true, domains, faults }));
  expect(runNotes(summary)).toContain('Not redundant at the end: nodes 2-3.');
  expect(runNotes(summary)).toContain('Differences between clocks are those of the selected domain only.');
});
