import { expect, test } from 'vitest';
import { MCCALL, TOLERANCE } from '../../bench/validation/reference.ts';
import { simulate } from '../../src/hosts/sim/simulate.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { monteCarlo } from '../../src/study/montecarlo/monte-carlo.ts';
import { expectNear, replicate } from './support.ts';

const span = { extends: 'iec60802', duration: '360s', settle: '50s' };

test('with drift tracking, the time series gives the reference values, and Monte Carlo agrees', async () => {
  const at = await replicate(span, 2);
  const { hops } = await monteCarlo(loadScenario('iec60802'), { runs: 2000 });
  for (const [i, hop] of MCCALL.hops.entries()) {
    expectNear(at(hop).sdNs, MCCALL.sd[i], TOLERANCE.mccallSd, `sd at hop ${hop}`);
    expectNear(at(hop).meanMaxAbsNs, MCCALL.maxAbs[i], TOLERANCE.maximum, `max at hop ${hop}`);
    expectNear(at(hop).meanFilteredMaxAbsNs, MCCALL.filtered[i], TOLERANCE.maximum, `filtered max at hop ${hop}`);
    expectNear(hops[hop - 1].sdNs, at(hop).sdNs, TOLERANCE.monteCarlo, `Monte Carlo's sd at hop ${hop}`);
  }
  expect(at(100).maxAbsNs).toBeLessThan(1000);
});

test('and so without it', async () => {
  const untracked = { ...span, driftTracking: false };
  const last = (await replicate(untracked, 3))(100);
  expectNear(last.sdNs, MCCALL.untracked.sd, TOLERANCE.mccallSd, 'sd');
  expectNear(last.meanFilteredMaxAbsNs, MCCALL.untracked.filtered, TOLERANCE.maximum, 'filtered max');
  const { hops } = await monteCarlo(loadScenario(untracked), { runs: 2000 });
  expectNear(hops[99].sdNs, last.sdNs, TOLERANCE.monteCarlo, "Monte Carlo's sd");
});

// The mean of ten seeds is good to about 5%. Hop 100 would double the time, and is left to bench/validation.
test.each(['pi', 'feed-forward'])("the end station's servo %s gives the reference's clock error", async (type) => {
  const runs = [];
  for (let seed = 1; seed <= 10; seed++) {
    runs.push(await simulate(loadScenario({ ...span, hops: 50, seed, servo: { type } })));
  }
  for (const [i, hop] of MCCALL.hops.slice(0, 3).entries()) {
    const sumNs = runs.reduce((sum, { hops }) => sum + hops[hop - 1].clockErrorMaxAbsNs, 0);
    expectNear(sumNs / runs.length, MCCALL.clockError[type][i], TOLERANCE.servo, `clock error at hop ${hop}`);
  }
});
