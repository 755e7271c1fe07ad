import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { simulate } from '../../../../src/hosts/sim/simulate.ts';
import { runNotes } from '../../../../src/results/text/describe.ts';
import { loadScenario } from '../../../../src/scenario/load/load.ts';
import { maxAbs, noiseless, start } from '../../../hosts/sim/harness.ts';
import { scratchDir } from '../../../support/cli.ts';

/** The follower needs an adjustment of +6 ppm, which leaves it 4 ppm one way and 16 ppm the other. */
const documentOf = (servo, faults = []) => ({
  ...{ ...noiseless, hops: 1, oscillator: 'ideal', syncInterval: '125ms', settle: '5s', duration: '40s', faults },
  nodes: { 1: { oscillator: { type: 'constant', offset: '-6ppm' }, servo: { maxFrequency: '10ppm', ...servo } } },
});
const step = (us) => [{ at: '10s', type: 'phase-step', node: 0, step: `${us}us` }];
const slopePpm = ([first, ...rest]) =>
  (1e6 * (rest.at(-1).clockErrorNs - first.clockErrorNs)) / (rest.at(-1).timeNs - first.timeNs);

describe.for(['pi', 'ticks', 'feed-forward', 'linreg', 'kalman'])('%s', (type) => {
  const after = (us) => start(documentOf({ type }, step(us))).until(40);

  test.for([
    [80, 4],
    [-80, -16],
  ])('slews a step of %i µs at %i ppm', ([us, ppm]) => {
    expect(slopePpm(after(us).syncs({ fromS: 11, toS: 14 }))).toBeCloseTo(ppm, 1);
  });

  test('overshoots no more after 20 s at the limit than after 5 s, and settles', () => {
    const [short, long] = [20, 80].map((us) => after(us).syncs({ fromS: 10.2 }));
    const overshootNs = (samples) => Math.max(...samples.map(({ clockErrorNs }) => clockErrorNs));
    // The clock goes on at 4 ppm for at most the time constant of the loop, 1 / sqrt(9.62) s.
    expect(overshootNs(long)).toBeLessThan(4000 / Math.sqrt(9.62));
    expect(overshootNs(long)).toBeLessThan(overshootNs(short) + 100);
    expect(maxAbs(long.slice(-8), 'clockErrorNs')).toBeLessThan(10);
  });

  test('is reported as at its limit for as long as it slews', async () => {
    const summary = await simulate(loadScenario(documentOf({ type }, step(40))));
    const [{ node, fromS, toS, syncs }] = summary.limitedServos;
    expect([node, Math.round(fromS), Math.round(toS), Math.round(syncs / 8)]).toEqual([1, 10, 20, 10]);
    expect(runNotes(summary).join()).toMatch(/servo sat at its limit, servo\.maxFrequency, at node 1, for \d+ Syncs/);
    expect((await simulate(loadScenario({ ...documentOf({ type }), duration: '8s' }))).limitedServos).toBeUndefined();
  });
});

test("a plug-in's servo is told the limit, and is held to it", async () => {
  const plugin = join(scratchDir(), 'own.mjs');
  const own = '(_, max) => ({ restart: () => 3 * max, update: () => 3 * max })';
  writeFileSync(plugin, `export const servos = { own: ${own} };`);
  const samples = [];
  const scenario = loadScenario({ ...documentOf({ type: 'own' }), duration: '8s' });
  const summary = await simulate(scenario, { plugins: [plugin], onSample: (sample) => samples.push(sample) });
  expect(slopePpm(samples.slice(-20))).toBeCloseTo(4, 2);
  expect(summary.limitedServos).toMatchObject([{ node: 1 }]);
});

test('a grandmaster reads its time source directly, so the limit does not bind it', async () => {
  const nodes = { 0: { timeSource: {}, oscillator: { type: 'constant', offset: '50ppm' } } };
  const document = { ...documentOf({}), nodes, servo: { maxFrequency: '10ppm' }, duration: '8s' };
  expect((await simulate(loadScenario(document))).absoluteError.ns).toBeLessThan(1);
});
