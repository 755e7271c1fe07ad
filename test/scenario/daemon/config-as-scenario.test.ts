import { expect, test } from 'vitest';
import { Ptp4lSettings } from '../../../src/scenario/daemon/ptp4l-settings.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { constant, networkOf, refusalOf, saved, utf16be, utf16le } from '../support.ts';

const fileOf = (...lines) => saved({ 'own.cfg': ['[global]', ...lines, ''].join('\n') });
const argsOf = (path, ...set) => networkOf(path, ...set).nodes.map(({ stack }) => stack.args.join(' '));

test("a configuration makes a chain of ptp4l that is judged by its clocks, with ptp4l's defaults for the rest", () => {
  const path = fileOf();
  expect(loadScenario(path)).toMatchObject({ name: 'own', hops: 3, settle: '120s', limits: { clock: '1us' } });
  for (const node of networkOf(path).nodes) {
    expect(node).toMatchObject({
      stack: { type: 'ptp4l', config: '[global]\n', args: [], transports: ['udpv4'] },
      protocol: { profile: 'default', delayMechanism: 'e2e', announceIntervalNs: 2e9 },
      syncIntervalNs: constant(1e9),
    });
  }
});

test('an empty file is refused, not judged by those defaults', () => {
  expect(refusalOf(() => loadScenario(saved({ 'own.cfg': '\n' })))).toContain('the file is empty');
});

test('flags and a file that extends it change it like any scenario', () => {
  const path = saved({ 'net.yaml': 'extends: sub/a.conf\nhops: 1', 'sub/a.conf': '[global]\nclientOnly 1\n' });
  expect(argsOf(path, 'hops=2', 'stack.options.a=1')).toEqual(['--a=1 --slaveOnly=0', '--a=1', '--a=1']);
});

test.each([
  ['an end station', ['slaveOnly 1'], ['--slaveOnly=0', '']],
  ['a node that cannot be grandmaster', ['gmCapable 0'], ['--gmCapable=1', '', '', '']],
  ['an automotive follower', ['BMCA noop', 'clientOnly 1'], ['--slaveOnly=0', '', '', '']],
  [
    'an automotive grandmaster',
    ['BMCA noop', 'serverOnly 1', 'inhibit_delay_req 1'],
    ['', ...Array(3).fill('--masterOnly=0 --inhibit_delay_req=0 --ignore_source_id=1')],
  ],
  [
    'a transparent clock',
    ['clock_type E2E_TC', 'free_running 1'],
    ['--clock_type=OC --free_running=0', '', '', '--clock_type=OC --free_running=0'],
  ],
])('with the configuration of %s, the other places get the options that they need', (_, lines, args) => {
  expect(argsOf(fileOf(...lines))).toEqual(args);
});

test('only a transparent clock that runs free keeps no time', () => {
  const keeping = (...lines) => networkOf(fileOf(...lines)).nodes.map(({ stack }) => stack.keepsTime);
  expect(keeping('clock_type E2E_TC', 'free_running 1')).toEqual([true, false, false, true]);
  expect(keeping('clock_type E2E_TC')).toEqual([true, true, true, true]);
  expect(keeping('free_running 1')).toEqual([true, true, true, true]);
});

test('ports take the sections in order, and a silence is timed by the slowest', () => {
  const path = fileOf('logSyncInterval -3', '[enp1s0]', '[enp2s0]', 'logSyncInterval -1');
  expect(networkOf(path).nodes[1].syncIntervalNs).toEqual(constant(500e6));
  const mixed = fileOf('[up]', '[down]', 'network_transport L2');
  expect(refusalOf(() => networkOf(mixed))).toMatch(/node 1: it speaks over l2 and its neighbour, node 2, over udpv4/);
});

const TEXT = '# Über\n[global]\ndomainNumber 24\nnetwork_transport L2\n';

test.each([
  ['a byte order mark', `\ufeff${TEXT}`],
  ['CRLF', TEXT.replaceAll('\n', '\r\n')],
  ['UTF-16', utf16le(`\ufeff${TEXT}`)],
  ['UTF-16BE', utf16be(`\ufeff${TEXT}`)],
])('saved with %s, ptp4l gets the same text', (_, content) => {
  expect(networkOf(saved({ 'OWN.CFG': content })).nodes[1].stack.config).toBe(TEXT);
});

// Each row is what config.c and ptp4l.c of linuxptp make of it.
test.each([
  ['[GLOBAL]\n\t domainNumber\t\t24  ', [], 24],
  ['[global]\n#domainNumber 1\n # domainNumber 2', [], -1],
  ['[global]\ndomainNumber 1\ndomainNumber 2', [], 2],
  ['[global]\ndomainNumber 0X1f', [], 31],
  ['[global]\ndomainNumber 030', [], 24],
  ['[global]\ndomainNumber -0x4', [], -4],
  ['[global]\ndomainNumber 1', ['--domainNumber', '2'], 2],
  ['[global]\ndomainNumber 1', ['--domainNumber=2', '--domainNumber=3'], 3],
  ['[global]\n[unicast_master_table]\ndomainNumber 1', [], -1],
])('%j with %j gives the number %d', (text, args, expected) => {
  expect(new Ptp4lSettings(text, args).number('domainNumber', -1)).toBe(expected);
});

test("a port's section overrules the command line, which overrules [global]", () => {
  const settings = new Ptp4lSettings('[global]\ndelay_mechanism E2E\n[a]\ndelay_mechanism Auto\n[b]', ['-2P']);
  expect([0, 1, 2].map((port) => settings.word('delay_mechanism', port))).toEqual(['auto', 'p2p', 'p2p']);
  expect(settings.word('network_transport')).toBe('l2');
});

test("a long option's negative value is not the short option for a transport", () => {
  const settings = new Ptp4lSettings('[global]\nnetwork_transport L2', ['--logSyncInterval', '-4']);
  expect([settings.number('logSyncInterval', 0), settings.word('network_transport')]).toEqual([-4, 'l2']);
});

test('any heading but the exact two names an interface', () => {
  const { sections } = new Ptp4lSettings('[Global]\n[ eth1 ] # uplink\n[ global ]\n[eth1]\n[UNICAST_MASTER_TABLE]');
  expect([...sections.keys()]).toEqual(['eth1', 'global']);
});
