import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyzeInput } from '../../../src/analyze/analyze.ts';
import { expectWithin, fileOf, named, phaseRows, times } from '../../analyze/support.ts';
import { ptpemu, scratchDir } from '../../support/cli.ts';

async function simulated(hops, ...settings) {
  const dir = scratchDir();
  const [out, pcap] = [join(dir, 'run'), join(dir, 'run.pcap')];
  const sets = settings.flatMap((setting) => ['--set', setting]);
  const { stderr, exitCode } = await ptpemu([
    'simulate',
    '--hops',
    `${hops}`,
    '--duration',
    '30s',
    '--out',
    out,
    '--pcap',
    pcap,
    ...sets,
  ]);
  expect(exitCode, stderr).toBe(0);
  return { out, pcap };
}

test.each(['--column', '--channel'])('a second %s warns that the first goes unjudged', async (flag) => {
  const { stderr } = await ptpemu(['analyze', fileOf(phaseRows(9, () => 3)), flag, '1', flag, '2']);
  expect(stderr).toContain(`warning: ${flag} 2 replaces ${flag} 1`);
});

const means = (analysis, pattern) => named(analysis, pattern).map(({ statistics }) => statistics.meanNs);

test("--pcap gives the scenario's residences, link delays, interval and rate ratio", async () => {
  const { pcap } = await simulated(
    3,
    'residence=4ms',
    'nodes.2.residence=7ms',
    'linkDelay=700ns',
    'syncInterval=125ms',
    'oscillator=ideal',
    'nodes.1.oscillator={type: constant, offset: 50ppm}',
  );
  const analysis = await analyzeInput(pcap);
  expect(means(analysis, /residence/)).toEqual([expect.closeTo(4e6, -1), expect.closeTo(7e6, -1)]);
  expect(means(analysis, /link delay/)).toEqual(Array(6).fill(expect.closeTo(700, -1)));
  const figure = (pattern) => analysis.figures.find(({ name }) => pattern.test(name));
  expectWithin(figure(/0-1 Sync interval/).mean, 0.125, 1e-9);
  expectWithin(figure(/0-1 rate against/).mean, 0, 0.001);
  expectWithin(figure(/1-2 rate ratio/).mean, -50, 0.5);
});

test('end to end through transparent clocks, --pcap gives the path delay to each node', async () => {
  const { pcap } = await simulated(
    2,
    'profile=default',
    'delayMechanism=e2e',
    'rateRatio.method=successive-syncs',
    'nodes.1.relay=transparent',
    'linkDelay=700ns',
    'residence=1ms',
  );
  const analysis = await analyzeInput(pcap);
  expect(
    means(analysis, /path delay/)
      .toSorted((a, b) => a - b)
      .at(-1),
  ).toBeCloseTo(1400, -1.5);
  expect(means(analysis, /residence/)).toEqual([expect.closeTo(1e6, -2)]);
});

test('frames that are taken from a capture count as lost, and a capture that is cut short keeps the rest', async () => {
  const bytes = readFileSync((await simulated(1)).pcap);
  const records = [];
  for (let at = 24; at < bytes.length; at += records.at(-1).length)
    records.push(bytes.subarray(at, at + 16 + bytes.readUInt32LE(at + 8)));
  const ofType = (type) => records.filter((record) => (record[30] & 0x0f) === type);
  const dropped = [...ofType(0).slice(20, 23), ofType(8)[50], ofType(3)[30]];
  const kept = Buffer.concat([bytes.subarray(0, 24), ...records.filter((record) => !dropped.includes(record))]);
  const { figures, notes } = await analyzeInput(fileOf(kept.subarray(0, -5)));
  const losses = figures
    .filter(({ unit, count }) => unit === 'messages' && count > 0)
    .map(({ name, count }) => `${count}${name.replace(/^\S+/, '')}`);
  expect(losses).toEqual(['3 Sync lost', '1 Sync with no Follow_Up', '1 Pdelay_Req with no full answer']);
  expect(notes[0]).toMatch(/Only part was read.*truncated/);
});

