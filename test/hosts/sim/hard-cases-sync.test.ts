import { describe, expect, test } from 'vitest';
import { constantOffsets, maxAbs, noiseless, start } from './harness.ts';

const exact = { hops: 3, ...constantOffsets, ...noiseless };
const followUps = { at: '5s', link: [0, 1], messages: ['Follow_Up'] };

describe('sequenceId', () => {
  test('wraps with no loss counted', () => {
    const run = start({ ...exact, firstSequenceId: 65_490 }).until(10);
    const ids = run.syncs({ node: 3 }).map(({ sequenceId }) => sequenceId);
    expect(ids).toEqual(ids.map((_, i) => (65_490 + i) % 65_536));
    expect(ids).toContain(0);
    const ports = run.statuses().flatMap((status) => status.ports);
    expect(ports.map(({ lostSyncs, lostResponses }) => lostSyncs + lostResponses)).toEqual([0, 0, 0, 0, 0, 0]);
    expect(maxAbs(run.syncs({ fromS: 3 }))).toBeLessThan(1);
  });

  test.each(['Sync', 'Follow_Up'])('a lone %s does not pair with a message of the next round', (survivor) => {
    // At 1 ms a round takes 65.536 s. One kind is lost for all of it, and then the other for a moment.
    const [lost, kept] = survivor === 'Sync' ? ['Follow_Up', 'Sync'] : ['Sync', 'Follow_Up'];
    const faults = [
      { at: '2s', for: '10ms', type: 'loss', messages: [lost] },
      { at: '2010ms', for: '65s', type: 'loss', messages: ['Sync', 'Follow_Up'] },
      { at: '67010ms', for: '1s', type: 'loss', messages: [kept] },
    ];
    const run = start({ ...exact, hops: 1, syncInterval: '1ms', residence: '100us', faults }).until(69);
    expect(run.syncs({ fromS: 2.001, toS: 68 })).toEqual([]);
    expect(maxAbs(run.syncs({ fromS: 68 }))).toBeLessThan(1);
  });
});

describe('a Follow_Up that is', () => {
  test('lost costs only its own Sync', () => {
    const run = start({ ...exact, faults: [{ ...followUps, type: 'loss', probability: 0.2 }] }).until(30);
    const lost = run.status(1).dropped['link-fault'];
    expect(lost).toBeGreaterThan(20);
    expect(run.syncs({ node: 1 }).length).toBe(start(exact).until(30).syncs({ node: 1 }).length - lost);
    expect(maxAbs(run.syncs({ fromS: 3 }))).toBeLessThan(1);
  });

  test.each(['30ms', '200ms'])('late by %s still meets its own Sync, or none', (delay) => {
    const run = start({ ...exact, faults: [{ ...followUps, type: 'delay', delay, probability: 0.3 }] }).until(30);
    expect(run.syncs({ node: 3, fromS: 5 }).length).toBeGreaterThan(130);
    expect(maxAbs(run.syncs({ fromS: 3 }))).toBeLessThan(1);
  });

  test('ahead of its Sync is paired with it', () => {
    // The Sync is 3 ns slower than the link, which is then all of the error.
    const faults = [{ at: '0s', type: 'delay', delay: '3ns', link: [0, 1], messages: ['Sync'] }];
    const syncs = start({ ...exact, faults })
      .until(10)
      .syncs({ node: 3, fromS: 5 });
    expect(syncs.length).toBeGreaterThanOrEqual(39);
    for (const { teNs } of syncs) expect(teNs).toBeCloseTo(-3, 1);
  });
});

test('lost Syncs are counted, and do not corrupt the NRR window of a drifting clock', () => {
  const heating = { type: 'heating', at: '0s', for: '100s', rate: '1K/s', sensitivity: '1ppm/K' };
  const faults = [{ at: '5s', for: '20s', type: 'loss', link: [0, 1], messages: ['Sync'], probability: 0.25 }];
  const run = start({ ...exact, oscillator: 'ideal', nodes: { 1: { oscillator: heating } }, faults }).until(30);
  expect(run.status(1).ports[0].lostSyncs).toBe(run.status(1).dropped['link-fault']);
  expect(run.status(1).ports[0].lostSyncs).toBeGreaterThan(20);
  for (const { rateRatioPpm, timeNs } of run.syncs({ node: 1, fromS: 5 })) {
    expect(rateRatioPpm).toBeCloseTo((1 / (1 + timeNs / 1e15) - 1) * 1e6, 4);
  }
});

test.each(['10us', '300ms'])('copies of every message that come %s later change nothing', (delay) => {
  const rows = (faults) => start({ hops: 3, faults }).until(10).syncs({ node: 3 });
  expect(rows([{ at: '2s', type: 'duplicate', delay }])).toEqual(rows([]));
});

