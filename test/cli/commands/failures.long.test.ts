import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parse } from 'csv-parse/sync';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { failuresSchema } from '../../../src/study/failures/summary.ts';
import { cliPath, ptpemu, scratchDir } from '../../support/cli.ts';

const PLANT = resolve(import.meta.dirname, '../../scenario/fixtures/by-name.yaml');
const SHORT = ['--settle', '2s', '--at', '2s', '--duration', '3.4s', '--workers', '1'];
const RING = ['--hops', '3', '--set', 'topology=ring'];
const STANDBY = ['--set', 'hotStandby=true', '--limit', '1ms'];

const parsed = ({ stdout, stderr, exitCode }) => ({ ...JSON.parse(stdout), stderr, exitCode });
const failures = async (args, options) => parsed(await ptpemu(['failures', ...args, '--json'], options));
const titled = ({ failures }, title) => failures.find(({ type, link, node }) => `${type} ${link ?? node}` === title);

/** Gives the printed command to a real shell. */
async function replayed({ replay }, options) {
  const script = `ptpemu() { "$0" "$CLI" "$@"; }; ${replay} --json`;
  return parsed(
    await execa('bash', ['-c', script, process.execPath], { reject: false, env: { CLI: cliPath }, ...options }),
  );
}

test('with hot standby the plant meets its limit under every single failure', async () => {
  const study = await failures([PLANT, ...SHORT]);
  expect(failuresSchema.safeParse(study).error).toBeUndefined();
  expect(study).toMatchObject({ result: 'met', exitCode: 0, limitsNs: { apart: 1000 } });
  // Each of 4 spurs has 6 links, and 6 nodes with others behind them.
  expect(study.conclusion).toMatch(
    /^by-name meets 1us .* all 89 single failures: .*48 failures isolate up to 6 of the 42 nodes/,
  );
  expect(titled(study, 'stop drive-a3-4').isolated).toEqual(['drive-a3-5', 'drive-a3-6']);
  const worstNs = study.failures.map((each) => each.worstNs);
  expect(worstNs).toEqual(worstNs.toSorted((a, b) => b - a));
  expect((await replayed(study)).limit).toMatchObject({ result: 'met', maxAbsNs: worstNs[0] });
});

test('with fixed roles and one domain it does not, and the worst case is named', async () => {
  const fixed = ['--set', 'hotStandby=false', '--set', 'roles=configured'];
  const study = await failures([PLANT, ...SHORT, ...fixed, '--duration', '4.5s']);
  const [worst] = study.failures;
  expect(study).toMatchObject({ result: 'missed', exitCode: 1, intact: { result: 'met' } });
  expect(study.conclusion).toContain(`the worst, ${worst.type} ${worst.link?.join(' to ') ?? worst.node}, gives`);
  expect(titled(study, 'stop plc-1')).toMatchObject({ result: 'missed', excused: false });
  expect(titled(study, 'cut sw-a3,drive-a3-1')).toMatchObject({ result: 'met', excused: true });
  expect((await replayed(study)).limit).toMatchObject({ result: 'missed', maxAbsNs: worst.worstNs });
});

test('holdover within the limit is not met, and its replay says the same', async () => {
  const study = await failures([...RING, ...SHORT, '--set', 'roles=configured', '--limit', '1s']);
  const stranding = titled(study, 'cut 0,3');
  expect(stranding).toMatchObject({ result: 'missed', stranded: [3], isolated: [] });
  expect(stranding.worstNs).toBeLessThan(1e9);
  expect(stranding.verdict).toMatch(/^No time source is left for node 3/);
  expect(stranding.verdict).not.toMatch(/\bmet\b/);
  expect(await replayed(study)).toMatchObject({ result: 'missed', exitCode: 1, failures: [study.failures[0]] });
});

test('a case with nothing left to judge is not met', async () => {
  const study = await failures(['--hops', '3', ...SHORT, '--set', 'comparedNodes=[1, 3]', '--limit', 'apart=1s']);
  const results = ['cut 0,1', 'stop 0', 'cut 2,3', 'stop 3'].map((title) => titled(study, title).result);
  expect(results).toEqual(['missed', 'missed', 'missed', 'unknown']);
});

