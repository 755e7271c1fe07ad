import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scenarioWarnings } from '../../../src/scenario/advice/warnings.ts';
import { compile } from '../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { numberList } from '../../../src/support/text.ts';

/** A random tree, with further links and in any order, and two different grandmasters anywhere in it. */
const meshes = fc
  .tuple(fc.array(fc.nat(), { minLength: 1, maxLength: 14, size: 'max' }), fc.array(fc.tuple(fc.nat(), fc.nat())))
  .chain(([parents, chords]) => {
    const count = parents.length + 1;
    const all = [
      ...parents.map((parent, i) => [parent % (i + 1), i + 1]),
      ...chords.map((c) => c.map((n) => n % count)),
    ];
    const links = [...new Map(all.filter(([a, b]) => a !== b).map((l) => [String(l.toSorted()), l])).values()];
    return fc.record({
      links: fc.shuffledSubarray(links, { minLength: links.length }),
      roots: fc.shuffledSubarray([...Array(count).keys()], { minLength: 2, maxLength: 2 }),
    });
  });

/** Spreads from `roots` along the arrows that `failure` leaves, until nothing changes. */
function flooded(roots, arrows, failure) {
  const reached = new Set(roots.filter((root) => root !== failure));
  const open = arrows.filter(([a, b]) => b !== failure && String([a, b].sort()) !== failure);
  for (const _ of open) for (const [a, b] of open) if (reached.has(a)) reached.add(b);
  return reached;
}

const arrowsOf = ({ nodes }, domain) =>
  nodes.flatMap(({ id, ports, instances }) =>
    ports.flatMap(({ peerNode }, at) => (instances[domain].roles[at] === 'receiver' ? [[peerNode, id]] : [])),
  );

/** For each single failure, the nodes that it leaves with no cable to a grandmaster, and those with one but no domain. */
function bruteForce(network) {
  const roots = network.domains.map(({ grandmaster }) => grandmaster);
  const ids = network.nodes.map(({ id }) => id);
  const cables = network.links.flatMap(({ nodes }) => [nodes, nodes.toReversed()]);
  return [...ids, ...network.links.map(({ nodes }) => String(nodes.toSorted()))].map((failure) => {
    const cabled = flooded(roots, cables, failure);
    const served = roots.flatMap((root, domain) => [...flooded([root], arrowsOf(network, domain), failure)]);
    const { ports, instances } = network.nodes[roots[1]];
    const fallback = ports[instances[0].fallbackPort]?.peerNode;
    const feeds = [...arrowsOf(network, 0), ...(fallback === undefined ? [] : [[fallback, roots[1]]])];
    return {
      partsStandby: !roots.includes(failure) && !flooded([roots[0]], feeds, failure).has(roots[1]),
      isolated: ids.filter((id) => id !== failure && !cabled.has(id)),
      stranded: [...cabled].filter((id) => !served.includes(id)),
    };
  });
}

const sorted = (ids) => [...new Set(ids)].sort((a, b) => a - b);

test('no single failure takes both domains from a node that is still cabled, and the warning lists the rest', () => {
  const kinds = new Set();
  const property = fc.property(meshes, ({ links, roots }) => {
    const domains = roots.map((grandmaster) => ({ grandmaster }));
    const scenario = loadScenario({ topology: links, hotStandby: true, domains });
    const network = compile(scenario);
    for (const [domain, root] of roots.entries()) {
      expect(arrowsOf(network, domain)).toHaveLength(network.nodes.length - 1);
      expect(flooded([root], arrowsOf(network, domain)).size).toBe(network.nodes.length);
    }
    const cases = bruteForce(network);
    expect(cases.flatMap(({ stranded }) => stranded)).toEqual([]);
    const onSpurs = sorted(cases.flatMap(({ isolated }) => isolated));
    const expected = expect.stringContaining(`not redundant for ${numberList('node', onSpurs)}:`);
    const warned = (words) => scenarioWarnings(scenario).filter((warning) => warning.includes(words));
    expect(warned('not redundant')).toEqual(onSpurs.length > 0 ? [expected] : []);
    const canPart = network.nodes.length > 2 && cases.some(({ partsStandby }) => partsStandby);
    expect(warned('part the standby')).toHaveLength(Number(canPart));

    // Any `blocked` leaves the trees to the shortest paths, which do strand nodes.
    const shortest = loadScenario({ ...scenario, domains: domains.map((domain) => ({ ...domain, blocked: [] })) });
    const stranded = sorted(bruteForce(compile(shortest)).flatMap((each) => each.stranded));
    const told = scenarioWarnings(shortest).filter((warning) => warning.includes('blocks'));
    const named = expect.stringContaining(`both domains from ${numberList('node', stranded)} while`);
    expect(told).toEqual(stranded.length > 0 ? [named] : []);
    kinds.add(`${onSpurs.length > 0} ${stranded.length > 0}`);
  });
  fc.assert(property, { seed: 7811, numRuns: 150 });
  expect(kinds.size).toBe(4);
});

test('on a ring, each grandmaster feeds the other directly, and the rest the long way round', () => {
  const network = compile(loadScenario({ topology: 'ring', hops: 4, hotStandby: true }));
  expect([0, 1].map((domain) => arrowsOf(network, domain).map((arrow) => arrow.join('>')))).toEqual([
    ['0>1', '3>2', '4>3', '0>4'],
    ['1>0', '1>2', '2>3', '3>4'],
  ]);
});

test('the paths in a grid stay near the shortest, as every hop adds error', () => {
  const topology = [...Array(100).keys()].flatMap((id) => [
    ...(id % 10 < 9 ? [[id, id + 1]] : []),
    ...(id < 90 ? [[id, id + 10]] : []),
  ]);
  const network = compile(loadScenario({ topology, hotStandby: true }));
  for (const domain of [0, 1]) {
    const parents = new Map(arrowsOf(network, domain).map(([from, to]) => [to, from]));
    const hopsTo = (id) => (parents.has(id) ? 1 + hopsTo(parents.get(id)) : 0);
    // The far corner is 18 hops away. A numbering by depth-first search winds through most of the grid.
    expect(Math.max(...network.nodes.map(({ id }) => hopsTo(id)))).toBeLessThanOrEqual(2 * 18);
  }
});

test('a spur on a grandmaster is not taken for the standby, but is served and named', () => {
  const topology = [['gm-1', 'panel'], { ring: ['gm-1..2', 'sw'] }];
  expect(scenarioWarnings(loadScenario({ topology, hotStandby: true }))).toEqual([
    expect.stringContaining('not redundant for node panel:'),
  ]);
});
