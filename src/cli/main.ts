#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { NO_PRETENURING } from '../hosts/live/v8-flags.ts';
import { InputError, RunError } from '../support/errors.ts';
import { packagePath } from '../support/package-path.ts';
import { guardOutput } from '../support/process.ts';
import { COMMANDS } from './command-list.ts';

const { version, description } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {
  version: string;
  description: string;
};
const program = new Command('ptpemu').description(description).version(version).exitOverride();
const [first, second] = process.argv.slice(2);
for (const [name, summary, load] of COMMANDS) {
  const command = program.command(name).description(summary);
  if (name === (first === 'help' ? second : first)) (await load()).define(command);
}

// After the imports, as Node's cached code holds only for the flags that it started with.
setFlagsFromString(NO_PRETENURING);

guardOutput();

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else if (error instanceof InputError || error instanceof RunError) {
    process.stderr.write(`error: ${error.message}\n`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  } else {
    throw error;
  }
}
