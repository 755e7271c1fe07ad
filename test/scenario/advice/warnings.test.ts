import { expect, test } from 'vitest';
import { scenarioWarnings } from '../../../src/scenario/advice/warnings.ts';
import { presetNames } from '../../../src/scenario/files/presets.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';

const warningsFor = (settings, preset = 'iec60802') =>
  scenarioWarnings(loadScenario(preset, { hops: 4, set: settings.split(' & ') }));

test.each([
  ['nodes.2.timeOffset=5us', /^nodes\.2\.timeOffset has no effect: only a grandmaster/],
  ['roles=elected & nodes.2.timeOffset=5us', /^nodes\.2\.timeOffset .*follows another first.*use timeSource/],
  ['nodes.0.timeOffset=5us & nodes.0.timeSource.offset=1us', /^nodes\.0\.timeOffset .*timeSource\.offset/],
  ['nodes.2.timeSource.offset=5us', /^nodes\.2\.timeSource /],
  ['nodes.2.syncInterval=1s', /^nodes\.2\.syncInterval .*Set it on the grandmaster/],
  ['nodes.last.residence=1ms', /^nodes\.last\.residence /],
  ['relay=boundary & residence=1ms', /^residence .*boundary/],
  ['nodes.0.syncThreshold=2us', /^nodes\.0\.syncThreshold .*follows nobody/],
  ['nodes.2.priority1=1', /^nodes\.2\.priority1 .*no election/],
  ['announceInterval=2s', /^announceInterval /],
  ['servo.tick=4ns', /^servo\.tick /],
  ['servo.type=kalman & servo.tick=4ns', /^servo\.tick /],
  ['nodes.2.servo={type: mine, tick: 4ns}', /^nodes\.2\.servo\.tick /],
  ['rateRatio={method: successive-syncs, estimator: mine, window: 8}', /^rateRatio\.window .*rateRatio\.options/],
  ['rateRatio={method: pdelay-nrr, estimator: mine} & pdelayRate.median=3', /^pdelayRate\.median /],
  ['linkAsymmetry=400ns & nodes.1-last.linkAsymmetry=0ns', /^linkAsymmetry .*no upstream link/],
  ['linkDelay=2us & nodes.1-last.linkDelay=1us', /^linkDelay .*no upstream link/],
  ['duration=20s & faults=[{at: 15s, for: 6s, type: cut, link: [0, 1]}]', /^faults\.0 outlasts the run of 20s/],
  ['standbyOffsetThreshold=1us', /hotStandby is not set/],
  ['delayMechanism=none & rateRatio.method=none & meanLinkDelayThresh=800ns', /^meanLinkDelayThresh .*not p2p/],
  ['timestampGranularity=0ns & granularityModel=random', /^granularityModel /],
  ['rateRatio.method=successive-syncs & rateAccumulation=multiply', /^rateAccumulation /],
  ['duration=20s & faults=[{at: 30s, type: cut, link: [0, 1]}]', /^faults\.0 .*after the run/],
  ['faults=[{at: 3s, type: loss, messages: Announce}]', /^faults\.0 .*no link carries Announce/],
])('%s gets a warning', (settings, expected) => {
  expect(warningsFor(settings)).toEqual([expect.stringMatching(expected)]);
});

test.each([
  'nodes.0.timeOffset=5us',
  'residence=1ms',
  'servo={type: ticks, tick: 4ns}',
  'rateRatio={method: successive-syncs, window: 8} & nodes.2.rateRatio.estimator=mine',
  'topology=ring & linkAsymmetry=400ns & nodes.1-last.linkAsymmetry=0ns',
  'duration=20s & faults=[{at: 15s, for: 5s, type: cut, link: [0, 1]}]',
  'duration=20s & faults=[{at: 15s, for: 60s, type: stop, node: 1}, {at: 17s, type: start, node: 1}]',
  'nodes.1-last.residence=1ms',
  'roles=elected & nodes.2.priority1=1 & nodes.2.timeOffset=5us',
  'nodes.2.relay=boundary & nodes.2.syncInterval=1s',
])('%s gets none', (settings) => {
  expect(warningsFor(settings)).toEqual([]);
});

test("no preset that is complete in itself gets one, but for the plant's lines of drives", () => {
  const complete = presetNames().filter((name) => !name.startsWith('external-'));
  const told = [];
  const load = (name) => loadScenario(name, {}, undefined, (text) => told.push(text));
  expect(complete.flatMap((name) => scenarioWarnings(load(name)))).toEqual([
    expect.stringMatching(/^the cabling is not redundant for nodes drive-a3-1..6, /),
  ]);
  expect(told).toEqual([]);
});

test.each([
  ['iec60802', 'hotStandby=true', /^hotStandby: no node would be redundant.* as in a ring/],
  ['hot-standby', 'domains=[{}]', /^hotStandby: expected two domains/],
  ['hot-standby', 'roles=elected', /^roles: hot standby needs fixed grandmasters/],
  ['hot-standby', 'domains=[{}, {}]', /^domains\.1\.grandmaster: expected a standby other/],
  ['hot-standby', 'domains=[{}, {number: 0, grandmaster: 1}]', /^domains\.1\.number: .* 0 is taken/],
  ['hot-standby', 'relay=boundary', /^relay of node 2: a boundary clock goes on sending Syncs/],
  [
    'iec60802',
    'roles=elected & domains=[{}, {grandmaster: 3}] & nodes.2.priority1=0',
    /^domains\.1\.grandmaster: node 3 needs a better priority1 .* node 2 has 0/,
  ],
  ['iec60802', 'domains=[{blocked: [[1, 3]]}]', /^domains\.0\.blocked\.0: expected a link/],
  ['iec60802', 'domains=[{blocked: [[1, 2]]}]', /^domains\.0\.blocked: no links lead from node 0 to node 2/],
  ['iec60802', 'domains=[{}, {}] & domainNumber=3', /^domainNumber: it would be ignored/],
  [
    'hot-standby',
    'faults=[{at: 1s, type: loss, domain: 7}]',
    /^faults\.0\.domain: expected a domain of the network \(0, 1\)/,
  ],
  ['iec60802', 'domains=[{}, {}, {}, {}, {}]', /^domains: /],
  ['iec60802', 'nodes.2.relay=unaware', /^relay of node 2: an unaware switch does not answer Pdelay/],
  ['loaded-unaware', 'roles=elected', /takes no part in an election/],
  ['loaded-unaware', 'nodes.last.relay=unaware', /no node receives the time/],
  ['iec60802', 'faults=[{at: 1s, type: load, load: 50%}]', /^faults\.0: there is no traffic/],
])('%s with %s is refused', (preset, settings, expected) => {
  expect(() => warningsFor(settings, preset)).toThrow(expected);
});

test('queues that a receiver would take for jumps get a warning, until it is told to expect them', () => {
  const slow = (...set) => warningsFor(['queue.rate=10Mbit/s', ...set].join(' & '), 'loaded-unaware');
  expect(slow()).toEqual([expect.stringMatching(/^the queues before node 4 .*Raise rateJumpThreshold/)]);
  expect(slow('rateJumpThreshold=100ms')).toEqual([]);
  expect(slow('relay=transparent')).toEqual([]);
});
