import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { readJson, readRows, readText, until } from '../../results/support.ts';
import { ptpemu, scratchDir } from '../../support/cli.ts';
import { needs } from '../../support/needs.ts';

const SHORT = ['simulate', '--hops', '3', '--duration', '6s', '--settle', '2s'];
const filesOf = (dir) => ['summary.json', 'samples.csv'].map((name) => readText(dir, name));

test('the same seed gives the same bytes, as does a replay of the summary, and another seed does not', async () => {
  const [first, again, replay, other] = [scratchDir(), scratchDir(), scratchDir(), scratchDir()];
  const args = [...SHORT, '--limit', '1us', '--set', 'faults=[{at: 3s, for: 1s, type: cut, link: [1, 2]}]'];
  const { stdout } = await ptpemu([...args, '--out', first, '--json']);
  await ptpemu([...args, '--out', again]);
  await ptpemu(['simulate', join(first, 'summary.json'), '--out', replay]);
  await ptpemu([...args, '--out', other, '--seed', '2']);
  expect(`${stdout}\n`).toBe(filesOf(first)[0]);
  expect(filesOf(again)).toEqual(filesOf(first));
  expect(filesOf(replay)).toEqual(filesOf(first));
  expect(filesOf(other)[1]).not.toBe(filesOf(first)[1]);
  expect(filesOf(first).join()).not.toMatch(/NaN|Infinity/);
});

test('it lasts 360 s by default, and the summary agrees with the rows', async () => {
  const out = scratchDir();
  await ptpemu(['simulate', '--hops', '2', '--set', 'linkAsymmetry=100ns', '--out', out]);
  const { hops, durationS, settleS } = readJson(out, 'summary.json');
  const rows = readRows(out).filter((row) => row.node === '2' && Number(row.time_s) >= settleS);
  const tesNs = rows.map((row) => Number(row.te_ns));
  const meanNs = tesNs.reduce((sum, ns) => sum + ns) / tesNs.length;
  expect(durationS).toBe(360);
  expect(hops[1]).toMatchObject({ samples: rows.length, maxAbsNs: Math.max(...tesNs.map(Math.abs)) });
  expect(hops[1].meanNs).toBeCloseTo(meanNs, 2);
  expect(hops[1].sdNs).toBeCloseTo(Math.hypot(...tesNs.map((ns) => ns - meanNs)) / Math.sqrt(rows.length - 1), 2);
  // Each link hides 100 ns of a Sync's delay, which shows in cTE and not in dTE.
  expect(Math.abs(hops[1].meanNs + 200)).toBeLessThan(2);
  expect(hops[1].dteMaxAbsNs).toBeLessThan(50);
});

test.each([
  [['--limit', '1us'], 0, /Limit of 1us met/],
  [['--set', 'limit=2ns'], 1, /Limit of 2ns missed/],
  [['--limit', '2ns'], 1, /Limit of 2ns missed, first at hop 1/],
  [['--limit', '1us', '--settle', '9s'], 1, /^[^|]*No Sync arrived after the settling time.*cannot be judged/s],
])('%j exits with %i', async (args, exitCode, text) => {
  expect(await ptpemu([...SHORT, ...args])).toMatchObject({ exitCode, stdout: expect.stringMatching(text) });
});

test('a run that diverges says at which hop', async () => {
  const unstable = ['garner2020-case6', '--hops', '25', '--set', 'rateRatio={window: 1, median: 1}'];
  const { stderr, stdout } = await ptpemu(['simulate', ...unstable, '--duration', '6s', '--json']);
  expect(stderr).toContain(`warning: TE diverges at hop ${JSON.parse(stdout).divergence.hop} `);
});

