import { expect, test } from 'vitest';
import { scenarioWarnings } from '../../src/scenario/advice/warnings.ts';
import { compile } from '../../src/scenario/compile/compile.ts';
import { parseFault } from '../../src/scenario/compile/faults.ts';
import { asWritten } from '../../src/scenario/load/as-written.ts';
import { loadScenario, withKeys } from '../../src/scenario/load/load.ts';
import { linkIn, nodesIn, spelledOut } from '../../src/scenario/names.ts';
import { nodeList } from '../../src/support/text.ts';

const fixture = (name) => new URL(`fixtures/${name}.yaml`, import.meta.url).pathname;
const plant = (...set) => loadScenario(fixture('by-name'), { set });
const named = (...names) => names.map((name) => ({ name }));

test('by-name.yaml is the network of by-number.yaml, in another order', () => {
  const described = ({ nodes, links }) => ({
    nodes: Object.fromEntries(
      nodes.map(({ name, oscillator, residenceNs, timestampGranularityNs }) => [
        name,
        { oscillator, residenceNs, timestampGranularityNs },
      ]),
    ),
    links: Object.fromEntries(links.map((link) => [link.nodes.map((id) => nodes[id].name).sort(), link.delayNs])),
  });
  const network = compile(plant());
  expect(described(network)).toEqual(described(compile(loadScenario(fixture('by-number')))));
  expect(network.nodes.slice(0, 7).map(({ name }) => name)).toEqual(
    'plc-1 plc-2 spine-1 spine-2 spine-3 spine-4 sw-a1'.split(' '),
  );
  expect(network.comparedNodes).toEqual(Array.from({ length: 24 }, (_, i) => 18 + i));
});

test('a resolved plant loads as itself, and its written form keeps the names', () => {
  const scenario = plant('faults=[{at: 1s, type: cut, link: [sw-a1, spine-1]}, {at: 2s, type: stop, node: plc-2}]');
  expect(scenario.faults).toMatchObject([{ link: [6, 2] }, { node: 1 }]);
  expect(loadScenario(scenario)).toStrictEqual(scenario);
  expect(asWritten(scenario).comparedNodes).toEqual(['drive-*']);
  expect(loadScenario(asWritten(scenario))).toStrictEqual(scenario);
  expect(loadScenario(scenario, { set: ['faults.1.node=sw-b2'] }).faults[1].node).toBe(13);
});

test('domains and external ports take names, as does a chain that names its nodes under their numbers', () => {
  const scenario = loadScenario({
    hops: 3,
    topology: 'ring',
    nodes: { 2: { name: 'robot' }, robot: { residence: '7ms' } },
    domains: [{}, { grandmaster: 'robot', blocked: [['robot', 'last']] }],
    externalPorts: [{ interface: 'eth9', node: 'robot' }],
  });
  expect(scenario).toMatchObject({
    domains: [{}, { grandmaster: 2, blocked: [[2, 'last']] }],
    externalPorts: [{ node: 2 }],
  });
  expect(compile(scenario).nodes[2]).toMatchObject({ name: 'robot', residenceNs: { value: 7e6 } });
});

test('the narrowest entry wins, and takes the rest of a mapping from the wider ones', () => {
  const { nodes } = compile(
    plant(
      'nodes.sw-a2.servo.stepThreshold=3ms',
      'nodes.sw-a1..3.servo.stepThreshold=2ms',
      'nodes.sw-*.servo={type: ticks, stepThreshold: 1ms}',
    ),
  );
  expect(nodes.slice(6, 10).map(({ protocol: { servo } }) => `${servo.type} ${servo.stepThresholdNs / 1e6}`)).toEqual([
    'ticks 2',
    'ticks 3',
    'ticks 2',
    'ticks 1',
  ]);
});

test.each([
  ['sw-9..11', 'sw-9 sw-10 sw-11'],
  ['sw-3..1', 'sw-3 sw-2 sw-1'],
  ['sw-09..10', 'sw-09 sw-10'],
  ['sw-a1..sw-a2', 'sw-a1 sw-a2'],
  ['drive-a3-1..2', 'drive-a3-1 drive-a3-2'],
  ['cell-1..2-plc', 'cell-1-plc cell-2-plc'],
  ['10.0.0.1..2', '10.0.0.1 10.0.0.2'],
  ['駆動1..2', '駆動1 駆動2'],
])('%s is %s', (range, names) => expect(spelledOut(range, 'key').join(' ')).toBe(names));

test('a list of nodes is written in ranges that read back as those nodes', () => {
  const nodes = named('plc', 'sw-9', 'sw-10', 'sw-12', 'io-08', 'io-09', 'io-10', 'a<b>');
  const text = nodeList([...nodes.keys()], nodes);
  expect(text).toBe('nodes plc, sw-9..10, sw-12, io-08..10, a<b>');
  const items = text.slice('nodes '.length).split(', ');
  expect(items.flatMap((item) => nodesIn(item, nodes, 'key'))).toEqual([...nodes.keys()]);
});

test('only * is special in a pattern, which must match the whole name', () => {
  const nodes = named('a.b', 'axb', 'ab', 'aba', 'é');
  const found = ['a.*', 'a*b', '*b*a', 'ab*ba*', 'e\u0301'].map((pattern) => {
    try {
      return nodesIn(pattern, nodes, 'key');
    } catch {
      return 'none';
    }
  });
  expect(found).toEqual([[0], [0, 1, 2], [3], 'none', [4]]);
});

