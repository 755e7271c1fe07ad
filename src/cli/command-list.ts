// Every command's name, summary and module.
import type { Command } from 'commander';

/** Each module adds its arguments, options and action. Only the chosen command's module is loaded. */
type CommandEntry = [name: string, summary: string, load: () => Promise<{ define(command: Command): void }>];

export const COMMANDS: CommandEntry[] = [
  ['run', 'run a network live, with a process for each node', () => import('./commands/run.ts')],
  ['simulate', 'run a scenario, or a study of many seeds, in virtual time', () => import('./commands/simulate.ts')],
  [
    'montecarlo',
    'find the distribution of TE from single Syncs in steady state',
    () => import('./commands/montecarlo.ts'),
  ],
  ['failures', 'cut each link and stop each node in turn, and judge each case', () => import('./commands/failures.ts')],
  ['merge', 'join the shards of a study', () => import('./commands/merge.ts')],
  ['budget', 'break the error at a hop down by source, and rank what would help', () => import('./commands/budget.ts')],
  [
    'characterize',
    "measure one device's errors, transfer function, response and holdover",
    () => import('./commands/characterize.ts'),
  ],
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
  ['fault', 'inject, end or list the faults of a live run', () => import('./commands/fault.ts')],
  ['scenarios', 'list the presets, or check a scenario and print it resolved', () => import('./commands/scenarios.ts')],
];
