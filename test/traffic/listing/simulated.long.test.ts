import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { readAll } from '../../formats/pcap/files.ts';
import { cliPath, ptpemu, scratchDir } from '../../support/cli.ts';
import { needs } from '../../support/needs.ts';
import { expectLikeTshark } from './like-tshark.ts';

const SHORT = ['--hops', '3', '--duration', '3s', '--settle', '0s'];
const PEER_DELAY = ['Pdelay_Req', 'Pdelay_Resp', 'Pdelay_Resp_Follow_Up'];
const END_TO_END = ['Delay_Req', 'Delay_Resp'];
const GPTP_TLVS = ['FollowUpInformation', 'DriftTracking', 'PathTrace'];
const P2P = ['profile=default', 'relay=transparent', 'rateRatio={method: successive-syncs}'];
const E2E = [...P2P, 'delayMechanism=e2e', 'relay=boundary'];

async function simulated(settings, ...args) {
  const path = join(scratchDir(), 'run.pcap');
  const sets = settings.flatMap((setting) => ['--set', setting]);
  await ptpemu(['simulate', ...SHORT, ...sets, '--pcap', path, ...args], { reject: true });
  return path;
}

const decoded = async (path) => (await ptpemu(['decode', '--json', path])).stdout.split('\n').map((l) => JSON.parse(l));

test.for([
  ['gptp', 'two-step', [], ['Follow_Up', ...PEER_DELAY], GPTP_TLVS],
  ['gptp', 'one-step', ['twoStep=false', 'domainNumber=3'], PEER_DELAY, GPTP_TLVS],
  ['default', 'two-step P2P', P2P, ['Follow_Up', ...PEER_DELAY], []],
  ['default', 'one-step P2P', [...P2P, 'twoStep=false', 'turnaroundIn=correction'], ['Pdelay_Req', 'Pdelay_Resp'], []],
  ['default', 'two-step E2E', E2E, ['Follow_Up', ...END_TO_END], []],
  ['default', 'one-step E2E', [...E2E, 'twoStep=false'], END_TO_END, []],
])('what nodes send is strict, and tshark agrees: %s, %s', async ([profile, , settings, types, tlvs], context) => {
  needs(context, { tools: ['tshark'] });
  const path = await simulated(['announce=true', ...settings]);
  expect(await ptpemu(['decode', '--profile', profile, path])).toMatchObject({ stdout: '', exitCode: 0 });
  const messages = await expectLikeTshark(path);
  const sent = messages.flatMap((message) => [message.messageType, ...message.tlvs.map(({ type }) => type)]);
  expect([...new Set(sent)]).toEqual(expect.arrayContaining(['Announce', 'Sync', ...types, ...tlvs]));
  expect(sent.includes('Follow_Up')).toBe(types.includes('Follow_Up'));
  const timesS = messages.map(({ time }) => Number(time));
  expect(timesS).toEqual(timesS.toSorted((a, b) => a - b));
});

test.for([
  ['two domains that share a link delay service', ['hot-standby', '--hops', '4'], [0, 1]],
  ['end-to-end transparent clocks', ['loaded-transparent'], [0]],
])('a capture of %s passes the strict check, and tshark agrees', async ([, scenario, domains], context) => {
  needs(context, { tools: ['tshark'] });
  const path = join(scratchDir(), 'run.pcap');
  await ptpemu(['simulate', ...scenario, '--duration', '3s', '--settle', '0s', '--pcap', path]);
  expect(await ptpemu(['decode', '--strict', path])).toMatchObject({ stdout: '', exitCode: 0 });
  const syncs = (await expectLikeTshark(path)).filter(({ messageType }) => messageType === 'Sync');
  expect(new Set(syncs.map(({ domainNumber }) => domainNumber))).toEqual(new Set(domains));
});

test.each([
  ['gptp', [], -1],
  ['default', P2P, 1],
  ['the common link delay service', ['domains=[{number: 0}, {number: 1}]'], 1],
])("the receiver's rule of %s recovers the turnaround to a fraction of a nanosecond", async (_, profile, c1Sign) => {
  const exact = ['timestampError=0ns', 'timestampGranularity=0ns', 'turnaround=10ms'];
  const path = await simulated([...exact, ...profile, 'oscillator={type: constant, offset: 12.3456ppm}']);
  const messages = (await decoded(path)).filter(({ source }) => source === '02:00:00:02:00:01');
  const followUps = messages.filter(({ messageType }) => messageType === 'Pdelay_Resp_Follow_Up');
  expect(followUps.length).toBeGreaterThan(10);
  for (const { sequenceId, responseOriginTimestamp: t3, correctionNs: c2 } of followUps) {
    const response = messages.find((m) => m.messageType === 'Pdelay_Resp' && m.sequenceId === sequenceId);
    const { requestReceiptTimestamp: t2, correctionNs: c1 } = response;
    const turnaroundNs = (t3.seconds - t2.seconds) * 1e9 + t3.nanoseconds - t2.nanoseconds + c2 + c1Sign * c1;
    expect(turnaroundNs).toBeCloseTo(10_000_123.456, 3);
  }
});

test('--pcap-links keeps both directions of the chosen links, and nothing else', async () => {
  const messages = await decoded(await simulated([], '--pcap-links', '0-1,3-2'));
  const nodeAndPort = [...new Set(messages.map(({ source }) => source.slice(-8)))];
  expect(nodeAndPort.sort()).toEqual(['00:00:01', '01:00:01', '02:00:02', '03:00:01']);
});

test('a write that fails in mid-run ends it with a clear error, and leaves whole frames', async () => {
  const path = join(scratchDir(), 'run.pcap');
  const limited = ['-c', 'ulimit -f 20 && exec "$@"', 'sh', process.execPath, cliPath];
  const { exitCode, stderr } = await execa('sh', [...limited, 'simulate', ...SHORT, '--pcap', path], { reject: false });
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining('error: cannot write the capture')]);
  const { frames, error } = await readAll(readFileSync(path));
  expect(error).toBeUndefined();
  expect(frames.length).toBeGreaterThan(80);
});
