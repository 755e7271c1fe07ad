import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CHECKS, EVERY_CHECK } from '../../src/interop/suite.ts';
import { encodeMessage, FLAGS } from '../../src/wire/index.ts';
import { discards, on, rateTlvs } from './peer.ts';
import { runAgainst } from './virtual.ts';

const has = (message, type) => message.tlvs.some((tlv) => tlv.type === type);
const later = ({ seconds, nanoseconds }) => ({ seconds: seconds + 1, nanoseconds });
const relay = true;

/** Takes a smaller sequenceId than the last for an old message. */
const refusesWrap = (type) =>
  discards(type, ({ sequenceId }, peer) => {
    peer.highest = Math.max(peer.highest ?? 0, sequenceId);
    return sequenceId < peer.highest;
  });

const sendsTwice = (type, afterS) => ({
  sends: on(type, (message, peer) => {
    peer.world.after(afterS, () => peer.cables[0](message));
    return {};
  }),
});

function diesOfUnknownTlv(message, peer) {
  peer.dead ||= has(message, 'Unknown');
  return peer.dead ? undefined : message;
}

// [the check that must fail, the flaw, the peer that has it, the type of the frame that the failure names].
const BROKEN = [
  ['contact', 'sends Pdelay_Req, and answers none', discards('Pdelay_Req', () => true), 'Pdelay_Req'],
  [
    'contact',
    'answers with the wrong sequenceId',
    { sends: on('Pdelay_Resp', (m) => ({ sequenceId: m.sequenceId + 500 })) },
    'Pdelay_Resp',
  ],
  ['sync-rate', 'sends Sync at half the stated rate', { slow: 'Sync' }, 'Sync'],
  ['sync-rate', 'sends three Syncs', { sends: on('Sync', (m) => m.sequenceId < 3 && {}) }, 'Sync'],
  ['announce-rate', 'sends Announce at half the stated rate', { slow: 'Announce' }, 'Announce'],
  ['pdelay-rate', 'sends Pdelay_Req at half the stated rate', { slow: 'Pdelay_Req' }, 'Pdelay_Req'],
  [
    'sync-timestamps',
    'sends whole seconds only',
    { sends: on('Follow_Up', (m) => ({ preciseOriginTimestamp: { ...m.preciseOriginTimestamp, nanoseconds: 0 } })) },
    'Follow_Up',
  ],
  [
    'sync-timestamps',
    'serves a time that runs 0.5% fast',
    { sends: on('Follow_Up', (_, peer) => ({ correctionNs: Math.round(peer.localNs * 0.005) })) },
    'Follow_Up',
  ],
  [
    'sync-timestamps',
    'serves every fifth time a second late',
    { sends: on('Follow_Up', (m) => ({ correctionNs: m.sequenceId % 5 === 0 ? 1e9 : 0 })) },
    'Follow_Up',
  ],
  ['interval-request', 'ignores Signaling', discards('Signaling', () => true), 'Sync'],
  [
    'interval-request',
    'never returns to its initial intervals',
    discards('Signaling', (m) => m.tlvs[0].timeSyncInterval === 126),
    'Sync',
  ],
  ['worse-grandmaster', 'yields to any Announce', { yieldsToAnyone: true }, 'Sync'],
  ['lost-pdelay-answers', 'allows no lost answer', { allowedLost: 0 }, 'Sync'],
  ['as-capable', 'sends Sync with no neighbour', { allowedLost: 1000 }, 'Sync'],
  ['as-capable', 'never uses a link again', { neverRecovers: true }, 'Sync'],
  ['better-grandmaster', 'ignores Announce', discards('Announce', () => true), 'Sync'],
  ['relay-time', 'relays nothing', { relay, sends: on('Sync', (_, peer) => !peer.parent && {}) }, 'Sync'],
  [
    'relay-time',
    'relays a time that is a second late',
    { relay, hears: on('Follow_Up', (m) => ({ preciseOriginTimestamp: later(m.preciseOriginTimestamp) })) },
    'Follow_Up',
  ],
  ['relay-correction', 'adds only 98% of its residence', { relay, residenceShare: 0.98 }, 'Follow_Up'],
  [
    'relay-announce',
    'relays a changed priority',
    { relay, hears: on('Announce', () => ({ grandmasterPriority2: 7 })) },
    'Announce',
  ],
  ...[
    ['drops the timescale', () => ({ flags: 0 })],
    ['adds a leap second', (m) => ({ flags: m.flags | FLAGS.leap61 })],
    ['changes every other Announce', (m) => ({ clockClass: m.sequenceId % 2 ? 7 : 6 })],
    ['changes the others', (m) => ({ clockClass: m.sequenceId % 2 ? 6 : 7 })],
  ].map(([flaw, change]) => ['relay-announce', flaw, { relay, hears: on('Announce', change) }, 'Announce']),
  ['sync-timeout', 'never misses Sync', { syncTimeout: Infinity }, 'Sync'],
  ['negative-correction', 'discards a negative correction', discards('Follow_Up', (m) => m.correctionNs < 0), 'Sync'],
  [
    'negative-correction',
    'relays it without its sign',
    { relay, hears: on('Follow_Up', (m) => ({ correctionNs: Math.abs(m.correctionNs) })) },
    'Follow_Up',
  ],
  ['fractional-correction', 'discards a fraction', discards('Follow_Up', (m) => m.correctionNs % 1 > 0), 'Sync'],
  ['unknown-tlvs', 'discards such a Follow_Up', discards('Follow_Up', (m) => has(m, 'Unknown')), 'Sync'],
  ['unknown-tlvs', 'discards such an Announce', discards('Announce', (m) => has(m, 'Unknown')), 'Sync'],
  ['unknown-tlvs', 'only receives, and dies of one', { receiverOnly: true, hears: diesOfUnknownTlv }, 'Pdelay_Req'],
  ['drift-tracking', 'discards such a Follow_Up', discards('Follow_Up', (m) => has(m, 'DriftTracking')), 'Sync'],
  ['lost-follow-ups', 'pairs the next Follow_Up with the old Sync', { relay, keepsFirstSync: true }, 'Follow_Up'],
  ['announce-timeout', 'never misses Announce', { announceTimeout: Infinity }, 'Announce'],
  ['announce-timeout', 'misses it after one interval', { announceTimeout: 1.1 }, 'Sync'],
  ['sequence-wrap', 'takes a wrapped Follow_Up for an old one', refusesWrap('Follow_Up'), 'Sync'],
  ['sequence-wrap', 'takes a wrapped Announce for an old one', refusesWrap('Announce'), 'Sync'],
  ['sequence-wrap', 'takes a wrapped Pdelay_Req for an old one', refusesWrap('Pdelay_Req'), 'Pdelay_Req'],
  ['pdelay-answers', 'misses every fifth request', discards('Pdelay_Req', (m) => m.sequenceId % 5 === 4), 'Pdelay_Req'],
  ['pdelay-answers', 'sends each answer twice at once', sendsTwice('Pdelay_Resp', 0), 'Pdelay_Resp'],
  ['pdelay-answers', 'sends each answer again after 0.3 s', sendsTwice('Pdelay_Resp', 0.3), 'Pdelay_Resp'],
  ['pdelay-answers', 'sends each follow-up twice', sendsTwice('Pdelay_Resp_Follow_Up', 0), 'Pdelay_Resp_Follow_Up'],
  ['pdelay-turnaround', 'answers after 15 ms', { turnaroundS: 0.015 }, 'Pdelay_Resp'],
  [
    'pdelay-timestamps',
    'stamps its answer a second late',
    { sends: on('Pdelay_Resp_Follow_Up', (m) => ({ responseOriginTimestamp: later(m.responseOriginTimestamp) })) },
    'Pdelay_Resp_Follow_Up',
  ],
  [
    'pdelay-timestamps',
    'stamps every fifth request a second late',
    { sends: on('Pdelay_Resp', (m) => ({ correctionNs: m.sequenceId % 5 === 4 ? 1e9 : 0 })) },
    'Pdelay_Resp_Follow_Up',
  ],
  ['neighbor-rate', 'has a clock that is 0.2% fast', { rate: 1.002 }, 'Pdelay_Resp_Follow_Up'],
  ...[
    ['states a rate ratio of 20 ppm as a grandmaster', false, (peer) => !peer.parent, 1 + 20e-6],
    ['relays with no rate ratio', relay, (peer) => peer.parent, 1],
    ['relays with the inverse rate ratio', relay, (peer) => peer.parent, 1 + 50e-6],
  ].map(([flaw, relay, when, ratio]) => [
    'neighbor-rate',
    flaw,
    { relay, sends: on('Follow_Up', (_, peer) => (when(peer) ? { tlvs: rateTlvs(ratio) } : {})) },
    'Follow_Up',
  ]),
  [
    'encodings',
    'leaves out the Follow_Up information TLV',
    { sends: on('Follow_Up', () => ({ tlvs: [] })) },
    'Follow_Up',
  ],
  [
    'encodings',
    'cuts one message short',
    { sends: (m) => (m.messageType === 'Sync' && m.sequenceId === 3 ? encodeMessage(m).subarray(0, 40) : m) },
    undefined,
  ],
  ['sequence-ids', 'never counts its Announces', { sends: on('Announce', () => ({ sequenceId: 0 })) }, 'Announce'],
  [
    'follow-ups',
    'loses every tenth Follow_Up',
    { sends: on('Follow_Up', (m) => m.sequenceId % 10 !== 0 && {}) },
    'Sync',
  ],
  [
    'takes-or-serves',
    'never follows, and stops serving',
    {
      sends: on('Sync', (_, peer) => !peer.hasHeardBetter && {}),
      hears: on('Announce', (m, peer) => {
        peer.hasHeardBetter ||= m.grandmasterPriority1 === 0;
      }),
    },
    'Sync',
  ],
];

