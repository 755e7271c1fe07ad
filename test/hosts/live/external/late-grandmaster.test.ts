import { expect, test } from 'vitest';
import { RunStatistics } from '../../../../src/results/statistics/run-statistics.ts';
import { compile } from '../../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../../src/scenario/load/load.ts';
import { runCabled } from './cabled.ts';

test("the offset before a node's first step is start-up, however late the grandmaster comes", () => {
  const chain = { extends: 'external-grandmaster', hops: 2, externalPorts: [{ interface: 'a', role: 'receiver' }] };
  const outside = { hops: 0, timeOffset: '5s', externalPorts: [{ interface: 'a' }] };
  const [samples] = runCabled([chain, outside], 25, (_, { timeNs }) => timeNs > 15e9 && {}).samples;
  const statistics = new RunStatistics(compile(loadScenario(chain)));
  for (const sample of samples) statistics.sample(sample);
  const { hops } = statistics.findings(25e9);
  expect(Math.abs(samples[0].offsetNs)).toBeGreaterThan(4e9);
  expect(hops).toHaveLength(3);
  for (const { offsetMaxAbsNs } of hops) expect(offsetMaxAbsNs).toBeLessThan(1e6);
});