test.each([
  [['--limit', '1000'], /--limit: expected a time with a unit/],
  [['--replications', '0'], /--replications: expected a whole number from 1/],
  [['--replications', '4', '--shard', '0/2'], /--shard: expected I\/N/],
  [['--replications', '4', '--shard', '1/2'], /--shard needs --out/],
  [['--replications', '4', '--pcap', 'x.pcap'], /--pcap captures one run/],
  [['--workers', '2'], /--workers is for a study/],
  [['--sweep', 'residence=1ms,4'], /residence: expected/],
  [['--sweep', 'hops=1,2'], /--hops and --sweep both set hops/],
])('%j is refused', async (args, message) => {
  expect(await ptpemu([...SHORT, ...args])).toMatchObject({ exitCode: 2, stderr: expect.stringMatching(message) });
});

test('Ctrl-C leaves complete files, which a replay gives again', async () => {
  const [out, replay] = [scratchDir(), scratchDir()];
  const run = ptpemu(['simulate', '--hops', '3', '--duration', '90d', '--out', out]);
  await until(() => existsSync(join(out, 'samples.csv')) && statSync(join(out, 'samples.csv')).size > 1e5);
  run.kill('SIGINT');
  expect(await run).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('interrupted after') });
  await ptpemu(['simulate', join(out, 'summary.json'), '--out', replay]);
  expect(readJson(out, 'summary.json')).toEqual({
    ...readJson(replay, 'summary.json'),
    interrupted: true,
    plannedDurationS: 90 * 86_400,
  });
  expect(readText(out, 'samples.csv') === readText(replay, 'samples.csv')).toBe(true);
});

test('--pcap has the Syncs of the rows, in order of time', async (context) => {
  needs(context, { tools: ['tshark'] });
  const out = join(scratchDir(), 'new');
  const pcap = join(out, 'link.pcap');
  await ptpemu([...SHORT, '--duration', '30s', '--out', out, '--pcap', pcap, '--pcap-links', '2-3']);
  const fields = ['frame.time_epoch', 'ptp.v2.messagetype', 'ptp.v2.sequenceid'].flatMap((field) => ['-e', field]);
  const { stdout } = await execa('tshark', ['-r', pcap, '-T', 'fields', ...fields], { lines: true });
  const frames = stdout.map((line) => line.split('\t').map(Number));
  expect(frames.map(([s]) => s)).toEqual(frames.map(([s]) => s).sort((a, b) => a - b));
  const sentS = new Map(frames.filter(([, type]) => type === 0).map(([s, , id]) => [id, s]));
  const rows = readRows(out).filter((row) => row.node === '3');
  const delaysNs = rows.map((row) => Math.round((row.time_s - sentS.get(Number(row.sequence_id))) * 1e9));
  expect(new Set(delaysNs)).toEqual(new Set([500]));
});

test("--csv has every hop, and a node's name stays text in a spreadsheet", async () => {
  const path = join(scratchDir(), 'tables', 'hops.csv');
  const args = ['simulate', '--hops', '14', '--duration', '3s', '--set', 'nodes.1.name="=1+1, b"', '--json'];
  const { hops } = JSON.parse((await ptpemu([...args, '--csv', path])).stdout);
  const [header, first, ...others] = readText(path).trimEnd().split('\n');
  expect(header).toMatch(/^hop,node,name,samples,mean_ns,sd_ns,/);
  expect(first).toContain(`1,1,"'=1+1, b",${hops[0].samples},${hops[0].meanNs},${hops[0].sdNs},`);
  expect(others).toHaveLength(13);
});

test.each([
  [['--limit', 'wander=1us'], /--limit: expected te, filtered, clock, jump, apart or absolute/],
  [['--limit', 'clock=0ns'], /--limit: expected a time above zero/],
  [['--find', 'hops=5'], /--find: expected a range/],
  [['--find', 'hops=1..5', '--hops', '3'], /--hops and --find both set hops/],
  [['--sweep', 'limits.clock=1us,2us', '--limit', 'clock=1us'], /--limit and --sweep both set limits\.clock/],
  [['--csv', 'scenario.yaml'], /--csv: expected a file name that ends in \.csv/],
])('%j is refused', async (args, message) => {
  expect(await ptpemu(['simulate', ...args])).toMatchObject({ exitCode: 2, stderr: expect.stringMatching(message) });
});
