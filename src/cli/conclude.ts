import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Command } from 'commander';
import { refuse } from '../refusal.ts';
import { replaceFile } from '../results/files.ts';
import { makeFolder } from '../results/out-folder.ts';
import { isMet } from '../verdict/judge.ts';
import { junitOf, type TestCase } from '../verdict/junit.ts';
import { describeRulings, type Ruling } from '../verdict/wording.ts';

const NO_LIMIT: TestCase = { name: 'verdict', message: 'No limit was given, so nothing was judged.' };
const UNFINISHED: TestCase = { name: 'verdict', result: 'unknown', message: 'The command ended with no verdict.' };

/** The file of `--junit`. A process runs one command. */
let junit: { readonly path: string; readonly command: string } | undefined;

const mayReplace = (path: string): boolean =>
  !existsSync(path) || (statSync(path).isFile() && /^$|<testsuite/.test(readFileSync(path, 'utf8')));

/** The file says unknown from the start, so that a command that fails or is killed leaves no earlier pass behind. */
export const addJunitOption = (command: Command): Command =>
  command.option('--junit <file>', 'write the verdicts as JUnit XML, for a CI system').hook('preAction', () => {
    const path = command.opts<{ junit?: string }>().junit;
    if (path === undefined) return;
    if (path === '' || path === '-' || !mayReplace(path))
      refuse('--junit', `expected a new file or an earlier JUnit file, but got "${path}"`);
    makeFolder(dirname(path), '--junit');
    junit = { path, command: command.name() };
    replaceFile(path, junitOf(junit.command, [UNFINISHED]));
  });

/** `label` tells apart the inputs of one command. */
export const casesOf = (rulings: readonly Ruling[], label = ''): TestCase[] =>
  rulings.map((ruling) => ({
    name: label ? `${label}: ${ruling.title}` : ruling.title,
    result: ruling.result,
    message: describeRulings([ruling]),
  }));

/** Every command ends its verdicts here: the exit status is 1 unless each case that was judged is met. */
export function conclude(cases: readonly TestCase[], title?: string): void {
  if (cases.some(({ result }) => result !== undefined && !isMet(result))) process.exitCode = 1;
  if (junit) replaceFile(junit.path, junitOf(junit.command, cases.length > 0 ? cases : [NO_LIMIT], title));
}
