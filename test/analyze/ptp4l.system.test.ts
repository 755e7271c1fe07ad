import { expect, onTestFinished, test, vi } from 'vitest';
import { analyzeInput } from '../../src/analyze/analyze.ts';
import { overallResult } from '../../src/analyze/output.ts';
import { needs } from '../support/needs.ts';
import { createLinkedPair } from '../support/netns.ts';
import { GPTP_SETTINGS, PTP4L_NEEDS, startPtp4l } from '../support/ptp4l.ts';
import { startCapture } from '../support/tshark.ts';
import { expectWithin, fileOf, named } from './support.ts';

const QUICK = {
  logAnnounceInterval: -2,
  logSyncInterval: -3,
  logMinPdelayReqInterval: -3,
  logMinDelayReqInterval: -3,
  freq_est_interval: 0,
  summary_interval: -3,
};
/** The transmitter reports its timestamps as if the cable were this long, which is far more than software's noise. */
const CABLE_NS = 200_000;
const CABLE = { ingressLatency: -CABLE_NS, egressLatency: -CABLE_NS };

const medianNs = ({ valuesNs }) => valuesNs.toSorted()[valuesNs.length >> 1];

test.for([
  { name: 'link delay', settings: { ...GPTP_SETTINGS, network_transport: 'L2' } },
  { name: 'path delay', settings: { network_transport: 'UDPv4', delay_mechanism: 'E2E' } },
])("the $name in a capture of ptp4l agrees with its log's", async ({ name, settings }, context) => {
  needs(context, { ...PTP4L_NEEDS, tools: [...PTP4L_NEEDS.tools, 'dumpcap'] });
  const { a, b, remove } = await createLinkedPair();
  onTestFinished(remove);
  const capture = await startCapture(b.namespace, b.interface);
  const transmitter = startPtp4l(a.namespace, [a.interface], { ...QUICK, ...settings, ...CABLE, priority1: 1 });
  const receiver = startPtp4l(b.namespace, [b.interface], { ...QUICK, ...settings });
  const hasLogged = () => expect(receiver.offsetsNs().length, receiver.log()).toBeGreaterThan(4);
  await vi.waitFor(hasLogged, { timeout: 30_000, interval: 250 });
  await Promise.all([transmitter.stop(), receiver.stop()]);
  const log = await analyzeInput(fileOf(receiver.log(), 'ptp4l.log'));
  const captured = await analyzeInput(fileOf(await capture.stop(), 'ptp4l.pcapng'));

  expect([...named(log, /own offset/)[0].valuesNs]).toEqual(receiver.offsetsNs());
  const master = /selected best master clock (\S+)/.exec(receiver.log())[1].replaceAll('.', '');
  const loggedNs = medianNs(named(log, /path delay/)[0]);
  const capturedNs = medianNs(named(captured, new RegExp(`${name} to ${master}`))[0]);
  expectWithin(loggedNs, CABLE_NS, 10_000);
  // The capture sees a request a few microseconds before the kernel stamps it.
  expectWithin(capturedNs, loggedNs, 10_000);
});

test('a sound ptp4l has no findings, and one whose cable is pulled says so', async (context) => {
  needs(context, PTP4L_NEEDS);
  const { a, b, remove } = await createLinkedPair();
  onTestFinished(remove);
  const settings = { ...QUICK, network_transport: 'L2', announceReceiptTimeout: 20 };
  startPtp4l(a.namespace, [a.interface], { ...settings, ...CABLE, priority1: 1 });
  const receiver = startPtp4l(b.namespace, [b.interface], settings);
  const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });
  const measures = (count) => until(() => expect(receiver.offsetsNs().length, receiver.log()).toBeGreaterThan(count));
  const analysisOf = (log) => analyzeInput(fileOf(log, 'ptp4l.log'), { limits: { te: 1e7 } });

  await measures(4);
  const sound = await analysisOf(receiver.log());
  expect([sound.findings, overallResult([sound])], receiver.log()).toEqual([[], 'met']);

  await a.namespace.ip('link', 'set', a.interface, 'down');
  await until(() => expect(receiver.log()).toMatch(/to FAULTY[\s\S]*selected local clock/));
  const pulled = await analysisOf(receiver.log());
  const uptimeS = (pattern) => Number(new RegExp(`\\[([\\d.]+)\\].*${pattern}`).exec(receiver.log())[1]);
  const faultS = uptimeS('to FAULTY') - uptimeS('master offset');
  expect(
    pulled.findings.filter(({ type }) => type !== 'tx-timestamp-timeout'),
    receiver.log(),
  ).toMatchObject([
    { type: 'port-faulty', count: 1, timesS: [expect.closeTo(faultS, 3)] },
    { type: 'grandmaster-change', count: 1 },
  ]);
  expect(overallResult([pulled])).toBe('unknown');
});
