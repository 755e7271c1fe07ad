import { test } from 'vitest';
import { EndpointFilter } from '../../src/physics/endpoint-filter.ts';
import { bandwidthHzOf, gainsFrom } from '../../src/physics/loop-gains.ts';
import { expectWithin, S, times } from './helpers.ts';

/** Drives two filters with a sine and a cosine. Once settled, their outputs are the sides of the gain. */
function gainDb(gains, hz) {
  const outputs = [Math.sin, Math.cos].map((wave) => {
    const filter = new EndpointFilter(gains);
    const steps = 32 * hz * 20 * (gains.kpKo / gains.kiKo + 2 / gains.kpKo);
    const at = (step) => wave((2 * Math.PI * step) / 32);
    for (let i = 0; i < steps; i++) filter.advance(S / hz / 32, at(i), at(i + 0.5), at(i + 1));
    return filter.outputNs;
  });
  return 20 * Math.log10(Math.hypot(...outputs));
}

function measure(gains) {
  let [lowHz, highHz] = [0, 20];
  while (highHz - lowHz > 1e-5) {
    const hz = (lowHz + highHz) / 2;
    if (gainDb(gains, hz) > -10 * Math.log10(2)) lowHz = hz;
    else highHz = hz;
  }
  return { hz: lowHz, db: Math.max(...times(200, (i) => gainDb(gains, (lowHz * (i + 1)) / 300))) };
}

test.each([
  [4.23, 9.62, 1.0, 2.2],
  [11, 65, 2.6, 2.2],
  [21.53, 249, 5.089, 2.2],
])('KpKo %d and KiKo %d, driven with sinusoids, show %d Hz and %d dB', (kpKo, kiKo, hz, db) => {
  const measured = measure({ kpKo, kiKo });
  expectWithin(measured.hz, hz, 0.02 * hz);
  expectWithin(measured.db, db, 0.02 * db);
  expectWithin(bandwidthHzOf({ kpKo, kiKo }), measured.hz, 1e-4 * hz);
});

test.each([
  [1, 2.2],
  [0.1, 0.1],
  [10, 6],
])('the gains for %d Hz and %d dB show just that', (hz, db) => {
  const measured = measure(gainsFrom(hz, db));
  expectWithin(measured.hz, hz, 1e-3 * hz);
  expectWithin(measured.db, db, 1e-3 * db);
});

test('with no integral gain the loop is of first order', () => {
  expectWithin(bandwidthHzOf({ kpKo: 2 * Math.PI, kiKo: 0 }), 1, 1e-12);
});
