import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { NOISELESS } from '../../../bench/validation/samples.ts';
import { Plugins } from '../../../src/plugins/registry.ts';
import { readPlugins } from '../../../src/plugins/source.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { setUp } from '../../../src/study/budget/setup.ts';
import { monteCarlo } from '../../../src/study/montecarlo/monte-carlo.ts';
import { expectNear } from '../../models/support.ts';
import { scratchDir } from '../../support/cli.ts';

const MEAN = `export const rateEstimators = {
  mean: ({ window, bias = 0 }) => {
    let rates = [];
    return {
      offset: 0, driftPerS: 0, known: false,
      update(spanNs, gainNs) {
        rates = [...rates, gainNs / spanNs].slice(-window);
        this.offset = bias + rates.reduce((sum, rate) => sum + rate) / rates.length;
        this.known = true;
      },
      reset() { rates = []; this.known = false; },
    };
  },
};`;

function plugins() {
  const path = join(scratchDir(), 'mean.mjs');
  writeFileSync(path, MEAN);
  return readPlugins([path]);
}

/** Only the grandmaster drifts, and only node 1 holds the Sync. */
const scenarioWith = (options) =>
  loadScenario({
    hops: 2,
    residence: '10ms',
    syncInterval: '125ms',
    turnaround: '10us',
    oscillator: 'ideal',
    nodes: { 0: { oscillator: { type: 'sinusoid', amplitude: '50ppm', maxDrift: '3ppm/s' } } },
    rateRatio: { method: 'sync-nrr', estimator: 'mean', options },
    ...NOISELESS,
  });

test('an estimator is given the 48 observations that it remembers', async () => {
  const { hops } = await monteCarlo(scenarioWith({ window: 48 }), { runs: 1000, plugins: plugins() });
  // The mean is 24 intervals old, and its error lasts for the residence time.
  expectNear(hops[1].sdNs, (3e-6 * 24 * 0.125 * 10e6) / Math.SQRT2, 0.05);
});

test('a budget simulates an estimator that remembers more than a run can give', async () => {
  expect(setUp(scenarioWith({ window: 100 }), {}, await Plugins.load(plugins())).method).toBe('simulation');
});

test.each([
  [{ window: 100 }, /^rateRatio\.estimator: .*last 64 observations, but node 1 has mean/],
  [{ window: 8, bias: 1e-7 }, /^rateRatio\.estimator: .*a steady rate exactly/],
])('Monte Carlo refuses an estimator with %j', async (options, reason) => {
  await expect(monteCarlo(scenarioWith(options), { runs: 1, plugins: plugins() })).rejects.toThrow(reason);
});