test('a length is 5 ns a metre, on every cable of a line', () => {
  const topology = [
    { line: ['0..2'], length: '1.5km' },
    { link: [2, 3], length: '100ft' },
  ];
  const delays = compile(loadScenario({ topology })).links.map(({ delayNs }) => delayNs.value);
  expect(delays).toEqual([7500, 7500, expect.closeTo(152.4, 9)]);
});

test.each([
  ['nodes.drives-*.residence=1ms', /^nodes: "drives-\*" matches no name. Did you mean drive-a3-1\?/],
  ['comparedNodes=[robot*]', /^comparedNodes: "robot\*" matches no name. Did you mean /],
  ['nodes.sw-a1..7.residence=1ms', /^nodes: no node is named "sw-a7". Did you mean sw-a1\?/],
  ['grandmaster=PLC-1', /^grandmaster: no node is named "PLC-1". Did you mean plc-1\?/],
  ['faults=[{at: 1s, type: stop, node: sw-*}]', /^faults.0.node: expected a single node/],
  ['topology.13.line=[sw-aa3, drive-a3-1..6]', /^topology.13: .* "sw-aa3" stands only here. Did you mean sw-a3\?/],
  ['topology.17=[hall, yard]', /^topology: no links lead from "plc-1" to "hall"/],
  ['topology.9.link=[spine-1, SW_A1]', /^topology.9: "SW_A1" would be a second node beside "sw-a1"/],
  ['topology.17=[sw-a1, 0]', /^topology.17: expected a name for every node or for none/],
  ['topology.17=[sw-a1, sw-a6]', /^topology.17: nodes sw-a1 and sw-a6 are already linked/],
  ['topology.17=[sw-a1, sw-b*]', /^topology.17: expected a node's name, or a range/],
  ['topology.17={line: [sw-a1, io-1…3]}', /^topology.17: expected a node's name, or a range/],
  ['topology.17=[sw-a1, io-1..3]', /^topology.17: expected two nodes, .* write line/],
  ['topology.17={ring: [sw-a1, io]}', /^topology.17: expected at least 3 nodes/],
  ['topology.17={line: [sw-a1, io-1..99999]}', /^topology.17: expected a range of at most 5001 nodes/],
  ['topology.0.delay=1us', /^topology.0: expected length or delay, but got both/],
  ['topology.0.length=2', /^topology.0.length: expected a length with a unit/],
  ['topology.0.ring=[a, b, c]', /^topology.0: expected one of link, line and ring/],
  ['nodes.plc-1..2.residence=2ms', /^nodes.plc-1..2.residence: plc-\* sets it too, for the same nodes/],
  ['nodes.0-1.residence=2ms', /^nodes.0-1.residence: plc-\* sets it too/],
  ['nodes.0.name=main', /^nodes.0.name: the nodes have their names from topology/],
])('%s is refused', (setting, expected) => expect(() => plant(setting)).toThrow(expected));

test('a misspelt name is found on either side of the gap that it makes', () => {
  const topology = [['plc', 'switch-1'], ['switch-1', 'rign-1'], { ring: ['ring-1..3'] }];
  expect(() => loadScenario({ topology })).toThrow(/^topology.1: .*"rign-1" stands only here. Did you mean ring-1\?/);
});

test('a live fault takes names, and a link as text', () => {
  const network = compile(plant());
  for (const link of [['spine-1', 'sw-a1'], 'spine-1,sw-a1', 'spine-1-sw-a1', 'spine-1 – sw-a1', '2-sw-a1'])
    expect(parseFault({ type: 'cut', link }, network, 0).link).toEqual([2, 6]);
  expect(parseFault({ type: 'stop', node: 'plc-2' }, network, 0).node).toBe(1);
  expect(() => parseFault({ type: 'cut', link: 'spine-1,sw-a9' }, network, 0)).toThrow(/no node is named "sw-a9"/);
  expect(() => linkIn('a-b-c', named('a', 'b-c', 'a-b', 'c'), 'link')).toThrow(/can be read as two links/);
  expect(() => linkIn('x,y', named('x', 'x', 'y'), 'link')).toThrow(/nodes 0 and 1 are both named "x"/);
});

test('entries that overlap in part are refused where one would undo the rest of the other', () => {
  const overlapping = (servo) => plant('nodes.drive-*.servo.type=linreg', `nodes.*-a3*.servo=${servo}`);
  expect(() => overlapping('{stepThreshold: 1ms}')).toThrow(/^nodes.\*-a3\*.servo: drive-\* sets other parts of servo/);
  const whole = overlapping('{type: linreg, stepThreshold: 1ms}');
  expect(loadScenario(whole)).toStrictEqual(whole);
  expect(compile(whole).nodes[18].protocol.servo).toMatchObject({ type: 'linreg', stepThresholdNs: 1e6 });
});

test('a change that reaches no node is told', () => {
  expect(scenarioWarnings(plant('nodes.*.timestampGranularity=4us'))).toContain(
    'nodes.*.timestampGranularity has no effect: other entries of nodes set it for each of these nodes',
  );
  const notes = [];
  loadScenario(fixture('by-name'), { set: ['nodes.plc-2.oscillator=null'] }, (note) => notes.push(note));
  expect(notes).toEqual([expect.stringMatching(/^nodes.plc-2.oscillator: null has no effect/)]);
});

test("a live run's faults keep to their names when its folder is run with other cables", () => {
  const written = asWritten(withKeys(plant(), { faults: [{ at: '1s', type: 'stop', node: 7 }] }));
  const { nodes, faults } = compile(loadScenario(written, { set: ['topology.7.ring=[sw-a6..1]'] }));
  expect([faults[0].node, nodes[faults[0].node].name]).toEqual([10, 'sw-a2']);
});
