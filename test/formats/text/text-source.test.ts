import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { decode, decodePieces } from '../../../src/formats/text/decode.ts';
import { TextSource } from '../../../src/formats/text/text-source.ts';
import { analyzed } from '../../analyze/support.ts';
import { saved, utf16be, utf16le } from '../../scenario/support.ts';

const latin1 = (text) => Buffer.from(text, 'latin1');
const sourceOf = (bytes) => new TextSource(saved({ 'data.csv': bytes }));
const textOf = (bytes) => [...sourceOf(bytes).blocks()].join('');

const UNICODE = '\n# Größe, измерение, 电s, võs 🕐\nt;TE (μs);TE (µs);T (℃)\n0;−1\u00a0234;5;6';

test.each([
  ['UTF-8', Buffer.from(UNICODE)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${UNICODE}`)],
  ['UTF-16LE', utf16le(UNICODE)],
  ['UTF-16BE', utf16be(UNICODE)],
  ['UTF-16LE with a mark', utf16le(`\ufeff${UNICODE}`)],
  ['UTF-16BE with a mark', utf16be(`\ufeff${UNICODE}`)],
])('%s gives the same text wherever a piece ends', (_, bytes) => {
  for (let at = 4; at <= bytes.length; at++) {
    expect([...decodePieces([bytes.subarray(0, at), bytes.subarray(at)])].join('')).toBe(UNICODE);
  }
});

test.each([
  ['5µs', '5µs'],
  ['5\u00a0s', '5\u00a0s'],
  ['5\u00a0µs', '5\u00a0µs'],
  ['T (°F), f (µHz), 1\u00a0234', 'T (°F), f (µHz), 1\u00a0234'],
  ['mesuré\u00a0µs', 'mesur\ufffd\u00a0µs'],
  ['écoulé\u00a0s', '\ufffdcoul\ufffds'],
  ['cafés, café', 'caf\ufffds, caf\ufffd'],
])('a code page keeps the unit of %j', (bytes, text) => expect(decode(latin1(bytes))).toBe(text));

test.each(['\xe6', '\x83\xca', '\xa6\xcc'])('the µ of DOS, Shift JIS or GBK is not lost from a unit', async (micro) => {
  const [{ valuesNs }] = (await analyzed(latin1(`time_s,TE (${micro}s)\n0,1\n1,2\n`))).series;
  expect([...valuesNs]).toEqual([1000, 2000]);
});

test('a damaged byte costs UTF-8 nothing else', () => {
  expect(decode(Buffer.concat([Buffer.from('TE (μs)\n'), Buffer.of(0xff)]))).toBe('TE (μs)\n\ufffd');
});

test('the first sign of a code page may come after megabytes', () => {
  const text = `${'1,5 ns\n'.repeat(400_000)}2,5 µs\n`;
  expect(textOf(latin1(text)) === text).toBe(true);
});

const ROWS = Array.from({ length: 40_000 }, (_, i) => `${i},${(i * i) % 9973}\n`).join('');
const PACKED = gzipSync(ROWS);

test('every member of a gzip file is read, also after one that ends with a piece', () => {
  const first = 'x\n'.repeat(2 ** 15).slice(gzipSync('x', { level: 0 }).length - 1);
  const stored = gzipSync(first, { level: 0, chunkSize: 2 ** 17 });
  expect(stored).toHaveLength(2 ** 16);
  expect(
    textOf(Buffer.concat([stored, PACKED, Buffer.alloc(512), PACKED, Buffer.alloc(70_000)])) === first + ROWS + ROWS,
  ).toBe(true);
});

test.each([
  [/cut short/, PACKED.subarray(0, -1)],
  [/cut short/, Buffer.concat([PACKED, PACKED.subarray(0, 5)])],
  [/damaged \(incorrect data check/, Buffer.from(PACKED).fill(0, PACKED.length - 8, PACKED.length - 4)],
  [/damaged \(incorrect header check/, Buffer.concat([PACKED, latin1('1,2\n')])],
])('gzip data is refused as %s before any row is read', (message, bytes) => {
  expect(() => sourceOf(bytes)).toThrow(message);
});

test('a small gzip file that unpacks to much is given in small pieces', () => {
  const lengths = Array.from(sourceOf(gzipSync(Buffer.alloc(2 ** 24))).pieces(), ({ length }) => length);
  expect(lengths).toEqual(Array(2 ** 8).fill(2 ** 16));
});
