import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { startRun } from '../../src/live/start-run.ts';
import { packagePath } from '../../src/package-path.ts';
import { simulate } from '../../src/results/simulate.ts';
import { loadScenario } from '../../src/scenario/load.ts';

const presets = readdirSync(packagePath('scenarios')).flatMap((file) => /^(.+)\.yaml$/.exec(file)?.[1] ?? []);

test.for(presets)('%s runs live, shortened', async (name) => {
  const scenario = loadScenario({ extends: name, hops: 4, duration: '12s', settle: '0s', faults: [] });
  const live = await (await startRun(scenario, { speed: 20, processes: 2 })).finished;
  const simulated = await simulate(scenario);
  expect(live.hops.some(({ hop, samples }) => hop >= 2 && samples > 10)).toBe(true);
  if (scenario.roles === 'elected' || scenario.topology === 'ring')
    expect(live.nodes.map((node) => node.finalState)).toEqual(simulated.nodes.map((node) => node.finalState));
  else expect(live.hops).toEqual(simulated.hops);
});
