import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { refusalOf, saved, utf16be, utf16le } from '../support.ts';

const clean = 'hops: 4\nsyncInterval: 125ms\nlinkDelay: 5us\nnodes:\n  2: { residence: 12ms }\n';
const micro = clean.replace('5us', '5µs');
const load = (content) => loadScenario(saved({ 'plant.yaml': content }));

test.each(
  Object.entries({
    'a byte-order mark': `\ufeff${clean}`,
    CRLF: clean.replaceAll('\n', '\r\n'),
    CR: clean.replaceAll('\n', '\r'),
    'UTF-16LE': utf16le(`\ufeff${micro}`),
    'UTF-16BE': utf16be(`\ufeff${micro}`),
    'UTF-16 with no mark': utf16le(micro),
    'Windows-1252': Buffer.from(`# Größe\n${micro}`, 'latin1'),
    'spaces before units': clean.replace('125ms', '125 ms').replace('5us', '0.005 ms'),
    'no-break spaces': clean.replaceAll('  ', '\u00a0\u00a0').replace('hops: ', 'hops:\u00a0'),
    'a blank list': `${clean}faults:\n#  - { at: 1s, type: stop, node: 1 }\n`,
    JSON: '{\n\t"$schema": "x", "hops": 4, "syncInterval": "125ms", "linkDelay": "5us",\n\t"nodes": {"2": {"residence": "12ms"}}\n}',
  }),
)('a file with %s resolves to the same bytes as a clean one', (_, content) => {
  expect(JSON.stringify(load(content))).toBe(JSON.stringify(load(clean)));
});

test('an anchor may serve every node of a long chain', () => {
  const lines = Array.from({ length: 150 }, (_, i) => `  ${i + 1}: *slow\n`).join('');
  expect(load(`hops: 150\nnodes:\n  0: &slow { residence: 9ms }\n${lines}`).nodes[150]).toEqual({ residence: '9ms' });
});

test('an alias means the latest anchor of its name, and a merge takes its keys', () => {
  const { nodes } = load(`hops: 5
nodes:
  1: &slow { residence: &time 9ms }
  2: { residence: &time 8ms }
  3: { <<: *slow, name: third }
  4: { residence: *time }
  5: { <<: *slow, residence: 7ms }`);
  expect([3, 4, 5].map((node) => nodes[node].residence)).toEqual(['9ms', '8ms', '7ms']);
});

const LINES = 20_000;
const numbered = (line) => Array.from({ length: LINES }, (_, i) => `${line(i)}\n`).join('');

function cpuToRefuse(content, reason) {
  const before = process.cpuUsage();
  expect(refusalOf(() => load(content))).toMatch(reason);
  return process.cpuUsage(before).user;
}

// The list is the yardstick, so that the machine's speed does not matter.
test.each([
  ['unknown keys', numbered((i) => `key${i}: 1`), /key0: unknown key/],
  ['anchors and aliases', numbered((i) => `key${i}: [&a${i} 1, *a${i}]`), /key0: unknown key/],
  ['aliases within an anchor', `a: &a 1\nb: &b\n${numbered(() => '- *a')}c: *b`, /a: unknown key/],
  ['ordered keys', `a: !!omap\n${numbered((i) => `- key${i}: 1`)}`, /line 1: .*omap/],
])('a file of many %s is refused about as quickly as a list of its length', (_, content, reason) => {
  const list = cpuToRefuse(`a:\n${numbered((i) => `- key${i}: [1, 1]`)}`, /a: unknown key/);
  expect(cpuToRefuse(content, reason)).toBeLessThan(3 * list);
});

const bomb = (level) =>
  [
    'a0: &a0 { x: 1 }',
    ...Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} ${level(Array(9).fill(`*a${i}`))}`),
  ].join('\n');

test.each([
  ['an alias bomb', bomb((aliases) => `[${aliases}]`), /alias/],
  ['a bomb of merge keys', bomb((aliases) => `{ <<: [${aliases}] }`), /alias/],
  ['an alias of itself', 'nodes: &a { 1: *a }', /nested more deeply|alias/],
  ['deep nesting', `faults: ${'['.repeat(20_000)}${']'.repeat(20_000)}`, /not valid YAML|nested more deeply/],
  ['a huge file', '# padding\n'.repeat(500_000), /limit of 4 MB/],
  ['a repeated key', 'hops: 3\nhops: 4\n', /line 2: .*unique/],
  ['a repeated key in braces', 'hops: 3\nnodes: { 1: {}, "1": {} }\n', /line 2: .*unique/],
  ['an alias with no anchor', 'hops: *many', /Unresolved alias.*many/],
  ['a forgotten value', 'hops: 3\nresidence:\n', /line 2: residence has no value/],
  ['tabs', 'nodes:\n\t1: {}\n', /line 2: .*Tabs/],
  ['two documents', 'hops: 3\n---\nhops: 4\n', /line 2: expected one scenario/],
  ['a name in a code page', Buffer.from('hops: 3\nname: café\n', 'latin1'), /line 2: .*Save the file as UTF-8/],
  ['binary data', Buffer.from([0x50, 0x4b, 3, 4, 0, 0, 9, 9]), /binary/],
  ['nothing', '', /but got nothing/],
  ['a prototype', '{"__proto__": {"hops": 3}}', /__proto__: unknown key/],
  ['a newer format', 'formatVersion: 2\nwarp: 9\n', /formatVersion is 2, but this ptpemu reads up to 1/],
  ['a newer summary', '{"formatVersion": 2, "scenario": {}}', /formatVersion is 2/],
])('%s is refused', (_, content, reason) => expect(refusalOf(() => load(content))).toMatch(reason));

describe('extends', () => {
  test('finds a file beside the one that names it, and inherits all but name and description', () => {
    const path = saved({
      'top.yaml': 'extends: lab/middle.yaml\nseed: 5\n',
      'lab/middle.yaml': 'extends: base.yaml\nhops: 3\n',
      'lab/base.yaml': 'extends: garner2020-case2\nname: base\nhops: 9\nlinkDelay: 1us\n',
    });
    const scenario = loadScenario(path);
    expect(scenario).toMatchObject({ name: 'top', seed: 5, hops: 3, linkDelay: '1us', residence: '4ms' });
    expect(scenario.description).toBeUndefined();
  });

  test('refuses a cycle, and shows it', () => {
    const path = saved({ 'a.yaml': 'extends: b.yaml\n', 'b.yaml': 'extends: ./a.yaml\n' });
    expect(refusalOf(() => loadScenario(path))).toMatch(/cycle: .*a\.yaml -> .*b\.yaml -> .*a\.yaml$/);
  });

  test('suggests the nearest preset', () => {
    expect(refusalOf(() => load('extends: iec6082\n'))).toMatch(/extends: .*"iec6082". Did you mean iec60802\?/);
  });
});

test("a run's summary, or its folder, stands for the scenario in it", () => {
  const scenario = loadScenario('ring-cut', { seed: 7, duration: '5s', settle: '10s' });
  const path = saved({
    'summary.json': JSON.stringify({ formatVersion: 1, scenario, seed: 7, hops: [] }) + ' '.repeat(5e6),
  });
  expect(loadScenario(path)).toEqual(scenario);
  expect(loadScenario(dirname(path))).toEqual(scenario);
});
