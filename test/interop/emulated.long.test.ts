import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, test as anyTest, expect } from 'vitest';
import { guardedCli, lacksDaemons } from '../support/stack.ts';

const cwd = mkdtempSync(join(tmpdir(), 'interop-'));
afterAll(() => rmSync(cwd, { recursive: true }));

function test(title, body) {
  anyTest(title, { timeout: 240_000 }, ({ skip }) => {
    const lack = lacksDaemons('ptp4l', 'ptpd');
    return lack ? skip(lack) : body();
  });
}

const cli = (line) => guardedCli(['interop', ...line.split(' '), '--out', 'out'], { cwd });
const saved = (name) => readFileSync(join(cwd, 'out', name));

async function interop(line) {
  const { exitCode, stdout } = await cli(`${line} --json`);
  const report = JSON.parse(stdout);
  const having = (wanted) => report.checks.filter(({ status }) => status === wanted).map(({ name }) => name);
  const got = Object.fromEntries(report.checks.map(({ name, got }) => [name, got]));
  return { ...report, exitCode, got, passed: having('pass'), failed: having('fail'), left: having('not-applicable') };
}

test('ptp4l passes with gPTP.cfg, and a second run gives the same bytes', async () => {
  const files = () =>
    ['result.json', 'junit.xml', 'capture.pcap', 'stack.log'].map(saved).map((b) => b.toString('hex'));
  const { exitCode, left, got } = await interop('gPTP.cfg');
  expect([exitCode, left]).toEqual([0, ['relay-time', 'relay-correction', 'relay-announce']]);
  expect(got['true-clock']).toMatch(/within \d\d? ns at the end/);
  expect(saved('stack.log').toString()).toContain('to SLAVE');
  const first = files();
  await interop('gPTP.cfg');
  expect(files()).toEqual(first);
});

// An asymmetry moves the clock by all of itself. A latency in one direction moves it by half, and the delay by the rest.
for (const [option, failed, got] of [
  ['free_running=1', ['true-clock'], / ms (ahead|behind)/],
  ['delayAsymmetry=5000000', ['true-clock'], /up to 5 ms ahead/],
  ['ingressLatency=5000', ['delay-timestamps', 'true-clock'], /up to 2\.5\d? us ahead/],
]) {
  test(`the true clock shows ${option}`, async () => {
    const report = await interop(`default.cfg --set stack.options.${option}`);
    expect([report.exitCode, report.failed]).toEqual([1, failed]);
    expect(report.got['true-clock']).toMatch(got);
  });
}

for (const [line, settings, passed] of [
  ['automotive-slave.cfg --relay', { profile: 'automotive' }, ['true-clock', 'relay-time', 'lost-pdelay-answers']],
  ['automotive-master.cfg', { profile: 'automotive' }, ['sync-timestamps']],
  ['E2E-TC.cfg', { transport: 'ethernet' }, ['relay-correction', 'relay-delay']],
  ['P2P-TC.cfg', {}, ['relay-correction', 'pdelay-timestamps']],
  [
    'default.cfg --relay --set stack.options.domainNumber=24',
    { transport: 'udp4', domainNumber: 24 },
    ['delay-rate', 'true-clock', 'relay-time', 'relay-delay'],
  ],
  ['iec60802 --set nodes.3.stack=ptpx --set nodes.5.stack=ptp4l --node 5', {}, ['as-capable', 'true-clock']],
  ['--program mine=ptp4l --profile default', { emulated: { stack: 'mine' } }, ['delay-answers', 'true-clock']],
  ['--program ptpd=ptpd', { transport: 'udp4' }, ['better-grandmaster', 'delay-timestamps', 'true-clock']],
]) {
  test(`${line} passes`, async () => {
    const report = await interop(line);
    expect(report).toMatchObject({ exitCode: 0, verdict: 'pass', ...settings });
    expect(report.passed).toEqual(expect.arrayContaining(passed));
  });
}

test('an exact cable shows 5 us of latency in Pdelay and in a transparent clock', async () => {
  const { failed, got } = await interop('P2P-TC.cfg --set stack.options.ingressLatency=5000');
  expect(failed).toEqual(expect.arrayContaining(['relay-time', 'pdelay-timestamps']));
  expect(got['pdelay-timestamps']).toMatch(/a link delay of -2(\.0\d)? us/);
});

test("ptpd's own file gives the domain and the mechanism, and it may only follow", async () => {
  writeFileSync(join(cwd, 'ptpd.conf'), '[ptpengine]\npreset = slaveonly\ndomain = 3\ndelay_mechanism = P2P\n');
  const report = await interop('ptpd.conf --program ptpd=ptpd');
  expect(report).toMatchObject({ verdict: 'pass', domainNumber: 3, emulated: { delayMechanism: 'p2p' } });
});

test('a daemon that refuses its configuration leaves its log, and no pass', async () => {
  writeFileSync(join(cwd, 'bad.conf'), '[global]\nnonsense 1\n');
  const { exitCode, stderr } = await cli('bad.conf');
  expect(exitCode).toBe(2);
  for (const text of [stderr, saved('stack.log').toString()]) expect(text).toContain('unknown option nonsense');
  expect(JSON.parse(saved('result.json')).verdict).toBe('unknown');
});

test('bad input is refused with its cause', async () => {
  for (const [line, message] of [
    ['--json', 'expected a stack to test'],
    ['gPTP.cfg -i lo', 'Give only one'],
    ['--relay -i lo', '--relay for the emulated clock'],
    ['gPTP.cfg --profile default', "--profile: the stack's configuration has gptp"],
    ['default.cfg --set stack.options.domainNumber=24 --domain 0', "--domain: the stack's configuration has 24"],
    ['default.cfg --transport ethernet', 'has udp4'],
    ['default.cfg --delay-mechanism p2p', 'has e2e'],
    ['gPTP.cfg --latency 1us', '--latency needs --interface'],
    ['iec60802', 'no node of the scenario has a stack'],
    ['iec60802 --set nodes.5.stack=ptp4l --node 4', 'such as 5'],
    ['iec60802 --set nodes.5.stack=ptp4l --program ptp4=ptp4l', 'expected ptp4l=COMMAND'],
    ['--program ptpd=ptpd --relay', 'only one port'],
    ['missing.cfg', 'missing.cfg'],
  ]) {
    const { exitCode, stderr } = await cli(line);
    expect([line, exitCode, stderr]).toEqual([line, 2, expect.stringContaining(message)]);
  }
});
