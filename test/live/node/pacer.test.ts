import { expect, test } from 'vitest';
import { ModelClock } from '../../../src/live/model-clock.ts';
import { Pacer } from '../../../src/live/node/pacer.ts';
import { Peer } from '../../../src/live/node/peer.ts';

/** A device with one port and one agenda item, at 1 s. */
function paced({
  timeout = false,
  unanswered = false,
  speed = 1,
  lockstep = undefined,
  leashNs = 8e9,
  connected = false,
}) {
  const device = {
    nextEventNs: 1e9,
    nextTimeoutPort: timeout ? 0 : -1,
    nextPdelayNs: Infinity,
    nextHoldoverNs: Infinity,
    awaitedPdelayPort: () => (unanswered ? 0 : -1),
    giveUpPdelay() {
      unanswered = false;
    },
    receive() {},
    step() {
      device.nextEventNs = Infinity;
    },
  };
  const told = [];
  const peers = [
    new Peer(
      0,
      (progress) => told.push(progress),
      () => connected,
    ),
  ];
  const pacer = new Pacer(device, new ModelClock(speed, 0, 0), {
    peers,
    lookAheadNs: 0.7e9,
    inFlightNs: 4e9,
    lockstep,
    leashNs,
  });
  /** Wakes the pacer when it asks, and for each [wall ms, type, model ms sent]. Gives the wall time of the step. */
  const steppedMs = (messages = [], frozen = [0, 0]) => {
    for (let nowMs = 0; nowMs < 60_000; ) {
      while (messages[0]?.[0] <= nowMs) {
        const [, messageType, sentMs] = messages.shift();
        if (messageType === 'answer')
          pacer.receiveProgress(0, { ...told.at(-1), isAnswer: true, timeNs: sentMs * 1e6 });
        else pacer.receive(0, { messageType }, { sentNs: sentMs * 1e6 }, nowMs);
      }
      const nextMs = pacer.work(nowMs);
      if (device.nextEventNs === Infinity) return nowMs;
      nowMs = Math.min(nextMs, messages[0]?.[0] ?? Infinity);
      if (nowMs > frozen[0] && nowMs < frozen[1]) nowMs = frozen[1];
    }
  };
  return { device, pacer, told, steppedMs };
}

const TIMEOUT = { timeout: true };
const LOCKSTEP = { lockstep: { windowNs: 50e6, hopNs: 5e6 } };
const stillAt = (modelMs, ...wallMs) => wallMs.map((atMs) => [atMs, 'answer', modelMs]);

test.for([
  ['an item waits for its wall time', { speed: 0.5 }, [], 2000],
  ['an arrival is due at once when the sender is a little ahead', {}, [[980, 'Sync', 1000]], 980],
  ['a timeout on a silent port gets the grace', TIMEOUT, [], 3000],
  ['a process that is still there gets longer', { timeout: true, connected: true }, [], 11_000],
  ['the grace is in wall time', { timeout: true, speed: 10 }, [], 2100],
  ['the grace counts from the last message', TIMEOUT, [[2500, 'Announce', 700], ...stillAt(1000, 2600)], 4500],
  ['a message from after the deadline ends it', TIMEOUT, [[1100, 'Sync', 1090]], 1100],
  [
    'a peer that is behind is waited for, however long',
    TIMEOUT,
    [...stillAt(900, 2000, 3500, 5000), ...stillAt(1000, 6500)],
    6500,
  ],
  ['Pdelay does not renew the grace', TIMEOUT, [...stillAt(1000, 1001), [2900, 'Pdelay_Req', 3400]], 3000],
  ['a peer that is far behind is waited for', { leashNs: 0.5e9 }, [...stillAt(400, 1100), ...stillAt(900, 1200)], 1200],
  ['a missing Pdelay answer gets the grace', { unanswered: true }, [], 3000],
  ['earlier answers prolong it', { unanswered: true }, [[2500, 'Pdelay_Resp', 800]], 4500],
  ['later answers do not', { unanswered: true }, [[2500, 'Pdelay_Resp', 2600]], 3000],
  [
    'in lockstep, an item waits until the peer is within the window',
    LOCKSTEP,
    [...stillAt(940, 1100), ...stillAt(960, 1200)],
    1200,
  ],
  [
    'in lockstep, a timeout waits for the peer and no more',
    { ...LOCKSTEP, ...TIMEOUT },
    [...stillAt(960, 1100), ...stillAt(1000, 1200)],
    1200,
  ],
  ['in lockstep, a silent peer costs one grace', { ...LOCKSTEP, ...TIMEOUT, unanswered: true }, [], 3000],
])('%s', ([, setting, messages, expectedMs]) => {
  expect(paced(setting).steppedMs(messages)).toBe(expectedMs);
});

