import { basename, dirname } from 'node:path';
import type { Command } from 'commander';
import { mismatch, oneOf, refuse } from '../refusal.ts';
import { csvText } from '../results/csv.ts';
import {
  describeDivergence,
  describeFaultOutcome,
  describeRun,
  faultTitle,
  hopTable,
  noSamplesNote,
  notableHops,
  runNotes,
} from '../results/describe.ts';
import { replaceFile, SAMPLES_FILE, toJson } from '../results/files.ts';
import { csvTable, hopRows, type Row } from '../results/hop-csv.ts';
import { type Limits, MEASURES } from '../results/measures.ts';
import { makeFolder } from '../results/out-folder.ts';
import { refusedPortNotes } from '../results/refused-ports.ts';
import type { Summary, Verdict } from '../results/summary.ts';
import { printable, tableLines } from '../results/text.ts';
import { describeVerdict, rulingsOf } from '../results/verdict.ts';
import { parseDurationNs } from '../scenario/units.ts';
import { isMet } from '../verdict/judge.ts';
import type { TestCase } from '../verdict/junit.ts';
import { addJunitOption, casesOf, conclude } from './conclude.ts';

export interface ResultOptions {
  readonly out?: string;
  readonly json?: boolean;
  /** A file, or `-` for stdout. */
  readonly csv?: string;
  readonly limit?: Limits;
}

/** Adds one `--limit` to those before it. A bare time is a limit on TE. */
export function parseLimit(text: string, earlier: Limits = {}): Limits {
  const [, name = 'te', time = ''] = /^(?:([^=]*)=)?(.*)$/s.exec(text) ?? [];
  const measure = MEASURES.find((each) => each === name.trim().toLowerCase());
  if (!measure) refuse('--limit', mismatch(`${oneOf(MEASURES)} before the = sign, as in clock=1us`, name));
  const limitNs = parseDurationNs(time, '--limit');
  if (!(limitNs > 0)) refuse('--limit', mismatch('a time above zero, such as 1us', time));
  if ((earlier[measure] ?? limitNs) !== limitNs) warn(`--limit ${text} replaces the earlier --limit on ${measure}`);
  return { ...earlier, [measure]: limitNs };
}

export const LIMIT_FLAG = '--limit <[measure=]time>';
export const LIMIT_HELP =
  'exit with 1 unless TE stays within this, such as 1us. Repeat it for filtered=, clock=, jump= (clock steps) or apart= (between clocks)';

export const TE_LIMIT_HELP = 'exit with 1 unless TE stays within this, such as 1us';

/** The file is written after the work, so a mistake in its name must show before. */
function parseCsvPath(path: string): string {
  if (path === '-' || (/\.csv$/i.test(path) && basename(path) !== SAMPLES_FILE)) return path;
  return refuse('--csv', mismatch(`a file name that ends in .csv, other than ${SAMPLES_FILE}, or - for stdout`, path));
}

export function addOutputOptions(command: Command): Command {
  return addJunitOption(command)
    .option('--json', 'print the summary as JSON')
    .option('--csv <file>', 'write the whole table as CSV, or print it if the file is -', parseCsvPath)
    .hook('preAction', () => {
      const { json, csv } = command.opts<ResultOptions>();
      if (json && csv === '-') refuse('--csv', '--json also prints to stdout, so give the name of a file');
      if (csv !== undefined && csv !== '-') makeFolder(dirname(csv), '--csv');
    });
}

export function addResultOptions(command: Command, limitHelp = LIMIT_HELP): Command {
  command.option('--out <dir>', 'write the results to this folder');
  return addOutputOptions(command).option(LIMIT_FLAG, limitHelp, parseLimit);
}

export const printLines = (lines: readonly string[]): void =>
  void process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));

export const warn = (text: string): void => void process.stderr.write(`warning: ${printable(text)}\n`);

/** Whether stdout holds data, so that what a person must know goes to stderr. */
export const isQuiet = ({ json, csv }: ResultOptions): boolean => json === true || csv === '-';

/** Gives a result in the forms that the options ask for. */
export function printResult(
  result: object,
  lines: readonly string[],
  rows: readonly Row[],
  options: ResultOptions,
): void {
  const { json, csv } = options;
  if (json) process.stdout.write(toJson(result));
  else if (csv === '-') process.stdout.write(csvText(csvTable(rows)));
  else printLines(lines);
  if (csv !== undefined && csv !== '-') replaceFile(csv, csvText(csvTable(rows)));
}

/** With data on stdout, a verdict that is not met, or that a measure with no limit casts doubt on, goes to stderr. */
export function casesOfVerdict(
  verdict: Verdict | null,
  options: ResultOptions,
  set: readonly string[] = [],
): TestCase[] {
  const label = set.join(' ');
  if (verdict && isQuiet(options) && (!isMet(verdict.result) || verdict.notJudged.length > 0))
    warn(`${label && `${label}: `}${describeVerdict(verdict)}`);
  return casesOf(rulingsOf(verdict), label);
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
export function printSummary(summary: Summary, options: ResultOptions): void {
  const { hops, divergence, limit } = summary;
  printResult(summary, summaryLines(summary), hopRows(summary), options);
  if (isQuiet(options)) for (const note of refusedPortNotes(summary.refusedPorts)) warn(note);
  if (isQuiet(options) && !hops.some((hop) => hop.samples > 0)) warn(noSamplesNote(summary));
  if (divergence) warn(describeDivergence(divergence));
  conclude(casesOfVerdict(limit, options));
}
