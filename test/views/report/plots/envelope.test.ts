import { expect, test } from 'vitest';
import { Envelope, thinningCaption } from '../../../../src/views/report/plots/envelope.ts';

function envelopeOf(toS, timesS, valueAt = (timeS) => timeS) {
  const envelope = new Envelope(0, toS);
  for (const timeS of timesS) envelope.add(timeS, valueAt(timeS));
  return envelope;
}
const range = (length) => Array.from({ length }, (_, i) => i);
const gapsOf = (points) => points.filter(([, y]) => y === null).map(([x]) => x);

test('a million samples thin to a few thousand, with single peaks kept at their times, and it says so', () => {
  const envelope = envelopeOf(1e6, range(1e6), (s) => (s === 123_456 ? 90 : s === 123_457 ? -70 : Math.sin(s)));
  const points = envelope.line(1.5);
  expect(points.length).toBeLessThanOrEqual(8192);
  expect(points.filter(([, y]) => Math.abs(y) > 1)).toEqual([
    [123_456, 90],
    [123_457, -70],
  ]);
  expect(thinningCaption([envelope])).toMatch(/of each 240 s/);
});

test('a short record is kept whole, even where its values are equal', () => {
  const envelope = envelopeOf(8000, range(8000), () => 7);
  expect(envelope.line(1.5)).toEqual(range(8000).map((s) => [s, 7]));
  expect(thinningCaption([envelope])).toBeUndefined();
});

test.each([100, 1e5])('one missing sample of %i breaks the line', (count) => {
  const envelope = envelopeOf(count, range(count), (s) => (s === 40 ? Number.NaN : s));
  expect(gapsOf(envelope.line(1.5))).toEqual([40]);
});

test('a band covers nodes that are sampled in turn, and breaks where none has a sample', () => {
  const timesS = range(200).flatMap((i) => (i >= 80 && i < 120 ? [] : i / 2));
  const band = envelopeOf(100, timesS, (s) => (s % 1 ? -3 : 5)).band(1.5);
  expect(gapsOf(band)).toEqual([49.75]);
  expect(new Set(band.filter(([, y]) => y !== null).map(([, ...ends]) => `${ends}`))).toEqual(new Set(['-3,5']));
});
