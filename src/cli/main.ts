#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { NO_PRETENURING } from '../hosts/live/v8-flags.ts';
import { InputError, RunError } from '../support/errors.ts';
import { packagePath } from '../support/package-path.ts';
import { guardOutput } from '../support/process.ts';

/** Each module adds its arguments, options and action. Only the chosen command's module is loaded. */
type CommandEntry = [name: string, summary: string, load: () => Promise<{ define(command: Command): void }>];

const commands: CommandEntry[] = [
  ['run', 'run a network live, with a process for each node', () => import('./commands/run.ts')],
  ['simulate', 'run a scenario, or a study of many seeds, in virtual time', () => import('./commands/simulate.ts')],
  [
    'montecarlo',
    'find the distribution of TE from single Syncs in steady state',
    () => import('./commands/montecarlo.ts'),
  ],
  ['merge', 'join the shards of a study', () => import('./commands/merge.ts')],
  ['budget', 'break the error at a hop down by source, and rank what would help', () => import('./commands/budget.ts')],
  [
    'analyze',
    'give the statistics of measurements and runs, and hold them to masks',
    () => import('./commands/analyze.ts'),
  ],
  ['report', 'make an HTML report of runs, studies and measurements', () => import('./commands/report.ts')],
  ['decode', 'print or check the PTP messages in a capture, or in hex', () => import('./commands/decode.ts')],
  ['interop', 'test an outside PTP stack with scripted exchanges', () => import('./commands/interop.ts')],
  ['node', 'run one node of a live run, or several, as a container does', () => import('./commands/node.ts')],
  ['monitor', 'gather a live run from nodes that are started apart', () => import('./commands/monitor.ts')],
  ['compose', 'write a Docker Compose or Swarm stack for a scenario', () => import('./commands/compose.ts')],
  ['fault', 'inject a fault into a live run, or list its faults', () => import('./commands/fault.ts')],
  ['scenarios', 'list the presets, or check a scenario and print it resolved', () => import('./commands/scenarios.ts')],
];

const { version, description } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {
  version: string;
  description: string;
};
const program = new Command('ptpemu').description(description).version(version).exitOverride();
const [first, second] = process.argv.slice(2);
for (const [name, summary, load] of commands) {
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
