import fc from 'fast-check';
import { expect, test } from 'vitest';
import { flowsOneWay } from '../../../src/hosts/sim/node-order.ts';
import { Simulation } from '../../../src/hosts/sim/simulation.ts';
import { compile } from '../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { start } from './harness.ts';

/** A tap makes the simulation go in order of time. */
const bothWays = (document, seconds) => [start(document), start(document, () => {})].map((run) => run.until(seconds));

test.for([
  ['a chain', {}, true],
  ['a ring with configured roles', { topology: 'ring', roles: 'configured' }, true],
  ['elected roles', { roles: 'elected' }, false],
  ['end-to-end delay', { extends: 'boundary-e2e' }, false],
  ['a turnaround in the correctionField', { extends: 'garner2006-forward', turnaroundIn: 'correction' }, false],
])('whether time flows one way in %s', ([, document, expected]) => {
  expect(flowsOneWay(compile(loadScenario({ extends: 'iec60802', hops: 6, ...document })))).toBe(expected);
});

test('node by node, a chain gives its rows in the same order as in order of time', () => {
  const [byNode, byTime] = bothWays({ hops: 30 }, 10);
  expect(byNode.samples().length).toBeGreaterThan(2000);
  expect(byNode.samples()).toEqual(byTime.samples());
});

const rateFromSyncs = { rateRatio: { method: 'successive-syncs' }, driftTracking: false };
const variants = [
  {},
  { twoStep: false },
  { relay: 'boundary' },
  { relay: 'transparent', profile: 'default', ...rateFromSyncs },
  { forwarding: 'forward', followUpProcessing: '20ms' },
  { delayMechanism: 'none', ...rateFromSyncs },
  { announce: true },
  { syncInterval: '125ms', pdelayInterval: '125ms', residence: '125ms' },
  { residence: { uniform: ['1ms', '300ms'] } },
];

const effects = (link, node) => [
  { type: 'cut', link },
  { type: 'asymmetry', link, asymmetry: '200ns' },
  ...['loss', 'corrupt', 'duplicate', 'reorder'].map((type) => ({ type, probability: 0.2 })),
  { type: 'delay', link, delay: '700ms', probability: 0.5 },
  { type: 'stop', node },
  { type: 'frequency-step', node, step: '20ppm' },
  { type: 'heat', node },
];

const randomNetwork = fc.record({
  seed: fc.nat(1e6),
  picks: fc.array(fc.nat(), { minLength: 2, maxLength: 7 }),
  closed: fc.boolean(),
  variant: fc.constantFrom(...variants),
  plans: fc.array(fc.record({ kind: fc.nat(9), pick: fc.nat(), atMs: fc.nat(9000), forMs: fc.nat(4000) }), {
    maxLength: 4,
  }),
});

test.each([
  {},
  { pdelayInterval: '14ms', linkDelay: '1ms' },
  { meanLinkDelayThresh: '500ns' },
  { faults: [{ at: '3s', for: '3s', type: 'cut', link: [1, 2] }] },
  { faults: [{ at: '3s', for: '3s', type: 'stop', node: 2 }] },
  { extends: 'hot-standby', faults: [{ at: '3s', type: 'cut', link: [0, 1] }] },
])('skipping the Pdelay that nothing reads changes no result, with %j', (document) => {
  const network = compile(loadScenario({ extends: 'iec60802', hops: 4, ...document }));
  const [skipping, whole] = [true, false].map((resultsOnly) => {
    const results = [];
    const keep = (result) => results.push(result);
    new Simulation(network, { sample: keep, stateChange: keep, resultsOnly }).runUntil(8e9);
    return results.sort((a, b) => a.node - b.node);
  });
  expect(skipping).toEqual(whole);
});

test('random networks and faults give each node the same results node by node as in order of time', () => {
  const agrees = ({ seed, picks, closed, variant, plans }) => {
    const links = picks.map((pick, index) => [pick % (index + 1), index + 1]);
    const hops = links.length;
    if (closed && links.at(-1)[0] !== 0) links.push([0, hops]);
    const faults = plans.map(({ kind, pick, atMs, forMs }) => ({
      ...effects(links[pick % links.length], pick % (hops + 1))[kind],
      at: `${atMs}ms`,
      for: `${forMs + 1}ms`,
    }));
    const [byNode, byTime] = bothWays({ seed, hops, topology: links, roles: 'configured', faults, ...variant }, 14);
    expect(flowsOneWay(byNode.network)).toBe(true);
    for (let node = 0; node <= hops; node++) {
      expect(byNode.samples({ node })).toEqual(byTime.samples({ node }));
      expect(byNode.changes({ node })).toEqual(byTime.changes({ node }));
    }
  };
  fc.assert(fc.property(randomNetwork, agrees), { seed: 60802, numRuns: 200, endOnFailure: true });
});
