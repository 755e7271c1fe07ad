import { expect, test } from 'vitest';
import { RunState } from '../../../../src/hosts/live/state/run-state.ts';
import { networkInfoOf, statusOf } from '../../../../src/hosts/live/state/status.ts';
import { networkOf, SECOND_DOMAIN_LOST, simulatedRun } from './support.ts';

/** The status at every quarter of a second. */
function statusesOf(document, untilS, speed = 1) {
  const { state, samples, runUntil } = simulatedRun(document, speed);
  const statuses = Array.from({ length: untilS * 4 }, (_, index) => {
    runUntil((index + 1) / 4);
    return statusOf(state);
  });
  return { state, samples, statuses, at: (timeS) => statuses[timeS * 4 - 1] };
}
const NEVER_LOCKS = { syncThreshold: '1ns', timestampError: '200ns' };
const changesOf = (values) => values.filter((value, index) => value !== values[index - 1]);
const peakOf = (statuses, name) => Math.max(...statuses.map((status) => status[name]?.absNs ?? 0));

test.for([1, 2, 3, 4, 5])('100 hops start with no peak over 1 µs, with seed %i', (seed) => {
  const { statuses, samples, at } = statusesOf({ hops: 100, seed }, 12);
  expect(changesOf(statuses.map(({ health }) => health))).toEqual(['starting', 'good']);
  for (const name of ['worstClockError', 'worstTe', 'worstFilteredTe', 'worstOffset']) {
    expect(peakOf(statuses, name), name).toBeGreaterThan(50);
    expect(peakOf(statuses, name), name).toBeLessThan(name === 'worstOffset' ? 1000.001 : 1000);
  }
  expect(Math.abs(samples[0].clockErrorNs)).toBeGreaterThan(1e6);
  expect([at(9.75).worstFilteredTe, at(10.5).worstFilteredTe]).toEqual([undefined, expect.anything()]);
});

test('a node that is switched on again starts up again, but the errors of those behind it all count', () => {
  const { state, samples, statuses } = statusesOf({ faults: [{ at: '12s', for: '8s', type: 'stop', node: 2 }] }, 30);
  const statesOf = (node) => changesOf(statuses.map(({ nodes }) => nodes[node].state));
  expect(statesOf(2)).toEqual(['starting', 'in-sync', 'stopped', 'starting', 'in-sync']);
  const shown = (node) => state.nodes[node].main.history.since(0).filter(([timeS]) => timeS > 12);
  const taken = (node) => samples.filter((sample) => sample.node === node && sample.timeNs > 12e9);
  expect(shown(2)[0][0]).toBe(taken(2).find(({ inSync }) => inSync).timeNs / 1e9);
  expect(shown(3).map((row) => row[4])).toEqual(taken(3).map(({ clockErrorNs }) => clockErrorNs));
});

test('a cut makes the worst TE worse, as the clock error stands in for it', () => {
  const { samples, at } = statusesOf({ faults: [{ at: '12s', type: 'cut', link: [0, 1] }] }, 30);
  const absNs = expect.closeTo(Math.max(...samples.slice(-12).map(({ clockErrorNs }) => Math.abs(clockErrorNs))), 2);
  expect(at(30)).toMatchObject({ health: 'bad', worstTe: { absNs }, worstClockError: { absNs } });
  expect(at(30).problems).toContain('nodes 1-3 in holdover');
});

test.for([
  [
    'a split',
    { roles: 'elected', faults: [{ at: '12s', type: 'cut', link: [1, 2] }] },
    'split between grandmasters: nodes 0, 2',
  ],
  ['a node that never gets a Sync', { faults: [{ at: '0s', type: 'cut', link: [2, 3] }] }, 'node 3 out of sync'],
  ['nodes that never lock', NEVER_LOCKS, 'nodes 1-3 out of sync'],
  [
    'an error that no node can see',
    { linkAsymmetry: '400ns' },
    'TE, filtered TE, clock error are over the limit of 1.00 µs',
  ],
])('%s is not good', ([, document, problem]) => {
  expect(statusesOf(document, 25).at(25)).toMatchObject({ health: 'bad', problems: expect.arrayContaining([problem]) });
});

