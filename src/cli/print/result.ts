// Prints a command's result as text, JSON or CSV, with warnings on stderr.
import { replaceFile, toJson } from '../../results/files/files.ts';
import { namesIn } from '../../results/limits/evidence.ts';
import { describeVerdict, rulingsOf } from '../../results/limits/verdict.ts';
import type { Limits } from '../../results/measures.ts';
import { refusedPortNotes } from '../../results/statistics/refused-ports.ts';
import type { Summary } from '../../results/summary.ts';
import { type CsvRow, csvTable, csvText, hopRows } from '../../results/text/csv.ts';
import {
  describeDivergence,
  describeFaultOutcome,
  describeRun,
  faultTitle,
  hopTable,
  noSamplesNote,
  notableHops,
  runNotes,
} from '../../results/text/describe.ts';
import { type NamedNodes, printable, tableLines } from '../../support/text.ts';
import { isMet } from '../../verdict/judge.ts';
import type { TestCase } from '../../verdict/junit.ts';
import { casesOf, conclude } from './conclude.ts';

export interface ResultOptions {
  readonly out?: string;
  readonly json?: boolean;
  /** A file, or `-` for stdout. */
  readonly csv?: string;
  readonly limit?: Limits;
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
  rows: readonly CsvRow[],
  options: ResultOptions,
): void {
  const { json, csv } = options;
  if (json) process.stdout.write(toJson(result));
  else if (csv === '-') process.stdout.write(csvText(csvTable(rows)));
  else printLines(lines);
  if (csv !== undefined && csv !== '-') replaceFile(csv, csvText(csvTable(rows)));
}

/** A run, a study or Monte Carlo runs, or one point of a sweep. */
export type Judged = Pick<Summary, 'limit' | 'scenario'> & { readonly nodes?: NamedNodes };

/**
 * The JUnit cases of a verdict. When stdout holds data, this also warns on stderr if the verdict is not met, or if a
 * measure that has no limit is large enough to cast doubt on it.
 */
export function casesOfVerdict(
  result: Judged & { readonly set?: readonly string[] },
  options: ResultOptions,
): TestCase[] {
  const { limit: verdict, set = [] } = result;
  const nodes = namesIn(result);
  const label = set.join(' ');
  if (verdict && isQuiet(options) && (!isMet(verdict.result) || verdict.notJudged.length > 0))
    warn(`${label && `${label}: `}${describeVerdict(verdict, nodes)}`);
  return casesOf(rulingsOf(verdict, nodes), label);
}

function summaryLines(summary: Summary): string[] {
  const hasSamples = summary.hops.some((hop) => hop.samples + hop.holdoverSamples > 0);
  return [
    `${summary.scenario.name}: ${describeRun(summary)}`,
    ...(hasSamples ? ['', ...tableLines(hopTable(notableHops(summary.hops), summary.nodes)), ''] : []),
    ...runNotes(summary),
    ...summary.faults.flatMap((fault) => [
      `Fault ${faultTitle(fault)}`,
      `  ${describeFaultOutcome(fault, summary.nodes)}`,
    ]),
    ...(summary.limit ? [describeVerdict(summary.limit, summary.nodes)] : []),
  ];
}

/** Prints a run's summary on stdout, and sets the exit status to 1 if --limit was not met. */
export function printSummary(summary: Summary, options: ResultOptions): void {
  const { hops, divergence, nodes } = summary;
  printResult(summary, summaryLines(summary), hopRows(summary), options);
  if (isQuiet(options)) for (const note of refusedPortNotes(summary)) warn(note);
  if (isQuiet(options) && !hops.some((hop) => hop.samples > 0)) warn(noSamplesNote(summary));
  if (divergence) warn(describeDivergence(divergence, nodes));
  conclude(casesOfVerdict(summary, options));
}