test('a node that has not found its Syncs again by the end is unknown', async () => {
  const lost = 'faults=[{type: loss, link: [2, 3], messages: [Sync], probability: 100%, at: 2s}]';
  const study = await failures([...RING, ...SHORT, ...STANDBY, '--set', lost, '--only', 'cut=0,3']);
  expect(study).toMatchObject({ result: 'unknown', intact: { result: 'met' }, failures: [{ stranded: [] }] });
  expect(study.failures[0].verdict).toMatch(/^The run ended with node 3 not yet in sync/);
});

test('a design that fails intact fails, though its one failure is met', async () => {
  const step = 'faults=[{type: phase-step, node: 2, step: 5us, at: 2.5s}]';
  const study = await failures(['--hops', '2', ...SHORT, '--set', step, '--limit', 'clock=1us', '--only', 'stop=2']);
  expect(study).toMatchObject({ result: 'missed', exitCode: 1, failures: [{ result: 'met' }] });
  expect(study.conclusion).toContain('even with no failure');
});

test("the replay keeps the user's flags, and names stay text in the shell, the CSV and JUnit", async () => {
  const cwd = scratchDir();
  const name = `=<b>$(touch x)'日本`;
  writeFileSync(join(cwd, "it's.yaml"), 'hops: 2');
  const study = await failures(
    [
      ...["it's.yaml", ...SHORT, '--seed', '9', '--limit', 'clock=10ns', '--limit', '1ms'],
      ...['--set', `nodes.1.name="${name}"`, '--set', 'residence=uniform:\n  [1ms, 3ms]'],
      ...['--plugin', resolve(import.meta.dirname, '../../../examples/my-pi.mjs'), '--set', 'servo.type=my-pi'],
      ...['--csv', 'all.csv', '--junit', 'all.xml'],
    ],
    { cwd },
  );
  const { limit } = await replayed(study, { cwd });
  expect(study.failures[0].measure).toBe('clock');
  expect(limit).toMatchObject({ result: study.failures[0].result, maxAbsNs: study.failures[0].worstNs });
  expect(existsSync(join(cwd, 'x'))).toBe(false);
  const rows = parse(readFileSync(join(cwd, 'all.csv')), { columns: true });
  expect(rows.map((row) => Number(row.worst_ns))).toEqual(
    [...study.failures, study.intact].map((each) => each.worstNs),
  );
  expect(rows.find((row) => row.failure === 'stop node 0').isolated).toBe(`'${name}, 2`);
  expect(readFileSync(join(cwd, 'all.xml'), 'utf8')).toMatch(/tests="6" failures="6".*stop =&#60;b/s);
});

test('shards merge into the whole, a missing one is unknown, and only the same scenario resumes', async () => {
  const cwd = scratchDir();
  const run = (...more) => failures([...RING, ...SHORT, ...STANDBY, ...more], { cwd });
  const merge = async (...args) => parsed(await ptpemu(['merge', ...args, '--json'], { cwd }));
  const [whole, shard] = await Promise.all([
    run(),
    run('--shard', '1/2', '--out', 'a'),
    run('--shard', '2/2', '--out', 'b'),
  ]);
  expect(whole.result).toBe('met');
  expect(shard).toMatchObject({ result: 'unknown', exitCode: 0 });
  expect(await merge('a')).toMatchObject({ result: 'unknown', exitCode: 1 });
  const merged = await merge('a', 'b', '--out', 'all');
  expect(merged).toEqual({ ...whole, replay: merged.replay });
  expect((await replayed(merged, { cwd })).limit.maxAbsNs).toBe(whole.failures[0].worstNs);

  const cases = join(cwd, 'all', 'cases');
  rmSync(join(cases, readdirSync(cases)[0]), { recursive: true });
  expect(await run('--out', 'all')).toEqual({ ...whole, stderr: 'note: all already had 8 cases' });
  expect((await run('--out', 'all', '--set', 'residence=2ms')).stderr).not.toContain('already had');
  expect(await ptpemu(['merge', 'a', 'all'], { cwd })).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('differ'),
  });
});

test.each([
  [['--at', '1s'], '--at: expected at least 10s, when the settling time ends'],
  [['--duration', '30s', '--set', 'syncReceiptTimeout=100'], 'for every node to notice it'],
  [['--at', '20s', '--set', 'faults=[{type: stop, node: 1, at: 15s, for: 10s}]'], 'expected at least 25s'],
  [['--only', 'cut=0,2'], 'no cable joins'],
])('%j is refused', async (args, words) => {
  const result = await ptpemu(['failures', '--hops', '2', ...args]);
  expect(result).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(words) });
});
