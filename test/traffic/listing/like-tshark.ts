import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { findPayload } from '../../../src/formats/frames/framing.ts';
import { encodeMessage } from '../../../src/wire/index.ts';
import { readAll } from '../../formats/pcap/files.ts';
import { ptpemu } from '../../support/cli.ts';
import { FAULTY, tsharkFields } from '../../support/tshark.ts';
import { parseFields } from '../../wire/vectors.ts';
import { TSHARK_FIELDS, tsharkValuesOf } from './tshark-fields.ts';

/** tshark prints some numbers in hex, and some unsigned ones as signed. */
function normal(field, text) {
  if (field === 'ptp.v2.correction.subns') return Math.round(Number(text) * 65_536);
  if (field.endsWith('lastGmPhaseChange')) return BigInt.asIntN(96, BigInt(`0x${text.replaceAll(':', '')}`));
  if (field.endsWith('RateOffset')) return BigInt.asIntN(32, BigInt(text));
  if (field === 'ptp.v2.correction.ns') return BigInt.asIntN(48, BigInt(text));
  if (field.endsWith('.nanoseconds')) return BigInt.asUintN(32, BigInt(text));
  return /^(-?\d+|0x[\da-f]+)$/.test(text) ? BigInt(text) : text;
}

const normalRow = (row) =>
  Object.fromEntries(Object.entries(row).map(([field, texts]) => [field, texts.map((text) => normal(field, text))]));

/**
 * Expects that tshark finds no fault in a capture, that `decode --json` gives its values for every message, and that
 * those values encode back to the bytes in the file. Returns the decoded messages.
 */
export async function expectLikeTshark(path) {
  const [{ stdout, stderr, exitCode }, theirs] = await Promise.all([
    ptpemu(['decode', '--json', path]),
    // A faulty frame passes the filter too, and then differs by its `_ws` field or by being there at all.
    tsharkFields(path, [...TSHARK_FIELDS, '_ws.malformed'], `(ptp && !icmp && !icmpv6) || ${FAULTY}`),
  ]);
  expect([exitCode, stderr]).toEqual([0, expect.stringContaining(', 0 malformed')]);
  const messages = stdout.split('\n').map(parseFields);
  expect(messages.length).toBe(theirs.length);
  const { frames } = await readAll(readFileSync(path));
  messages.forEach((message, index) => {
    expect(normalRow(tsharkValuesOf(message))).toEqual(normalRow(theirs[index]));
    const { linkType, bytes } = frames[message.frame - 1];
    expect(Buffer.from(encodeMessage(message)).toString('hex')).toBe(
      findPayload(linkType, bytes).bytes.toString('hex'),
    );
  });
  return messages;
}
