import { test } from 'vitest';
import { firstOrderSdNs, isStable } from '../../bench/validation/experiments/drift-sum.ts';
import { followingErrorNs, sweepFilter } from '../../bench/validation/experiments/loop.ts';
import { GARNER, GARNER_HOPS, TOLERANCE } from '../../bench/validation/reference.ts';
import { NOISELESS } from '../../bench/validation/samples.ts';
import { compile } from '../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { expectNear, replicate } from './support.ts';

// Two periods of the oscillators, where the reference has ten. The link delay means are full after 17 s.
const shortened = { duration: '220s', settle: '20s' };

test.each(GARNER)('case $number, as stated', async ({ number, stated }) => {
  const at = await replicate({ extends: `garner2020-case${number}`, ...shortened }, 1);
  for (const [i, hop] of GARNER_HOPS.entries()) {
    expectNear(at(hop).sdNs, stated.sd[i], TOLERANCE.garnerSd(number), `sd at hop ${hop}`);
    expectNear(at(hop).filteredMaxAbsNs, stated.filtered[i], TOLERANCE.maximum, `filtered max at hop ${hop}`);
  }
});

// With no timestamp error, much of TE is a sum of the nodes' drifts, whose size is random and lasts some 1000 s. No short
// run can average that. So a run with exact timestamps is held to the sum that its own seed draws, and the sum over
// many seeds, with the tick's noise, to the reference. `npm run validate` holds long runs to the reference itself.
test.each(GARNER.filter(isStable))('case $number follows the sum of its drifts', async ({ number, stated, zero }) => {
  const document = { extends: `garner2020-case${number}`, hops: 64, ...NOISELESS };
  // The sum has no term for the lag of the link delay's mean, which is 8 s with a Pdelay every second.
  const short = { ...document, pdelayInterval: '31.25ms', duration: '80s', settle: '20s' };
  const { sdNs } = (await replicate(short, 1))(64);
  const tolerance = TOLERANCE.garnerSd(number);
  expectNear(sdNs, firstOrderSdNs(loadScenario(short), 1, 64, 0), tolerance, 'the run');
  expectNear(firstOrderSdNs(loadScenario(document), 300, 64, stated.sd[0]), zero.sd[0], tolerance, 'the formula');
});

test('a servo with KiKo 65 follows a drifting grandmaster with an error of 46.2 ns', async () => {
  expectNear(await followingErrorNs(), 46.2, TOLERANCE.closedForm);
});

test.each([
  [{ extends: 'garner2020-case1' }, 5.089, 2.2],
  [{ extends: 'iec60802' }, 1, 2.2],
  [{ endpointFilter: { kpKo: 11, kiKo: 65 } }, 2.6, 2.2],
  [{ endpointFilter: { bandwidth: '1.33Hz', peaking: '1dB' } }, 1.33, 1],
])('the endpoint filter of %j passes %d Hz, with %d dB of peaking', (document, hz, db) => {
  const { bandwidthHz, peakingDb } = sweepFilter(compile(loadScenario(document)).nodes[1].endpointFilter);
  expectNear(bandwidthHz, hz, TOLERANCE.closedForm, 'bandwidth');
  expectNear(peakingDb, db, TOLERANCE.closedForm, 'peaking');
});
