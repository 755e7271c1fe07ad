// Whatever a release read rightly is still read, with the same numbers.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { analyzeInput } from '../../src/analyze/analyze.ts';
import { readTrace } from '../../src/scenario/trace/read.ts';
import { fileOf } from '../analyze/support.ts';

const CORPUS = parse(readFileSync(new URL('corpus.yaml', import.meta.url), 'utf8'));

/** The corpus keeps nine digits, and the deviation of equal readings is only rounding noise. */
function near(expected) {
  if (Array.isArray(expected)) return expected.map(near);
  if (typeof expected !== 'number') return expected;
  return expect.closeTo(expected, -Math.log10(2e-8 * Math.abs(expected) + 1e-8));
}

test.each(CORPUS)('entry %#, $name', async ({ as, keys = {}, file, text, base64, ...expected }) => {
  const path = fileOf(text ?? Buffer.from(base64, 'base64'), file);
  if (as !== 'analyze') {
    const { timesS, values } = readTrace(path, { type: as, ...keys });
    expect([timesS, values]).toEqual(near([expected.timesS, expected.values]));
    return;
  }
  const { series, figures } = await analyzeInput(path, keys);
  expect([
    series.map(({ name, statistics: s }) => [name, s.samples, s.intervalS, s.meanNs, s.sdNs, s.minNs, s.maxNs]),
    figures.map(({ name, count, mean }) => [name, count, mean ?? null]),
  ]).toEqual(near([expected.series, expected.figures ?? []]));
});
