// Turns a command's verdicts into its exit status and, with `--junit`, a JUnit XML file.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { parseArgs } from 'node:util';
import type { Command } from 'commander';
import { replaceFile } from '../../results/files/files.ts';
import { makeFolder } from '../../results/files/out-folder.ts';
import { refuse } from '../../support/refusal.ts';
import { isMet } from '../../verdict/judge.ts';
import { junitOf, type TestCase } from '../../verdict/junit.ts';
import { describeRulings, type Ruling } from '../../verdict/wording.ts';

const NO_LIMIT: TestCase = { name: 'verdict', message: 'Nothing was held to a limit.' };
const UNFINISHED: TestCase = { name: 'verdict', result: 'unknown', message: 'The command ended with no verdict.' };

/** The file of `--junit`. A process runs one command. */
let junit: { readonly path: string; readonly command: string } | undefined;

const mayReplace = (path: string): boolean =>
  !existsSync(path) || (statSync(path).isFile() && /^$|<testsuite/.test(readFileSync(path, 'utf8')));

/**
 * Adds `--junit`. The file is first written with the result "unknown", so that a command that fails or is killed leaves
 * no earlier pass behind. That must happen before Commander parses the other options, one of which may be refused.
 */
export function addJunitOption(command: Command): Command {
  command.parent?.hook('preSubcommand', (_, chosen) => {
    const { junit: path } = parseArgs({ options: { junit: { type: 'string' } }, strict: false }).values;
    if (chosen !== command || typeof path !== 'string') return;
    if (path === '' || path.startsWith('-') || !mayReplace(path))
      refuse('--junit', `expected a new file or an earlier JUnit file, but got "${path}"`);
    makeFolder(dirname(path), '--junit');
    junit = { path, command: command.name() };
    replaceFile(path, junitOf(junit.command, [UNFINISHED]));
  });
  return command.option('--junit <file>', 'write the verdicts as JUnit XML, for a CI system');
}

/** One JUnit case for each ruling, which is the verdict on one limit or check. `label` tells apart the inputs of one command. */
export const casesOf = (rulings: readonly Ruling[], label = ''): TestCase[] =>
  rulings.map((ruling) => ({
    name: label ? `${label}: ${ruling.title}` : ruling.title,
    result: ruling.result,
    message: describeRulings([ruling]),
  }));

/** Every command passes its verdicts to this: the exit status is 1 unless each case that was judged is met. */
export function conclude(cases: readonly TestCase[], title?: string): void {
  if (cases.some(({ result }) => result !== undefined && !isMet(result))) process.exitCode = 1;
  if (junit) replaceFile(junit.path, junitOf(junit.command, cases.length > 0 ? cases : [NO_LIMIT], title));
}
