import { expect, test } from 'vitest';
import { describeHop } from '../../../src/results/limits/verdict.ts';
import { numberList } from '../../../src/support/text.ts';
import { named } from '../../../src/views/report/names.ts';

const NODES = ['plc', 'drive-1', 'drive-2', '3', 'node 0', '$&'].map((name) => ({ name }));

test.each([
  [`is 5 ns, at ${describeHop({ hop: 2, node: 2 })}`, 'is 5 ns, at drive-2 (hop 2)'],
  [`is 5 ns, at ${describeHop({ hop: 1, node: 2 })}`, 'is 5 ns, at drive-2 (hop 1)'],
  [`is 5 ns, at ${describeHop({ hop: 1, node: 3 })}`, 'is 5 ns, at hop 1 (node 3)'],
  ['missed, first at hop 2', 'missed, first at hop 2'],
  [`${numberList('node', [0, 1, 2, 5])} from 10 s`, 'nodes plc, drive-1..2, $& from 10 s'],
  ['with node 4 ahead of node 3', 'with node 0 ahead of node 3'],
  ['between nodes 0 and 2 added', 'between plc and drive-2 added'],
  ['cut link 0-3 for 5s', 'cut link plc – 3 for 5s'],
])('"%s" reads "%s"', (text, expected) => {
  expect(named(text, NODES)).toBe(expected);
  expect(named(text, undefined)).toBe(text);
});
