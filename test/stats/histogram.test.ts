import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Histogram } from '../../src/stats/histogram.ts';

function histogramOf(values, maxBins) {
  const histogram = new Histogram(maxBins);
  for (const value of values) histogram.add(value);
  return histogram;
}

const anyValues = fc.array(
  fc.integer({ min: -1e6, max: 1e6 }).map((n) => n / 10),
  { maxLength: 50 },
);

test('takes the narrowest bins that fit, and leaves out what is not finite', () => {
  const histogram = histogramOf([-3, 0, 1.9, 2, 2, Number.NaN, Infinity], 4);
  expect(histogram.toJSON()).toEqual({ start: -4, width: 2, counts: [1, 0, 2, 2] });
});

test('each bin counts exactly the values between its edges', () => {
  const property = fc.property(anyValues, (values) => {
    const { start, width, counts } = histogramOf(values, 16).toJSON();
    const inBin = (i) => values.filter((value) => value >= start + i * width && value < start + (i + 1) * width);
    expect(counts).toEqual(counts.map((_, i) => inBin(i).length));
    expect(counts.reduce((sum, count) => sum + count, 0)).toBe(values.length);
    expect(counts.length).toBeLessThanOrEqual(16);
  });
  fc.assert(property, { seed: 1 });
});

test('merging gives what adding everything would, in any order', () => {
  const property = fc.property(anyValues, anyValues, (first, second) => {
    const merged = histogramOf(second, 16);
    merged.merge(histogramOf(first, 16).toJSON());
    expect(merged.toJSON()).toEqual(histogramOf([...first, ...second], 16).toJSON());
  });
  fc.assert(property, { seed: 1 });
});

test('a diverging run stays within the bins', () => {
  expect(histogramOf([1e300], 8).toJSON().counts).toEqual([1]);
  expect(histogramOf([1, -1e300, 1e300], 2).toJSON().counts).toEqual([1, 2]);
  expect(() => new Histogram(1)).toThrow('at least 2 bins');
});
