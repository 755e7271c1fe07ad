import { expect, test } from 'vitest';
import { traceOf } from '../../../../src/views/page/plots/traces.ts';

const sync = (timeS, dteNs) => [timeS, dteNs + 100, dteNs, 0, 7, 3, 1];
const holdover = (timeS, clockErrorNs) => [timeS, null, null, null, clockErrorNs, null, 0];
const valuesOf = (points) => points.map(([, y]) => y);

test('holdover moves the line from dTE to clock error', () => {
  const trace = traceOf([sync(1, 5), holdover(2, -40), holdover(3, -90), sync(4, 6)], 'dTE');
  expect([valuesOf(trace.synced), valuesOf(trace.holdover)]).toEqual([
    [5, null, 6],
    [-40, -90, null],
  ]);
});

test('no line is drawn across even one lost Sync', () => {
  const rows = [1, 2, 3, 5, 6].map((timeS) => sync(timeS, timeS));
  expect(valuesOf(traceOf(rows, 'TE').synced)).toEqual([101, 102, 103, null, 105, 106]);
});
