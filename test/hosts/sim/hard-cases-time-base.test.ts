import { describe, expect, test } from 'vitest';
import { constantOffsets, maxAbs, noiseless, start } from './harness.ts';

const exact = { hops: 4, ...constantOffsets, ...noiseless };
const methods = [
  { method: 'sync-nrr' },
  { method: 'pdelay-nrr' },
  { method: 'successive-syncs', window: 7, median: 7 },
];

describe.each(methods)('with $method', (rateRatio) => {
  const base = { ...exact, rateRatio, driftTracking: rateRatio.method === 'sync-nrr' };

  test.each(['50ms', '3s'])(
    'a neighbour that is off for %s, and restarts with another time base, leaves no trace',
    (off) => {
      const run = start({ ...base, faults: [{ at: '10s', for: off, type: 'stop', node: 2 }] }).until(25);
      expect(run.changes({ node: 2, fromS: 5 }).map(({ state }) => state)).toEqual([
        'stopped',
        'out-of-sync',
        'in-sync',
      ]);
      // Until it has a rate, node 2 times a residence and a turnaround with up to 200 ppm of error. Stale history
      // across its jump of seconds would give milliseconds.
      expect(maxAbs(run.syncs({ fromS: 5 }))).toBeLessThan(200e-6 * (15e6 + 13e6));
      expect(maxAbs(run.syncs({ fromS: 20 }))).toBeLessThan(1);
      expect(run.status(4).state).toBe('in-sync');
    },
  );

  test('a grandmaster that flaps is followed each time, with no stale rate', () => {
    const faults = [10, 20, 30].map((atS) => ({ at: `${atS}s`, for: '5s', type: 'stop', node: 0 }));
    const run = start({ ...base, roles: 'elected', faults }).until(45);
    for (const toS of [10, 15, 20, 25, 30, 35, 45]) {
      const syncs = run.syncs({ node: 4, fromS: toS - 1, toS });
      expect(new Set(syncs.map(({ grandmaster }) => grandmaster))).toEqual(
        new Set([toS % 10 === 5 && toS < 40 ? 1 : 0]),
      );
      expect(maxAbs(syncs)).toBeLessThan(1);
    }
  });
});

describe.each([31.25, 125, 500, 1000])('at a Sync interval of %d ms', (intervalMs) => {
  const base = { hops: 4, ...constantOffsets, syncInterval: `${intervalMs}ms` };
  const intervalS = intervalMs / 1000;

  test.each(['3s', '-3s'])('a grandmaster step of %s is followed within four Syncs, with no wind-up', (step) => {
    const run = start({ ...base, faults: [{ at: '30.01s', type: 'phase-step', node: 0, step }] }).until(60);
    expect(maxAbs(run.samples({ fromS: 30 }), 'clockErrorNs')).toBeCloseTo(3e9, -4);
    expect(maxAbs(run.samples({ fromS: 30.1 + 4 * intervalS }), 'clockErrorNs')).toBeLessThan(1000);
    expect(run.status(4).state).toBe('in-sync');
  });

  test('a grandmaster that starts decades away is locked to', () => {
    const run = start({ ...base, nodes: { 0: { timeOffset: '1500000000s' } } }).until(40);
    expect(run.syncs({ node: 4 })[0].clockErrorNs / -1.5e18).toBeCloseTo(1, 6);
    expect(maxAbs(run.samples({ fromS: 3 + 20 * intervalS }), 'clockErrorNs')).toBeLessThan(200);
    expect(run.samples({ fromS: 3 + 20 * intervalS }).every(({ inSync }) => inSync)).toBe(true);
  });
});

test.each(['2s', '-2s'])(
  "a step of %s in a relay's own clock does not spoil its link delay or its neighbours'",
  (step) => {
    // Some of these fall inside a Pdelay exchange.
    for (let atMs = 10_000; atMs < 10_140; atMs += 7) {
      const run = start({ ...exact, faults: [{ at: `${atMs}ms`, type: 'phase-step', node: 2, step }] }).until(13);
      expect(run.syncs({ node: 4, fromS: 11.5 }).length).toBeGreaterThan(10);
      expect(maxAbs(run.syncs({ fromS: 11.5 }))).toBeLessThan(1);
    }
  },
);