test('a negative correctionField is carried', () => {
  // With no residence and no link delay, timestamp errors make half of the corrections negative.
  let negative = 0;
  const run = start({ hops: 3, residence: '0ns', linkDelay: '0ns' }, ({ message }) => {
    if (message.messageType === 'Follow_Up' && message.correctionNs < 0) negative++;
  }).until(20);
  expect(negative).toBeGreaterThan(80);
  // Six timestamps, each off by at most 10 ns from its mean.
  expect(maxAbs(run.syncs({ fromS: 5 }))).toBeLessThan(60);
});

describe.each([1, -1])('a rate offset of sign %i', (sign) => {
  const runAt = (ppm) => {
    const scaled = [];
    const nodes = { 0: { oscillator: { type: 'constant', offset: `${sign * ppm}ppm` } } };
    const run = start({ ...exact, oscillator: 'ideal', residence: '5ms', nodes }, ({ node, message, timeS }) => {
      if (node === 1 && timeS > 5 && message.messageType === 'Follow_Up') {
        scaled.push(message.tlvs[0].cumulativeScaledRateOffset);
      }
    }).until(10);
    return { run, scaled };
  };

  test('just inside its field is exact', () => {
    const { run, scaled } = runAt(976);
    expect(scaled[0] / 2 ** 41).toBeCloseTo(sign * 976e-6, 11);
    expect(maxAbs(run.syncs({ fromS: 5 }))).toBeLessThan(1);
  });

  test('beyond its field saturates, and does not wrap', () => {
    const { run, scaled } = runAt(1000);
    expect(new Set(scaled)).toEqual(new Set([sign > 0 ? 2 ** 31 - 1 : -(2 ** 31)]));
    // Node 2 times its 5 ms at the field's 976.5625 ppm.
    expect(run.syncs({ node: 3 }).at(-1).teNs).toBeCloseTo(-sign * (1000 - 976.5625) * 5, 0);
  });
});

test('without the Drift_Tracking TLV from upstream, NRR comes from Pdelay', () => {
  const run = start({ ...exact, nodes: { 1: { sendDriftTrackingTlv: false } } }, ({ node, message }) => {
    if (node === 1 && message.messageType === 'Follow_Up') expect(message.tlvs).toHaveLength(1);
    if (node === 2 && message.messageType === 'Follow_Up') {
      expect(message.tlvs[1]).toMatchObject({ syncGrandmasterIdentity: 'f'.repeat(16), syncStepsRemoved: 0xffff });
    }
  }).until(10);
  expect(run.status(2).rateRatioPpm).toBeCloseTo(run.status(2).trueRateRatioPpm, 3);
  expect(maxAbs(run.syncs({ fromS: 3 }))).toBeLessThan(1);
});

test.each([
  ['other-domain', (message) => ({ ...message, domainNumber: 7 })],
  ['other-domain', (message) => ({ ...message, majorSdoId: 0 })],
  [
    'own-message',
    (message) => ({ ...message, sourcePortIdentity: { clockIdentity: '020000fffe000001', portNumber: 2 } }),
  ],
])('a message that is refused as %s has no effect', (reason, disguise) => {
  let injected = 0;
  const run = start(exact, ({ node, message, deliver }) => {
    if (node !== 0 || (message.messageType !== 'Sync' && message.messageType !== 'Follow_Up')) return;
    injected++;
    deliver(disguise({ ...message, correctionNs: 1e6 }));
  }).until(10);
  expect(run.status(1).dropped[reason]).toBe(injected);
  expect(run.syncs({ node: 3 })).toEqual(start(exact).until(10).syncs({ node: 3 }));
});

test('with 1% of all messages lost on each of 20 hops, over half of the Syncs get through, all within 1 µs', () => {
  const run = start({ hops: 20, faults: [{ at: '0s', type: 'loss', probability: 0.01 }] }).until(320);
  const share = run.syncs({ node: 20 }).length / run.status(0).sent.Sync;
  expect(share).toBeGreaterThan(0.5);
  expect(share).toBeCloseTo(0.99 ** 40, 1);
  expect(maxAbs(run.syncs())).toBeLessThan(1000);
});

test.each([1, 2, 3])('after 20 s of flipped bits the chain is exact again (seed %i)', (seed) => {
  const faults = [{ at: '5s', for: '20s', type: 'corrupt', probability: 0.2 }];
  const run = start({ ...exact, seed, announce: true, linkDelayFilter: { type: 'sliding', window: 16 }, faults }).until(
    40,
  );
  expect(run.status(1).dropped.malformed).toBeGreaterThan(0);
  expect(maxAbs(run.syncs({ fromS: 5, toS: 25 }))).toBeGreaterThan(1000);
  expect(maxAbs(run.syncs({ fromS: 35 }))).toBeLessThan(1);
  expect(run.status(3).state).toBe('in-sync');
});
