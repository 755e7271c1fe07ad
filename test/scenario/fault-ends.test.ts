import { expect, test } from 'vitest';
import { FaultLog } from '../../src/hosts/live/state/fault-log.ts';
import { simulate } from '../../src/hosts/sim/simulate.ts';
import { lasts } from '../../src/scenario/fault-ends.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { fault as faultSchema } from '../../src/scenario/schema/fault.ts';
import { start } from '../hosts/sim/harness.ts';
import { LASTING_FAULTS, QUEUED } from '../support/lasting-faults.ts';
import { networkOf, refusalOf } from './support.ts';

const end = (at, fault) => ({ at, type: 'end', fault });

/** A duplicate changes no sample, and shows only in a node's counts. */
function resultsWith(faults) {
  const run = start({ hops: 3, ...QUEUED, faults }).until(8);
  return { samples: run.samples(), statuses: [0, 1, 2, 3].map(run.status) };
}

test('the types that last are those that take `for`, and each is tried below', () => {
  const types = faultSchema.options.flatMap(({ shape }) =>
    [...shape.type.options].map((type) => ({ type, takesFor: 'for' in shape })),
  );
  expect(types.filter(lasts)).toEqual(types.filter(({ takesFor }) => takesFor));
  expect(new Set(LASTING_FAULTS.map(({ type }) => type))).toEqual(new Set(types.filter(lasts).map(({ type }) => type)));
});

test.for(LASTING_FAULTS)('an end gives the results of the same $type with `for`', (given) => {
  const fault = { at: '3s', ...given };
  const ended = resultsWith([fault, end('5.01s', 1)]);
  expect(ended).toEqual(resultsWith([{ ...fault, for: '2.01s' }]));
  expect(ended).toEqual(resultsWith([{ ...fault, for: '4s' }, end('5.01s', 1), end('6s', 1)]));
  expect(ended).not.toEqual(resultsWith([fault]));
});

test('the summary tells of an ended fault as of one with `for`', async () => {
  const heat = { at: '4s', type: 'heat', node: 2 };
  const summaryWith = (faults) =>
    simulate(loadScenario({ extends: 'iec60802', hops: 3, duration: '9s', settle: '3s', faults }));
  const [ended, timed] = [await summaryWith([heat, end('6s', 1)]), await summaryWith([{ ...heat, for: '2s' }])];
  expect(ended.faults[0]).toEqual({ ...timed.faults[0], endS: 6, description: 'heat node 2 at 3K/s' });
  expect(ended.faults[1]).toMatchObject({ description: 'end fault #1 (heat node 2 at 3K/s)', atS: 6, endS: null });
  expect(ended.hops).toEqual(timed.hops);
});

test('ending a cut leaves the asymmetry of its link', () => {
  const [asymmetry, cut] = [
    { at: '2s', type: 'asymmetry', link: [1, 2], asymmetry: '400ns' },
    { at: '3s', type: 'cut', link: [1, 2] },
  ];
  const ended = resultsWith([asymmetry, cut, end('4s', 2)]);
  expect(ended).toEqual(resultsWith([asymmetry, { ...cut, for: '1s' }]));
  expect(Math.abs(ended.samples.findLast(({ node }) => node === 2).teNs + 400)).toBeLessThan(50);
});

test('the monitor lists a fault as active for as long as it acts', () => {
  const step = { at: '1s', type: 'frequency-step', node: 1, step: '1ppm' };
  const faults = [{ ...step, for: '12s' }, step, step, end('9s', 3), { ...step, type: 'phase-step', step: '1us' }];
  const log = new FaultLog(networkOf({ hops: 2, faults }));
  const statesAt = (timeS) => log.statusesAt(timeS * 1e9).map(({ state }) => state);
  expect(statesAt(8)).toEqual(['active', 'active', 'active', 'pending', 'over']);
  expect(statesAt(13)).toEqual(['over', 'active', 'over', 'over', 'over']);
  expect(log.statusesAt(0).map(({ endS }) => endS)).toEqual([13, undefined, 9, 9, 1]);
});

test.for([
  [end('5s', 4), 'there is no fault #4: the last is #3'],
  [end('5s', 2), 'fault #2 (phase-step) is over as it begins, so there is nothing to end'],
  [end('5s', 3), 'fault #3 (end) is over as it begins, so there is nothing to end'],
  [end('3s', 1), 'fault #1 does not begin until 3s, so it cannot end at 3s'],
])('%j is refused', ([given, reason]) => {
  const faults = [{ at: '3s', type: 'stop', node: 1 }, { at: '3s', type: 'phase-step', node: 1, step: '1us' }, given];
  expect(refusalOf(() => networkOf({ hops: 2, faults }))).toBe(`faults.2.fault: ${reason}`);
});
