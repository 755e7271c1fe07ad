import { expect, test } from 'vitest';
import { notableHops } from '../../../src/results/text/describe.ts';

/** Two nodes at each of eight hops. The first has the larger TE. */
const ring = (clockErrorOf) =>
  Array.from({ length: 16 }, (_, node) => ({
    hop: 1 + (node >> 1),
    node,
    maxAbsNs: 40 - (node % 2),
    clockErrorMaxAbsNs: clockErrorOf(node),
  }));

test('each hop shows its worst TE, and a clock that is far worse than those is shown too', () => {
  const nodesOf = (worstNs) => notableHops(ring((node) => (node === 9 ? worstNs : 50))).map(({ node }) => node);
  expect(nodesOf(80)).toEqual([0, 2, 4, 6, 8, 10, 12, 14]);
  expect(nodesOf(87_000)).toEqual([0, 2, 4, 6, 8, 9, 10, 12, 14]);
});
