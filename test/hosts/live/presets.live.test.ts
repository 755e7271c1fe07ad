import { expect, test } from 'vitest';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { compile } from '../../../src/scenario/compile/compile.ts';
import { presetNames } from '../../../src/scenario/files/presets.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { hasStacks } from '../../../src/scenario/roles.ts';
import { startRun } from '../../../src/start-run.ts';
import { scratchDir } from '../../support/cli.ts';
import { sortedLines } from './support/results.ts';

// A daemon may start only inside the guard of test/support/stack.ts.
const presets = presetNames().filter((name) => !hasStacks(compile(loadScenario(name))));

test.for(presets)('%s runs live, shortened, with the results of the simulation', async (name) => {
  // A link needs two Pdelay exchanges before it carries Syncs, and these presets have one every 8 s.
  const duration = name.startsWith('scheiterer') ? '20s' : '8s';
  const scenario = loadScenario({
    extends: name,
    ...(name !== 'plant' && { hops: 4 }),
    duration,
    settle: '6s',
    faults: [],
  });
  const [liveOut, simulatedOut] = [scratchDir(), scratchDir()];
  const live = await (await startRun(scenario, { speed: 100, processes: 2, out: liveOut })).finished;
  const simulated = await simulate(scenario, { out: simulatedOut });
  expect(sortedLines(liveOut)).toEqual(sortedLines(simulatedOut));
  expect(live.hops).toEqual(simulated.hops);
});
