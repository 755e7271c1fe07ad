import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CaptureChecker } from '../../../src/traffic/check/checker.ts';
import { nsBetween } from '../../../src/traffic/seen.ts';
import { RULES } from '../../../src/wire/check/rules.ts';
import { FLAGS } from '../../../src/wire/flags.ts';
import { vector } from '../../wire/vectors.ts';

const port = (n) => ({ clockIdentity: `020000fffe00000${n}`, portNumber: 1 });
const clock = (n) => port(n).clockIdentity;
const stamp = (s) => ({ seconds: Math.floor(s), nanoseconds: Math.round((s % 1) * 1e9) });
const sent = (s, n, name, fields, route = {}) => ({
  s,
  route: { transport: 'ethernet', source: `02:00:00:00:00:0${n}`, destination: '01:80:c2:00:00:0e', ...route },
  message: { ...vector(name).message, sourcePortIdentity: port(n), ...fields },
});
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).flat();
const announce = (s, sequenceId, ...path) =>
  sent(s, path.at(-1), 'Announce with a path', {
    sequenceId,
    logMessageInterval: 0,
    grandmasterIdentity: clock(path[0]),
    stepsRemoved: path.length - 1,
    tlvs: [{ type: 'PathTrace', pathSequence: path.map(clock) }],
  });
const pdelay = (s, sequenceId, requester, responder) => {
  const answer = { sequenceId, requestingPortIdentity: port(requester) };
  return [
    sent(s, requester, 'Pdelay_Req of 802', { sequenceId, logMessageInterval: 0 }),
    sent(s + 0.01, responder, 'Pdelay_Resp of 802', { ...answer, requestReceiptTimestamp: stamp(s) }),
    sent(s + 0.02, responder, 'Pdelay_Resp_Follow_Up', { ...answer, responseOriginTimestamp: stamp(s + 0.01) }),
  ];
};

/** Twelve seconds of a sound gPTP link, in which the Syncs' sequenceId wraps. */
const link = [
  ...times(96, (i) => {
    const fields = { sequenceId: (65_500 + i) & 0xffff, logMessageInterval: -3 };
    const followUp = sent(i / 8 + 0.001, 1, 'Follow_Up at', { ...fields, preciseOriginTimestamp: stamp(i / 8) });
    return [sent(i / 8, 1, 'Sync, two-step', fields), followUp];
  }),
  ...times(12, (i) => [announce(i, i, 1), ...pdelay(i + 0.3, i, 1, 2), ...pdelay(i + 0.6, i, 2, 1)]),
];

const is = (type, sequenceId) => (m) => m.messageType === type && (sequenceId ?? m.sequenceId) === m.sequenceId;
const without = (matches) => link.filter(({ message }) => !matches(message));
const changed = (matches, fields) =>
  link.map((one) => (matches(one.message) ? { ...one, message: { ...one.message, ...fields(one.message) } } : one));
const isTime = (m) => is('Sync')(m) || is('Follow_Up')(m);
/** The link, with the time in each Follow_Up as this function of the true one. */
const serving = (timeAt) =>
  changed(is('Follow_Up'), ({ preciseOriginTimestamp }) => ({
    preciseOriginTimestamp: stamp(timeAt(nsBetween(stamp(0), preciseOriginTimestamp) / 1e9)),
  }));

function check(messages, profile) {
  const checker = new CaptureChecker(profile);
  const found = messages
    .toSorted((a, b) => a.s - b.s)
    .flatMap(({ s, route, message }, i) => checker.add({ frame: i + 1, time: stamp(s), route, message }));
  return { found: found.concat(checker.end()), profiles: [...checker.profiles] };
}
const rulesOf = (...args) => [...new Set(check(...args).found.map(({ severity, rule }) => `${severity} ${rule}`))];

const toHost = { transport: 'udp4', source: '192.0.2.1', destination: '192.0.2.2' };
const delayExchange = (i, hop, fields = {}) => [
  sent(i + hop / 100, 2, 'Delay_Req', { sequenceId: i }, { source: `02:00:00:00:01:0${hop}` }),
  sent(
    i + 0.1 - hop / 100,
    1,
    'Delay_Resp',
    { sequenceId: i, requestingPortIdentity: port(2), ...fields },
    { source: `02:00:00:00:02:0${hop}` },
  ),
];

