import { expect, test } from 'vitest';
import { SlowHostWatch } from '../../../src/live/control/slow-host.ts';

const warningsFor = (lagAt, speed) => {
  const watch = new SlowHostWatch(speed);
  return Array.from({ length: 3600 }, (_, wallS) => watch.check(lagAt(wallS), wallS)).filter(Boolean);
};

test('a host that does 60% of the work is told a speed below that, and not too often', () => {
  const warnings = warningsFor((wallS) => 0.4 * wallS, 2);
  expect(warnings[0]).toMatch(/the lag is 2\.4 s.*--speed 0\.8,/);
  expect(warnings.length).toBeLessThan(10);
});

test('stalls that pass give no warning', () => {
  expect(warningsFor((wallS) => (wallS % 10 < 2 ? 1.5 : 0.01), 1)).toEqual([]);
});