test('a peer whose Syncs come late is not asked about each timeout, until it falls silent', () => {
  const { pacer, told } = paced(TIMEOUT);
  for (const nowMs of [1500, 1800, 2100]) {
    pacer.receive(0, { messageType: 'Sync' }, { sentNs: 0.9e9 }, nowMs);
    pacer.work(nowMs);
  }
  expect(told).toEqual([]);
  pacer.work(pacer.work(2100));
  expect(told).toMatchObject([{ isAnswer: false, timeNs: 1e9 }]);
});

test('the grace starts again after the process stood still', () => {
  expect(paced({ timeout: true }).steppedMs([], [900, 10_000])).toBe(12_000);
});

test('a stall is lag, and waiting out a grace is not', () => {
  const [stalled, waited] = [paced({}), paced({ unanswered: true })];
  stalled.steppedMs([], [900, 2500]);
  waited.steppedMs();
  expect([stalled.pacer.lag.take().maxLagS, waited.pacer.lag.take().maxLagS]).toEqual([1.5, 0]);
});

test('Pdelay requests leave early and in bursts', () => {
  const { device, pacer } = paced({});
  const sent = [];
  Object.assign(device, { nextEventNs: 5e9, nextPdelayNs: 0.1e9 });
  let nowMs = 0;
  device.sendPdelay = () => {
    sent.push([nowMs, device.nextPdelayNs / 1e6]);
    device.nextPdelayNs += 0.25e9;
  };
  for (; nowMs < 1000; nowMs += 125) pacer.work(nowMs);
  expect(sent).toEqual([
    [0, 100],
    [0, 350],
    [0, 600],
    [750, 850],
    [750, 1100],
    [750, 1350],
  ]);
});

test('holdover samples come a grace late', () => {
  const { device, pacer } = paced({});
  const given = [];
  Object.assign(device, { nextEventNs: Infinity, nextHoldoverNs: 1e9, holdOverUntil: (ns) => given.push(ns) });
  pacer.hadSync = true;
  expect(pacer.work(2700)).toBe(3000);
  pacer.work(3000);
  expect(given).toEqual([1e9]);
});

test('a question is answered at once, and again when the work before its time is done', () => {
  const { pacer, told } = paced({});
  pacer.receiveProgress(0, { id: 7, isAnswer: false, timeNs: 1.5e9 });
  for (const nowMs of [900, 950, 1000, 1100]) pacer.work(nowMs);
  expect(told).toEqual([1e9, 1.5e9].map((timeNs) => ({ id: 7, isAnswer: true, timeNs })));
});

test('a node that no Sync has reached yet sends only its first Pdelay requests', () => {
  const { device, pacer } = paced({});
  device.nextPdelayNs = 0.1e9;
  device.sendPdelay = () => {
    device.nextPdelayNs += 0.25e9;
  };
  for (let nowMs = 0; nowMs < 60_000; nowMs += 250) pacer.work(nowMs);
  expect(device.nextPdelayNs).toBeLessThan(2e9);
});
