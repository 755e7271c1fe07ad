import { expect, test } from 'vitest';
import { Hints } from '../../../src/live/external/hints.ts';
import { tuningAdvice } from '../../../src/live/external/preflight.ts';
import { compile } from '../../../src/scenario/compile.ts';
import { loadScenario } from '../../../src/scenario/load.ts';

const GOOD = { messageType: 'Sync', majorSdoId: 1, domainNumber: 3 };
const REQUEST = { ...GOOD, messageType: 'Pdelay_Req', domainNumber: 0 };

function gptpPort() {
  const warnings = [];
  const config = { interface: 'eth1', profile: 'gptp', delayMechanism: 'p2p' };
  return { warnings, hints: new Hints(config, 3, (text) => warnings.push(text)) };
}

test.each([
  [{ majorSdoId: 0 }, 'eth1: ignoring Sync with majorSdoId 0, as this port has profile gptp'],
  [{ domainNumber: 0 }, 'Sync with domainNumber 0, as this port has 3'],
  [{ messageType: 'Pdelay_Req' }, 'Pdelay_Req with domainNumber 3, as this port has 0'],
  [{ messageType: 'Delay_Req' }, 'the e2e mechanism, as this port has delayMechanism p2p'],
])('a peer that sends %o is pointed out once', (change, text) => {
  const { hints, warnings } = gptpPort();
  for (const message of [GOOD, REQUEST, { ...GOOD, ...change }, { ...GOOD, ...change }]) hints.received(message);
  expect(warnings).toEqual([expect.stringContaining(text)]);
});

test('silence is pointed out, unless the peer has been heard', () => {
  const [silent, answered] = [gptpPort(), gptpPort()];
  answered.hints.received(GOOD);
  for (const { hints } of [silent, answered]) for (let s = 0; s < 60; s++) hints.sent(REQUEST, s * 1e9);
  expect([silent.warnings, answered.warnings]).toEqual([[expect.stringContaining('nothing heard')], []]);
});

test('only an outside grandmaster with a threshold meant for hardware brings advice', () => {
  const adviceFor = (preset, role) =>
    tuningAdvice(compile(loadScenario({ extends: preset, externalPorts: [{ interface: 'eth1', role }] })));
  expect(adviceFor('iec60802', 'receiver')).toContain('Extend the external-grandmaster preset');
  expect(adviceFor('external-grandmaster', 'receiver')).toBeUndefined();
  expect(adviceFor('iec60802', 'transmitter')).toBeUndefined();
});
