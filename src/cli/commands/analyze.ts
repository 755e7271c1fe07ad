// `ptpemu analyze`: statistics and verdicts for logs, tables, captures and saved runs.
import { type Command, Option } from 'commander';
import { analyzeInput } from '../../analyze/analyze.ts';
import { maskNames } from '../../analyze/masks.ts';
import type { AnalyzeOptions } from '../../analyze/options.ts';
import { analysisCsv, analysisJson, overallResult } from '../../analyze/output.ts';
import { rulingsOf, verdictLines } from '../../analyze/rulings.ts';
import { analysisLines, findingLines } from '../../analyze/text.ts';
import type { Analysis } from '../../analyze/types.ts';
import { toJson } from '../../results/files/files.ts';
import type { Limits } from '../../results/measures.ts';
import { printable } from '../../support/text.ts';
import { isMet } from '../../verdict/judge.ts';
import { type AnalyzeFlags, addAnalyzeOptions, analyzeOptionsOf, parseNodes } from '../options/analyze.ts';
import { LIMIT_FLAG, parseLimit } from '../options/result.ts';
import { udpPortsOption } from '../options/udp-ports.ts';
import { addJunitOption, casesOf, conclude } from '../print/conclude.ts';
import { ProgressBar } from '../print/progress-bar.ts';
import { printLines, warn } from '../print/result.ts';

interface Options extends AnalyzeFlags, Pick<AnalyzeOptions, 'nodes' | 'udpPorts'> {
  readonly limit?: Limits;
  readonly json?: boolean;
  readonly csv?: boolean;
}

async function analyzeAll(paths: readonly string[], flags: Options): Promise<Analysis[]> {
  const options = { ...analyzeOptionsOf(flags), limits: flags.limit, nodes: flags.nodes, udpPorts: flags.udpPorts };
  const bar = new ProgressBar(false);
  const analyses: Analysis[] = [];
  try {
    for (const [i, path] of paths.entries()) {
      const onProgress = (done: number) => bar.update((i + done) / paths.length, `of ${printable(path)}`);
      analyses.push(await analyzeInput(path === '-' ? '/dev/stdin' : path, { ...options, onProgress }));
    }
  } finally {
    bar.clear();
  }
  return analyses;
}

async function analyze(paths: readonly string[], flags: Options): Promise<void> {
  const analyses = await analyzeAll(paths, flags);
  const isJudged = flags.mask !== undefined || flags.limit !== undefined;
  if (flags.json) process.stdout.write(toJson(analysisJson(analyses, isJudged)));
  else if (flags.csv) process.stdout.write(analysisCsv(analyses));
  else printLines(analyses.flatMap((analysis, i) => [...(i > 0 ? [''] : []), ...analysisLines(analysis)]));
  for (const analysis of flags.json || flags.csv ? analyses : []) {
    const unmet = isMet(overallResult([analysis])) ? [] : verdictLines(analysis);
    for (const line of [...(flags.csv ? [...findingLines(analysis), ...analysis.notes] : []), ...unmet])
      warn(`${analysis.path}: ${line.trim()}`);
  }
  conclude(analyses.flatMap((analysis) => casesOf(rulingsOf(analysis), analysis.path)));
}

export function define(command: Command): void {
  command
    .argument('<file...>', "logs, tables, captures or runs' --out folders; - is standard input")
    .option('--json', 'print JSON')
    .addOption(new Option('--csv', 'print CSV, with one number to a row').conflicts('json'))
    .option(
      LIMIT_FLAG,
      'exit with 1 unless the magnitude stays within this. A run also takes filtered=, clock=, jump=, apart= and absolute=',
      parseLimit,
    );
  addJunitOption(addAnalyzeOptions(command))
    .option('--nodes <list>', 'the nodes of a run, such as 1,50,100 (default: all)', parseNodes)
    .addOption(udpPortsOption())
    .addHelpText('after', () => `\nThe masks that ship with ptpemu are ${maskNames().join(', ')}.`)
    .action(analyze);
}
