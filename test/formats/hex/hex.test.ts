import { execa } from 'execa';
import { expect, test } from 'vitest';
import { needs } from '../../support/needs.ts';
import { bytesOf, malformed, vectors } from '../../wire/vectors.ts';
import { ethernet, ipv4, ipv6, join, readAll, udp } from '../pcap/files.ts';
import { followUp, sync } from '../pcap/samples.ts';
import { PASTED } from './pasted.ts';

async function read(text) {
  const { frames, error } = await readAll(Buffer.from(text));
  if (error) throw error;
  return frames.map(({ bytes }) => bytes);
}

// Its last row of characters reads "ab", which passes for hex, and it has rows that hexdump folds into a star.
const awkward = join('00 12 0062', sync.subarray(4), '0063 0032', '00'.repeat(48), '6162');

test.each(Object.keys(PASTED))('reads %s', async (name) => {
  const messages = [sync, followUp, ethernet(followUp), ipv4(udp(sync)), sync];
  expect(await read(messages.map(PASTED[name]).join('\n\n'))).toEqual(messages);
});

test.each(['a stream', 'spaces', 'wrapped lines', "Wireshark's dump"])('%s needs no empty lines', async (name) => {
  const messages = vectors.map(({ hex }) => bytesOf(hex));
  expect(await read(messages.map(PASTED[name]).join('\n'))).toEqual(messages);
});

test.for([
  ['xxd'],
  ['xxd', '-g1'],
  ['xxd', '-c32'],
  ['xxd', '-p'],
  ['xxd', '-i'],
  ['hexdump', '-C'],
  ['od', '-tx1'],
  ['od', '-Ax', '-tx1z'],
])('reads the output of %s %s', async ([tool, ...args], context) => {
  needs(context, { tools: [tool] });
  for (const input of [followUp, awkward])
    expect(await read((await execa(tool, args, { input })).stdout)).toEqual([input]);
});

test('a malformed line does not swallow its neighbours', async () => {
  const lines = malformed.flatMap(({ hex }) => [bytesOf(hex), sync]);
  expect(await read(lines.map(PASTED.spaces).join('\n'))).toEqual(lines);
});

test('an empty line inside a message is layout', async () => {
  const text = followUp.toString('hex');
  expect(await read(`${text.slice(0, 88)}\n\n${text.slice(88, 152)}\n\n${text.slice(152)}`)).toEqual([followUp]);
});

test('tells a bare message from a frame or a packet', async () => {
  const likeEthernet = join(sync.subarray(0, 12), '88f7', sync.subarray(14));
  const inputs = [likeEthernet, ethernet(sync), ipv4(udp(sync)), ipv6(udp(sync))];
  const { frames } = await readAll(Buffer.from(inputs.map(PASTED.spaces).join('\n')));
  expect(frames.map(({ linkType }) => linkType)).toEqual([-1, 1, 101, 101]);
});

test('byte-order marks, UTF-16 and CRLF change nothing', async () => {
  const text = PASTED["Wireshark's dump"](followUp).replaceAll('\n', '\r\n');
  const wide = (start) => Buffer.from(start + text, 'utf16le');
  for (const saved of [`\ufeff${text}`, wide('\ufeff'), wide('\ufeff').swap16(), wide(''), wide('').swap16()]) {
    expect(await read(saved)).toEqual([followUp]);
  }
});

test.each([
  ['10 12\n00 2g', 'line 2 has "2g"'],
  ['1012002c seq=3', 'line 1 has "seq=3"'],
  ['10 12 002', 'line 1 has "002", with 3 hex digits; expected two for each byte'],
  ['\u001b]0;title', 'line 1 has "\\u001b"'],
  ['0000  10 12 00 2c\n0010  00 00', 'line 2 has offset 0010, but the lines before it hold 0x4 bytes'],
  ['0000000 1210 2c00', 'hexdump and od swap the bytes of each pair'],
])('refuses %j', async (text, reason) => {
  await expect(read(text)).rejects.toThrow(reason);
});
