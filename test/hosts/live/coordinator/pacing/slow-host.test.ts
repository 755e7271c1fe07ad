import { expect, test } from 'vitest';
import { SlowHostWatch } from '../../../../../src/hosts/live/coordinator/pacing/slow-host.ts';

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

test('a run with external ports is not advised a speed that it would refuse', () => {
  const watch = new SlowHostWatch(1, false);
  watch.check(2, 0);
  expect(watch.check(4, 4)).toMatch(/come late. External ports need real time, so try fewer nodes/);
});
