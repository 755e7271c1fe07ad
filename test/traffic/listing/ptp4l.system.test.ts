import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { dissect, PTP_UDP_PORTS } from '../../../src/formats/frames/dissect.ts';
import { readAll } from '../../formats/pcap/files.ts';
import { ptpemu, scratchDir } from '../../support/cli.ts';
import { needs } from '../../support/needs.ts';
import { createLinkedPair } from '../../support/netns.ts';
import { GPTP_SETTINGS, PTP4L_NEEDS, startPtp4l } from '../../support/ptp4l.ts';
import { startCapture } from '../../support/tshark.ts';
import { expectLikeTshark } from './like-tshark.ts';

const QUICK = { logAnnounceInterval: -2, logSyncInterval: -3, logMinPdelayReqInterval: -2, logMinDelayReqInterval: -2 };
const TIME = ['Announce', 'Sync', 'Follow_Up'];
const PEER_DELAY = ['Pdelay_Req', 'Pdelay_Resp', 'Pdelay_Resp_Follow_Up'];
const CAP_SYS_TIME = 1n << 25n;

const namesIn = (messages) => new Set(messages.flatMap((m) => [m.messageType, ...m.tlvs.map(({ type }) => type)]));

test.for([
  {
    name: 'gPTP over Ethernet',
    settings: { ...GPTP_SETTINGS, network_transport: 'L2' },
    // A receiver that watches its offset asks for its own Sync interval, which gives a Signaling message.
    receiver: { logSyncInterval: -2, servo_offset_threshold: 30, msg_interval_request: 1 },
    wanted: [...TIME, ...PEER_DELAY, 'Signaling', 'FollowUpInformation', 'PathTrace', 'MessageIntervalRequest'],
    transport: 'ethernet',
    profile: 'gptp',
  },
  {
    name: 'end-to-end over UDPv6',
    settings: { network_transport: 'UDPv6', delay_mechanism: 'E2E' },
    wanted: [...TIME, 'Delay_Req', 'Delay_Resp'],
    transport: 'udp6',
    profile: 'default',
  },
  {
    name: 'peer-to-peer over UDPv4, in a cooked capture',
    settings: { network_transport: 'UDPv4', delay_mechanism: 'P2P' },
    captureOn: 'any',
    wanted: [...TIME, ...PEER_DELAY],
    transport: 'udp4',
    profile: 'default',
  },
])("ptp4l's $name decodes to tshark's values, and encodes back", async (sample, context) => {
  needs(context, { ...PTP4L_NEEDS, tools: [...PTP4L_NEEDS.tools, 'tshark', 'dumpcap'] });
  const { a, b, remove } = await createLinkedPair();
  onTestFinished(remove);
  const capture = await startCapture(a.namespace, sample.captureOn ?? a.interface);
  const peers = [
    startPtp4l(a.namespace, [a.interface], { ...QUICK, ...sample.settings, priority1: 1 }),
    startPtp4l(b.namespace, [b.interface], { ...QUICK, ...sample.settings, ...sample.receiver }),
  ];
  const sawAll = async () => {
    const { frames } = await readAll(capture.bytes());
    const seen = namesIn(frames.flatMap((frame) => dissect(frame, PTP_UDP_PORTS)?.message ?? []));
    expect([...seen], peers.map((peer) => peer.log()).join('\n')).toEqual(expect.arrayContaining(sample.wanted));
  };
  await vi.waitFor(sawAll, { timeout: 60_000, interval: 250 });
  for (const { pid } of peers) {
    const [, name, permitted] = /Name:\s+(\w+).*CapPrm:\s+(\w+)/s.exec(readFileSync(`/proc/${pid}/status`, 'utf8'));
    expect([name, BigInt(`0x${permitted}`) & CAP_SYS_TIME]).toEqual(['ptp4l', 0n]);
  }
  const path = join(scratchDir(), 'ptp4l.pcapng');
  writeFileSync(path, await capture.stop());
  await Promise.all(peers.map((peer) => peer.stop()));

  const messages = await expectLikeTshark(path);
  expect(namesIn(messages)).toEqual(new Set(sample.wanted));
  expect(new Set(messages.map(({ transport }) => transport))).toEqual(new Set([sample.transport]));
  expect(await ptpemu(['decode', '--profile', sample.profile, path])).toMatchObject({ stdout: '', exitCode: 0 });
});