test.each([
  ['a sound link', link],
  ['a capture that begins and ends within exchanges', link.filter(({ s }) => s > 0.305 && s < 11.8755)],
  ['a mirror port that shows each frame twice', link.flatMap((one) => [one, { ...one, s: one.s + 1e-5 }])],
  ['mirrored copies that come 3 ms later', link.flatMap((one) => [one, { ...one, s: one.s + 0.003 }])],
  [
    'Syncs that are mirrored 30 ms later',
    link.flatMap((one) => (isTime(one.message) ? [one, { ...one, s: one.s + 0.03 }] : [one])),
  ],
  [
    'Follow_Ups that overtake their Syncs',
    link.map((one) => (is('Sync')(one.message) ? { ...one, s: one.s + 0.002 } : one)),
  ],
  [
    'an election, in which a port announces each better grandmaster at once',
    [
      ...without((m) => is('Announce')(m) && m.sequenceId < 1),
      ...times(6, (i) => announce(0.01 + i / 100, (65_531 + i) & 0xffff, 9 - i, 1)),
    ],
  ],
  ['a relay that extends the path', [...link, ...times(3, (i) => announce(i + 0.1, i, 1, 2))]],
  [
    'a relay that repeats one origin, and moves the time on in its correction',
    changed(is('Follow_Up'), (m) => ({
      preciseOriginTimestamp: stamp(0),
      correctionNs: nsBetween(stamp(0), m.preciseOriginTimestamp),
    })),
  ],
  [
    'a time that jumps with each change of grandmaster',
    serving((s) => (s > 3.8 && s < 8 ? s + 3600 : s)).map((one) =>
      is('Announce')(one.message) && one.s >= 4 && one.s < 8 ? announce(one.s, one.s, 3, 1) : one,
    ),
  ],
  [
    'a master that stops altogether',
    link.filter(({ s, message }) => s < 5 || message.messageType.startsWith('Pdelay')),
  ],
  [
    'gPTP with no clock that can be a grandmaster',
    changed(is('Announce'), () => ({ grandmasterPriority1: 255 })).filter(({ message }) => !isTime(message)),
  ],
  [
    'both sides of an end-to-end transparent clock',
    times(20, (i) => [1, 2].flatMap((hop) => delayExchange(i, hop, { logMessageInterval: 0 }))),
  ],
  [
    'two domains that share one link delay service',
    [
      ...changed(
        (m) => m.messageType.startsWith('Pdelay'),
        () => ({ majorSdoId: 2 }),
      ),
      ...link
        .filter(({ message }) => isTime(message))
        .map((one) => ({ ...one, message: { ...one.message, domainNumber: 1 } })),
    ],
  ],
  ['gPTP to one IP address', [sent(0, 1, 'Follow_Up at', { flags: FLAGS.unicast }, toHost)]],
])('finds nothing in %s', (_, messages) => {
  expect(check(messages).found).toEqual([]);
});

test.each([
  ['no Follow_Up', without(is('Follow_Up')), 'error no-follow-up'],
  ['no Pdelay_Resp_Follow_Up', without(is('Pdelay_Resp_Follow_Up')), 'error no-follow-up'],
  ['no Pdelay_Resp', without(is('Pdelay_Resp')), 'error no-response'],
  ['no Pdelay answer of either kind', without((m) => 'requestingPortIdentity' in m), 'error no-response'],
  [
    'Delay_Resps for another port',
    times(9, (i) => delayExchange(i, 1, { requestingPortIdentity: port(3) })),
    'error no-response',
    'warning unpaired',
  ],
  [
    'a port alone on its cable',
    without((m) => m.sourcePortIdentity.clockIdentity === clock(2) || 'requestingPortIdentity' in m),
    'warning unpaired',
  ],
  [
    'Delay_Reqs four times as frequent as allowed',
    times(20, (i) => delayExchange(i, 1, { logMessageInterval: 2 })),
    'warning rate',
  ],
  ['Follow_Ups that stop', link.filter(({ s, message }) => s < 1 || !is('Follow_Up')(message)), 'error no-follow-up'],
  ['Announces and no Sync', without(isTime), 'warning no-sync'],
  [
    'Syncs that stop while Announces go on',
    link.filter(({ s, message }) => s < 5 || !isTime(message)),
    'warning no-sync',
  ],
  [
    'Follow_Ups after Syncs without twoStep',
    changed(is('Sync'), () => ({ flags: 0 })),
    'error follow-up-information',
    'error two-step',
  ],
  [
    'a time that stands still behind a transparent clock',
    changed(is('Follow_Up'), (m) => ({ preciseOriginTimestamp: stamp(0), correctionNs: m.sequenceId % 1000 })),
    'error time-stopped',
  ],
  ['a time that stops after 3 s', serving((s) => Math.min(s, 3)), 'error time-stopped'],
  ['a time that stops for a second', serving((s) => (s < 5 ? s : Math.max(5, s - 1))), 'error time-stopped'],
  ['every other time an hour off', serving((s) => s + ((s * 8) % 2) * 3600), 'error time-erratic'],
  ['every twentieth time a second off', serving((s) => ((s * 8) % 20 ? s : s + 1)), 'error time-erratic'],
  ['a time that begins anew, as at a restart', serving((s) => s % 3), 'warning time-jump'],
  ['one wrong time', serving((s) => (s === 5 ? 0 : s)), 'warning time-jump'],
  ['one lost Follow_Up', without(is('Follow_Up', 10)), 'warning unpaired'],
  ['one lost Announce', without(is('Announce', 5)), 'warning sequence-gap'],
  ['a sequenceId that stands still', changed(is('Announce'), () => ({ sequenceId: 0 })), 'error sequence-stuck'],
  [
    'a sequenceId with swapped bytes',
    changed(is('Announce'), (m) => ({ sequenceId: m.sequenceId << 8 })),
    'error sequence-stuck',
  ],
  ['Syncs twice as fast as stated', changed(isTime, () => ({ logMessageInterval: -2 })), 'warning rate'],
  ['Syncs four times as slow as stated', changed(isTime, () => ({ logMessageInterval: -5 })), 'error rate-timeout'],
  [
    'an answer before its request',
    changed(is('Pdelay_Resp_Follow_Up', 4), () => ({ responseOriginTimestamp: stamp(1) })),
    'error turnaround',
  ],
  [
    'answers from two ports of one sender',
    changed(is('Pdelay_Resp_Follow_Up', 4), () => ({ sourcePortIdentity: port(7) })),
    'error responder',
  ],
  ['two responders', [...link, ...pdelay(4.301, 4, 1, 3).slice(1)], 'warning several-responders'],
  ['a relay that invents a path', [...link, announce(5.1, 0, 3, 1, 2)], 'warning path-continuity'],
  ['a 1588 port among gPTP', [...link, sent(5, 3, 'Sync with the greatest', { flags: 0 })], 'warning mixed-profiles'],
  ["one message type with 1588's majorSdoId", changed(is('Announce'), () => ({ majorSdoId: 0 })), 'error major-sdo-id'],
  ['unicast gPTP on Ethernet', changed(is('Follow_Up'), () => ({ flags: FLAGS.unicast })), 'error unicast'],
])('finds %s', (_, messages, ...rules) => {
  expect(rulesOf(messages)).toEqual(rules);
});

