import { describe, expect, test } from 'vitest';
import { instant } from '../../../src/ptp/instant.ts';
import { bench, information, MS, nsOf, OURS, PEER, stamp } from '../bench.ts';

const timesMs = (messages) => messages.map(({ timeNs }) => timeNs / MS);

describe('a bridge', () => {
  test("adds link delay and residence to the correction, in the grandmaster's time", () => {
    const rig = bench({
      settings: { rateRatio: { method: 'successive-syncs', window: 1, minSpanNs: 0, median: 1, average: 1 } },
    });
    // The grandmaster gains 12.5 µs in 125 ms: 100 ppm.
    rig.sync(125 * MS, 5e9);
    rig.sync(250 * MS, 5e9 + 125_012_500);
    const followUp = rig.until(300 * MS).sent('Follow_Up', 1)[1];
    expect(nsOf(followUp.preciseOriginTimestamp)).toBe(5e9 + 125_012_500);
    expect(followUp.correctionNs).toBeCloseTo(10_000_500 * 1.0001, 3);
    expect(followUp.tlvs[0].cumulativeScaledRateOffset).toBe(Math.floor(1e-4 * 2 ** 41));
  });

  test('sends the Follow_Up only when the transmit timestamp has come, and times the residence by that', () => {
    const rig = bench();
    rig.stampsAtOnce = false;
    rig.sync(125 * MS, 5e9);
    const [sync] = rig.until(140 * MS).sent('Sync');
    expect([sync.timeNs, rig.sent('Follow_Up')]).toEqual([135 * MS, []]);
    sync.onTimestamp(instant(0, 135 * MS + 42));
    expect(rig.sent('Follow_Up')).toMatchObject([{ correctionNs: 10_000_542 }]);
  });

  test.each([
    ['hold', [155], [155]],
    ['forward', [135], [155]],
  ])(
    'with forwarding %s, and a Follow_Up that is 30 ms late, sends at %j and %j ms',
    (forwarding, syncsMs, followUpsMs) => {
      const rig = bench({ settings: { forwarding } });
      rig.receive(125 * MS, 'Sync', { flags: 0x200 });
      rig.receive(155 * MS, 'Follow_Up', { preciseOriginTimestamp: stamp(5e9), tlvs: [information()] });
      rig.until(200 * MS);
      expect([timesMs(rig.sent('Sync')), timesMs(rig.sent('Follow_Up'))]).toEqual([syncsMs, followUpsMs]);
      expect(rig.sent('Follow_Up')[0].correctionNs).toBe((syncsMs[0] - 125) * MS + 500);
    },
  );

  test('lets no Sync overtake an earlier one', () => {
    const rig = bench();
    rig.residenceNs = 200 * MS;
    rig.sync(125 * MS, 5e9);
    rig.residenceNs = MS;
    rig.sync(250 * MS, 6e9);
    const followUps = rig.until(400 * MS).sent('Follow_Up');
    expect(followUps.map((each) => [each.timeNs / MS, each.preciseOriginTimestamp.seconds])).toEqual([
      [325, 5],
      [325, 6],
    ]);
  });

  test('gives up a Sync whose Follow_Up comes after a later Sync was used', () => {
    const rig = bench();
    rig.receive(125 * MS, 'Sync', { flags: 0x200, sequenceId: 1 });
    rig.receive(250 * MS, 'Sync', { sequenceId: 2 });
    rig.receive(300 * MS, 'Follow_Up', { sequenceId: 1, preciseOriginTimestamp: stamp(0) });
    expect(rig.results.map(({ sync }) => sync.sequenceId)).toEqual([2]);
  });

  test('is in sync after three good offsets, and out of it 3.5 intervals after the last Sync', () => {
    const rig = bench();
    const [instance] = rig.ptp.instances;
    const states = [1, 2, 3, 4].map((n) => {
      rig.sync(n * 125 * MS, 5e9 + n * 125 * MS);
      return instance.inSync;
    });
    expect(states).toEqual([false, false, false, true]);
    expect([937.4, 937.5].map((ms) => rig.until(ms * MS) && instance.inSync)).toEqual([true, false]);
  });

  test.each([
    ['of no stated size', 0n, true],
    ['of 50 µs', 50_000n << 16n, false],
    ['of 200 µs', 200_000n << 16n, true],
  ])('at a change of time base %s, steps only if that may be large', (_, lastGmPhaseChange, stepped) => {
    const rig = bench();
    rig.sync(125 * MS, 5e9);
    rig.sync(250 * MS, 5e9 + 125 * MS + 50_000, { tlv: { gmTimeBaseIndicator: 1, lastGmPhaseChange } });
    expect(rig.results[1]).toMatchObject({ offsetNs: -50_000, stepped });
    expect(rig.until(300 * MS).sent('Follow_Up')[1].tlvs[0]).toMatchObject({
      gmTimeBaseIndicator: 1,
      lastGmPhaseChange,
    });
  });
});

