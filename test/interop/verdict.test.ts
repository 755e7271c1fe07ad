import { expect, test } from 'vitest';
import { ZERO_TIME } from '../../src/interop/port.ts';
import { shifted } from '../../src/interop/recording.ts';
import { CHECKS } from '../../src/interop/suite.ts';
import { decodeMessage } from '../../src/wire/index.ts';
import { discards, on } from './peer.ts';
import { EPOCH_S, runAgainst } from './virtual.ts';

const relay = true;
const allBut = (...kept) =>
  CHECKS.slice(1, -1)
    .map(({ name }) => name)
    .filter((name) => !kept.includes(name));
const only = (pattern) => ({ sends: (message) => pattern.test(message.messageType) && message });
const silentAfter = (seconds, pattern) => ({
  sends: (message, { world }) => (world.nowNs < seconds * 1e9 || !pattern.test(message.messageType)) && message,
});
const statusOf = ({ checks }, wanted) => checks.find(({ name }) => name === wanted).status;

/** A relay that sends the time of a clock of its own, which is this far from the tester's. */
const boundaryClock = (offsetNs) => ({
  relay,
  sends: on('Follow_Up', ({ sequenceId }, { parent, world }) => {
    if (!parent) return {};
    const ns = world.nowNs + offsetNs(sequenceId);
    const preciseOriginTimestamp = { seconds: EPOCH_S + 37 + Math.floor(ns / 1e9), nanoseconds: ns % 1e9 };
    return { preciseOriginTimestamp, correctionNs: 0 };
  }),
});

/** A grandmaster whose time is off by this many seconds. */
const serving = (errorS) => ({
  sends: on('Follow_Up', (m, peer) => {
    const ns = errorS(peer.world.nowNs / 1e9, peer, m) * 1e9;
    return { preciseOriginTimestamp: shifted(m.preciseOriginTimestamp, Math.round(ns)) };
  }),
});

/** One that sets its clock this far from ours once it has followed us. */
const setsClock = (offsetS) => ({
  ...serving((s, peer) => (peer.hasFollowed ? EPOCH_S + 37 + s - 1000 - peer.localNs / 1e9 + offsetS : 0)),
  hears: on('Sync', (_, peer) => {
    peer.hasFollowed ||= Boolean(peer.parent);
    return {};
  }),
});

test.each([
  ['only answers and sends Pdelay', only(/^Pdelay/), {}, 'nothing shows that it takes time or serves it'],
  ['does so under the automotive profile', only(/^Pdelay/), { profile: 'automotive' }, 'not seen to take time'],
  [
    'does so, with every check of its time left out',
    only(/^Pdelay/),
    { skip: allBut('pdelay-rate', 'pdelay-answers', 'encodings') },
    'not seen to take time or to serve it',
  ],
  ['is sound, with 27 checks left out', {}, { skip: allBut() }, 'Take sync-timestamps or sync-timeout or relay-time'],
  ['only yields', {}, { skip: allBut('better-grandmaster', 'negative-correction') }, 'not seen to take time'],
  ['sends nothing', { sends: () => undefined }, {}, 'no PTP message in 10 s'],
  [
    'sends no Pdelay',
    { allowedLost: Infinity, ...only(/^(Sync|Follow_Up|Announce)$/) },
    {},
    'as a stack with end-to-end delay does',
  ],
  [
    'sends three Syncs',
    silentAfter(1.5, /^(Sync|Follow_Up)$/),
    { skip: allBut('sync-timestamps') },
    'too few Syncs with their times',
  ],
  [
    'is silent before it could yield',
    silentAfter(5, /^(Sync|Announce)$/),
    { skip: allBut('pdelay-rate', 'better-grandmaster') },
    'fell silent before it had cause to yield',
  ],
  [
    'relays every fourth Sync 100 us off',
    { relay, hears: on('Follow_Up', (m) => ({ correctionNs: m.correctionNs + (m.sequenceId % 4 ? 0 : 1e5) })) },
    { skip: allBut('relay-time') },
    'relayed Syncs are beyond the tolerance of 20 us',
  ],
  [
    'relays every twelfth Sync 30 ms off',
    { relay, hears: on('Follow_Up', (m) => ({ correctionNs: m.correctionNs + (m.sequenceId % 12 ? 0 : 3e7) })) },
    {},
    'relayed Syncs are beyond the tolerance of 20 us',
  ],
  [
    'relays every twelfth Sync 900 us off',
    { relay, hears: on('Follow_Up', (m) => ({ correctionNs: m.correctionNs + (m.sequenceId % 12 ? 0 : 9e5) })) },
    {},
    'relayed Syncs are beyond the tolerance of 20 us',
  ],
  ['serves one time 3 ms off', serving((_, __, m) => (m.sequenceId === 99 ? -0.003 : 0)), {}, 'for one frame'],
  [
    'stamps one answer 3 ms off',
    { sends: on('Pdelay_Resp', (m) => ({ correctionNs: m.sequenceId === 9 ? -3e6 : 0 })) },
    {},
    'one answer gives a link delay of 1.5 ms',
  ],
])('the verdict is unknown for a peer that %s', async (_, flaws, settings, reason) => {
  const { verdict, summary, results } = await runAgainst(flaws, settings);
  expect([verdict, summary]).toEqual(['unknown', expect.stringContaining(reason)]);
  expect(summary.includes('the script ended')).toBe(results.length < CHECKS.length);
});

