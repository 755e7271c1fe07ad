import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/package-path.ts';
import { simulate } from '../../src/results/simulate.ts';
import { loadScenario } from '../../src/scenario/load.ts';

const presets = readdirSync(packagePath('scenarios')).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);

test('every publication has its presets', () => {
  expect(presets.filter((name) => /^(iec60802|garner20|scheiterer2008|coelho)/.test(name))).toHaveLength(15);
});

test.each(presets)('%s runs at its full length, and gives every node the time', async (name) => {
  const { faults, hops } = loadScenario(name);
  const summary = await simulate(loadScenario(name, faults.length > 0 ? {} : { duration: '19s', settle: '17s' }));
  const measured = summary.hops.filter(({ samples }) => samples > 0);
  expect(new Set(measured.map(({ node }) => node)).size).toBeGreaterThanOrEqual(hops);
  // Clocks start seconds apart. The unstable case of Garner 2020 reaches some 10 µs, and the others stay far below.
  for (const { maxAbsNs } of measured) expect(maxAbsNs).toBeLessThan(50_000);
  expect(summary.interrupted).toBe(false);
});