test('the errors of a node that never locks show after the settling time', () => {
  const { at } = statusesOf(NEVER_LOCKS, 12);
  expect([at(9).worstTe, at(12).worstTe]).toEqual([undefined, expect.anything()]);
});

test('a monitor that joins during a cut does not take the holdover for start-up', () => {
  const { state: first, samples } = statusesOf({ faults: [{ at: '12s', type: 'cut', link: [2, 3] }] }, 30);
  const state = new RunState(first.network, 1);
  state.nodeUp(3);
  state.stateChange({ node: 3, timeNs: 30e9, state: 'out-of-sync' });
  state.sample(samples.findLast(({ node }) => node === 3));
  state.setModelTime(30e9, 0);
  expect(statusOf(state).overLimit).toContain('clock');
});

test('a frozen process is not shown as in sync', () => {
  const { state } = statusesOf({}, 12);
  state.setModelTime(17e9, 17);
  expect(statusOf(state)).toMatchObject({ health: 'bad', nodesInSync: 0, problems: ['nodes 0-3 down'] });
});

test.for([
  [undefined, { te: 1000, filtered: 1000, clock: 1000 }],
  [{ te: 5000 }, { te: 5000, filtered: 5000, clock: 5000 }],
  [
    { clock: 300, te: 100, jump: 7 },
    { te: 100, filtered: 300, clock: 300, jump: 7 },
  ],
])('the limits %j are shown as %j', ([given, shown]) => {
  expect(networkInfoOf(new RunState(networkOf(), 1, given)).limitsNs).toEqual(shown);
});

test('the speed that is shown under auto is that of the last five seconds', () => {
  const state = new RunState(networkOf(), 'auto');
  for (let wallS = 0; wallS <= 20; wallS += 0.25) {
    state.setModelTime(Math.min(wallS, 10 + 0.4 * (wallS - 10)) * 1e9, 500 + wallS);
    if (wallS === 10) expect(statusOf(state).speed).toBe(1);
  }
  expect(statusOf(state).speed).toBe(0.4);
});

test('the difference between clocks leaves start-up out, and shows a split that their errors hide', () => {
  const { statuses, at } = statusesOf({ roles: 'elected', faults: [{ at: '12s', type: 'cut', link: [1, 2] }] }, 40);
  expect(Math.max(...statuses.slice(0, 48).map(({ largestDifference }) => largestDifference?.ns ?? 0))).toBeLessThan(
    500,
  );
  const { worstClockError, largestDifference } = at(40);
  expect(worstClockError.absNs).toBeLessThan(500);
  expect(largestDifference.ns).toBeGreaterThan(10_000);
  expect(largestDifference.nodes.map((node) => node < 2).sort()).toEqual([false, true]);
});

const OFF_BY_5_US = { hops: 2, oscillator: 'ideal', linkDelay: '10us', nodes: { 2: { linkAsymmetry: '5us' } } };

test.for([
  ['Syncs every 8 s', { syncInterval: '8s', settle: '40s' }, 1],
  ['a low speed', { syncInterval: '1s' }, 0.1],
])('with %s, an error of 5 µs stays over the limit between Syncs', ([, document, speed]) => {
  const { statuses } = statusesOf({ extends: undefined, ...OFF_BY_5_US, ...document }, 80, speed);
  for (const { health, overLimit, worstTe, worstClockError, largestDifference } of statuses.slice(60 * 4)) {
    expect([health, overLimit]).toEqual(['bad', ['te', 'filtered', 'clock']]);
    for (const ns of [worstTe.absNs, worstClockError.absNs, largestDifference.ns]) expect(ns).toBeCloseTo(5000, -3);
  }
});

test('the difference from a clock that has stopped leaves with the window', () => {
  const { at } = statusesOf({ comparedNodes: [1, 3], faults: [{ at: '12s', type: 'stop', node: 3 }] }, 19);
  expect([at(16).comparedDifference, at(19).comparedDifference]).toEqual([expect.anything(), undefined]);
});

