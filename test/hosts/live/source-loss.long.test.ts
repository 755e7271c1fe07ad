import { expect, test, vi } from 'vitest';
import { drawnScenario } from './support/drawn-scenario.ts';
import { simulated, virtualRun } from './support/virtual-run.ts';

vi.mock('../../../src/hosts/live/node/log.ts', () => ({ log: { warn: vi.fn() } }));

// For a longer search: SEEDS=100 npx vitest run test/hosts/live/source-loss.long
const seeds = Array.from({ length: Number(process.env.SEEDS ?? 2) }, (_, index) => 1 + index);
const loss = (node, atMs, forMs) => ({ type: 'source-loss', node, at: `${atMs}ms`, for: `${forMs}ms` });

test.for(['elected', 'configured', 'standby'].flatMap((kind) => seeds.map((seed) => [kind, seed])))(
  'losses in a drawn %s network, seed %i, give the results of the simulation on a host that stalls',
  ([kind, seed]) => {
    const drawn = drawnScenario(seed, kind);
    const faults = [...drawn.faults, loss(0, 2500, 4000), loss(1, 4000 + seed, 3500), loss(2, 3000, 2000)];
    const document = { ...drawn, timeSource: {}, clockClass: 6, faults };
    const run = virtualRun(document, { speed: seed % 2 ? 1 : 30, stallMs: 300 }).finish();
    expect(run.results()).toEqual(simulated(run.network));
  },
);

test.for(['5ms', '0ns'])('a loss that is injected and ended live replays, with a residence of %s', (residence) => {
  const nodes = { 0: { timeSource: {}, clockClass: 6 }, 3: { timeSource: {}, clockClass: 6 } };
  const run = virtualRun({ hops: 3, roles: 'elected', duration: '9s', nodes, residence }, { stallMs: 100 }).wait(2);
  const begun = run.inject({ type: 'source-loss', node: 0 });
  const faults = [begun, run.wait(3).inject({ type: 'end', fault: 1 })];
  expect(run.finish().results()).toEqual(simulated({ ...run.network, faults }));
  expect(run.samplesOf(1).filter(({ grandmaster, timeNs }) => grandmaster === 3 && timeNs > 3e9)).not.toEqual([]);
  expect(run.samplesOf(1).at(-1).grandmaster).toBe(0);
});
