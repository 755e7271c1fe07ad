import { describe, expect, test } from 'vitest';
import { simulate } from '../../src/hosts/sim/simulate.ts';
import { describeVerdict } from '../../src/results/limits/verdict.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { runPoints } from '../../src/study/replications/run-study.ts';
import { caseOf, run, stepOf } from './support-commands.ts';

describe('the difference between clocks', () => {
  const apart = (...set) => simulate(loadScenario(caseOf('apart.yaml'), { set }));

  test('is missed by clocks that are each within the limit, and is named where it has none', async () => {
    const { limit } = await apart('limits.apart=1us');
    expect(limit).toMatchObject({
      result: 'missed',
      measure: 'apart',
      maxAbsNs: expect.closeTo(1391, 0),
      node: 2,
      behind: 1,
    });
    const bare = (await apart('limit=1us', 'limits.clock=1us')).limit;
    expect(describeVerdict(bare)).toMatch(/met.*met.*Not judged, but beyond 1us: the largest difference .* 1390\.9 ns/);
  });

  test.each([
    ['[0,1]', 'met'],
    ['[2,0,1]', 'missed'],
    ['null', 'missed'],
  ])('of the comparedNodes %s is %s', async (nodes, result) => {
    expect((await apart('limits.apart=1us', `comparedNodes=${nodes}`)).limit.result).toBe(result);
  });

  test('is unknown while one of the clocks has never been set', async () => {
    const faults = [{ at: '0s', type: 'cut', link: [1, 2], for: '15s' }];
    const limits = { limit: null, limits: { apart: '1ms' }, faults };
    expect((await run(limits)).limit.result).toBe('unknown');
    expect((await run({ ...limits, comparedNodes: [0, 1] })).limit.result).toBe('met');
  });
});

test('steps after the settling time count, though the node never came in sync', async () => {
  const { limit } = await simulate(loadScenario(caseOf('excused-steps.json'), { set: ['limits.jump=20us'] }));
  expect(limit).toMatchObject({ result: 'missed', maxAbsNs: expect.closeTo(347_000, -3) });
});

test('a miss says when the servos are too slow for the settling time, and the time that it names is enough', async () => {
  const slow = (...set) => simulate(loadScenario(caseOf('slow-servos.yaml'), { set: ['limit=1100ns', ...set] }));
  const { limit } = await slow();
  expect(describeVerdict(limit)).toMatch(/missed.* servos are too slow for the settling time/);
  const { neededS } = limit.slowServos;
  expect((await slow(`settle=${neededS}s`, `duration=${neededS + 20}s`)).limit.result).toBe('met');
});

test.each([
  [
    'of a node that stops before its next Sync',
    { faults: [stepOf(2), { at: '15.001s', type: 'stop', node: 2 }] },
    50e3,
  ],
  ['that another undoes before the next Sync', { faults: [stepOf(2), stepOf(2, '-50us', '15.001s')] }, 50e3],
  ['of the grandmaster', { faults: [stepOf(0)] }, 50e3],
  ['of a stopped node', { faults: [{ at: '12s', type: 'stop', node: 2 }, stepOf(2)] }, 0],
  [
    'that first sets a clock which was grandmaster',
    { hops: 1, roles: 'elected', faults: [{ at: '0s', for: '14s', type: 'stop', node: 0 }] },
    expect.toSatisfy((ns) => ns > 1e6),
  ],
])('a step %s is judged rightly', async (_, changes, maxAbsNs) => {
  const { limit } = await run({ limit: null, limits: { jump: '100ns' }, ...changes });
  expect(limit).toMatchObject({ maxAbsNs, result: maxAbsNs === 0 ? 'met' : 'missed' });
});

test.each([
  ['5ms', 'missed'],
  ['0ms', 'met'],
])('a backup grandmaster that sets its clock to a source %s off has %s a limit on steps', async (offset, result) => {
  const set = ['nodes.0.timeSource={}', `nodes.last.timeSource.offset=${offset}`, 'limits.jump=5us'];
  const scenario = loadScenario('grandmaster-failover', { hops: 1, duration: '35s', set });
  const { limit } = await simulate(scenario);
  expect(limit).toMatchObject({ result, node: 1, ...(result === 'missed' && { maxAbsNs: expect.closeTo(5e6, -4) }) });
  expect((await runPoints([{ set: [], scenario }], { replications: 2, workers: 1 })).limit.result).toBe(result);
});