test.for([
  ['a split', { roles: 'elected' }, 'split between grandmasters: nodes 0, 2'],
  ['lost redundancy', { extends: 'hot-standby' }, 'not redundant'],
])('after a good start, %s is a fault before the settling time too', ([, document, problem]) => {
  const { statuses, at } = statusesOf(
    { ...document, settle: '40s', faults: [{ at: '12s', type: 'cut', link: [1, 2] }] },
    20,
  );
  expect(changesOf(statuses.map(({ health }) => health))).toEqual(['starting', 'good', 'bad']);
  expect(at(20).problems).toEqual([expect.stringContaining(problem)]);
});

test('the first election is start-up even with no settling time, but a split from the start is not for ever', () => {
  const healthsOf = (faults) =>
    changesOf(statusesOf({ roles: 'elected', settle: '0s', faults }, 11).statuses.map(({ health }) => health));
  expect(healthsOf([])).toEqual(['starting', 'good']);
  expect(healthsOf([{ at: '0s', type: 'cut', link: [1, 2] }])).toEqual(['starting', 'bad']);
});

test('a monitor that joins a run is not good until it has a sample of each node', () => {
  const { state: first, samples } = statusesOf({ hops: 1 }, 12);
  const state = new RunState(first.network, 1);
  for (const { node, status, host } of first.nodes) {
    state.nodeUp(node);
    state.report(status, host);
  }
  state.setModelTime(12e9, 0);
  expect(statusOf(state).health).toBe('starting');
  state.sample(samples.at(-1));
  expect(statusOf(state).health).toBe('good');
});

test("the count shows a loss in any domain, but under hot standby only one of an application's clock", () => {
  const { at } = statusesOf(SECOND_DOMAIN_LOST, 14);
  expect(at(11)).toMatchObject({ health: 'good', nodesInSync: 3, followers: 3 });
  expect(at(14)).toMatchObject({ health: 'bad', nodesInSync: 0, followers: 3, largestDifference: { domain: 0 } });
  const standby = statusesOf({ extends: 'hot-standby', faults: [{ at: '12s', type: 'loss', domain: 1 }] }, 14).at(14);
  expect(standby).toMatchObject({
    health: 'bad',
    nodesInSync: 3,
    followers: 3,
    largestDifference: { domain: undefined },
  });
});

test("an outside grandmaster in one domain does not make a rival of the other's own", () => {
  const externalPorts = [{ role: 'receiver', interface: 'eth0' }];
  const state = new RunState(networkOf({ domains: SECOND_DOMAIN_LOST.domains, externalPorts }), 1);
  state.setModelTime(20e9, 0);
  for (const node of state.nodes.keys()) {
    const domainStates = ['in-sync', node === 3 ? 'grandmaster' : 'in-sync'];
    state.nodeUp(node);
    state.stateChange({ node, timeNs: 20e9, state: 'in-sync', domainStates });
  }
  expect(statusOf(state)).toMatchObject({ problems: [], nodesInSync: 4, followers: 4 });
});

test('a limit on the difference between clocks is judged live, though each clock is within its own', () => {
  const topology = [1, -1].map((sign, i) => ({ link: [0, i + 1], delay: '1us', asymmetry: `${700 * sign}ns` }));
  const document = { hops: 2, topology, limits: { te: '1us', apart: '1us' } };
  expect(statusesOf(document, 15).at(15)).toMatchObject({
    health: 'bad',
    overLimit: ['apart'],
    problems: ['the difference between clocks is over the limit of 1.00 µs'],
  });
  expect(statusesOf({ ...document, comparedNodes: [0, 1] }, 15).at(15)).toMatchObject({ health: 'good' });
});

test.each([
  [{}, 'good'],
  [{ te: 1000 }, 'unknown'],
])('where true time is unknown, the limits %j give the health %s', (limits, health) => {
  const { network, state: source, runUntil } = simulatedRun();
  runUntil(15);
  const state = new RunState(network, 1, limits);
  state.setModelTime(15e9, 15);
  for (const record of source.nodes) {
    state.nodeUp(record.node);
    state.report(record.status, record.host);
    if (record.main.sample) state.sample({ ...record.main.sample, teNs: NaN, filteredTeNs: NaN, clockErrorNs: NaN });
  }
  expect(statusOf(state).health).toBe(health);
});

