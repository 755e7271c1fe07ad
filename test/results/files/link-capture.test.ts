import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { captureFromOptions } from '../../../src/cli/options/pcap.ts';
import { LinkCapture } from '../../../src/results/files/link-capture.ts';
import { InputError, RunError } from '../../../src/support/errors.ts';
import { readAll } from '../../formats/pcap/files.ts';
import { chainOf, followUp, sync } from '../../formats/pcap/samples.ts';
import { scratchDir } from '../../support/cli.ts';
import { bytesOf, vector } from '../../wire/vectors.ts';

function open(links = undefined, network = chainOf(3)) {
  const path = join(scratchDir(), 'new', 'run.pcap');
  const frames = async () => (await readAll(readFileSync(path))).frames;
  const timesNs = async () => (await frames()).map(({ time }) => time.seconds * 1e9 + time.nanoseconds);
  return { path, capture: new LinkCapture(path, network, links), frames, timesNs };
}

test('writes a nanosecond pcap of padded Ethernet frames', () => {
  const { path, capture } = open();
  capture.add(2, 1, sync, 5_000_000_258);
  capture.close();
  const file = '4d3cb2a1 0200 0400 00000000 00000000 00000400 01000000';
  const record = '05000000 02010000 3c000000 3c000000';
  const frame = `0180c200000e 02 000002 0002 88f7 ${sync.toString('hex')} 0000`;
  expect(readFileSync(path)).toEqual(bytesOf(`${file} ${record} ${frame}`));
});

test('in the default profile only Pdelay goes to the neighbour address', async () => {
  const { capture, frames } = open();
  for (const name of ['Delay_Req', 'Pdelay_Req of the default']) capture.add(0, 0, bytesOf(vector(name).hex), 0);
  capture.close();
  expect((await frames()).map(({ bytes }) => bytes.toString('hex', 0, 6))).toEqual(['011b19000000', '0180c200000e']);
});

test('sorts by model time, and loses no frame that comes after its flush', async () => {
  const { capture, timesNs } = open();
  for (const sentNs of [30, 10, 50, 20]) capture.add(0, 0, sync, sentNs);
  capture.flushUntil(30);
  expect(await timesNs()).toEqual([10, 20, 30]);
  for (const sentNs of [40, 5]) capture.add(0, 0, sync, sentNs);
  capture.close();
  expect(await timesNs()).toEqual([10, 20, 30, 5, 40, 50]);
});

test('keeps the order of equal times, and its own copy of the bytes', async () => {
  const { capture, frames } = open();
  const reused = Buffer.from(sync);
  capture.add(0, 0, reused, 7);
  reused.fill(0);
  capture.add(0, 0, followUp, 7);
  capture.close();
  expect((await frames()).map(({ bytes }) => bytes[14])).toEqual([0x10, 0x18]);
});

test('holds a bounded number of frames even if it is never flushed', () => {
  const { path, capture } = open();
  for (let sentNs = 0; sentNs < 400_000; sentNs++) capture.add(0, 0, sync, sentNs);
  expect(statSync(path).size).toBe(24 + 100_000 * 76);
  capture.close();
});

test('a chosen link has both of its ends, and no other port', () => {
  const network = chainOf(3);
  network.nodes[3].ports.push({ kind: 'external', interface: 'eth1' });
  const { capture } = open(['2-1', 'eth1'], network);
  const wanted = network.nodes.map(({ id, ports }) => ports.map((_, port) => Number(capture.wants(id, port))));
  capture.close();
  expect(wanted).toEqual([[0], [0, 1], [1, 0], [0, 1]]);
});

test.each([
  [(pcap) => ({ pcap, pcapLinks: ['0-2'] }), '--pcap-links: "0-2" is not a link of this network; expected'],
  [() => ({ pcapLinks: ['0-1'] }), '--pcap-links needs --pcap'],
  [() => ({ pcap: '-' }), 'expected a file or a named pipe'],
  [() => ({ pcap: import.meta.dirname }), '--pcap: cannot create'],
])('bad options are refused before any file is made (%#)', (options, reason) => {
  const path = join(scratchDir(), 'run.pcap');
  const create = () => captureFromOptions(options(path), chainOf(3));
  expect(create).toThrow(InputError);
  expect(create).toThrow(reason);
  expect(existsSync(path)).toBe(false);
});

test('a full disk is a RunError', (context) => {
  if (!existsSync('/dev/full')) context.skip('needs /dev/full');
  expect(() => new LinkCapture('/dev/full', chainOf(1), undefined)).toThrow(
    new RunError('cannot write the capture "/dev/full": the disk is full'),
  );
});
