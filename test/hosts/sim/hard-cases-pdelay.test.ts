import { expect, test } from 'vitest';
import { constantOffsets, maxAbs, mean, noiseless, start } from './harness.ts';

const exact = { hops: 2, ...constantOffsets, ...noiseless, pdelayInterval: '125ms', allowedLostResponses: 3 };
const lose = (count, type = 'Pdelay_Resp') => [
  { at: '5s', for: `${count * 125}ms`, type: 'loss', link: [0, 1], direction: 'downstream', messages: [type] },
];

/** The values that node 1's asCapable takes in turn, from 3 s on. */
function asCapableHistory(run, untilS) {
  const history = [];
  for (let seconds = 3; seconds < untilS; seconds += 0.02) {
    const { asCapable } = run.until(seconds).status(1).ports[0];
    if (asCapable !== history.at(-1)) history.push(asCapable);
  }
  return history;
}

test.each(['Pdelay_Resp', 'Pdelay_Resp_Follow_Up'])('the allowed number of lost %s keeps asCapable', (type) => {
  const run = start({ ...exact, faults: lose(3, type) });
  expect(asCapableHistory(run, 10)).toEqual([true]);
  expect(run.status(1).ports[0].lostResponses).toBe(3);
  expect(run.changes({ fromS: 3 })).toEqual([]);
  expect(maxAbs(run.syncs({ fromS: 3 }))).toBeLessThan(1);
});

test('more lost responses drop asCapable and stop Sync, and both come back', () => {
  const run = start({ ...exact, faults: lose(12) });
  expect(asCapableHistory(run, 12)).toEqual([true, false, true]);
  expect(run.status(1).ports[0].lostResponses).toBe(12);
  expect(run.syncs({ fromS: 5.8, toS: 6.5 })).toEqual([]);
  expect(run.changes({ node: 2, fromS: 3 }).map(({ state }) => state)).toEqual(['out-of-sync', 'in-sync']);
  expect(maxAbs(run.syncs({ fromS: 3 }))).toBeLessThan(1);
});

test('a duplicated response is ignored, and the first copy keeps its timestamp', () => {
  const messages = ['Pdelay_Resp', 'Pdelay_Resp_Follow_Up'];
  const run = start({ ...exact, faults: [{ at: '0s', type: 'duplicate', delay: '2us', messages }] });
  expect(asCapableHistory(run, 10)).toEqual([true]);
  expect(maxAbs(run.syncs({ fromS: 3 }))).toBeLessThan(1);
});

test('a second responder drops asCapable while it is there, and its answers are never used', () => {
  const rival = { clockIdentity: '001122fffe334455', portNumber: 1 };
  const run = start(exact, ({ node, message, timeS, deliver }) => {
    if (node !== 0 || timeS < 5 || timeS > 7 || !message.messageType.startsWith('Pdelay_Resp')) return;
    const correctionNs = message.messageType === 'Pdelay_Resp' ? 0 : 900;
    deliver({ ...message, sourcePortIdentity: rival, correctionNs });
  });
  expect(asCapableHistory(run, 12)).toEqual([true, false, true]);
  expect(run.status(2).state).toBe('in-sync');
  expect(maxAbs(run.syncs({ fromS: 3 }))).toBeLessThan(1);
});

test('a negative measured link delay is used as it is', () => {
  // On a link with no delay, timestamp errors make half of the short averages negative.
  const run = start({ hops: 1, linkDelay: '0ns', linkDelayFilter: { type: 'sliding', window: 2 } }).until(120);
  const syncs = run.syncs({ fromS: 5 });
  const negative = syncs.filter(({ linkDelayNs }) => linkDelayNs < 0);
  expect(negative.length / syncs.length).toBeCloseTo(0.5, 0.7);
  // Clamping at zero would leave a bias of over 1 ns.
  expect(Math.abs(mean(syncs.map(({ teNs }) => teNs)))).toBeLessThan(0.6);
  expect(run.changes({ fromS: 5 })).toEqual([]);
});

test('a change of asymmetry shows as cTE downstream, and not in the measured delay', () => {
  const run = start({ ...exact, faults: [{ at: '5s', type: 'asymmetry', link: [0, 1], asymmetry: '200ns' }] }).until(
    15,
  );
  const last = run.syncs({ node: 2 }).at(-1);
  expect(last.teNs).toBeCloseTo(-200, -0.5);
  expect(run.status(1).ports[0].linkDelayNs).toBeCloseTo(500, -0.5);
});

test('the default profile signs the fractions of Pdelay its own way, and is as exact', () => {
  const signs = { gptp: new Set(), default: new Set() };
  for (const profile of ['gptp', 'default']) {
    const run = start(
      { ...exact, profile, rateRatio: { method: 'successive-syncs' }, driftTracking: false },
      ({ message }) => {
        if (message.messageType === 'Pdelay_Resp') signs[profile].add(Math.sign(message.correctionNs));
      },
    ).until(10);
    expect(maxAbs(run.syncs({ fromS: 3 }))).toBeLessThan(0.01);
  }
  expect(signs).toEqual({ gptp: new Set([1]), default: new Set([-1]) });
});