test("a step of the grandmaster's clock is over a limit on steps for one window", () => {
  const faults = [{ at: '12s', type: 'phase-step', node: 0, step: '500ns' }];
  const { at } = statusesOf({ limits: { jump: '100ns' }, faults }, 20);
  expect([11, 13, 20].map((timeS) => at(timeS).overLimit)).toEqual([[], ['jump'], []]);
});

const stops = (...nodes) => nodes.map((node) => ({ at: '12s', type: 'stop', node }));

test.for([
  ['the primary grandmaster stops', { faults: stops(0) }, true],
  ['the standby stops', { faults: stops(1) }, true],
  ['a link is cut', { faults: [{ at: '12s', type: 'cut', link: [2, 3] }] }, true],
  ['both grandmasters stop', { faults: stops(0, 1) }, undefined],
  ['another node stops', { faults: stops(3) }, undefined],
  [
    'the primary is cut off',
    { faults: [1, 4].map((peer) => ({ at: '12s', type: 'cut', link: [0, peer] })) },
    undefined,
  ],
  ['a failover leaves errors over the limit', { faults: stops(0), limit: '5ns' }, undefined],
])('under hot standby, whether only redundancy is lost when %s', ([, document, expected]) => {
  const { health, onlyRedundancyLost } = statusesOf({ extends: 'hot-standby', hops: 4, ...document }, 20).at(20);
  expect([health, onlyRedundancyLost]).toEqual(['bad', expected]);
});

test('a grandmaster is new if it has followed another, and not for winning the first election', () => {
  const nodes = { 2: { priority1: 1 }, 1: { priority1: 2 } };
  const { at } = statusesOf({ roles: 'elected', topology: 'ring', nodes, faults: stops(2) }, 20);
  expect([at(11).newGrandmasters, at(20).newGrandmasters]).toEqual([[], [{ node: 1 }]]);
});

test.for(['10s', '70s'])('dTE shows a reorder for %s, and has recovered when the health has', (duration) => {
  const fault = { at: '20s', type: 'reorder', link: [1, 2], probability: '10%', delay: '20ms', for: duration };
  const endS = 20 + Number.parseInt(duration, 10);
  const { state, statuses, at } = statusesOf({ faults: [fault] }, endS + 30);
  const largestDteNs = Math.max(...state.nodes[3].main.history.since(0).map(([, , dteNs]) => Math.abs(dteNs)));
  expect(largestDteNs).toBeGreaterThan(15e6);
  expect(at(endS - 1).nodes[3].sdNs).toBeGreaterThan(1e6);
  const recovered = statuses.filter(({ modelTimeS, health }) => modelTimeS > endS && health === 'good');
  expect(recovered.length).toBeGreaterThan(40);
  // Three hops have a deviation of 10 ns.
  for (const { nodes } of recovered) expect(Math.max(Math.abs(nodes[3].dteNs), nodes[3].sdNs)).toBeLessThan(50);
});

test('the end of one fault takes nothing out of cTE while another acts', () => {
  const faults = [
    { at: '12s', type: 'duplicate', link: [2, 3], probability: '1%', for: '40s' },
    { at: '15s', type: 'delay', link: [0, 1], messages: ['Sync'], delay: '2us' },
  ];
  const { at } = statusesOf({ faults }, 60);
  const [before, after] = [51, 58].map((timeS) => at(timeS).nodes[1].cteNs);
  expect(before).toBeLessThan(-1000);
  expect(after).toBeLessThan(before);
});

test('a good failover is never a fault, even before the standby has taken over', () => {
  const faults = [{ at: '11.9s', type: 'stop', node: 0 }];
  const { state, runUntil } = simulatedRun({ extends: 'hot-standby', hops: 4, faults });
  runUntil(12);
  expect(statusOf(state)).toMatchObject({ grandmasters: 0, health: 'bad', onlyRedundancyLost: true });
});