describe('the end-to-end mechanism', () => {
  const rateRatio = { method: 'successive-syncs', window: 1, minSpanNs: 0, median: 1, average: 1 };
  const e2e = (link = {}) =>
    bench({ link: { profile: 'default', delayMechanism: 'e2e', ...link }, settings: { rateRatio, relay: 'boundary' } });
  /** The grandmaster is 5 s ahead and 80 ppm fast, at the far end of a path of 2 µs. */
  const theirs = (localNs) => Math.round(5e9 + localNs * 1.00008);
  const syncAt = (rig, ms, { stepNs = 0, ...fields } = {}) =>
    rig.sync(ms * MS, theirs(ms * MS - 2000) + stepNs, fields);
  function answer(rig, ms, { stepNs = 0, ...fields } = {}) {
    const { sequenceId, sourcePortIdentity } = rig
      .until(ms * MS)
      .sent('Delay_Req')
      .at(-1);
    const receiveTimestamp = stamp(theirs(ms * MS + 2000) + stepNs);
    rig.receive(ms * MS + 4000, 'Delay_Resp', {
      sequenceId,
      requestingPortIdentity: sourcePortIdentity,
      receiveTimestamp,
      ...fields,
    });
  }

  test('takes no delay from an exchange with no rate, and uses no Sync before it has one', () => {
    const rig = e2e();
    syncAt(rig, 875);
    answer(rig, 1000);
    syncAt(rig, 1125);
    syncAt(rig, 1875);
    expect(rig.results).toEqual([]);
    answer(rig, 2000);
    syncAt(rig, 2125);
    expect(rig.results).toMatchObject([{ linkDelayNs: expect.closeTo(2000, 0), stepped: true }]);
  });

  test("takes no first delay across a step of the transmitter's clock", () => {
    const rig = e2e();
    for (const ms of [750, 875]) syncAt(rig, ms);
    answer(rig, 1000, { stepNs: 40_000 });
    syncAt(rig, 1125, { stepNs: 40_000 });
    expect(rig.results).toEqual([]);
  });

  test('measures anew behind a new parent on the same port', () => {
    const rig = e2e();
    for (const ms of [750, 875]) syncAt(rig, ms);
    answer(rig, 1000);
    syncAt(rig, 1125);
    for (const ms of [1250, 1375]) syncAt(rig, ms, { sourcePortIdentity: { ...PEER, portNumber: 9 } });
    expect(rig.results).toHaveLength(1);
  });

  test('keeps to the interval that the transmitter states', () => {
    const rig = e2e({ obeysDelayRespInterval: true });
    syncAt(rig, 875);
    answer(rig, 1000, { logMessageInterval: 2 });
    for (let ms = 1125; ms < 10_000; ms += 125) syncAt(rig, ms);
    expect(timesMs(rig.sent('Delay_Req')).map(Math.round)).toEqual([1000, 5000, 9000]);
  });

  test('a transparent clock adds its residence to a Sync and to a Delay_Req, and to nothing else', () => {
    const rig = bench({ link: { profile: 'default', delayMechanism: 'e2e' }, settings: { relay: 'transparent' } });
    const pass = (port, messageType, fields) => {
      rig.receive(0, messageType, fields, port);
      const [{ original }] = rig.sent(messageType);
      rig.until(7000).ptp.receive(port, { ...original, correctionNs: 100 }, instant(0, 0));
      return rig.sent(messageType, 1 - port).at(-1);
    };
    expect(pass(0, 'Sync', { flags: 0x200 })).toMatchObject({ correctionNs: 7100, sourcePortIdentity: PEER });
    expect(pass(1, 'Delay_Req', {}).correctionNs).toBe(7100);
    expect(pass(0, 'Follow_Up', { preciseOriginTimestamp: stamp(0) }).correctionNs).toBe(100);
  });
});

