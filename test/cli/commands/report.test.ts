import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fixtureDir, readText } from '../../results/support.ts';
import { ptpemu, scratchDir } from '../../support/cli.ts';

function folderWithRun() {
  const cwd = scratchDir();
  cpSync(join(fixtureDir, 'run'), join(cwd, 'run'), { recursive: true });
  return cwd;
}

const verdictIn = (cwd) => /class="verdict (.*)/.exec(readText(cwd, 'report.html'))[1];

test('it writes report.html, replaces its own, and fails on a limit that it is given', async () => {
  const cwd = folderWithRun();
  expect(await ptpemu(['report', 'run'], { cwd })).toMatchObject({ exitCode: 0, stdout: 'report.html' });
  expect(verdictIn(cwd)).toMatch(/^qualified">Limit of 1us met.*beyond 1us: the largest filtered TE/);
  expect(await ptpemu(['report', 'run/summary.json', '--limit', '5ns'], { cwd })).toMatchObject({
    exitCode: 1,
    stdout: expect.stringMatching(/^report\.html\nrun: Limit of 5ns missed/),
  });
  expect(verdictIn(cwd)).toMatch(/^missed">Limit of 5ns missed/);
  expect((await ptpemu(['report', 'run', '--limit', '1us', '--limit', 'filtered=2us'], { cwd })).exitCode).toBe(0);
  expect((await ptpemu(['report', 'run', '--limit', 'filtered=1us'], { cwd })).exitCode).toBe(1);
});

test.each([
  [['run'], /report\.html exists and is not a report/],
  [['run', '--out', 'run/samples.csv'], /samples\.csv exists and is not a report/],
  [['nowhere', '--out', '-'], /nowhere does not exist/],
  [['run', '--out', '-', '--nodes', '1,3'], /has no node 3/],
  [['run', '--out', '-', '--nodes', 'plc'], /--nodes, for run: .*plc/],
])('%j is refused', async (args, message) => {
  const cwd = folderWithRun();
  writeFileSync(join(cwd, 'report.html'), 'mine');
  const { exitCode, stderr } = await ptpemu(['report', ...args], { cwd });
  expect({ exitCode, stderr }).toEqual({ exitCode: 2, stderr: expect.stringMatching(message) });
});
