import { describe, expect, test } from 'vitest';
import { RandomStream } from '../../../../src/physics/random.ts';
import { maxAbs } from '../../sim/harness.ts';
import { CABLE_NS, EPOCH, runCabled } from './cabled.ts';

const [US, MS, S] = [1e3, 1e6, 1e9];

/** Follows an ideal grandmaster, whose time is model time. The last node serves its steered clock, which is judged. */
function follow(port, lateNsAt, { seconds = 120, faults = [] } = {}) {
  const outside = { extends: 'external-receiver', hops: 0, syncInterval: '125ms', faults };
  const chain = { extends: 'external-grandmaster', hops: 4, nodes: { 4: { relay: 'boundary' } } };
  const { samples, sent } = runCabled(
    [
      { ...outside, externalPorts: [{ interface: 'in', ...port }] },
      {
        ...chain,
        externalPorts: [
          { interface: 'in', role: 'receiver', ...port },
          { interface: 'out', delayMechanism: 'none' },
        ],
      },
    ],
    seconds,
    (_, { to, timeNs }) => ({ lateNs: to === 1 ? lateNsAt(timeNs) : 0 }),
  );
  const between = (items, fromS, toS) => items.filter(({ timeNs }) => timeNs >= fromS * S && timeNs < toS * S);
  const errors = sent[1].flatMap(({ message: { preciseOriginTimestamp: origin }, timeNs }) =>
    origin ? [{ timeNs, errorNs: (origin.seconds - EPOCH.s) * S + origin.nanoseconds - timeNs }] : [],
  );
  return {
    samples: (fromS, toS = Infinity) => between(samples[1], fromS, toS),
    worstErrorNs: (fromS, aheadNs = 0) =>
      maxAbs(between(errors, fromS, Infinity).map(({ errorNs }) => ({ teNs: errorNs - aheadNs }))),
  };
}

/** Each timestamp is up to 200 µs late, and one in twenty up to 30 ms. */
function busyHost() {
  const stream = new RandomStream(1, 0, 0, 'busy host');
  let index = 0;
  return () => (stream.uniform(index++) < 0.05 ? 30 * MS : 200 * US) * stream.uniform(index++);
}

describe.each([
  ['gPTP', {}],
  ['end to end', { profile: 'default', delayMechanism: 'e2e' }],
])('the external-grandmaster preset, %s', (_, port) => {
  test('stays in sync on a busy host, with a true error below the scatter of its timestamps', () => {
    const run = follow(port, busyHost());
    expect(run.samples(5).filter(({ inSync }) => !inSync)).toEqual([]);
    expect(run.worstErrorNs(20)).toBeLessThan(200 * US);
  });

  test('keeps half a second of late timestamps out of the link delay', () => {
    const run = follow(port, (timeNs) => (timeNs > 30 * S && timeNs < 30.5 * S ? 10 * MS : 0), { seconds: 40 });
    const atThePort = run.samples(25).filter(({ node }) => node === 0);
    const latenciesNs = port.profile === 'default' ? 0 : 200 * US;
    const errors = atThePort.map(({ linkDelayNs }) => ({ teNs: linkDelayNs + latenciesNs - CABLE_NS }));
    expect(maxAbs(errors)).toBeLessThan(5 * US);
  });

  test('takes none of the Syncs that queued up while the process stood still', () => {
    const stall = (timeNs) => (timeNs > 30 * S && timeNs < 30.9 * S ? 30.91 * S - timeNs : 0);
    const run = follow(port, stall, { seconds: 40 });
    const syncs = (...spanS) => run.samples(...spanS).filter(({ sequenceId }) => !Number.isNaN(sequenceId));
    expect(syncs(30.1, 30.92)).toEqual([]);
    expect(syncs(31, 32).length).toBeGreaterThan(0);
    expect(maxAbs(syncs(25), 'offsetNs')).toBeLessThan(20 * US);
  });

  test.each([20, -20])('follows a step of the grandmaster by %i ms within a second', (stepMs) => {
    const faults = [{ type: 'phase-step', node: 0, at: '30s', step: `${stepMs}ms` }];
    expect(follow(port, () => 0, { seconds: 45, faults }).worstErrorNs(31, stepMs * MS)).toBeLessThan(1 * MS);
  });
});
