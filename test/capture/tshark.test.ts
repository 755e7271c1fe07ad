import { writeFileSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { expect, test } from 'vitest';
import { LinkCapture } from '../../src/capture/link-capture.ts';
import { encodeMessage } from '../../src/wire/index.ts';
import { scratchDir } from '../support/cli.ts';
import { needs, sharedPath } from '../support/needs.ts';
import { vectors } from '../wire/vectors.ts';
import { join, pcapng } from './files.ts';
import { expectLikeTshark } from './like-tshark.ts';
import { chainOf, FRAMINGS, mixedPcapng } from './samples.ts';

const tools = ['tshark'];

function saved(bytes) {
  const path = joinPath(scratchDir(), 'capture');
  writeFileSync(path, bytes);
  return path;
}

test.for([
  ['tcpdump-ptp.pcap', 5],
  ['tcpdump-ptp_corrections.pcap', 3],
  ['tcpdump-ptp_ethernet.pcap', 205],
  ['tcpdump-ptp_management.pcap', 10],
  ['tcpdump-ptp_v2_1.pcap', 38],
  ['ptpop-announce.pcap', 1],
  ['ptpop-sync.pcap', 1],
  ['ptpop-follow_up.pcap', 1],
])("%s decodes to tshark's values, and encodes back", async ([name, count], context) => {
  needs(context, { tools, shared: [`captures/${name}`] });
  expect(await expectLikeTshark(sharedPath('captures', name))).toHaveLength(count);
});

test('tshark reads our capture of every message type and TLV, with our values', async (context) => {
  needs(context, { tools });
  const path = saved('');
  const strict = vectors.filter(({ profile }) => profile);
  const capture = new LinkCapture(path, chainOf(1), undefined);
  strict.forEach(({ message }, index) => {
    capture.add(0, 0, encodeMessage(message), 2_592_000_000_000_001 + index);
  });
  capture.close();
  const decoded = await expectLikeTshark(path);
  expect(decoded).toMatchObject(strict.map(({ message }) => message));
  expect(decoded[0].time).toBe('2592000.000000001');
});

test('tshark finds the same message in every framing', async (context) => {
  needs(context, { tools });
  const blocks = pcapng(false);
  const interfaces = FRAMINGS.map(([, linkType]) => blocks.interface(linkType));
  const packets = FRAMINGS.map(([, , frame], index) => blocks.packet(index, 1n, frame));
  expect(await expectLikeTshark(saved(join(blocks.section(), ...interfaces, ...packets)))).toHaveLength(
    FRAMINGS.length,
  );
});

test('tshark numbers and times the frames of a pcapng as we do', async (context) => {
  needs(context, { tools });
  expect((await expectLikeTshark(saved(mixedPcapng()))).map(({ frame }) => frame)).toEqual([1, 2, 4, 5]);
});
