import { describe, expect, test, vi } from 'vitest';
import { log } from '../../../src/hosts/live/node/log.ts';
import { LASTING_FAULTS, QUEUED } from '../../support/lasting-faults.ts';
import { drawnScenario, FAULT_TYPES, KINDS } from './support/drawn-scenario.ts';
import { simulated, virtualRun } from './support/virtual-run.ts';

vi.mock('../../../src/hosts/live/node/log.ts', () => ({ log: { warn: vi.fn() } }));

// For a longer search: FIRST_SEED=100 SEEDS=500 npx vitest run test/hosts/live/promises
const { FIRST_SEED = 1, SEEDS = FAULT_TYPES.length } = process.env;
const seeds = Array.from({ length: Number(SEEDS) }, (_, index) => Number(FIRST_SEED) + index);
const chain = (hops, duration, rest = {}) => ({ extends: 'iec60802', hops, duration, settle: '1s', ...rest });
const bareOf = ({ datagrams }) => datagrams.filter(({ messages }) => messages.length === 0);

describe.for(KINDS)('%s network', (kind) => {
  test.for(seeds)('drawn scenario %i gives the results of the simulation, on a host that stalls', (seed) => {
    const run = virtualRun(drawnScenario(seed, kind), { speed: seed % 2 ? 1 : 30, stallMs: 300 }).finish();
    expect(run.results()).toEqual(simulated(run.network));
  });
});

test('in a chain of 100, promises ride on the Syncs, and every node behind a cut shows it within 1 s', () => {
  const run = virtualRun(chain(100, '8s', { faults: [{ type: 'cut', link: [49, 50], at: '6s' }] })).wait(3);
  run.datagrams.length = 0;
  expect(bareOf(run.wait(3))).toEqual([]);
  const losses = run.finish().events.filter(({ change }) => change?.state === 'out-of-sync' && change.timeNs > 6e9);
  expect(losses).toHaveLength(51);
  expect(Math.max(...losses.map(({ heardNs, change }) => heardNs - change.timeNs))).toBeLessThan(1e9);
  expect(run.results()).toEqual(simulated(run.network));
});

test('a settled ring of 20 sends fewer bare promises than messages', () => {
  const run = virtualRun({ extends: 'ring-cut', duration: '10s', settle: '1s', faults: [] }).wait(5);
  run.datagrams.length = 0;
  expect(bareOf(run.wait(4)).length).toBeLessThan(run.datagrams.length / 2);
});

describe('in an elected ring', () => {
  const ring = (fault, rest = {}) => chain(7, '10s', { topology: 'ring', faults: [{ at: '2s', ...fault }], ...rest });

  test('corrupted messages cost about as many datagrams as lost ones', () => {
    const [corrupt, loss] = ['corrupt', 'loss'].map((type) => virtualRun(ring({ type, probability: '1%' })).finish());
    expect(corrupt.datagrams.length).toBeLessThan(1.25 * loss.datagrams.length);
    expect(corrupt.results()).toEqual(simulated(corrupt.network));
  });

  test('a Sync that states too short an interval times out as in the simulation', () => {
    // With this seed, one does so at node 2 after 22 s.
    const fault = { type: 'corrupt', probability: '100%', messages: ['Sync'], link: [1, 2] };
    const run = virtualRun(ring(fault, { seed: 2, hops: 4, duration: '25s', syncInterval: '31.25ms' })).finish();
    expect(run.results()).toEqual(simulated(run.network));
  });
});

test.for(['configured', 'elected'])(
  'a live fault begins within 2 s, and a simulation replays it: %s roles',
  (roles) => {
    const run = virtualRun(chain(4, '12s', { roles }), { stallMs: 100 }).wait(3);
    const faults = [
      { type: 'stop', node: 2, for: '1s' },
      { type: 'phase-step', node: 0, step: '-1ms' },
    ].map((fault) => {
      const dated = run.wait(1).inject(fault);
      expect(dated.atNs - run.nowNs()).toBeLessThan(2e9);
      return dated;
    });
    expect(run.finish().results()).toEqual(simulated({ ...run.network, faults }));
  },
);

test.for(['configured', 'elected'])('faults of every type are ended live as in a simulation: %s roles', (roles) => {
  const run = virtualRun(chain(3, '30s', { ...QUEUED, roles }), { stallMs: 100 }).wait(3);
  const faults = LASTING_FAULTS.flatMap((fault, index) => [
    run.wait(1).inject(fault),
    run.wait(1).inject({ type: 'end', fault: 2 * index + 1 }),
  ]);
  expect(run.finish().results()).toEqual(simulated({ ...run.network, faults }));
});

test('a silent process is waited for, and after 10 s the others go on without it', () => {
  const run = virtualRun(chain(3, '20s')).wait(4);
  const holdover = () => run.samplesOf(3).filter(({ teNs }) => Number.isNaN(teNs));
  run.silence(1);
  run.wait(8);
  expect(holdover()).toEqual([]);
  run.wait(5);
  expect(log.warn).toHaveBeenCalledWith(expect.stringContaining('Node 2 goes on without node 1, which is silent'));
  expect(holdover().at(-1).timeNs).toBeGreaterThan(run.nowNs() - 1.5e9);
});

test.for(['configured', 'elected'])(
  'a host that loses one datagram in 20 does not bring a run to a halt: %s roles',
  (roles) => {
    let count = 0;
    const run = virtualRun(chain(3, '10s', { roles }), { loses: () => ++count % 20 === 0 }).finish();
    expect(run.samplesOf(3).at(-1).timeNs).toBeGreaterThan(9.5e9);
  },
);