describe('a grandmaster', () => {
  const announce = (grandmasterPriority1) => ({
    ...{ currentUtcOffset: 37, grandmasterPriority1, clockClass: 248, clockAccuracy: 0xfe, offsetScaledLogVariance: 0 },
    ...{ grandmasterPriority2: 248, grandmasterIdentity: PEER.clockIdentity, stepsRemoved: 0, timeSource: 0xa0 },
    logMessageInterval: 0,
  });
  const elected = () =>
    bench({ instances: [{ part: 'elected', roles: ['transmitter', 'transmitter'] }], sendsAnnounce: true });

  test('tells of a step of its clock', () => {
    const rig = bench({ instances: [{ part: 'grandmaster', roles: ['transmitter'] }] }).until(200 * MS);
    rig.ptp.clockStepped(-1500);
    expect(
      rig
        .until(400 * MS)
        .sent('Follow_Up')
        .map(({ tlvs }) => [tlvs[0].gmTimeBaseIndicator, tlvs[0].lastGmPhaseChange]),
    ).toEqual([
      [0, 0n],
      [1, -1500n << 16n],
      [1, -1500n << 16n],
    ]);
  });

  test('yields to a better one, and takes over 3.5 Announce intervals after that falls silent', () => {
    const rig = elected();
    rig.receive(10 * MS, 'Announce', announce(1));
    rig.until(3600 * MS);
    const told = rig
      .sent('Announce', 1)
      .map(({ timeNs, grandmasterIdentity }) => [timeNs / MS, grandmasterIdentity === OURS]);
    expect(told).toEqual([
      [11, false],
      [1000, false],
      [2000, false],
      [3000, false],
      [3511, true],
    ]);
    expect(timesMs(rig.sent('Sync', 1))).toEqual([3511]);
  });

  test("that takes over moves the last one's time base indicator on, and gives the change of phase", () => {
    const rig = elected();
    rig.receive(10 * MS, 'Announce', announce(1));
    rig.sync(125 * MS, 5e9, { tlv: { gmTimeBaseIndicator: 41 } });
    rig.sync(250 * MS, 5e9 + 125 * MS + 100, { tlv: { gmTimeBaseIndicator: 41 } });
    const { timeNs, tlvs } = rig
      .until(700 * MS)
      .sent('Follow_Up', 1)
      .at(-1);
    // Its clock was 100 ns behind, and has since run (4.23 + 9.62 x 0.125) x 100 ppb fast for 438.5 ms.
    expect([timeNs / MS, tlvs[0].gmTimeBaseIndicator]).toEqual([688.5, 42]);
    expect(Number(tlvs[0].lastGmPhaseChange) / 65536).toBeCloseTo(-100 + 543.25 * 0.4385, 2);
  });
});

describe('an interval request', () => {
  const request = (rig, ms, fields) =>
    rig.receive(
      ms * MS,
      'Signaling',
      {
        targetPortIdentity: { clockIdentity: 'f'.repeat(16), portNumber: 0xffff },
        tlvs: [
          {
            type: 'MessageIntervalRequest',
            linkDelayInterval: -128,
            timeSyncInterval: -128,
            announceInterval: -128,
            flags: 3,
            ...fields,
          },
        ],
      },
      1,
    );

  test('slows, stops and restores the Syncs of its own port alone', () => {
    const rig = bench({
      instances: [{ part: 'grandmaster', roles: ['transmitter', 'transmitter'] }],
    });
    request(rig, 130, { timeSyncInterval: -1 });
    request(rig, 1200, { timeSyncInterval: 127 });
    request(rig, 1900, { timeSyncInterval: 126 });
    const syncs = rig.until(2000 * MS).sent('Sync', 1);
    expect(syncs.map((sync) => [sync.timeNs / MS, sync.logMessageInterval])).toEqual([
      [125, -3],
      [130, -1],
      [630, -1],
      [1130, -1],
      [2000, -3],
    ]);
    expect(rig.sent('Sync', 0)).toHaveLength(16);
  });

  test('makes a bridge repeat its latest Sync, with the time since as residence, until that times out', () => {
    const rig = bench();
    rig.sync(125 * MS, 5e9);
    request(rig, 200, { timeSyncInterval: -2 });
    const corrections = rig
      .until(2e9)
      .sent('Follow_Up')
      .map(({ correctionNs }) => correctionNs);
    expect(corrections).toEqual([10, 75, 325].map((ms) => ms * MS + 500));
  });
});

test('with hot standby the application changes domain without a step, and names each state', () => {
  const rig = bench({
    hotStandby: true,
    instances: [{ roles: ['receiver', 'passive'] }, { roles: ['passive', 'receiver'] }],
  });
  const { application } = rig.ptp;
  const history = [];
  for (let n = 1; n <= 100; n++) {
    const timeNs = n * 125 * MS;
    if (n <= 10) rig.sync(timeNs, 5e9 + timeNs);
    if (n <= 90) rig.sync(timeNs, 5e9 + timeNs + 300, { port: 1, domainNumber: 1 });
    const state = `${rig.until(timeNs).ptp.application.standbyState} ${application.selected}`;
    if (state !== history.at(-1)) history.push(state);
  }
  expect(history).toEqual(['init 0', 'redundant 0', 'not-redundant 1', 'out-of-sync 1']);
  expect(application.clock.steps).toBe(1);
  expect(application.clock.read(instant(12, 0))).toMatchObject({ s: 17, ns: expect.closeTo(800, 2) });
});
