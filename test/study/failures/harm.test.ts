import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { harmOf } from '../../../src/study/failures/harm.ts';

const AT_NS = 20e9;
const networkOf = (links, keys = {}) => compile(loadScenario({ topology: links.map((link) => ({ link })), ...keys }));
const cut = (...link) => ({ type: 'cut', link });
const stop = (node) => ({ type: 'stop', node });

/** A random tree with some more links, so it has both loops and spurs. Nodes 0 and 1 are always joined. */
const meshes = fc
  .tuple(fc.array(fc.nat(), { minLength: 2, maxLength: 10 }), fc.array(fc.tuple(fc.nat(), fc.nat()), { maxLength: 5 }))
  .map(([parents, more]) => {
    const size = parents.length + 1;
    const pairs = [...parents.map((n, i) => [n % (i + 1), i + 1]), ...more.map((ends) => ends.map((n) => n % size))];
    const links = pairs.filter(([a, b]) => a !== b).map((ends) => ends.toSorted((a, b) => a - b));
    return { ids: [...Array(size).keys()], links: [...new Map(links.map((link) => [`${link}`, link])).values()] };
  });

/** Warshall's closure of the links that a failure leaves. */
function closure({ ids, links }, failure) {
  const joined = ids.map((a) => ids.map((b) => a === b));
  for (const [a, b] of links) {
    if (`${failure.link}` !== `${[a, b]}` && failure.node !== a && failure.node !== b)
      joined[a][b] = joined[b][a] = true;
  }
  for (const via of ids) for (const a of ids) for (const b of ids) joined[a][b] ||= joined[a][via] && joined[via][b];
  return joined;
}

const DESIGNS = {
  'one grandmaster': { keys: { roles: 'configured' }, grandmasters: () => [0] },
  'hot standby': {
    keys: { hotStandby: true, domains: [{ grandmaster: 0 }, { grandmaster: 1 }] },
    grandmasters: () => [0, 1],
  },
  'an election among equals': { keys: { roles: 'elected' }, grandmasters: (ids) => ids.slice(0, 1) },
  'an election between two': {
    keys: { roles: 'elected', priority1: 255, nodes: { 0: { priority1: 1 }, 2: { priority1: 2 } } },
    grandmasters: () => [0, 2],
  },
};

test.each(Object.keys(DESIGNS))('with %s, the isolated nodes are those that a search of the graph finds', (name) => {
  const { keys, grandmasters } = DESIGNS[name];
  let isolating = 0;
  const property = fc.property(meshes, (mesh) => {
    const network = networkOf(mesh.links, keys);
    for (const failure of [...mesh.links.map((link) => cut(...link)), ...mesh.ids.map(stop)]) {
      const joined = closure(mesh, failure);
      const running = mesh.ids.filter((id) => id !== failure.node);
      const among = (ids) => grandmasters(ids).filter((id) => ids.includes(id));
      const serving = among(running.filter((a) => running.some((b) => a !== b && joined[a][b])));
      const sources = serving.length > 0 ? serving : among(running);
      const expected = running.filter((id) => !sources.some((source) => joined[source][id]));
      expect(harmOf(network, failure, AT_NS).isolated).toEqual(expected);
      if (expected.length > 0) isolating++;
    }
  });
  fc.assert(property, { seed: 26, numRuns: 30 });
  expect(isolating).toBeGreaterThan(100);
});

const RING = [0, 1, 2, 3, 4].map((id) => [id, (id + 1) % 5]);
const LINE = [0, 1, 2].map((id) => [id, id + 1]);

test('a node that is cabled, but off the configured tree, is stranded and not isolated', () => {
  expect(harmOf(networkOf(RING, { roles: 'configured' }), cut(0, 1), AT_NS)).toMatchObject({
    isolated: [],
    stranded: [1, 2],
  });
  expect(harmOf(networkOf(RING), cut(0, 1), AT_NS)).toMatchObject({ isolated: [], stranded: [] });
});

test('a standby that is parted from a running primary strands its side, unless both have a time source', () => {
  const keys = { hotStandby: true, domains: [{ grandmaster: 0 }, { grandmaster: 3 }] };
  const strandedBy = (failure, more) => harmOf(networkOf(LINE, { ...keys, ...more }), failure, AT_NS).stranded;
  expect(strandedBy(cut(1, 2))).toEqual([2, 3]);
  expect(strandedBy(cut(1, 2), { nodes: { 3: { timeSource: {} } } })).toEqual([2, 3]);
  expect(strandedBy(cut(1, 2), { timeSource: {} })).toEqual([]);
  expect(strandedBy(stop(0))).toEqual([]);
  expect(strandedBy(cut(0, 1))).toEqual([]);
});

test.each([{ hotStandby: true }, { roles: 'elected' }])('true time is lost with the last time source: %j', (keys) => {
  const strandedWith = (nodes) => harmOf(networkOf(RING, { ...keys, nodes }), stop(0), AT_NS, true).stranded;
  expect(strandedWith({ 0: { timeSource: {} } })).toEqual([1, 2, 3, 4]);
  expect(strandedWith({ 0: { timeSource: {} }, 1: { timeSource: {} } })).toEqual([]);
});

test('without hot standby, a node needs every domain', () => {
  const network = networkOf(LINE, { domains: [{ grandmaster: 0 }, { grandmaster: 3 }] });
  expect(harmOf(network, stop(3), AT_NS)).toMatchObject({ isolated: [], stranded: [0, 1, 2] });
});

test("a failure comes on top of the scenario's own cuts, whose harm it does not excuse", () => {
  const own = (link, more) => ({ faults: [{ type: 'cut', link, at: '5s', ...more }] });
  expect(harmOf(networkOf(RING, own([0, 4])), cut(2, 3), AT_NS).isolated).toEqual([3, 4]);
  expect(harmOf(networkOf(RING, own([0, 4], { for: '1s' })), cut(2, 3), AT_NS).isolated).toEqual([]);
  expect(harmOf(networkOf(LINE, own([2, 3])), cut(1, 2), AT_NS)).toMatchObject({ isolated: [2], stranded: [3] });
});

test.each([{ hotStandby: true }, { roles: 'elected' }])(
  'with %o, a source that is lost for good gives no true time',
  (keys) => {
    const strandedWith = (loss) => {
      const faults = [{ type: 'source-loss', node: 1, at: '11s', clockClass: 7, ...loss }];
      const nodes = { '0-1': { timeSource: {}, clockClass: 6 } };
      const network = compile(loadScenario({ topology: 'ring', hops: 3, nodes, faults, ...keys }));
      return harmOf(network, stop(0), AT_NS, true).stranded;
    };
    expect([strandedWith({ for: '5s' }), strandedWith({})]).toEqual([[], [1, 2, 3]]);
  },
);

test.each([
  [[], []],
  [[{ node: 0, at: '11s' }], [2, 3]],
  [[{ node: 1, at: '11s', for: '1000s' }], [2, 3]],
  [[{ node: 1, at: '500s' }], []],
])('with two sources on hot standby and the losses %j, a cut strands %j on the secondary', (losses, stranded) => {
  const faults = losses.map((loss) => ({ type: 'source-loss', ...loss }));
  const keys = { topology: 'ring', hops: 3, hotStandby: true, duration: '80s', nodes: { '0-1': { timeSource: {} } } };
  expect(harmOf(compile(loadScenario({ ...keys, faults })), cut(3, 0), AT_NS).stranded).toEqual(stranded);
});
