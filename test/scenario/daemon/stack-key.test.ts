import { rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { compile } from '../../../src/scenario/compile/compile.ts';
import { scenarioJsonSchema } from '../../../src/scenario/files/json-schema.ts';
import { scenarioToYaml } from '../../../src/scenario/files/to-yaml.ts';
import { asWritten, WRITTEN_FILE } from '../../../src/scenario/load/as-written.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { constant, networkOf, refusalOf, saved } from '../support.ts';

const GPTP = '[global]\ntransportSpecific 0x1\nnetwork_transport L2\ndelay_mechanism P2P\nlogSyncInterval -3\n';
const withText = (text) => ({ config: { name: 'own.cfg', text } });
const stacksOf = (source, ...set) => networkOf(source, ...set).nodes.map(({ stack }) => stack);
const typesOf = (source, ...set) => stacksOf(source, ...set).map((stack) => stack?.type);
const argsOf = (source, ...set) => stacksOf(source, ...set).map((stack) => stack?.args.join(' '));

test('a type alone is short for its mapping, in a file and in --set', () => {
  const long = loadScenario({ hops: 2, nodes: { 1: { stack: { type: 'ptp4l' } } } });
  expect(loadScenario({ hops: 2, nodes: { 1: { stack: 'ptp4l' } } })).toEqual(long);
  expect(loadScenario({ hops: 2 }, { set: ['nodes.1.stack=ptp4l'] })).toEqual(long);
  expect(typesOf(long)).toEqual([undefined, 'ptp4l', undefined]);
});

test('none gives a node back to our own protocol, and a narrower entry takes it again', () => {
  const source = { hops: 4, stack: 'ptp4l', nodes: { '1-3': { stack: 'none' }, 2: { stack: 'mine' } } };
  expect(typesOf(source)).toEqual(['ptp4l', undefined, 'mine', undefined, 'ptp4l']);
  expect(networkOf({ hops: 2, stack: 'ptp4l' }, 'stack=none')).toEqual(networkOf({ hops: 2 }));
});

test('options are a mapping of long options, or a list as it stands', () => {
  const argsWith = (options) => stacksOf({ hops: 1, stack: { options } })[1].args;
  expect(argsWith({ step_threshold: 0.5, assume_two_step: true, message_tag: 'a b' })).toEqual([
    '--step_threshold=0.5',
    '--assume_two_step=1',
    '--message_tag=a b',
  ]);
  expect(argsWith(['-l', 7, '--step_threshold', 1])).toEqual(['-l', '7', '--step_threshold', '1']);
});

test('a node inherits options one by one, and --set reaches every node that has not its own', () => {
  const source = {
    hops: 3,
    stack: { options: { a: 1, b: 1 } },
    nodes: { '1-2': { stack: { options: { b: 2 } } }, 2: { stack: { options: { a: 2 } } } },
  };
  expect(argsOf(source)).toEqual(['--a=1 --b=1', '--a=1 --b=2', '--a=2 --b=2', '--a=1 --b=1']);
  expect(argsOf(source, 'stack.options.b=3')).toEqual(['--a=1 --b=3', '--a=1 --b=2', '--a=2 --b=2', '--a=1 --b=3']);
});

test('another build keeps the configuration and options, and another program does not', () => {
  const source = { hops: 1, stack: { type: 'ptp4l', ...withText(GPTP), options: { a: 1 } } };
  const kept = { type: 'ptp4l-4', family: 'ptp4l', config: GPTP, args: ['--a=1'] };
  expect(stacksOf(source, 'stack.type=ptp4l-4')).toMatchObject([kept, kept]);
  expect(stacksOf(source, 'nodes.1.stack=ptp4l-4')).toMatchObject([{ type: 'ptp4l' }, kept]);
  const [, other] = stacksOf(source, 'nodes.1.stack=mine');
  expect([other.family, other.config, other.args]).toEqual(['other', undefined, []]);
});

test("options for the whole network do not make daemons of the nodes around one node's", () => {
  expect(refusalOf(() => networkOf('ptp4l-middle', 'stack.options.a=1'))).toContain('Give nodes.2.stack.options');
  expect(argsOf('ptp4l-middle', 'nodes.2.stack.options.a=1').filter(Boolean)).toEqual(['--a=1']);
});

test("with no configuration, ptp4l gets the node's keys, with each interval as the nearest power of two", () => {
  const [, node] = networkOf({ hops: 1, stack: 'ptp4l', domainNumber: 5, syncInterval: '30ms' }).nodes;
  expect(node.stack.config.split('\n')).toEqual(
    expect.arrayContaining(['domainNumber 5', 'logSyncInterval -5', 'delay_mechanism P2P', 'transportSpecific 1']),
  );
  expect(node.syncIntervalNs).toEqual(constant(31.25e6));
});

test('a configuration is relative to the file that names it, whichever file extends that one', () => {
  const path = saved({
    'top.yaml': 'extends: base/base.yaml\nnodes: { 1: { stack: { config: own.cfg } } }',
    'own.cfg': `${GPTP}# top`,
    'base/base.yaml': 'hops: 1\nstack: { config: own.cfg }',
    'base/own.cfg': `${GPTP}# base`,
  });
  expect(stacksOf(path).map(({ config }) => config)).toEqual([`${GPTP}# base`, `${GPTP}# top`]);
});

test.each([true, false])('a folder of results runs again without the configuration file (as written: %s)', (kept) => {
  const path = saved({
    'net.yaml': 'hops: 2\nstack: { config: own.cfg }\nnodes: { 1: { stack: { options: { a: 1 } } } }',
    'own.cfg': GPTP,
  });
  const scenario = loadScenario(path);
  const summary = saved({ 'summary.json': JSON.stringify({ formatVersion: 1, scenario }) });
  const written = JSON.stringify(asWritten(scenario));
  if (kept) writeFileSync(join(dirname(summary), WRITTEN_FILE), written);
  rmSync(dirname(path), { recursive: true });
  expect(written).not.toContain(dirname(path));
  expect(networkOf(dirname(summary))).toEqual(compile(scenario));
  expect(loadScenario(saved({ 'printed.yaml': scenarioToYaml(scenario) }))).toStrictEqual(scenario);
  if (kept) expect(argsOf(dirname(summary), 'stack.options.b=2')).toEqual(['--b=2', '--b=2 --a=1', '--b=2']);
});

const validate = new Ajv({ allowUnionTypes: true, validateFormats: false }).compile(scenarioJsonSchema());

test.each([
  { stack: 'ptp4l' },
  { stack: 'none' },
  { stack: null },
  { nodes: { 1: { stack: 'my-daemon_2.1' } } },
  { stack: { type: 'ptp4l', options: ['-l', 7] } },
  { stack: { options: { step_threshold: 1, assume_two_step: true, gone: null } } },
  { stack: withText(GPTP) },
])('the JSON Schema and the loader both accept %j', (document) => {
  expect(validate(document) || validate.errors).toBe(true);
  expect(validate(loadScenario({ hops: 2, ...document })) || validate.errors).toBe(true);
});

const PATHS = ['/usr/sbin/ptp4l', './ptp4l', '../ptp4l', 'bin/ptp4l', 'ptp4l -m', 'C:\\ptp4l', '~/ptp4l', 'ptp4l\n'];

test.each([
  ...PATHS.flatMap((type) => [type, { type }]).map((stack) => [stack, /^stack\.type: expected ptp4l, ptpd, or a name/]),
  [{ command: '/usr/sbin/ptp4l' }, /^stack\.command: unknown key/],
  [{ options: '-m' }, /^stack\.options: expected long options/],
  [{ options: { a: [1] } }, /^stack\.options\.a: expected a number or text/],
  [{ options: { '--a': 1 } }, /^stack\.options\.--a: expected .*without/],
  [true, /^stack: expected none, a type such as ptp4l, or settings/],
])('the JSON Schema and the loader both refuse the stack %j', (stack, message) => {
  expect(refusalOf(() => loadScenario({ hops: 1, stack }))).toMatch(message);
  expect(validate({ stack })).toBe(false);
});

const one = (stack, more = {}) => ({ hops: 2, nodes: { 1: { stack } }, ...more });
const added = (lines) => one(withText(`${GPTP}${lines}\n`));
const e2e = { extends: 'boundary-e2e' };

test.each([
  [one({ config: 'nowhere.cfg' }), /^nodes\.1\.stack\.config: expected a file that exists/],
  [one({ options: ['-i', 'eth0'] }), /expected no -i or -f/],
  [one({ options: ['-mf/etc/ptp4l.conf'] }), /expected no -i or -f/],
  [added('[eth0]\n[eth1]\nunicast_master_table 1'), /negotiates unicast/],
  [added('delay_mechanism COMMON_P2P'), /COMMON_P2P needs a second ptp4l/],
  [
    added('transportSpecific 0'),
    /node 1: its transportSpecific makes profile default, .* node 0, has gptp\. Set profile/,
  ],
  [added('delay_mechanism E2E'), /its delay_mechanism makes delayMechanism e2e/],
  [added('domainNumber 24'), /makes domainNumber 24, .* has 0\. Set domainNumber to 24/],
  [one({ options: { domainNumber: 1 } }, { stack: 'ptp4l' }), /node 0: .* node 1, has 1\. Make the two agree/],
  [one({ options: ['-4'] }, { stack: 'ptp4l' }), /over l2 and its neighbour, node 1, over udpv4/],
  [{ ...e2e, hops: 1, stack: 'ptp4l', nodes: { 1: { stack: 'ptpd' } } }, /over l2 .* over udpv4/],
  [{ extends: 'hot-standby', nodes: { 2: { stack: 'ptp4l' } } }, /a daemon runs in one domain/],
  [one('ptp4l', { externalPorts: [{ node: 2, interface: 'eth0' }] }), /can have no external port/],
  [{ extends: 'loaded-unaware', nodes: { 1: { stack: 'mine' } } }, /an unaware switch runs no PTP/],
  [{ extends: 'loaded-unaware', nodes: { 1: { stack: 'ptp4l' } } }, /an unaware switch runs no PTP/],
  [one('ptpd', e2e), /ptpd has one port, but the node has 2/],
  [one('ptpd', { hops: 1 }), /ptpd does not speak gPTP/],
  [one('mine', { roles: 'elected' }), /cannot read the log of mine/],
])('%j is refused', (document, message) => {
  expect(refusalOf(() => loadScenario(document))).toMatch(message);
});

test('a scenario whose configuration was never read does not compile', () => {
  const scenario = { ...loadScenario({ hops: 1 }), stack: { type: 'ptp4l', config: 'own.cfg' } };
  expect(refusalOf(() => compile(scenario))).toContain('Load the scenario with loadScenario');
});
