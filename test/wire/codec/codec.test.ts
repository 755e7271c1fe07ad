import { readFileSync } from 'node:fs';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { decodeMessage, encodeInto, encodeMessage, messageLengthOf, WireError } from '../../../src/wire/codec/codec.ts';
import { bytesOf, vector, vectors } from '../vectors.ts';

const followUp = vector('Follow_Up with Drift_Tracking');
const [information, drift] = followUp.message.tlvs;
const correctionOf = (message) => Buffer.from(encodeMessage(message)).readBigInt64BE(8);

test.each([
  [{ sequenceId: 65_536 }, 'sequenceId is 65536; expected a whole number from 0 to 65535'],
  [{ sequenceId: 1.5 }, 'sequenceId is 1.5;'],
  [{ sequenceId: '1' }, 'sequenceId is "1";'],
  [{ domainNumber: -1 }, 'domainNumber is -1; expected a whole number from 0 to 255'],
  [{ majorSdoId: 16 }, 'majorSdoId is 16; expected a whole number from 0 to 15'],
  [{ logMessageInterval: 128 }, 'logMessageInterval is 128; expected a whole number from -128 to 127'],
  [{ correctionNs: 2 ** 47 }, 'correctionNs is 140737488355328; expected a number from -2^47 to under 2^47'],
  [{ correctionNs: Number.NaN }, 'correctionNs is NaN;'],
  [{ exactCorrectionField: 2n ** 63n }, 'exactCorrectionField is 9223372036854775808;'],
  [{ messageType: 'FollowUp' }, 'messageType is "FollowUp"; expected one of Sync, '],
  [{ preciseOriginTimestamp: { seconds: 2 ** 48, nanoseconds: 0 } }, 'preciseOriginTimestamp.seconds is 2814'],
  [{ preciseOriginTimestamp: { seconds: 0, nanoseconds: 0.5 } }, 'preciseOriginTimestamp.nanoseconds is 0.5;'],
  [{ sourcePortIdentity: { clockIdentity: '001122fffe33445g', portNumber: 1 } }, 'expected 16 lower-case hex'],
  [{ sourcePortIdentity: { clockIdentity: '0011', portNumber: 1 } }, 'sourcePortIdentity.clockIdentity is "0011"'],
  [{ padding: new Uint8Array(4) }, 'padding is 4 bytes; expected at most 3'],
  [{ tlvs: [{ ...information, cumulativeScaledRateOffset: 2 ** 31 }] }, 'cumulativeScaledRateOffset is 2147483648;'],
  [{ tlvs: [{ ...information, lastGmPhaseChange: 2n ** 95n }] }, 'expected a bigint from -2^95 to 2^95 - 1'],
  [{ tlvs: [{ ...drift, syncEgressTimestamp: { seconds: 0, nanoseconds: -1 } }] }, 'Timestamp.nanoseconds is -1;'],
  [{ tlvs: [{ type: 'Drift' }] }, 'type is "Drift"; expected one of FollowUpInformation, '],
  [{ tlvs: [{ type: 'Unknown', tlvType: 1, value: new Uint8Array(65_500) }] }, 'messageLength is 65548;'],
])('the encoder refuses a field that does not fit (%#)', (fields, reason) => {
  const encode = () => encodeMessage({ ...followUp.message, ...fields });
  expect(encode).toThrow(WireError);
  expect(encode).toThrow(reason);
});

test('the encoder refuses a message that lacks any one field', () => {
  const optional = ['exactCorrectionField', 'reserved', 'padding', 'trailingBytes'];
  for (const { message } of vectors) {
    for (const field of Object.keys(message).filter((key) => !optional.includes(key))) {
      expect(() => encodeMessage({ ...message, [field]: undefined })).toThrow(`${field} is undefined; expected`);
    }
  }
});

test('a correction between two steps goes to the nearer', () => {
  expect(correctionOf({ ...followUp.message, correctionNs: 0.1 })).toBe(6554n);
  expect(correctionOf({ ...followUp.message, correctionNs: -0.1 })).toBe(-6554n);
});

test('a new correctionNs overrides the exact field that came with the old one', () => {
  expect(correctionOf({ ...vector('Sync with the greatest').message, correctionNs: 2 })).toBe(131_072n);
});

test('encodeInto writes every byte of its place, and none outside it', () => {
  for (const { message, hex } of vectors) {
    const buffer = Buffer.alloc(bytesOf(hex).length + 5, 0xaa);
    expect(encodeInto(message, buffer, 3)).toBe(bytesOf(hex).length);
    expect(buffer).toEqual(bytesOf(`aaaaaa ${hex} aaaa`));
  }
  expect(() => encodeInto(followUp.message, Buffer.alloc(112), 1)).toThrow('112 bytes does not fit at offset 1');
});

test('messageLengthOf finds the end of a message that something follows', () => {
  expect(messageLengthOf(bytesOf(`${followUp.hex} 0102030405`))).toBe(112);
  expect(() => messageLengthOf(Buffer.alloc(0))).toThrow(WireError);
});

test('a decoded message outlives the buffer that it came from', () => {
  for (const { message, hex } of vectors) {
    const bytes = bytesOf(hex);
    const decoded = decodeMessage(bytes);
    bytes.fill(0x55);
    expect(decoded).toStrictEqual(message);
  }
});

test('identities stay right when there are more than the cache holds', () => {
  const bytes = bytesOf(followUp.hex);
  for (let i = 0; i < 20_000; i++) {
    bytes.writeUInt16BE(i % 5000, i < 10_000 ? 20 : 26);
    expect(decodeMessage(bytes).sourcePortIdentity.clockIdentity).toBe(bytes.toString('hex', 20, 28));
  }
});

test('ptpemu/wire has these exports, and loads nothing else', async () => {
  const script = "console.log(Object.keys(await import('ptpemu/wire')).join(' '))";
  const { stdout } = await execa(process.execPath, ['--input-type=module', '-e', script]);
  expect(stdout).toBe('FLAGS WireError checkMessage decodeMessage encodeMessage');
  expect(readFileSync('dist/wire.js', 'utf8')).not.toMatch(/\bimport\b|\brequire\b|\bBuffer\b|\bprocess\b/);
});

test("the manual's example prints what its comments say", async () => {
  const [, script] = /```js\n(.*?)```/s.exec(readFileSync('docs/reference/wire.md', 'utf8'));
  const { stdout } = await execa(process.execPath, ['--input-type=module', '-e', script], {
    env: { FORCE_COLOR: '0' },
  });
  expect(stdout.split('\n')).toEqual([...script.matchAll(/ \/\/ (.*)/g)].map(([, comment]) => comment));
});
