import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_ROW_BYTES, writeRow } from '../../../src/results/files/sample-row.ts';
import { HOLDOVER, sampleAt } from '../support.ts';

function rowOf(changes) {
  const bytes = Buffer.alloc(MAX_ROW_BYTES);
  return bytes.toString('latin1', 0, writeRow(bytes, 0, sampleAt(7, 1.5, changes), 1e9));
}

test('a Sync, and an interval of holdover', () => {
  const values = { teNs: -12.3456, filteredTeNs: 0.9996, clockErrorNs: 5e9, offsetNs: -0.0001, rateRatioPpm: -1.5 };
  expect(rowOf({ ...values, sequenceId: 65535, targetErrorNs: 2, targetInSync: true })).toBe(
    '7,7,65535,1.500000000,-12.346,1.000,5000000000.000,0.000,1,0,500.000,-1.500000,1,2.000,1,0.000,1\n',
  );
  expect(rowOf({ ...HOLDOVER, clockErrorNs: 80 })).toBe('7,7,,1.500000000,,0.000,80.000,,0,0,,,,,,0.000,1\n');
});

test('time_s is exact to the nanosecond up to 100 days', () => {
  const lastNs = 100n * 86_400n * 10n ** 9n;
  const exact = (ns) => `${ns / 10n ** 9n}.${`${ns % 10n ** 9n}`.padStart(9, '0')}`;
  const check = (ns) => rowOf({ timeNs: Number(ns) }).split(',')[3] === exact(ns);
  fc.assert(fc.property(fc.bigInt(0n, lastNs), check), { seed: 1, numRuns: 2000, examples: [[lastNs - 1n]] });
});

test('any double reads back to half a picosecond, or is empty if it is not finite', () => {
  const anySize = fc.oneof(
    fc.double(),
    fc.integer().map((n) => n / 7),
    fc.integer().map((n) => n * 1.3),
  );
  const check = (ns) => {
    const row = rowOf({ teNs: ns, filteredTeNs: ns, clockErrorNs: ns, offsetNs: ns, rateRatioPpm: ns });
    const cell = row.split(',')[4];
    expect(row).toMatch(/^[-+.,e\d]*\n$/);
    if (Number.isFinite(ns)) expect(Math.abs(Number.parseFloat(cell) - ns)).toBeLessThan(0.000502);
    else expect(cell).toBe('');
  };
  fc.assert(fc.property(anySize, check), { seed: 1, numRuns: 2000, examples: [[Infinity], [Number.NaN], [-0]] });
});
