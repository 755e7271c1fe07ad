import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ptpemu, scratchDir } from '../support/cli.ts';

const BY_NUMBER = /\b(nodes?|grandmasters?|link) \d/i;
const CHAIN = { topology: [{ line: ['plc', 'sw-1..2', '駆動装置', '<b>&'] }], duration: '16s', settle: '5s' };
const CUT = { at: '8s', type: 'cut', link: ['sw-1', 'sw-2'] };
const FAULTS = [
  { at: '6s', for: '1s', type: 'loss', link: ['plc', 'sw-1'], direction: 'downstream', probability: '10%' },
  { at: '7s', type: 'phase-step', node: '駆動装置', step: '5us' },
  CUT,
  { at: '13s', type: 'stop', node: '<b>&' },
];

function scenario(document = {}) {
  const dir = scratchDir();
  writeFileSync(join(dir, 'named.json'), JSON.stringify({ ...CHAIN, ...document }));
  return async (command, ...args) => {
    const { all, exitCode } = await ptpemu([command, ...args], { cwd: dir, all: true });
    expect(all).not.toMatch(BY_NUMBER);
    return { all, exitCode, read: (file) => readFileSync(join(dir, file), 'utf8') };
  };
}

test('a run with faults, its JUnit file and its analysis name every node', async () => {
  const run = scenario({ faults: FAULTS });
  const flags = ['--limit', '1us', '--limit', 'apart=1us', '--junit', 'j.xml', '--out', 'out'];
  const { all, read } = await run('simulate', 'named.json', ...flags);
  expect(all).toContain('cut link sw-1 – sw-2');
  expect(all).toContain('from node plc to node sw-1');
  expect(all).toContain('The verdict is on nodes plc, sw-1..2, 駆動装置, <b>& from');
  // Each of the four wide characters takes two columns.
  const table = all.split('\n\n')[1].split('\n');
  expect(table.map((line) => line.replace('駆動装置', '12345678').length)).toEqual(Array(5).fill(table[0].length));
  expect(read('j.xml')).not.toMatch(BY_NUMBER);
  expect(read('j.xml')).not.toContain('<b>');
  expect(JSON.parse(read('out/summary.json')).hops.map(({ node }) => node)).toEqual([1, 2, 3, 4]);

  const seriesOf = async (nodes) =>
    JSON.parse((await run('analyze', 'out', '--nodes', nodes, '--json')).all).series.map(({ name }) => name);
  expect(await seriesOf('駆動装置,sw-*')).toEqual(['node sw-1 TE', 'node sw-2 TE', 'node 駆動装置 TE']);
  expect(await seriesOf('sw-1..2,1')).toEqual(['node sw-1 TE', 'node sw-2 TE']);
  expect((await run('analyze', 'out', '--nodes', 'sw-1', '--limit', '1us')).all).toContain('is on node sw-1 from');
  expect(await run('analyze', 'out', '--nodes', 'plx')).toMatchObject({
    exitCode: 2,
    all: expect.stringContaining('plc'),
  });
});

test.for([
  ['simulate --replications 2 --workers 1', { faults: FAULTS }, /so not recovered: nodes sw-2, 駆動装置, <b>&/],
  ['simulate --sweep seed=1,2 --workers 1', { faults: [CUT] }, /For the other nodes, longest recovery 0 s/],
  ['simulate --replications 1', { faults: [CUT], roles: 'elected' }, /split between grandmasters plc, sw-2/],
  ['simulate --limit 1us', { faults: [{ ...CUT, at: '0s' }] }, /cannot be judged: .*nodes sw-2, 駆動装置/],
  ['simulate', { faults: [{ ...CUT, link: ['plc', 'sw-2'] }] }, /\[plc, sw-2], and node plc is linked only to sw-1/],
  ['montecarlo --runs 200 --workers 1 --limit 1ns', {}, /at node \S+ \(hop \d\)/],
  ['budget --runs 200 --workers 1 --limit apart=1us', {}, /TE at node <b>& \(hop 4\)/],
  [
    'failures --workers 1 --limit 1us',
    { topology: [{ line: ['plc', 'sw-1'] }], duration: '30s' },
    /at node sw-1 \(hop 1\)/,
  ],
  ['interop --node sw-1', { nodes: { 'sw-2': { stack: 'ptp4l' } } }, /a stack, such as sw-2, but got sw-1/],
  ['simulate --pcap x.pcap --pcap-links plc:sw-2', {}, /is not a link .* such as plc:sw-1/],
])('%s names every node', async ([words, document, expected]) => {
  const [command, ...flags] = words.split(' ');
  expect((await scenario(document)(command, 'named.json', ...flags)).all).toMatch(expected);
});

test('--pcap-links captures the same by names as by numbers', async () => {
  const run = scenario({ duration: '1s', settle: '0s' });
  const capture = async (links) =>
    (await run('simulate', 'named.json', '--pcap', 'x.pcap', '--pcap-links', links)).read('x.pcap');
  const byName = await capture('sw-2-sw-1,sw-2:駆動装置');
  expect(byName).toBe(await capture('1-2,2-3'));
  expect(byName).not.toBe(await capture('1-2'));
});

test('nodes that share a name are told apart, and control characters are not printed', async () => {
  const nodes = { 0: { name: 'plc' }, '1-2': { name: 'drive' }, 3: { name: 'x\u001b[2J' } };
  const run = scenario({ topology: undefined, hops: 3, nodes });
  const { all } = await run('simulate', 'named.json', '--out', 'out');
  expect(all).toMatch(/drive#1 .*\n.*drive#2 .*\n.*x\ufffd\[2J/);
  expect((await run('analyze', 'out', '--nodes', 'drive')).all).toMatch(/drive#1 TE.*drive#2 TE/s);
});