test('in holdover there is a row each Sync interval, and the clock error grows as the oscillator drifts', () => {
  const faults = [
    { at: '10s', type: 'cut', link: [0, 1] },
    { at: '12s', type: 'heat', node: 1, rate: '1K/s' },
  ];
  const run = start({ ...exact, hops: 1, oscillator: 'ideal', syncInterval: '125ms', faults }).until(22);
  const lastSyncNs = run.syncs().at(-1).timeNs;
  const rows = run.samples({ fromS: 10.1 });
  expect(run.changes({ node: 1, fromS: 5 })).toEqual([{ node: 1, timeNs: rows[0].timeNs, state: 'out-of-sync' }]);
  expect(rows.length).toBeGreaterThan(90);
  for (const [index, row] of rows.entries()) {
    expect(row).toMatchObject({ timeNs: lastSyncNs + (3.5 + index) * 125e6, teNs: Number.NaN, inSync: false });
    expect(row.clockErrorNs).toBeCloseTo((1000 * Math.max(0, row.timeNs / 1e9 - 12) ** 2) / 2, 1);
  }
  expect(run.status(1)).toMatchObject({ hop: undefined, rateRatioPpm: undefined, ports: [{ role: 'disabled' }] });
});

test.each([
  [2, []],
  [3, ['out-of-sync', 'in-sync']],
])('%i missed Syncs change the sync state to %j', (count, states) => {
  const faults = [{ at: '10.05s', for: `${count * 125}ms`, type: 'loss', messages: ['Sync'] }];
  const run = start({ hops: 1, syncInterval: '125ms', faults }).until(15);
  expect(run.changes({ fromS: 5 }).map(({ state }) => state)).toEqual(states);
});

test('a frequency step shows in the true rate, and the servo takes it up', () => {
  const faults = [{ at: '5s', type: 'frequency-step', node: 1, step: '20ppm' }];
  const run = start({ ...exact, hops: 1, oscillator: 'ideal', faults }).until(20);
  expect(run.status(1).trueRateRatioPpm).toBeCloseTo((1 / (1 + 20e-6) - 1) * 1e6, 6);
  expect(maxAbs(run.samples({ fromS: 5, toS: 7 }), 'clockErrorNs')).toBeGreaterThan(2000);
  expect(maxAbs(run.samples({ fromS: 15 }), 'clockErrorNs')).toBeLessThan(10);
});

test('a rate from Syncs that have stopped does not bias the link delay', () => {
  const faults = [
    { at: '5s', for: '40s', type: 'cut', link: [0, 1] },
    { at: '10s', for: '20s', type: 'heat', node: 2, rate: '1K/s' },
  ];
  const run = start({ ...exact, hops: 2, oscillator: 'ideal', faults }).until(55);
  expect(maxAbs(run.syncs({ node: 2, fromS: 50 }))).toBeLessThan(1);
});

test.each([
  [[{ at: '5s', for: '4s' }, { at: '7s' }], [5]],
  [
    [
      { at: '7s', for: '3s' },
      { at: '5s', for: '2s' },
    ],
    [5, 10],
  ],
  [
    [
      { at: '5s', for: '9s' },
      { at: '6s', for: '1s' },
      { at: '8s', type: 'start' },
    ],
    [5, 8],
  ],
])('the stops %j switch a node at %j s', (stops, switchesS) => {
  const faults = stops.map((stop) => ({ type: 'stop', node: 1, ...stop }));
  const changes = start({ hops: 1, faults }).until(20).changes({ fromS: 4 });
  expect(changes.filter(({ state }) => state !== 'in-sync').map(({ timeNs }) => timeNs / 1e9)).toEqual(switchesS);
});

test.each(['4ms', '1s'])(
  "a ClockTarget on its own oscillator follows a grandmaster's Sync interval of %s",
  (syncInterval) => {
    const slow = { hops: 2, residence: '1ms', clockTarget: { oscillator: 'ideal' }, nodes: { 0: { syncInterval } } };
    const syncs = start({ ...exact, ...slow })
      .until(60)
      .syncs({ node: 2, fromS: 50 });
    expect(syncs.every(({ targetInSync }) => targetInSync)).toBe(true);
    expect(maxAbs(syncs, 'targetErrorNs')).toBeLessThan(1);
  },
);