test('a capture whose Syncs stop meets no limit', async () => {
  const verdictsOf = async (...faults) => {
    const { pcap } = await simulated(1, 'oscillator=ideal', `faults=[${faults}]`);
    return named(await analyzeInput(pcap, { limits: { te: 1000 } }), /offset/).flatMap(({ verdicts }) => verdicts);
  };
  expect(await verdictsOf()).toMatchObject([{ result: 'met' }]);
  expect(await verdictsOf('{at: 20s, type: stop, node: 0}')).toMatchObject([
    { result: 'unknown', reason: expect.stringContaining('the samples stop after 19.') },
  ]);
  expect(await verdictsOf('{at: 15s, for: 5s, type: cut, link: [0, 1]}')).toMatchObject([{ result: 'unknown' }]);
});

test("a run's series agree with its summary, and a cut fails a limit though TE has only a gap", async () => {
  const { out } = await simulated(3, 'faults=[{at: 15s, for: 10s, type: cut, link: [1, 2]}]');
  const { hops } = JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8'));
  const { stdout, stderr, exitCode } = await ptpemu(['analyze', out, '--json', '--limit', '200ns']);
  const { series, result } = JSON.parse(stdout);
  expect(series[0]).toMatchObject({
    name: 'node 1 TE',
    samples: hops[0].samples,
    maxAbsNs: hops[0].maxAbsNs,
    sdNs: expect.closeTo(hops[0].sdNs, 2),
  });
  expect(series[2].events.map(({ type }) => type)).toContain('holdover');
  expect([result, exitCode, ...series.map(({ verdicts }) => verdicts[0].result)]).toEqual([
    'missed',
    1,
    'met',
    'missed',
    'missed',
  ]);
  expect(stderr).toMatch(/limit of 200ns missed/);
  expect((await ptpemu(['analyze', out, '--limit', '200ns', '--to', '14s'])).exitCode).toBe(0);
});

test('a run that was split between grandmasters meets no limit', async () => {
  const { out } = await simulated(3, 'roles=elected', 'faults=[{at: 15s, type: cut, link: [1, 2]}]');
  expect(await ptpemu(['analyze', out, '--limit', '1s'])).toMatchObject({
    exitCode: 1,
    stdout: expect.stringMatching(/split between grandmasters/),
  });
});

test('a verdict names what it covers in text, JSON, CSV and JUnit, and --settle reaches the report too', async () => {
  const servo = (s) => `ptp4l[${s}.000]: master offset ${s < 80 ? 5000 : 10} s${s < 2 ? 0 : 2} freq +1 path delay 500`;
  const [log, junit] = [fileOf(times(200, servo)), join(scratchDir(), 'junit.xml')];
  const run = (...flags) => ptpemu(['analyze', log, '--limit', '100ns', '--junit', junit, ...flags]);
  expect(await run()).toMatchObject({ exitCode: 1, stdout: expect.stringMatching(/missed.*from 62 s to 199 s/) });
  expect(readFileSync(junit, 'utf8')).toMatch(/tests="1" failures="1" errors="0"/);
  const covers = 'ptp4l own offset from 80 s to 199 s, in 120 samples up to 1 s apart';
  const { stdout, exitCode } = await run('--settle', '78s', '--json');
  expect([exitCode, JSON.parse(stdout).series[0].verdicts]).toMatchObject([0, [{ result: 'met', covers, doubts: [] }]]);
  expect(readFileSync(junit, 'utf8')).toContain(`The verdict is on ${covers}.</system-out>`);
  expect((await run('--settle', '78s', '--to', '300s', '--csv')).stdout).toMatch(
    /,90,ns,unknown,.*to 300 s.*stop after 199 s/,
  );
  expect(readFileSync(junit, 'utf8')).toMatch(/tests="1" failures="0" errors="1"/);
  expect((await ptpemu(['report', log, '--limit', '100ns', '--settle', '78s', '-o', '-'])).exitCode).toBe(0);
});

test("CSV keeps a user's heading as text, and bad input gives status 2", async () => {
  const rows = ['time_s,=1+1 phase (ns)', ...phaseRows(10, (s) => 2 * s).slice(1)];
  const path = fileOf(rows);
  const { stdout } = await ptpemu(['analyze', path, '--csv', '--tau', '3s']);
  expect(stdout).toContain(`${path},'=1+1 phase (ns),mtie,3,6,ns,`);
  writeFileSync(path, 'time_s,phase_ns\n0,1\n1,2\n0.5,3\n');
  expect(await ptpemu(['analyze', path])).toMatchObject({
    exitCode: 2,
    stdout: '',
    stderr: expect.stringMatching(/line 4/),
  });
});
