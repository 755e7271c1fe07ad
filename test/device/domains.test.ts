import { describe, expect, test } from 'vitest';
import { Simulation } from '../../src/hosts/sim/simulation.ts';
import { compile } from '../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { constantOffsets, maxAbs, noiseless, start } from '../hosts/sim/harness.ts';

const twoWays = { hops: 3, ...constantOffsets, ...noiseless, domains: [{}, { number: 20, grandmaster: 'last' }] };
const inDomain = (samples, number) => samples.filter(({ domain }) => domain === number);

test.each(['configured', 'elected'])('with %s roles, each domain follows its own grandmaster', (roles) => {
  const run = start({ ...twoWays, roles }).until(10);
  const latest = (domain) => inDomain(run.syncs({ node: 1 }), domain).at(-1);
  expect([latest(0), latest(20)]).toMatchObject([
    { grandmaster: 0, hop: 1 },
    { grandmaster: 3, hop: 2 },
  ]);
  expect(maxAbs(run.syncs({ fromS: 5 }))).toBeLessThan(1);
  expect(run.status(0).domains).toMatchObject([{ state: 'grandmaster' }, { state: 'in-sync', roles: ['receiver'] }]);
  expect(run.status(1).sent.Pdelay_Req).toBe(start({ hops: 3 }).until(10).status(1).sent.Pdelay_Req);
});

test('a fault in one domain leaves the other alone', () => {
  const run = start({ ...twoWays, faults: [{ at: '5s', type: 'loss', domain: 20 }] }).until(10);
  expect(new Set(run.syncs({ fromS: 5.1 }).map(({ domain }) => domain))).toEqual(new Set([0]));
  expect(run.changes({ node: 1 }).at(-1).domainStates).toEqual(['in-sync', 'out-of-sync']);
});

/** The largest difference between two applications' clocks at one moment, and the largest step of one. */
function applications(faults, hops = 7) {
  const [bounds, stepsNs] = [new Map(), []];
  const take = ({ timeNs, aheadNs }) => bounds.set(timeNs, [...(bounds.get(timeNs) ?? []), aheadNs]);
  const sample = ({ selected, stepNs }) => selected && stepsNs.push(Math.abs(stepNs));
  const network = compile(loadScenario({ extends: 'hot-standby', hops, faults }));
  new Simulation(network, { sample, clockReadings: { intervalNs: 250e6, take } }).runUntil(20e9);
  const spreadsNs = [...bounds].filter(([timeNs]) => timeNs > 5e9).map(([, ns]) => Math.max(...ns) - Math.min(...ns));
  return { spreadNs: Math.max(...spreadsNs), stepNs: Math.max(...stepsNs), clocks: bounds.get(19e9).length };
}

test("a configured grandmaster's clock is read from the moment that it restarts", () => {
  const timesNs = [];
  const take = ({ node, timeNs }) => node === 0 && timesNs.push(timeNs);
  const network = compile(loadScenario({ hops: 1, faults: [{ at: '2s', for: '2s', type: 'stop', node: 0 }] }));
  new Simulation(network, { sample() {}, clockReadings: { intervalNs: 1e9, take } }).runUntil(5.5e9);
  expect(timesNs).toEqual([0, 1e9, 4e9, 5e9]);
});

describe('hot standby', () => {
  const cuts = [0, 1, 2, 3, 4, 5, 6, 7].map((node) => ({ type: 'cut', link: [node, (node + 1) % 8] }));

  test.each([{ type: 'stop', node: 0 }, { type: 'stop', node: 1 }, ...cuts])('rides through %j', (fault) => {
    const { spreadNs, stepNs, clocks } = applications([{ at: '8s', ...fault }]);
    expect([stepNs, clocks]).toEqual([0, fault.type === 'stop' ? 7 : 8]);
    expect(spreadNs).toBeLessThan(1000);
  });

  test('rides through the stop of the primary in a ring of 100', () => {
    const { spreadNs, stepNs, clocks } = applications([{ at: '8s', type: 'stop', node: 0 }], 99);
    expect([stepNs, clocks]).toEqual([0, 99]);
    expect(spreadNs).toBeLessThan(1000);
  });

  test('does not ride through two cuts', () => {
    expect(applications([cuts[2], cuts[5]].map((cut) => ({ at: '8s', ...cut }))).spreadNs).toBeGreaterThan(5000);
  });

  test('serves the secondary though the primary never comes up', () => {
    const run = start({ extends: 'hot-standby', hops: 3, faults: [{ at: '0s', type: 'stop', node: 0 }] }).until(6);
    expect(run.status(3)).toMatchObject({ state: 'in-sync', standby: { state: 'init', selectedDomain: 1 } });
  });

  test('is not redundant while two time sources disagree', () => {
    const nodes = { 0: { timeSource: {} }, 1: { timeSource: { offset: '50us' } } };
    const run = start({ extends: 'hot-standby', hops: 3, nodes, faults: [{ at: '8s', type: 'stop', node: 0 }] });
    expect(run.until(7).status(2).standby).toEqual({ state: 'not-redundant', selectedDomain: 0 });
    const selected = run
      .until(20)
      .syncs({ node: 2, fromS: 8.1 })
      .filter((sample) => sample.selected);
    expect([selected[0].clockErrorNs, maxAbs(selected, 'stepNs')]).toEqual([expect.closeTo(-50_000, -3), 0]);
    expect(Math.abs(selected.at(-1).clockErrorNs)).toBeLessThan(300);
  });
});

describe('a time source', () => {
  test('that is 50 µs ahead shows as that step when its node takes over by election', () => {
    const nodes = { 0: { priority1: 1, timeSource: {} }, last: { priority1: 2, timeSource: { offset: '50us' } } };
    const run = start({ hops: 3, roles: 'elected', nodes, faults: [{ at: '10s', type: 'stop', node: 0 }] }).until(15);
    const steps = run.syncs({ node: 1, fromS: 10 }).filter(({ stepNs }) => stepNs !== 0);
    expect(steps.at(-1)).toMatchObject({ grandmaster: 3, stepNs: expect.closeTo(50_000, -3) });
  });

  test("gives the grandmaster a rate ratio to send, and hides its local oscillator's drift", () => {
    const sent = [];
    const oscillator = { type: 'heating', at: '0s', for: '100s', rate: '1K/s', sensitivity: '1ppm/K' };
    const nodes = { 0: { oscillator, timeSource: { oscillator: { type: 'constant', offset: '30ppm' } } } };
    const run = start({ hops: 3, ...noiseless, oscillator: 'ideal', nodes }, ({ node, message, timeS }) => {
      if (node === 0 && message.messageType === 'Follow_Up')
        sent.push([message.tlvs[0].cumulativeScaledRateOffset, timeS]);
    }).until(10);
    for (const [scaled, timeS] of sent) expect(scaled / 2 ** 41).toBeCloseTo((1 + 30e-6) / (1 + timeS * 1e-6) - 1, 11);
    expect(run.status(3).rateRatioPpm).toBeCloseTo(30, 3);
    // What is left is the error of the first link's delay, whose turnaround is scaled by a rate that lags.
    const { teNs, linkDelayNs } = run.syncs({ node: 1 }).at(-1);
    expect(teNs).toBeCloseTo(linkDelayNs - 500, 2);
    expect(maxAbs(run.syncs({ fromS: 9 }))).toBeLessThan(1);
  });
});
