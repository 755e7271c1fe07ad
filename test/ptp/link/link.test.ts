import { expect, test } from 'vitest';
import { instant } from '../../../src/ptp/instant.ts';
import { bench, MS, nsOf, PEER } from '../bench.ts';

const p2p = { delayMechanism: 'p2p' };

/** The peer's clock is 7 s ahead and 100 ppm fast, so that its turnaround of 10 ms reads 10.001 ms. */
function exchange(rig, second, delayNs, fields = {}) {
  const t2Ns = 7e9 + second * 1.0001e9 + delayNs;
  rig.answerPdelay(t2Ns, t2Ns + 10.001 * MS, second * 1e9 + 10 * MS + 2 * delayNs, fields);
}
const delayOf = (rig) => rig.ptp.instances[0].ports[0].delayNs;

test('the first exchange has no rate to scale the turnaround by, so only the second gives a delay', () => {
  const rig = bench({ link: p2p });
  exchange(rig, 1, 800);
  rig.sync(1500 * MS, 0);
  expect([rig.ptp.links[0].asCapable, delayOf(rig), rig.results]).toEqual([true, undefined, []]);
  expect(rig.until(1900 * MS).sent('Sync')).toEqual([]);
  exchange(rig, 2, 800);
  // Unscaled, it would be 300 ns.
  expect(delayOf(rig)).toBeCloseTo(800, 3);
  rig.sync(2500 * MS, 0);
  expect(rig.results).toHaveLength(1);
});

test('a delay beyond meanLinkDelayThresh takes asCapable away until the mean is back within it', () => {
  const rig = bench({
    link: p2p,
    settings: { meanLinkDelayThreshNs: 800, linkDelayFilter: { type: 'sliding', window: 1 } },
  });
  for (const second of [1, 2]) exchange(rig, second, 900);
  expect(rig.ptp.links[0]).toMatchObject({ asCapable: false, refusedDelayNs: expect.closeTo(900, 3) });
  expect(rig.receive(2500 * MS, 'Sync')).toBe('unexpected');
  exchange(rig, 3, 700);
  expect(rig.ptp.links[0]).toMatchObject({ asCapable: true, refusedDelayNs: undefined });
});

test.each([
  ['auto', [500, 500, 9500]],
  [20_000, [2750, 4100, 5000]],
  ['off', [2750, 4100, 5000]],
])('with linkDelayOutlier %s, a link that grows from 500 to 9500 ns reads %j', (linkDelayOutlierNs, expected) => {
  const rig = bench({ link: p2p, settings: { linkDelayOutlierNs } });
  for (const second of [1, 2, 3, 4]) exchange(rig, second, 500);
  const readings = [5, 6, 7].map((second) => {
    exchange(rig, second, 9500);
    return delayOf(rig);
  });
  // The step itself bends the measured rate by 9 ppm once, which is 45 ns.
  expect(readings).toEqual(expected.map((ns) => expect.closeTo(ns, -2)));
});

test("a request's transmit timestamp may come after the answer, or never", () => {
  const rig = bench({ link: { ...p2p, softwareTimestamps: true } });
  rig.stampsAtOnce = false;
  for (const second of [1, 2, 3]) {
    exchange(rig, second, 800);
    if (second > 1) rig.sent('Pdelay_Req', 0).at(-1).onTimestamp(instant(second, 0));
  }
  expect(delayOf(rig)).toBeCloseTo(800, 3);
  expect(rig.ptp.links[0].lostResponses).toBe(1);
});

test('a second responder takes asCapable away, though it always answers after the first', () => {
  const rig = bench({ link: p2p, settings: { allowedLostResponses: 2 } });
  const history = [1, 2, 3, 4, 5].map((second) => {
    exchange(rig, second, 500);
    exchange(rig, second, 900, { sourcePortIdentity: { ...PEER, portNumber: 2 } });
    return rig.ptp.links[0].asCapable;
  });
  expect(history).toEqual([true, true, true, false, false]);
});

test('the answer to a request waits for its own transmit timestamp, and is in the form of the request', () => {
  const rig = bench({ link: { ...p2p, pdelayFollowsPeer: true } });
  rig.stampsAtOnce = false;
  rig.receive(5 * MS, 'Pdelay_Req', { majorSdoId: 2, sequenceId: 77 });
  const [response] = rig.sent('Pdelay_Resp');
  expect(response).toMatchObject({ majorSdoId: 2, sequenceId: 77, requestingPortIdentity: PEER });
  expect(nsOf(response.requestReceiptTimestamp)).toBe(5 * MS);
  expect(rig.sent('Pdelay_Resp_Follow_Up')).toEqual([]);
  response.onTimestamp(instant(0, 6 * MS + 0.25));
  expect(rig.sent('Pdelay_Resp_Follow_Up')).toMatchObject([
    { responseOriginTimestamp: { nanoseconds: 6 * MS }, correctionNs: 0.25 },
  ]);
  expect(rig.until(1e9).sent('Pdelay_Req', 0)).toMatchObject([{ majorSdoId: 2 }]);
});

test('two domains share one Pdelay, that of the common mean link delay service', () => {
  const rig = bench({ link: p2p, instances: [{}, {}] });
  for (const second of [1, 2]) exchange(rig, second, 800, { majorSdoId: 2 });
  expect(rig.sent('Pdelay_Req', 0)).toMatchObject([1, 2].map(() => ({ majorSdoId: 2, domainNumber: 0 })));
  expect(rig.ptp.instances.map(({ ports }) => Math.round(ports[0].delayNs))).toEqual([800, 800]);
});

test('an automotive port is asCapable with no Pdelay answer, and sends no Announce', () => {
  const instances = [{ part: 'grandmaster', roles: ['transmitter'] }];
  const rig = bench({ link: { ...p2p, automotive: true }, instances, sendsAnnounce: true }).until(2e9);
  expect([rig.sent('Sync').length, rig.sent('Announce').length]).toEqual([16, 0]);
});
