import { expect, test } from 'vitest';
import { traceOf } from '../../src/page/traces.ts';

const sync = (timeS, dteNs, inSync = 1) => [timeS, dteNs + 100, dteNs, 0, 7, 3, inSync];
const holdover = (timeS, clockErrorNs) => [timeS, null, null, null, clockErrorNs, null, 0];

test('holdover moves the line from dTE to clock error, which has its own axis', () => {
  const trace = traceOf([sync(1, 5), holdover(2, -40), holdover(3, -90), sync(4, 6)], 'dTE', 0);
  expect(trace).toMatchObject({
    valuesNs: [5, null, null, 6],
    holdoverNs: [null, -40, -90, null],
    peakNs: 6,
    holdoverPeakNs: 90,
  });
});

test('errors before the first lock are drawn but do not set the axis, and later ones do', () => {
  const rows = [sync(1, 50_000, 0), sync(2, 5), sync(3, -8)];
  expect(traceOf(rows, 'dTE', 0)).toMatchObject({ valuesNs: [50_000, 5, -8], peakNs: 8 });
  expect(traceOf([...rows, sync(4, 2000, 0)], 'dTE', 0).peakNs).toBe(2000);
});

test('no line is drawn across the time that a node was away', () => {
  const trace = traceOf([sync(1, 1), sync(2, 2), sync(3, 3), sync(23, 4)], 'TE', 2);
  expect(trace).toMatchObject({ timesS: [2, 3, 13, 23], valuesNs: [102, 103, null, 104] });
});