test.each([
  ['falls silent after contact', silentAfter(0.5, /./), {}],
  ['announces itself, and sends no Sync', only(/^(Pdelay|Announce)/), {}],
  ['sends Sync with no Follow_Up', only(/^(Pdelay|Announce|Sync)/), {}],
  ['stops serving after its Syncs were judged', silentAfter(18, /^(Sync|Follow_Up)$/), { profile: 'automotive' }],
  [
    'serves a time that stands still after its Syncs were judged',
    { sends: on('Follow_Up', (_, { world }) => (world.nowNs < 14e9 ? {} : { preciseOriginTimestamp: ZERO_TIME })) },
    {},
  ],
  [
    'serves every 25th time a second late',
    { sends: on('Follow_Up', (m) => (m.sequenceId % 25 ? {} : { correctionNs: 1e9 })) },
    {},
  ],
  ['stops its Follow_Ups at the very end', silentAfter(20.8, /^Follow_Up$/), { profile: 'automotive' }],
  [
    'stops its Pdelay_Reqs late',
    { ...silentAfter(45, /^Pdelay_Req$/), allowedLost: Infinity },
    { skip: ['as-capable'] },
  ],
  ['has two ports, and only takes part in Pdelay', { relay, ...only(/^Pdelay/) }, {}],
  ['relays times 1 ms early and late by turns', boundaryClock((id) => [1e6, 0, -1e6][id % 3]), { toleranceNs: 20e3 }],
])('the verdict is a failure for a peer that %s', async (_, flaws, settings) => {
  expect((await runAgainst(flaws, settings)).verdict).toBe('fail');
});

test.each([
  ['jumps by an hour after 15 s', serving((s) => (s > 15 ? 3600 : 0)), '3600 s'],
  ['jumps by an hour four times', serving((s) => 3600 * Math.min(4, Math.floor(s / 4))), '3600 s'],
  ['jumps by 5 ms once', serving((s) => (s > 15 ? -0.005 : 0)), '-4.99 ms'],
  ['runs 7000 ppm fast after 30 s', serving((s) => Math.max(0, s - 30) * 0.007), '135 ms'],
  ['takes our time, but an hour off', setsClock(3600), '1700000000 s'],
  [
    'jumps only on its second port',
    { relay, ...serving((s, { parent }, m) => (s > 15 && !parent && m.sourcePortIdentity.portNumber === 2 ? 9 : 0)) },
    '9 s',
  ],
])('a grandmaster that %s fails, and the step is named', async (_, flaws, size) => {
  const { verdict, checks } = await runAgainst(flaws);
  expect([verdict, checks.find(({ status }) => status === 'fail').got]).toEqual([
    'fail',
    expect.stringContaining(`its time moved by ${size} against ours`),
  ]);
});

test('a grandmaster may step to our time once it has followed us', async () => {
  expect((await runAgainst(setsClock(0))).verdict).toBe('pass');
});

test.each([
  ['pdelay-rate', 'fail'],
  ['relay-announce', 'pass'],
])('a step of the clock in its Pdelay answers after %s gives %s', async (name, wanted) => {
  const run = await runAgainst({}, {}, ({ peer, result }) => {
    if (result.name === name) peer.stepNs = 1e9;
  });
  expect(statusOf(run, 'neighbor-rate')).toBe(wanted);
});

test('a pass says what the stack was seen to do, and what was left out', async () => {
  const fixed = discards('Announce', () => true);
  const { verdict, summary } = await runAgainst(fixed, { skip: ['better-grandmaster'] });
  expect([verdict, summary]).toEqual([
    'pass',
    'Interoperability requirements met: it was seen to serve time. ' +
      'The verdict is on 17 of 29 checks of the gptp profile on test0; left out by --skip: better-grandmaster.',
  ]);
});

test('an end station that announces that it cannot be a grandmaster passes by taking our Syncs', async () => {
  const { verdict, summary } = await runAgainst({ priority1: 255, ...only(/^(Pdelay|Announce)/) });
  expect([verdict, summary]).toEqual(['pass', expect.stringContaining('it was seen to take our Syncs.')]);
});

