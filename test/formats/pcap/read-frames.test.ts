import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { DamagedError } from '../../../src/support/errors.ts';
import { ethernet, join, pcap, pcapng, readAll } from './files.ts';
import { followUp, mixedPcapng, sync } from './samples.ts';

const sent = [ethernet(sync), ethernet(followUp), ethernet(sync)];
const bytesIn = ({ frames }) => frames.map(({ bytes }) => bytes);

test.each([
  { magic: 0xa1b2c3d4, nanoseconds: 123_456_000 },
  { magic: 0xa1b23c4d, nanoseconds: 123_456 },
  { magic: 0xa1b2cd34, nanoseconds: 123_456_000 },
])('pcap with magic $magic, in either byte order', async ({ magic, nanoseconds }) => {
  for (const big of [false, true]) {
    const read = await readAll(pcap(sent, { magic, big }));
    expect([bytesIn(read), read.error]).toEqual([sent, undefined]);
    expect(read.frames[2].time).toEqual({ seconds: 1_700_000_002, nanoseconds });
    expect(read.frames[2].tickNs).toBe(nanoseconds / 123_456);
  }
});

test("pcapng times follow each interface's resolution and offset", async () => {
  const { frames } = await readAll(mixedPcapng());
  expect(frames.map(({ time }) => time && [time.seconds, time.nanoseconds])).toEqual([
    [1_700_000_000, 123_456_789],
    [1005, 250_000_000],
    undefined,
    [7, 1000],
    undefined,
  ]);
});

test.each([1, 7, 4096])('chunks of %i bytes and gzip change nothing', async (chunkBytes) => {
  for (const file of [pcap(sent), mixedPcapng()]) {
    const expected = await readAll(file);
    const twoMembers = join(gzipSync(file.subarray(0, 50)), gzipSync(file.subarray(50)), '00000000');
    for (const form of [file, gzipSync(file), twoMembers]) expect(await readAll(form, chunkBytes)).toEqual(expected);
  }
});

test('a pcap cut anywhere gives its whole frames, and then where it ends', async () => {
  const file = pcap(sent);
  const ends = [24, 98, 240, 314];
  for (let length = 4; length <= file.length; length++) {
    const read = await readAll(file.subarray(0, length));
    expect(bytesIn(read)).toEqual(sent.filter((_, index) => ends[index + 1] <= length));
    if (ends.includes(length)) expect(read.error).toBeUndefined();
    else expect(read.error.message).toContain(`truncated: it ends at byte ${length},`);
  }
});

test('a truncated pcapng says how much is missing', async () => {
  const file = mixedPcapng();
  const { frames, error } = await readAll(file.subarray(0, -5));
  expect(frames).toHaveLength(4);
  expect(error.message).toContain(`byte ${file.length - 5}, after frame 4, 5 bytes short of the end of a block`);
});

test.each([
  ['cut short', (packed) => packed.subarray(0, -3)],
  ['damaged', (packed) => join(packed.subarray(0, -8), '00'.repeat(8))],
])('gzip data that is %s at its end gives frames first', async (fault, spoil) => {
  const { frames, error } = await readAll(spoil(gzipSync(pcap(Array(5000).fill(sent[0])))));
  expect(frames).toHaveLength(5000);
  expect(error.message).toContain(`after frame ${frames.length}: the gzip data is ${fault}`);
});

const blocks = pcapng(false);
const goodStart = join(blocks.section(), blocks.interface(1), blocks.packet(0, 0n, sent[0]));

test.each([
  ['a frame claims 4294967295 bytes', join(pcap([sent[0]]), 'ff'.repeat(16))],
  ['a block claims 0 bytes', join(goodStart, '00'.repeat(12))],
  ['the two lengths of a block differ', join(goodStart, '06000000 0c000000 10000000')],
  ['a block has 0 bytes, where its fields take 20', join(goodStart, blocks.block(6))],
  ['a frame names interface 1, which no block has described', join(goodStart, blocks.packet(1, 0n, sent[0]))],
])('%s', async (reason, file) => {
  const { frames, error } = await readAll(file);
  expect(frames).toHaveLength(1);
  expect(error).toBeInstanceOf(DamagedError);
  expect(error.message).toContain(`after frame 1: ${reason}`);
});

test.each([
  ['', 'it is empty'],
  ['28b52ffd 00000000', 'it is packed with zstd'],
  ['7f454c46 02010100 00000000', 'it is binary, and begins 7f454c4602010100'],
])('what is no capture is named (%#)', async (hex, reason) => {
  expect((await readAll(join(hex))).error.message).toContain(reason);
});