test.each([
  ['after it was grandmaster', 'own stale', 'warning short-path-trace'],
  ['at first, and then puts it right', 'stale stale sound', 'warning short-path-trace'],
  ['three times', 'own stale stale stale', 'warning short-path-trace', 'error path-trace'],
  ['and nothing else', 'stale', 'warning short-path-trace', 'error path-trace'],
  ['with no change of grandmaster', 'sound stale sound', 'error path-trace'],
])('a relay that sends only itself as the path %s', (_, kinds, ...rules) => {
  const messages = kinds.split(' ').map((kind, i) => {
    const one = kind === 'own' ? announce(i, i, 2) : announce(i, i, 1, 2);
    return kind === 'stale' ? { ...one, message: { ...one.message, tlvs: announce(i, i, 2).message.tlvs } } : one;
  });
  expect(rulesOf(messages)).toEqual(rules);
});

test('a finding about many messages gives the first, and their count', () => {
  expect(check(without((m) => is('Follow_Up', 10)(m) || is('Follow_Up', 20)(m))).found).toMatchObject([
    { messageType: 'Sync', expected: 'a Follow_Up', found: 'none (2 of 96 from 020000fffe000001-1)' },
  ]);
});

test('gPTP with no Announce and no Pdelay interval is taken as automotive', () => {
  const unstated = changed(is('Pdelay_Req'), () => ({ logMessageInterval: 127 }));
  const automotive = unstated.filter(({ message }) => message.messageType !== 'Announce');
  expect(check(automotive)).toEqual({ found: [], profiles: ['gptp', 'automotive'] });
  expect(rulesOf(unstated)).toEqual(['warning interval-field']);
});

test('G.8275.1 runs on untagged Ethernet only', () => {
  const request = (route) => [sent(0, 1, 'Delay_Req', { domainNumber: 24 }, route)];
  expect(rulesOf(request({}), 'g8275.1')).toEqual([]);
  expect(rulesOf(request({ vlans: [5] }), 'g8275.1')).toEqual(['error transport']);
  expect(rulesOf(request(toHost), 'g8275.1')).toEqual(['error transport']);
});

test('the manual lists every rule with its severity', () => {
  const page = readFileSync(new URL('../../../docs/reference/decode.md', import.meta.url), 'utf8');
  const rows = [...page.matchAll(/^\| `([a-z-]+)` \| (error|warning) \|/gm)];
  expect(Object.fromEntries(rows.map(([, rule, severity]) => [rule, severity]))).toEqual(RULES);
});

test("the common link delay service may send Signaling, which says nothing of its port's profile", () => {
  const request = (n) => sent(0, n, 'Signaling with an interval request', { majorSdoId: 2 });
  expect(rulesOf([request(1), ...link])).toEqual([]);
  expect(rulesOf([request(1), ...link], 'gptp')).toEqual([]);
  expect(rulesOf([request(3), sent(1, 3, 'Delay_Req', {}, { destination: '01:1b:19:00:00:00' })])).toEqual([]);
});
