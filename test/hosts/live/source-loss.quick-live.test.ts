import { expect, test } from 'vitest';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { startRun } from '../../../src/start-run.ts';
import { EXACT } from '../../results/support.ts';
import { scratchDir } from '../../support/cli.ts';
import { readSummary, sortedLines } from './support/results.ts';

const GNSS = { timeSource: {}, clockClass: 6 };
const faults = [
  { at: '4s', for: '100s', type: 'source-loss', node: 0 },
  { at: '4s', type: 'frequency-step', node: 0, step: '10ppb' },
];
const SLOW = { syncInterval: '500ms', pdelayInterval: '500ms', settle: '3.9s', duration: '107s' };

test.for([
  ['configured roles', {}, 'missed', 1000],
  ['elected roles', { roles: 'elected' }, 'missed', 1000],
  ['a backup that takes over', { roles: 'elected', nodes: { 0: GNSS, 2: GNSS } }, 'met', 0],
])('a holdover of 100 s at 10 ppb is judged live as in simulation, with %s', async ([, rest, result, ns]) => {
  const limits = { absolute: '900ns' };
  const scenario = loadScenario({ ...EXACT, ...SLOW, hops: 2, nodes: { 0: GNSS }, faults, limits, ...rest });
  const [out, replay] = [scratchDir(), scratchDir()];
  await (await startRun(scenario, { speed: 100, processes: 2, out })).finished;
  const [live, simulated] = [readSummary(out), await simulate(scenario, { out: replay })];
  expect(live.limit.result).toBe(result);
  expect(Math.abs(live.absoluteError.ns - ns)).toBeLessThan(20);
  for (const key of ['limit', 'absoluteError', 'faults', 'grandmasterSteps']) expect(live[key]).toEqual(simulated[key]);
  expect(sortedLines(out)).toEqual(sortedLines(replay));
});
