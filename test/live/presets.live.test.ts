import { expect, test } from 'vitest';
import { startRun } from '../../src/live/start-run.ts';
import { simulate } from '../../src/results/simulate.ts';
import { compile } from '../../src/scenario/compile.ts';
import { loadScenario } from '../../src/scenario/load.ts';
import { presetNames } from '../../src/scenario/presets.ts';

test.for(presetNames())('%s runs live, shortened, with the results of the simulation', async (name) => {
  const scenario = loadScenario({ extends: name, hops: 4, duration: '12s', settle: '6s', faults: [] });
  const live = await (await startRun(scenario, { speed: 20, processes: 2 })).finished;
  const simulated = await simulate(scenario);
  expect(simulated.hops.filter(({ samples }) => samples > 40)).toHaveLength(4);
  const { roles, nodes } = compile(scenario);
  if (roles === 'configured' && nodes[0].protocol.turnaroundIn === 'timestamps') {
    expect(live.hops).toEqual(simulated.hops);
    return;
  }
  // These depend a little on the order in which the host delivers, as docs/live.md says. 5 ns is the bound for a Sync.
  for (const [index, { node, samples, meanNs, sdNs }] of simulated.hops.entries()) {
    expect(live.hops[index]).toMatchObject({
      node,
      samples,
      meanNs: expect.closeTo(meanNs, -1),
      sdNs: expect.closeTo(sdNs, -1),
    });
  }
});
