import type { Command } from 'commander';
import { mismatch, refuse } from '../refusal.ts';
import { replaceFile } from '../results/files.ts';
import type { Limits } from '../results/measures.ts';
import { COLOUR_COUNT } from '../views/plot/style.ts';
import { loadInputs } from '../views/report/inputs.ts';
import { reportPage } from '../views/report/page.ts';
import { reportPath } from '../views/report/report-path.ts';
import { type AnalyzeFlags, addAnalyzeOptions, analyzeOptionsOf, parseNodes } from './analyze-options.ts';
import { ProgressBar } from './progress-bar.ts';
import { LIMIT_FLAG, LIMIT_HELP, parseLimit, printLines, warn } from './result-options.ts';

interface Options extends AnalyzeFlags {
  readonly out?: string;
  readonly limit?: Limits;
  readonly nodes?: number[];
}

function parsePlottedNodes(text: string): number[] {
  const nodes = parseNodes(text);
  return nodes.length <= COLOUR_COUNT ? nodes : refuse('--nodes', mismatch(`up to ${COLOUR_COUNT} nodes`, text));
}

async function report(paths: readonly string[], flags: Options): Promise<void> {
  const path = flags.out === '-' ? undefined : reportPath(flags.out);
  const bar = new ProgressBar(false);
  const onProgress = (done: number) => bar.update(done, 'read');
  const options = { ...analyzeOptionsOf(flags), limits: flags.limit, nodes: flags.nodes, onProgress };
  const inputs = await loadInputs(paths, options).finally(() => bar.clear());
  const page = reportPage(inputs);
  if (path === undefined) {
    process.stdout.write(page);
  } else {
    replaceFile(path, page);
    printLines([path]);
  }
  for (const { label, judgements, warnings } of inputs.flatMap(({ sections }) => sections)) {
    const failures = judgements.filter(({ result, asked }) => asked && result !== 'met');
    for (const text of [...warnings, ...failures.flatMap(({ sentences }) => sentences)]) warn(`${label}: ${text}`);
    if (failures.length > 0) process.exitCode = 1;
  }
}

export function define(command: Command): void {
  command
    .argument(
      '<input...>',
      'the --out folders or JSON of runs, studies, budgets or Monte Carlo; logs, tables or captures',
    )
    .option('-o, --out <file>', 'the HTML file to write, or - for stdout (default: report.html)')
    .option(LIMIT_FLAG, LIMIT_HELP, parseLimit)
    .option('--nodes <list>', 'the nodes to plot (default: the first, middle, last and worst)', parsePlottedNodes);
  addAnalyzeOptions(command).action(report);
}