test('a sound end station passes every check but those for a relay, in under two minutes', async () => {
  const { verdict, notApplicable, tookS } = await runAgainst();
  expect([verdict, notApplicable]).toEqual(['pass', ['relay-time', 'relay-correction', 'relay-announce']]);
  expect(tookS).toBeLessThan(120);
});

test('a sound relay passes every check, and its residence of 2 ms is measured', async () => {
  const { verdict, notApplicable, results } = await runAgainst({ relay });
  expect([verdict, notApplicable]).toEqual(['pass', []]);
  expect(results.find(({ name }) => name === 'relay-correction').got).toBe(
    '2 ms for a residence of 2 ms, against the tolerance of 20 us',
  );
});

test('a one-step relay passes too', async () => {
  const sends = ({ preciseOriginTimestamp: originTimestamp, ...message }) =>
    originTimestamp ? { ...message, messageType: 'Sync', originTimestamp } : message.messageType !== 'Sync' && message;
  const { verdict, notApplicable } = await runAgainst({ relay, sends });
  expect([verdict, notApplicable]).toEqual(['pass', ['follow-ups']]);
});

test('a stack that only receives gets no pass for what the wire cannot show', async () => {
  const { failed, unknown } = await runAgainst({ receiverOnly: true, ...discards('Follow_Up', () => true) });
  expect(failed).toEqual([]);
  expect(unknown).toEqual(expect.arrayContaining(['negative-correction', 'drift-tracking', 'sequence-wrap']));
});

