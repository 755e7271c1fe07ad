// Another kind of device in a simulated network. It shares no code with ours, and speaks through the host alone.
import { expect, test } from 'vitest';
import { managementTlv } from '../../../src/wire/management.ts';
import { ALL_PORTS } from '../../../src/wire/signaling.ts';
import { maxAbs, noiseless, start } from './harness.ts';

const MS = 1e6;
const IDENTITY = { clockIdentity: '001122fffe334455', portNumber: 1 };
const timestampOf = (ns) => ({ seconds: Math.floor(ns / 1e9), nanoseconds: ns % 1e9 });
const nsOf = ({ seconds, nanoseconds }) => seconds * 1e9 + nanoseconds;
const HEADER = {
  ...{ majorSdoId: 1, minorVersionPTP: 1, domainNumber: 0, minorSdoId: 0, flags: 0, correctionNs: 0, tlvs: [] },
  ...{ messageTypeSpecific: 0, sourcePortIdentity: IDENTITY, sequenceId: 0, controlField: 0, logMessageInterval: 127 },
};

/** An end station whose clock is model time. It answers Pdelay at once, notes what it hears, and sends by a script. */
class EndStation {
  heard = [];

  constructor(world, node, host, script) {
    const { link, peerNode } = world.network.nodes[node].ports[0];
    this.delayNs = world.channel(link, peerNode).delayNs;
    this.host = host;
    this.startNs = world.network.startNs;
    this.work = Object.entries(script).map(([s, fields]) => ({ atNs: this.startNs + s * 1e9, fields }));
  }

  get wakeNs() {
    return this.work[0]?.atNs ?? Infinity;
  }

  receive(_port, message, { sentNs }) {
    this.work.push({ atNs: sentNs + this.delayNs, message });
    this.work.sort((a, b) => a.atNs - b.atNs);
  }

  workUntil(endNs) {
    while (this.wakeNs <= endNs) {
      const { message, fields, atNs: nowNs } = this.work.shift();
      const send = (own) => this.host.send(0, { ...HEADER, ...own }, { sentNs: nowNs, index: 0, hop: 0 });
      if (fields) send(fields);
      else this.heard.push({ ...message, timeNs: nowNs - this.startNs });
      if (message?.messageType !== 'Pdelay_Req') continue;
      const answer = { sequenceId: message.sequenceId, requestingPortIdentity: message.sourcePortIdentity };
      send({ ...answer, messageType: 'Pdelay_Resp', flags: 0x200, requestReceiptTimestamp: timestampOf(nowNs) });
      send({ ...answer, messageType: 'Pdelay_Resp_Follow_Up', responseOriginTimestamp: timestampOf(nowNs) });
    }
  }
}

/** The grandmaster, a bridge of ours, and the end station, for 10 s. */
function runWith(script) {
  let station;
  const make = (world, node, host) => {
    station = new EndStation(world, node, host, script);
    return station;
  };
  const perfect = { oscillator: { type: 'constant', offset: '0ppm' } };
  const exact = { syncInterval: '125ms', pdelayInterval: '125ms', residence: '5ms', linkDelay: '700ns' };
  const run = start(
    { hops: 2, ...noiseless, ...exact, ...perfect, nodes: { 0: perfect } },
    undefined,
    new Map([[2, make]]),
  ).until(10);
  const heard = (type, fromS = 0) =>
    station.heard.filter(({ messageType, timeNs }) => messageType === type && timeNs >= fromS * 1e9);
  return { run, heard, station };
}

const signaling = (tlv) => ({ messageType: 'Signaling', targetPortIdentity: ALL_PORTS, tlvs: [tlv] });
const intervals = (fields) =>
  signaling({
    type: 'MessageIntervalRequest',
    linkDelayInterval: -128,
    timeSyncInterval: -128,
    announceInterval: -128,
    flags: 0,
    ...fields,
  });

/** The grandmaster's time at each Sync's arrival, less model time. */
const aheadNs = (followUps) =>
  followUps.map((each) => nsOf(each.preciseOriginTimestamp) - each.timeNs + each.correctionNs + 700);

test("it gets messages in order of model time, and the grandmaster's time through a bridge of ours", () => {
  const { run, heard, station } = runWith({});
  const times = station.heard.map(({ timeNs }) => timeNs);
  expect(times).toEqual(times.toSorted((a, b) => a - b));
  expect(run.status(1).ports[1]).toMatchObject({
    asCapable: true,
    linkDelayNs: expect.closeTo(700, 3),
    lostResponses: 0,
  });
  expect(heard('Pdelay_Req', 2)).toHaveLength(64);
  expect(aheadNs(heard('Follow_Up', 2))).toEqual(Array(64).fill(expect.closeTo(100_000e9, -1)));
});

test('an emulated port sends at the intervals that Signaling asks for, and its Syncs stay right', () => {
  const { run, heard } = runWith({ 3: intervals({ timeSyncInterval: -1, linkDelayInterval: 0 }) });
  expect(heard('Sync', 4).map((sync) => sync.logMessageInterval)).toEqual(Array(12).fill(-1));
  expect(heard('Pdelay_Req', 3.5).map(({ timeNs }) => Math.round(timeNs / MS))).toEqual([
    4000, 5000, 6000, 7000, 8000, 9000,
  ]);
  expect(aheadNs(heard('Follow_Up', 4))).toEqual(Array(12).fill(expect.closeTo(100_000e9, -1)));
  expect(maxAbs(run.syncs({ node: 1, fromS: 2 }))).toBeLessThan(0.01);
});

test('an emulated port sends gPTP-capable messages once its peer has', () => {
  const { heard } = runWith({ 6: signaling({ type: 'GptpCapable', logGptpCapableMessageInterval: 0, flags: 0 }) });
  expect(heard('Signaling').map(({ timeNs, tlvs }) => [timeNs, tlvs[0].type])).toEqual(
    [6, 7, 8, 9].map((s) => [s * 1e9 + 1400, 'GptpCapable']),
  );
});

test('an emulated port answers Management', () => {
  const get = { messageType: 'Management', targetPortIdentity: ALL_PORTS, startingBoundaryHops: 0, boundaryHops: 0 };
  const { heard } = runWith({ 5: { ...get, actionField: 0, tlvs: [managementTlv(0x2001)] } });
  const [answer, ...more] = heard('Management');
  expect([answer.timeNs, answer.actionField, more]).toEqual([5e9 + 1400, 2, []]);
  // meanPathDelay ends CURRENT_DATA_SET, in units of 2⁻¹⁶ ns.
  expect(Number(Buffer.from(answer.tlvs[0].value).readBigInt64BE(12)) / 65536).toBeCloseTo(700, 3);
});
