import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ptpemu, scratchDir } from '../support/cli.ts';
import { needs } from '../support/needs.ts';
import { FAULTY, tsharkFields } from '../support/tshark.ts';

/** A capture in which neither tshark nor `decode --check` finds fault. */
async function soundCapture(context, preset, ...args) {
  needs(context, { tools: ['tshark'] });
  const path = join(scratchDir(), 'run.pcap');
  await ptpemu(['simulate', preset, '--duration', '3s', '--pcap', path, ...args], { reject: true });
  expect(await tsharkFields(path, ['frame.number'], FAULTY)).toEqual([]);
  expect((await ptpemu(['decode', '--check', path])).exitCode).toBe(0);
  return path;
}

test('tshark sees Syncs in two domains, and Pdelay in the common service alone', async (context) => {
  const fields = ['ptp.v2.messagetype', 'ptp.v2.domainnumber', 'ptp.v2.majorsdoid'];
  const frames = await tsharkFields(await soundCapture(context, 'hot-standby', '--hops', '3'), fields);
  const kinds = new Set(frames.map((frame) => fields.map((field) => Number(frame[field][0])).join()));
  expect(kinds).toEqual(new Set(['0,0,1', '0,1,1', '8,0,1', '8,1,1', '2,0,2', '3,0,2', '10,0,2']));
});

test('tshark sees the residence of seven transparent clocks in the Syncs that reach the receiver', async (context) => {
  const path = await soundCapture(context, 'loaded-transparent', '--pcap-links', '7-8');
  const syncs = await tsharkFields(path, ['ptp.v2.correction.ns'], 'ptp.v2.messagetype == 0');
  expect(syncs.length).toBeGreaterThan(20);
  // Each holds a Sync for 2 µs and its wait in the queue, and times that to within 20 ns.
  for (const sync of syncs) expect(Number(sync['ptp.v2.correction.ns'][0])).toBeGreaterThan(7 * 1980);
});