test.each(BROKEN)('%s fails on a peer that %s', async (name, _, flaws, frameType) => {
  const { verdict, results, frames } = await runAgainst(flaws);
  expect(verdict).toBe('fail');
  const result = results.find((check) => check.name === name);
  expect(result).toMatchObject({ status: 'fail', frame: expect.any(Number) });
  // A peer that takes over may begin with either message.
  const types = result.got.startsWith('it took over') ? ['Sync', 'Announce'] : [frameType];
  expect(types).toContain(frames[result.frame - 1].message?.messageType);
});

test('every check has a peer that breaks it, and a row in the manual', () => {
  const names = CHECKS.map(({ name }) => name);
  expect(new Set(BROKEN.map(([name]) => name))).toEqual(new Set(names));
  const page = readFileSync(new URL('../../docs/reference/interop.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\| `([a-z][a-z-]+)` \|/gm)].map(([, name]) => name);
  expect(rows.slice(0, names.length)).toEqual(names);
  expect(new Set(rows)).toEqual(new Set(EVERY_CHECK.map(({ name }) => name)));
});

test.each([
  [{ domainNumber: 3 }, 'try --domain 3'],
  [{ majorSdoId: 0 }, 'try --profile default'],
])('a peer that sends %j is told which option to give', async (fields, hint) => {
  const { results, verdict } = await runAgainst({ sends: (message) => ({ ...message, ...fields }) });
  expect([verdict, results[0].got]).toEqual(['unknown', expect.stringContaining(hint)]);
});

test('a looped cable is no stack', async () => {
  const { results } = await runAgainst({
    sends: () => undefined,
    hears: (message, peer) => void peer.cables[0](message),
  });
  expect(results[0]).toMatchObject({ status: 'unknown', got: expect.stringContaining('our own Pdelay came back') });
});

test('a check that is left out does not apply', async () => {
  const { failed, notApplicable } = await runAgainst(
    discards('Signaling', () => true),
    { skip: ['interval-request'] },
  );
  expect([failed, notApplicable[0]]).toEqual([[], 'interval-request']);
});

test('a check during which the link was down is tried again', async () => {
  let down = false;
  const { verdict, notices } = await runAgainst({ hears: (m) => !down && m }, {}, ({ world, transports, result }) => {
    if (result.name !== 'negative-correction') return;
    for (const [afterS, up] of [
      [0.5, false],
      [1.5, true],
    ]) {
      world.after(afterS, () => {
        down = !up;
        transports[0].listener.linkChanged(up, up ? 'up again' : 'down');
      });
    }
  });
  expect([verdict, notices]).toEqual(['pass', ['down', 'up again']]);
});

test('a flood ends the run with an error, before it fills the memory', async () => {
  const flood = ({ peer }) => {
    for (let i = 0; i < 25_000; i++) peer.cables[0](new Uint8Array(1500));
  };
  await expect(runAgainst({}, {}, flood)).rejects.toThrow('the stack floods the link');
});

const isFar = (message, type) => message.messageType === type && message.sourcePortIdentity.portNumber === 2;

test.each([
  ['stops announcing', (m, peer) => !(isFar(m, 'Announce') && peer.world.nowNs > 38e9) && m],
  [
    'never measures its link',
    (m, peer) => (isFar(m, 'Pdelay_Req') ? void Object.assign(peer.links[1], { lost: 0 }) : m),
  ],
])('a relay whose second port %s does not pass', async (_, sends) => {
  expect(await runAgainst({ relay: true, sends })).toMatchObject({ verdict: 'fail', failed: ['takes-or-serves'] });
});