test.each([
  [450e3, undefined, 'pass'],
  [450e3, 5e3, 'fail'],
  [450e3, 20e3, 'fail'],
  [3e3, 5e3, 'pass'],
  [3e3, 1e3, 'unknown'],
])('a boundary clock that is %d ns off, with a tolerance of %s ns, gets %s', async (offsetNs, toleranceNs, wanted) => {
  const settings = { toleranceNs, skip: allBut('relay-time') };
  expect(
    (
      await runAgainst(
        boundaryClock(() => offsetNs),
        settings,
      )
    ).verdict,
  ).toBe(wanted);
});

/** The host does nothing for this long, again and again. */
function stall(world, forS, everyS) {
  world.after(everyS, () => {
    stall(world, forS, everyS);
    world.nowNs += forS * 1e9;
  });
}

const afterContact = (act) => (run) => run.result.name === 'contact' && act(run);

test.each([
  ['has no idle processor', 'unknown', (world) => Object.assign(world, { idleShare: 0 })],
  ['wakes us late', 'unknown', (world) => stall(world, 0.03, 0.13)],
  ['wakes us late now and then', 'fail', (world) => stall(world, 0.2, 9)],
])('on a host that %s, slow Pdelay answers give %s', async (_, wanted, burden) => {
  const settings = { skip: allBut('sync-timestamps', 'pdelay-answers', 'pdelay-turnaround') };
  const run = await runAgainst(
    { turnaroundS: 0.015 },
    settings,
    afterContact(({ world }) => burden(world)),
  );
  expect([run.verdict, statusOf(run, 'pdelay-turnaround')]).toEqual([wanted, wanted]);
  expect(run.summary.includes('this machine was too busy')).toBe(wanted === 'unknown');
});

test('a host that keeps stalling leaves a lost grandmaster unknown, but does not excuse a wrong time', async () => {
  const stalls = afterContact(({ world }) => stall(world, 0.25, 0.9));
  const skip = allBut('better-grandmaster', 'sync-timeout', 'negative-correction');
  const flaw = discards('Follow_Up', (m) => m.correctionNs < 0);
  expect(statusOf(await runAgainst(flaw, { skip }, stalls), 'negative-correction')).toBe('unknown');
  const settings = { toleranceNs: 5e3, skip: allBut('relay-time') };
  expect((await runAgainst({ ...boundaryClock(() => 450e3), syncTimeout: 9 }, settings, stalls)).verdict).toBe('fail');
});

test.each([
  [0.2, 'unknown'],
  [0.001, 'fail'],
])('on a busy host, late Syncs of a stack that answers after %d s give %s', async (turnaroundS, wanted) => {
  const busy = afterContact(({ world }) => Object.assign(world, { idleShare: 0 }));
  const run = await runAgainst({ turnaroundS, slow: 'Sync' }, { skip: allBut('sync-rate') }, busy);
  expect(statusOf(run, 'sync-rate')).toBe(wanted);
});

test('no Announce overtakes our answer to a Pdelay_Req', async () => {
  const overtaken = [];
  const hears = on('Announce', (_, { links, world }) => {
    if (links[0].request) overtaken.push(world.nowNs);
    return {};
  });
  // Its requests fall due with our Announces.
  const run = await runAgainst({ hears }, { skip: allBut('better-grandmaster', 'sync-timeout', 'unknown-tlvs') });
  expect([statusOf(run, 'unknown-tlvs'), overtaken]).toEqual(['pass', []]);
});

test('a host that stalls while we send a Sync is too busy to tell', async () => {
  const stallsInSend = afterContact(({ world, transports: [near] }) => {
    const { send } = near;
    near.send = (bytes, options) => {
      const { messageType, sequenceId } = decodeMessage(bytes);
      if (messageType === 'Sync' && sequenceId % 4 === 1) world.nowNs += 0.1e9;
      send(bytes, options);
    };
  });
  const skip = allBut('better-grandmaster', 'sync-timeout', 'negative-correction');
  const flaw = discards('Follow_Up', (m) => m.correctionNs < 0);
  expect(statusOf(await runAgainst(flaw, { skip }, stallsInSend), 'negative-correction')).toBe('unknown');
});

test('a link that went down is not taken for a stack that stopped its Syncs', async () => {
  let isUp = true;
  const flaws = { allowedLost: 1000, sends: (message) => isUp && message };
  const run = await runAgainst(
    flaws,
    { skip: allBut('pdelay-rate', 'as-capable') },
    ({ world, transports, result }) => {
      if (result.name !== 'lost-pdelay-answers') return;
      for (const afterS of [1, 3]) {
        world.after(afterS, () => {
          isUp = !isUp;
          transports[0].listener.linkChanged(isUp, 'the link changed');
        });
      }
    },
  );
  expect(statusOf(run, 'as-capable')).toBe('fail');
});
