import type { Command } from 'commander';
import { InputError } from '../errors.ts';
import {
  describeDivergence,
  describeFaultOutcome,
  describeRun,
  describeVerdict,
  faultTitle,
  hopTable,
  noSamplesNote,
  notableHops,
  runNotes,
} from '../results/describe.ts';
import { toJson } from '../results/files.ts';
import type { Summary, Verdict } from '../results/summary.ts';
import { printable, tableLines } from '../results/text.ts';
import { judge, nodesWithoutTe } from '../results/verdict.ts';
import { parseDurationNs } from '../scenario/units.ts';

export interface ResultOptions {
  readonly out?: string;
  readonly json?: boolean;
  /** In ns. It is the recorder's `limitNs`. */
  readonly limit?: number;
}

export function parseLimitNs(text: string): number {
  const limitNs = parseDurationNs(text, '--limit');
  if (!(limitNs > 0)) throw new InputError(`--limit: expected a time above zero, such as 1us, but got ${text}`);
  return limitNs;
}

export function addResultOptions(command: Command): Command {
  return command
    .option('--out <dir>', 'write the results to this folder')
    .option('--json', 'print the summary as JSON')
    .option('--limit <time>', 'exit with 1 unless max abs TE stays within this, such as 1us', parseLimitNs);
}

export const printLines = (lines: readonly string[]): void =>
  void process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));

export const warn = (text: string): void => void process.stderr.write(`warning: ${printable(text)}\n`);

/** Sets the exit status. With JSON on stdout, the reason for a failure goes to stderr. */
export function applyVerdict(verdict: Verdict | null, options: ResultOptions): void {
  if (verdict === null || verdict.result === 'met') return;
  if (options.json) warn(describeVerdict(verdict));
  process.exitCode = 1;
}

function summaryLines(summary: Summary): string[] {
  const hasSamples = summary.hops.some((hop) => hop.samples + hop.holdoverSamples > 0);
  return [
    `${summary.scenario.name}: ${describeRun(summary)}`,
    ...(hasSamples ? ['', ...tableLines(hopTable(notableHops(summary.hops))), ''] : []),
    ...runNotes(summary),
    ...summary.faults.flatMap((fault) => [`Fault ${faultTitle(fault)}`, `  ${describeFaultOutcome(fault)}`]),
    ...(summary.limit ? [describeVerdict(summary.limit)] : []),
  ];
}

/** Prints a run's summary on stdout, and sets the exit status to 1 if --limit was not met. */
export function printSummary(recorded: Summary, options: ResultOptions): void {
  const { hops, nodes, divergence } = recorded;
  const limit = options.limit === undefined ? recorded.limit : judge(options.limit, hops, nodesWithoutTe(hops, nodes));
  const summary = { ...recorded, limit };
  if (options.json) process.stdout.write(toJson(summary));
  else printLines(summaryLines(summary));
  if (options.json && !hops.some((hop) => hop.samples > 0)) warn(noSamplesNote(summary));
  if (divergence) warn(describeDivergence(divergence));
  applyVerdict(limit, options);
}
