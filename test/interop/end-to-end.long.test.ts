import { expect, test } from 'vitest';
import { EndToEndPeer } from './end-to-end-peer.ts';
import { discards, on } from './peer.ts';
import { runAgainst } from './virtual.ts';

const relay = true;

function run(flaws, settings = {}) {
  const intervals = { logSyncInterval: 0, logAnnounceInterval: 0 };
  const emulated = { delayMechanism: 'e2e', keepsTime: !flaws.relay, onlyLeads: false, ...intervals };
  return runAgainst({ kind: EndToEndPeer, ...flaws }, { profile: 'default', latencyNs: 0, emulated, ...settings });
}

const gotBy = ({ results }, check) => results.find(({ name }) => name === check).got;
const answers = (change) => ({ sends: on('Delay_Resp', change) });
const later = ({ seconds, nanoseconds }, ns) => ({ seconds, nanoseconds: nanoseconds + ns });
const answersTwice = answers((message, peer) => {
  peer.cables[0](message);
  return {};
});
const addsNoResidence = (type) => ({ relay, sends: on(type, (m) => ({ correctionNs: m.correctionNs - 2e6 })) });
const lateOrigins = { hears: on('Follow_Up', (m) => ({ correctionNs: m.correctionNs + 5000 })) };

test('a sound ordinary clock passes, and a sound transparent clock', async () => {
  const [ordinary, transparent] = [await run({}), await run({ relay })];
  expect([ordinary.verdict, transparent.verdict]).toEqual(['pass', 'pass']);
  expect(gotBy(ordinary, 'delay-timestamps')).toMatch(/^a delay of (499|500|501) ns at worst/);
  expect(gotBy(transparent, 'relay-delay')).toMatch(/^a delay of 1 us at worst/);
  expect(transparent.notApplicable).toContain('true-clock');
});

test.each([
  ['delay-answers', 'answers no request', discards('Delay_Req', () => true), /no Delay_Resp/],
  ['delay-answers', 'gives another sequenceId', answers((m) => ({ sequenceId: m.sequenceId + 100 })), /no Delay_Resp/],
  [
    'delay-answers',
    'names itself',
    answers((m) => ({ requestingPortIdentity: m.sourcePortIdentity })),
    /no Delay_Resp/,
  ],
  ['delay-answers', 'answers twice', answersTwice, /a second/],
  ['delay-answers', 'states no interval', answers(() => ({ logMessageInterval: 127 })), /no interval/],
  [
    'delay-answers',
    'answers from another port',
    answers((m) => ({ sourcePortIdentity: { ...m.sourcePortIdentity, portNumber: 2 } })),
    /another port/,
  ],
  // Half of what is wrong in one direction goes into the delay.
  ['delay-timestamps', 'drops the correction', answers(() => ({ correctionNs: 0 })), /of 618 us/],
  [
    'delay-timestamps',
    'is 3 us late',
    answers((m) => ({ receiveTimestamp: later(m.receiveTimestamp, 3000) })),
    /of 2 us/,
  ],
  ['delay-rate', 'keeps its own interval', { logDelayInterval: 0 }, /every 1 s on average, where we allow 2 s/],
  ['delay-rate', 'sends no request', { sends: on('Delay_Req', () => undefined) }, /^0 Delay_Req/],
  ['relay-correction', 'adds nothing to Sync', addsNoResidence('Sync'), /0 us for a residence of 2 ms/],
  ['relay-delay', 'adds nothing to Delay_Req', addsNoResidence('Delay_Req'), /a delay of 2 ms/],
  ['relay-delay', 'passes on no Delay_Resp', { relay, ...discards('Delay_Resp', () => true) }, /no Delay_Resp/],
  ['true-clock', 'takes Syncs for 5 us later', lateOrigins, /up to 2.5 us ahead/],
  ['true-clock', 'leaves its clock alone', { gain: 0 }, /ms ahead after 400 s/],
  ['true-clock', 'jumps by 2 us every 50 s', { wanderNs: (s) => 2000 * Math.floor(s / 50) }, /up to 2 us/],
  // Its clock stays exact with no Follow_Up, so only the shift of our time shows it.
  ['unknown-tlvs', 'discards them', discards('Follow_Up', (m) => m.tlvs[0]?.type === 'Unknown'), /10 us behind/],
  [
    'negative-correction',
    'takes it for zero',
    { hears: on('Follow_Up', (m) => ({ correctionNs: Math.max(0, m.correctionNs) })) },
    /2.5 ms ahead/,
  ],
])('%s fails for a stack that %s', async (check, _, flaws, got) => {
  const report = await run(flaws);
  expect(report.failed).toContain(check);
  expect(gotBy(report, check)).toMatch(got);
});

test('the tolerance decides whether a clock that is 2.5 us off passes', async () => {
  expect((await run(lateOrigins, { toleranceNs: 2400 })).failed).toEqual(['true-clock']);
  expect((await run(lateOrigins, { toleranceNs: 2600 })).verdict).toBe('pass');
});

test('a clock that runs free fails even where the tolerance is wider than its error', async () => {
  const report = await run({ gain: 0 }, { toleranceNs: 10e6 });
  expect(gotBy(report, 'true-clock')).toMatch(/^after a shift of 100 ms, its clock is up to 9\d.* ms behind/);
  expect(report.verdict).toBe('fail');
});

test('a slow servo is given its time', async () => {
  // Taking 4% of some 4 ms at each Sync, it needs ln(4000) / -ln(0.96) = 203 Syncs.
  const got = gotBy(await run({ gain: 0.04 }), 'true-clock');
  expect(Number(/locked after (\d+) s/.exec(got)[1]) / 203).toBeCloseTo(1, 1);
});

test('a silent stack gets no pass', async () => {
  const { verdict, results } = await run({ sends: () => undefined });
  expect([verdict, results.length]).toEqual(['unknown', 1]);
});
