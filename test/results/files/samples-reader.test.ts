import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSamples } from '../../../src/results/files/samples-reader.ts';
import { scratchDir } from '../../support/cli.ts';

const HEADER = 'node,hop,sequence_id,time_s,te_ns,filtered_te_ns,clock_error_ns,offset_ns,in_sync';
const CLEAN = `${HEADER}\n1,1,7,0.250000001,-1.500,2.000,3.000,4.000,1\n1,1,,0.5,,2.000,90.250,,0\n`;

async function read(contents) {
  const path = join(scratchDir(), 'samples.csv');
  writeFileSync(path, contents);
  const samples = [];
  const cutShort = await readSamples(path, (sample) => samples.push(sample));
  return { samples, cutShort };
}

test.each([
  ['as written', CLEAN],
  ['with a byte-order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
  ['with CR alone', CLEAN.replaceAll('\n', '\r')],
  ['in UTF-16 with tabs', Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
  ['with semicolons and decimal commas', CLEAN.replaceAll(',', ';').replaceAll('.', ',')],
  ['with quotes and blanks', CLEAN.replace(/[^,\n]+/g, '"$&"').replaceAll(',', ', ')],
  ['with a title, empty rows and no last line end', `My run\n\n${CLEAN.replace('\n', '\n,,,,,,,,\n').trimEnd()}`],
  ['with another column first', CLEAN.replace(/^(?=.)/gm, 'x,')],
])('reads a file %s', async (_, contents) => {
  expect(await read(contents)).toMatchObject({
    cutShort: false,
    samples: [
      { node: 1, sequenceId: 7, timeNs: 250_000_001, teNs: -1.5, inSync: true },
      { sequenceId: Number.NaN, teNs: Number.NaN, offsetNs: Number.NaN, clockErrorNs: 90.25, inSync: false },
    ],
  });
});

test.each(['1,1,8,0.75,12', '1,1,8,0.75,12\0\0\0', '\0\0\0'])(
  'a last row that is cut short is reported and left out (%#)',
  async (row) => {
    expect(await read(CLEAN + row)).toMatchObject({ cutShort: true, samples: { length: 2 } });
  },
);

test('other work goes on while a long file is read', async () => {
  const path = join(scratchDir(), 'samples.csv');
  writeFileSync(path, CLEAN + '1,1,8,0.75,1,2,3,4,1\n'.repeat(5000));
  let [count, countAtTurn] = [0, Infinity];
  await readSamples(path, () => ++count === 1 && setImmediate(() => (countAtTurn = count)));
  expect(countAtTurn).toBeLessThan(count);
});

test.each([
  [CLEAN.replace('-1.500', 'n/a'), /line 2: expected a plain number as te_ns, but got "n\/a"/],
  [CLEAN.replace('-1.500', '-1,500'), /line 2: expected 9 columns, but got 10/],
  [CLEAN.replace(',te_ns', ''), /line 1: the header lacks te_ns/],
  [CLEAN.replace('1\n1', '1\n\0\0\0\n1'), /line 3: expected 9 columns, but got 1/],
  ['', /expected a header with node, hop/],
  ['x'.repeat(2_000_000), /a line is over 1 MB long/],
])('refuses a damaged file, by line and cause (%#)', async (contents, message) => {
  await expect(read(contents)).rejects.toThrow(message);
});
