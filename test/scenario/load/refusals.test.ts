import { expect, test } from 'vitest';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { refusalOf } from '../support.ts';

const check = (settings, message) => {
  const set = settings.split(' & ');
  expect(refusalOf(() => loadScenario('iec60802', { set }))).toMatch(message);
};
const plain = 'profile=default & rateRatio.method=none';

test.each([
  ['syncInterval=125', /^syncInterval: expected a time with a unit.*but got 125$/],
  ['syncInterval=0s', /^syncInterval: expected a time from 100us to 1h, but got "0s"$/],
  ['residence.uniform=[1, 2ms]', /^residence\.uniform\.0: expected a time with a unit.*but got 1$/],
  ['residence.uniform=[3ms, 2ms]', /^residence\.uniform: expected the lowest value first/],
  ['residence.normal.mean=20ms', /^residence\.normal: expected min, mean and max in rising order/],
  ['residence={ uniform: [1ms, 2ms], choice: [1ms] }', /^residence: expected exactly one of/],
  ['residence.choice=[]', /^residence\.choice: expected a list of 1 to 1000 items/],
  ['residense=5ms', /^residense: unknown key\. Did you mean residence\?$/],
  ['nodes.3.sync_interval=1s', /^nodes\.3\.sync_interval: unknown key\. Did you mean syncInterval\?$/],
  ['asymmetry=5ns', /Did you mean linkAsymmetry\?$/],
  ['servo.colour=red', /^servo\.colour: unknown key; expected type, gains, .* stepThreshold/],
  ['rateRatio.window=4', /^rateRatio\.window: unknown key/],
  ['topology=rign', /but got "rign"\. Did you mean ring\?$/],
  ['oscillator=[{ type: constant, offset: 5 }]', /^oscillator\.0\.offset: expected a frequency offset with a unit/],
  ['oscillator.min=0', /^oscillator\.min: expected a temperature with a unit/],
  ['endpointFilter.bandwidth=1Hz', /^endpointFilter: expected both kpKo and kiKo, or both bandwidth and peaking/],
  ['driftTracking=no', /^driftTracking: expected true or false, but got "no"$/],
  ['hops=1e9', /^hops: expected a whole number from 0 to 5000, but got 1000000000$/],
  ['seed=.nan', /^seed: .*but got NaN$/],
  ['duration=1.5ns', /^duration: expected whole nanoseconds/],
  ['nodes.101.residence=1ms', /^nodes\.101: there is no node 101; expected a node from 0 to 100$/],
  ['nodes.9-3.residence=1ms', /^nodes\.9-3: expected the lower number first$/],
  ['nodes.first.residence=1ms', /^nodes: expected a node's number.*but got "first"$/],
  ['hops', /^--set: expected KEY=VALUE/],
  ['hops=', /^--set: expected KEY=VALUE/],
  ['__proto__.hops=3', /^--set: expected KEY=VALUE/],
  ['\u001b[2Jkey=1', /^\\u001b\[2Jkey: unknown key/],
])('a wrong value: %j', check);

test.each([
  ['hops=0', /^hops: expected at least 1/],
  ['topology=ring & hops=1', /^hops: expected at least 2 for a ring/],
  ['topology=ring & hops=179', /^roles: elected roles work for up to 179 nodes.*there are 180/],
  ['topology=[[0, 1], [1, 3]]', /^topology: no links lead from node 0 to node 2/],
  ['topology=[[0, 1], [1, 7]] & hops=2', /^hops: the links in topology name nodes 0 to 7/],
  ['topology=[[0, 1], [1, 0]]', /^topology\.1: nodes 0 and 1 are already linked/],
  ['topology=[[0, 1], [1, 1]]', /^topology\.1: expected two different nodes/],
  ['grandmaster=101', /^grandmaster: expected a node from 0 to 100/],
  ['roles=elected & grandmaster=4', /^grandmaster: roles are elected, and node 0 would win/],
  ['roles=elected & priority1=255', /^priority1: it is 255 on every node/],
  ['start=99d & duration=2d', /^duration: expected the run to end by 100d/],
  [`${plain} & relay=transparent & delayMechanism=e2e`, /^relay of node 0: node 0 is a grandmaster, but/],
  ['relay=transparent & roles=elected', /^relay: a transparent clock takes no part in an election/],
  ['forwarding=forward & twoStep=false', /^forwarding: .*twoStep false/],
  ['forwarding=forward & nodes.4.relay=boundary', /^forwarding of node 4: a boundary clock/],
  ['profile=default', /^rateRatio\.method: sync-nrr needs the TLVs of the gptp profile/],
  ['delayMechanism=none & rateRatio.method=pdelay-nrr', /^rateRatio\.method: pdelay-nrr needs delayMechanism p2p/],
  ['delayMechanism=e2e', /^delayMechanism: the gptp profile has no e2e/],
  [`${plain} & nodes.5.profile=gptp`, /^profile: .*node 4 has default and node 5 has gptp$/],
  [`${plain} & nodes.5.delayMechanism=none`, /^delayMechanism: .*node 4 has p2p and node 5 has none$/],
  ['turnaroundIn=correction', /^turnaroundIn: correction needs the default profile/],
  ['configuredLinkDelay=400ns', /^configuredLinkDelay: it would be ignored/],
  ['servo.gains={ kpKo: 12, kiKo: 64 }', /^servo\.gains: unstable at a Sync interval T of 125ms.*but got 4\.00/],
  ['pdelayInterval=13ms', /^turnaround: expected less than the shortest pdelayInterval, 13ms/],
  ['nodes.3.linkAsymmetry=-501ns', /^linkAsymmetry of link \[2, 3\]: .*500ns, but got 501ns/],
  ['nodes.0.linkDelay=1us', /^nodes\.0\.linkDelay: the grandmaster has no upstream link/],
  ['timeOffset=-25h', /^timeOffset: .*at least -1d, but got -25h$/],
  ['oscillator.min=90C', /^oscillator\.min: expected no more than max/],
  ['oscillator.curve=[1, 0, 0, 0]', /would reach 614125ppm$/],
  ['oscillator={ type: heating, for: 1h }', /would reach 10800ppm$/],
  ['externalPorts=[{ interface: a, role: receiver, node: 3 }]', /^externalPorts\.0\.node: a receiver feeds/],
  ['externalPorts=[{ interface: a, node: 101 }]', /^externalPorts\.0\.node: expected a node from 0 to 100/],
  ['externalPorts=[{ interface: a }, { interface: a }]', /^externalPorts\.1\.interface: a already has a port/],
  ['externalPorts=[{ interface: a, role: receiver }, { interface: b, role: receiver }]', /at most one receiver/],
  ['externalPorts=[{ interface: a, peerAddress: host }]', /^externalPorts\.0\.peerAddress: .*IPv4 or IPv6 address/],
  [
    'externalPorts=[{ interface: a, profile: automotive, delayMechanism: e2e }]',
    /^externalPorts\.0\.delayMechanism: the automotive profile has no e2e/,
  ],
])('what makes no sense: %j', check);

test.each([
  'topology=ring & hops=178',
  'servo.gains={ kpKo: 12, kiKo: 63 }',
  'linkAsymmetry=-500ns',
  'nodes.5.domainNumber=1',
  'timeOffset=50y',
  'hops=0 & timeOffset=-30y & externalPorts.0.interface=eth1 & externalPorts.0.delayMechanism=e2e',
  'roles=elected & grandmaster=4 & nodes.4.priority2=1',
  'forwarding=forward',
  'topology=ring & hotStandby=true & nodes.0.relay=boundary',
  'roles=elected & domains=[{}, {grandmaster: 3}] & nodes.2.priority1=1',
])('just inside the rules: %j', (settings) => {
  expect(() => loadScenario('iec60802', { set: settings.split(' & ') })).not.toThrow();
});
