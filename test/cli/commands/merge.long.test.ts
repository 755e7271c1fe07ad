import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readJson, readText, until } from '../../results/support.ts';
import { ptpemu, scratchDir } from '../../support/cli.ts';

const STUDY = [
  'simulate',
  '--hops',
  '2',
  '--duration',
  '8s',
  '--settle',
  '2s',
  '--replications',
  '5',
  '--workers',
  '1',
];

const contentsOf = (dir) =>
  readdirSync(dir, { recursive: true })
    .filter((name) => statSync(join(dir, name)).isFile())
    .sort()
    .map((name) => [name, readText(dir, name)]);

test.each([
  ['study', ['--limit', '1us', '--set', 'faults=[{at: 3s, for: 1s, type: cut, link: [1, 2]}]'], 0],
  ['sweep', ['--limit', '100ns', '--sweep', 'linkAsymmetry=0ns,200ns'], 1],
])('the merged shards of a %s equal the unsplit one, file for file', async (mode, args, exitCode) => {
  const cwd = scratchDir();
  const [whole] = await Promise.all([
    ptpemu([...STUDY, ...args, '--out', 'whole'], { cwd }),
    ...[1, 2].map((i) => ptpemu([...STUDY, ...args, '--shard', `${i}/2`, '--out', `part${i}`], { cwd })),
  ]);
  const merged = await ptpemu(['merge', 'part2', 'part1', '--out', 'merged'], { cwd });
  expect(whole.exitCode).toBe(exitCode);
  expect(merged).toMatchObject({ exitCode, stdout: whole.stdout });
  expect(readJson(cwd, 'merged', 'summary.json').mode).toBe(mode);
  expect(contentsOf(join(cwd, 'merged'))).toEqual(contentsOf(join(cwd, 'whole')));
});

test('a missing or foreign shard is refused, and shards may share a folder', async () => {
  const cwd = scratchDir();
  await ptpemu([...STUDY, '--shard', '1/2', '--out', 'shared'], { cwd });
  await ptpemu([...STUDY, '--shard', '2/2', '--out', 'foreign', '--seed', '9'], { cwd });
  const refusal = (pattern) => ({ exitCode: 2, stderr: expect.stringMatching(pattern) });
  expect(await ptpemu(['merge', 'shared'], { cwd })).toMatchObject(refusal(/lack 2 of .* \(seed 2, seed 4\)/));
  expect(await ptpemu(['merge', 'shared', 'foreign'], { cwd })).toMatchObject(refusal(/not shards of one study/));
  await ptpemu([...STUDY, '--shard', '2/2', '--out', 'shared'], { cwd });
  await ptpemu(['merge', 'shared', '--out', 'shared'], { cwd });
  expect(readJson(cwd, 'shared', 'summary.json')).toMatchObject({ replications: 5, shard: null, interrupted: false });
});

test('Ctrl-C ends a study in the middle of a replication, and leaves no partial file', async () => {
  const out = scratchDir();
  const study = ptpemu([...STUDY, '--duration', '90d', '--out', out]);
  await until(() => readdirSync(out).some((name) => name.startsWith('samples.csv.')));
  study.kill('SIGINT');
  expect(await study).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('The same command resumes') });
  expect(readdirSync(out)).toEqual(['scenario-as-written.json', 'study.json', 'summary.json']);
});
