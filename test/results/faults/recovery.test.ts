import { describe, expect, test } from 'vitest';
import { simulate } from '../../../src/hosts/sim/simulate.ts';
import { describeFaultOutcome } from '../../../src/results/text/describe.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { HOLDOVER, recorderFor, sampleAt, scenarioOf } from '../support.ts';

/** Records 40 s of two nodes with a Sync each 0.25 s. `changes` gives a sample's departures, or null for none at all. */
function record(faults, changes, fromS = 0) {
  const { recorder } = recorderFor({ faults });
  recorder.stateChange({ node: 0, timeNs: fromS * 1e9, state: 'grandmaster' });
  for (const node of [1, 2]) {
    for (let s = fromS; s < 40; s += 0.25) {
      const change = changes(node, s);
      if (change !== null) recorder.sample(sampleAt(node, s, { inSync: s >= 1, ...change }));
    }
  }
  return recorder.finish(40e9, false);
}

const within = (s, fromS, toS) => s >= fromS && s < toS;
const step = { at: '10s', type: 'phase-step', node: 0, step: '5us' };

describe('time to lock', () => {
  const lockS = (changes, fromS) => record([], (_, s) => changes(s), fromS).nodes[1].lockS;

  test('needs a true clock error within the threshold, not only the sync state', () => {
    expect(lockS((s) => ({ clockErrorNs: s < 3 ? 1001 : 1000 }))).toBe(3);
    expect(lockS(() => ({ clockErrorNs: 5000 }))).toBeNull();
  });

  test('is not reached by fewer than five Syncs at the end of a run', () => {
    expect([39, 38.75].map((fromS) => lockS((s) => ({ inSync: s >= fromS })))).toEqual([null, 38.75]);
  });

  test('passes over a lock that did not hold, and stays when a later one is lost', () => {
    expect(lockS((s) => (within(s, 1.5, 2) || within(s, 20, 21) ? { inSync: false } : {}))).toBe(2);
  });

  test('is to the grandmaster that wins the first election', () => {
    expect(lockS((s) => (s < 5 ? { grandmaster: 2 } : {}))).toBe(5);
  });

  test('is unknown to a recorder that joins later', () => expect(lockS(() => ({}), 20)).toBeNull());
});

describe('recovery', () => {
  test('ends when the last node is locked for good', () => {
    const [fault] = record([step], (node, s) => {
      if (within(s, 10, 11)) return { clockErrorNs: -5000 * node, teNs: 300 / node };
      return node === 2 && within(s, 13, 13.5) ? { clockErrorNs: 1500 } : {};
    }).faults;
    expect(fault).toMatchObject({ recoveryS: 3.5, notRecovered: [], unreachable: [], during: null, untilS: 40 });
    expect(fault).toMatchObject({ worstTeNs: 300, worstTeNode: 1, worstClockErrorNs: 10_000, worstClockErrorNode: 2 });
  });

  test('is zero for a fault that unlocks no node', () => {
    expect(record([step], () => ({})).faults[0].recoveryS).toBe(0);
  });

  test.each([
    ['is in sync with the wrong time', { clockErrorNs: 4000 }],
    ['has fallen silent', null],
  ])('never comes for a node that %s', (_, change) => {
    const [fault] = record([step], (node, s) => (node === 2 && s >= 15 ? change : {})).faults;
    expect(fault).toMatchObject({ recoveryS: null, notRecovered: [2], unreachable: [] });
  });

  test('is not claimed when the run ends too soon to tell', () => {
    expect(record([{ ...step, at: '39.5s' }], () => ({})).faults[0].recoveryS).toBeNull();
  });

  test('is not denied either, except for a node that was seen without its lock', () => {
    const [fault] = record([{ ...step, at: '39.5s' }], (node, s) => ({ inSync: node === 1 || s < 39.5 })).faults;
    expect(fault).toMatchObject({ notRecovered: [1, 2], unconfirmed: [1] });
    expect(describeFaultOutcome(fault)).toContain('node 2 not recovered by 40 s, node 1 watched too briefly');
  });

  test('is undecided during a fault that is over before the next Sync', () => {
    const [fault] = record([{ at: '10.1s', for: '100ms', type: 'loss', probability: 0.01 }], () => ({})).faults;
    expect(fault).toMatchObject({ recoveryS: 0, during: { recoveryS: null, unconfirmed: [1, 2] } });
    expect(describeFaultOutcome(fault)).not.toContain('not recovered');
  });

  test('counts from the end of a fault that ends', () => {
    const cut = { at: '10s', for: '5s', type: 'cut', link: [1, 2] };
    const holdover = (node, s) => (node === 2 && within(s, 10.5, 16) ? { ...HOLDOVER, clockErrorNs: s } : {});
    const [fault] = record([cut], holdover).faults;
    expect(fault).toMatchObject({ endS: 15, recoveryS: 1, unreachable: [], worstClockErrorNs: 15.75 });
    expect(fault.during).toMatchObject({ recoveryS: 0, notRecovered: [], unreachable: [2] });
  });

  test('gives each fault its own time, and none to one after the end', () => {
    const faults = [step, { ...step, at: '20s' }, { ...step, at: '50s' }];
    const upset = (_, s) => (within(s, 10, 11) || within(s, 20, 22) ? { inSync: false, teNs: Math.floor(s / 10) } : {});
    expect(record(faults, upset).faults).toMatchObject([
      { recoveryS: 1, worstTeNs: 1, untilS: 20 },
      { recoveryS: 2, worstTeNs: 2 },
      { observed: false, recoveryS: null, worstTeNs: null },
    ]);
  });
});

describe('in a simulation', () => {
  test('a cut chain leaves nodes unreachable until it is restored', async () => {
    const faults = [
      { at: '5s', type: 'cut', link: [2, 3] },
      { at: '10s', type: 'restore', link: [3, 2] },
    ];
    const [cut, restore] = (await simulate(scenarioOf({ hops: 4, duration: '20s', faults }))).faults;
    expect(cut.during).toMatchObject({ unreachable: [3, 4], notRecovered: [], recoveryS: 0 });
    expect(restore.unreachable).toEqual([]);
    expect(restore.recoveryS).toBeGreaterThan(0);
  });

  test('with elected roles, a cut chain splits between two grandmasters', async () => {
    const faults = [{ at: '10s', type: 'cut', link: [2, 3] }];
    const [cut] = (await simulate(scenarioOf({ hops: 4, roles: 'elected', duration: '25s', faults }))).faults;
    expect(cut).toMatchObject({ unreachable: [], notRecovered: [], grandmasters: [0, 3] });
  });

  test("a failover's recovery is the first sample after the last bad one", async () => {
    const samples = [];
    const summary = await simulate(loadScenario('grandmaster-failover'), { onSample: (s) => samples.push(s) });
    const bad = samples.filter((s) => s.timeNs > 30e9 && (!s.inSync || Math.abs(s.clockErrorNs) > 1000));
    const backNs = bad.flatMap((b) => samples.find((s) => s.node === b.node && s.timeNs > b.timeNs)?.timeNs ?? []);
    expect(summary.faults[0]).toMatchObject({ unreachable: [0], grandmasters: [19] });
    expect(summary.faults[0].recoveryS).toBe((Math.max(...backNs) - 30e9) / 1e9);
  });
});
