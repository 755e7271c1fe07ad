import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { simulate } from '../../src/hosts/sim/simulate.ts';
import { compile } from '../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { hasStacks, keepsTime } from '../../src/scenario/roles.ts';
import { packagePath } from '../../src/support/package-path.ts';

const presets = readdirSync(packagePath('scenarios')).flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);

test('every publication has its presets', () => {
  expect(presets.filter((name) => /^(iec60802|garner20|scheiterer2008|coelho)/.test(name))).toHaveLength(15);
});

// Garner's cases pass 1 µs by design, but for one, and so do switches that know nothing of PTP. Their own tests hold them
// to their figures. The Syncs on their way when a lost source returns are off by the whole holdover error.
// Clocks start seconds apart, so these looser bounds still show that each node has the time.
const boundNsOf = (name) =>
  name === 'loaded-unaware' ? 1e6 : /^garner2020-case[^4]|gnss-loss/.test(name) ? 50_000 : 1000;

// The presets with daemons need a guard, and are in test/study/replications/stacks.long.test.ts.
test.each(presets.filter((name) => !hasStacks(compile(loadScenario(name)))))(
  '%s, run for 19 s or through its faults, gives the time to every node that keeps it',
  async (name) => {
    const { faults, nodes } = compile(loadScenario(name));
    const summary = await simulate(loadScenario(name, faults.length > 0 ? {} : { duration: '19s', settle: '17s' }));
    const measured = summary.hops.filter(({ samples }) => samples > 0);
    expect(new Set(measured.map(({ node }) => node)).size).toBeGreaterThanOrEqual(nodes.filter(keepsTime).length - 1);
    for (const { maxAbsNs } of measured) expect(maxAbsNs).toBeLessThan(boundNsOf(name));
  },
);
