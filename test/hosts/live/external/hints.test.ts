import { expect, onTestFinished, test, vi } from 'vitest';
import { Hints } from '../../../../src/hosts/live/external/hints/hints.ts';
import { tuningAdvice } from '../../../../src/hosts/live/external/preflight.ts';
import { compile } from '../../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../../src/scenario/load/load.ts';

vi.mock('../../../../src/transport/eavesdrop.ts', () => ({ Eavesdropper: { open: async () => undefined } }));

const OWN = '020000fffe000003';
const sourcePortIdentity = { clockIdentity: 'aaaaaafffe000001', portNumber: 1 };
const GOOD = { messageType: 'Sync', majorSdoId: 1, domainNumber: 3, flags: 0x0200, sourcePortIdentity, tlvs: [] };
const PDELAY = ['Pdelay_Req', 'Pdelay_Resp'];

function portWith(settings = {}, linkDelayNs = -98_000) {
  vi.useFakeTimers();
  const warnings = [];
  const config = { interface: 'eth1', transport: 'udp4', role: 'transmitter', profile: 'gptp', delayMechanism: 'p2p' };
  const hints = new Hints({
    config: { ...config, ...settings },
    domainNumber: 3,
    isOwn: (identity) => identity === OWN,
    linkDelayNs: () => linkDelayNs,
    warn: (text) => warnings.push(text),
  });
  onTestFinished(() => void vi.useRealTimers());
  /** Each second, one message of each type. */
  const exchange = async (seconds, sent, heard) => {
    for (let second = 0; second < seconds; second++) {
      for (const messageType of sent) hints.sent({ messageType });
      for (const messageType of heard) hints.received({ ...GOOD, messageType });
      await vi.advanceTimersByTimeAsync(1000);
    }
  };
  return { warnings, hints, exchange };
}

test.each([
  [{ majorSdoId: 0 }, 'eth1: ignoring Sync with majorSdoId 0, as this port has profile gptp'],
  [{ domainNumber: 0 }, 'Sync with domainNumber 0, as this port has 3'],
  [{ messageType: 'Pdelay_Req', domainNumber: 4 }, 'Pdelay_Req with domainNumber 4'],
  [{ messageType: 'Delay_Req' }, 'the e2e mechanism, as this port has delayMechanism p2p'],
  [{ messageType: 'Management', majorSdoId: 0 }, 'With pmc, give "-t 1 -d 3"'],
  [{ messageType: 'Signaling', tlvs: [{ type: 'Unknown', tlvType: 4 }] }, 'the peer asks for unicast'],
  [{ sourcePortIdentity: { clockIdentity: OWN } }, 'clockIdentityPrefix'],
  [{ messageType: 'Announce', grandmasterIdentity: OWN }, `Announce came from outside with ${OWN}`],
  [{ messageType: 'Announce', tlvs: [{ type: 'PathTrace', pathSequence: [OWN] }] }, 'clockIdentityPrefix'],
])('a peer that sends %o is pointed out once', (change, text) => {
  const { hints, warnings } = portWith();
  for (const message of [GOOD, { ...GOOD, ...change }, { ...GOOD, ...change }]) hints.received(message);
  expect(warnings).toEqual([expect.stringContaining(text)]);
});

test("gPTP's Pdelay is welcome in domain 0 and in the port's own, and from the common link delay service", () => {
  const { hints, warnings } = portWith();
  for (const form of [{}, { domainNumber: 0 }, { domainNumber: 0, majorSdoId: 2 }]) {
    hints.received({ ...GOOD, messageType: 'Pdelay_Req', ...form });
  }
  hints.received({ ...GOOD, messageType: 'Signaling', domainNumber: 0, majorSdoId: 2 });
  expect(warnings).toEqual([]);
});

const RECEIVER = { role: 'receiver' };
const E2E = { delayMechanism: 'e2e' };

test.each([
  ['uses another transport than udp4', {}, ['Pdelay_Req'], []],
  ['sends only by unicast', { ...RECEIVER, ...E2E }, [], []],
  ['has another domain or profile', E2E, ['Sync'], []],
  ['answers no Pdelay_Req', {}, ['Pdelay_Req'], ['Pdelay_Req']],
  ['answers no Delay_Req', { ...RECEIVER, ...E2E }, ['Delay_Req'], ['Sync', 'Follow_Up']],
  ['sends no Sync', RECEIVER, PDELAY, PDELAY],
  ['no Follow_Up', RECEIVER, PDELAY, [...PDELAY, 'Sync']],
  ['sends Syncs of its own. Give it a priority1', {}, [...PDELAY, 'Sync'], [...PDELAY, 'Sync']],
])('a peer that %s is pointed out once, after time to start', async (text, settings, sent, heard) => {
  const { exchange, warnings } = portWith(settings);
  await exchange(10, sent, heard);
  expect(warnings).toEqual([]);
  await exchange(50, sent, heard);
  expect(warnings).toEqual([expect.stringContaining(text)]);
});

test('a link over 800 ns is pointed out', async () => {
  const { exchange, warnings } = portWith({}, 1500);
  await exchange(20, [...PDELAY, 'Sync'], PDELAY);
  expect(warnings).toEqual([expect.stringMatching(/measures 1\.5us.*ingressLatency/)]);
});

test.each([
  [true, [expect.stringContaining('fallen silent')]],
  [false, []],
])('a working peer brings no hint, and its silence one only if the link is up (%s)', async (linkIsUp, expected) => {
  const { exchange, hints, warnings } = portWith(RECEIVER);
  await exchange(60, PDELAY, [...PDELAY, 'Sync', 'Follow_Up']);
  hints.linkIsUp = linkIsUp;
  await exchange(20, ['Pdelay_Req'], []);
  expect(warnings).toEqual(expected);
});

test('only an outside grandmaster with a threshold meant for hardware brings advice', () => {
  const adviceFor = (preset, role) =>
    tuningAdvice(compile(loadScenario({ extends: preset, externalPorts: [{ interface: 'eth1', role }] })));
  expect(adviceFor('iec60802', 'receiver')).toContain('Extend the external-grandmaster preset');
  expect(adviceFor('external-grandmaster', 'receiver')).toBeUndefined();
  expect(adviceFor('iec60802', 'transmitter')).toBeUndefined();
});
