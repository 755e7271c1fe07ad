// `ptpemu report`: writes results and measurements as one self-contained HTML file.
import type { Command } from 'commander';
import { replaceFile } from '../../results/files/files.ts';
import { noticeOnStderr } from '../../results/files/out-folder.ts';
import type { Limits } from '../../results/measures.ts';
import { mismatch, refuse } from '../../support/refusal.ts';
import { printable } from '../../support/text.ts';
import { describeRulings } from '../../verdict/wording.ts';
import { COLOUR_COUNT } from '../../views/plot/style.ts';
import { loadInputs, type ReportOptions } from '../../views/report/inputs.ts';
import { reportPage } from '../../views/report/page.ts';
import { reportPath } from '../../views/report/report-path.ts';
import { type AnalyzeFlags, addAnalyzeOptions, analyzeOptionsOf, parseNodes } from '../options/analyze.ts';
import { LIMIT_FLAG, LIMIT_HELP, parseLimit } from '../options/result.ts';
import { addJunitOption, casesOf, conclude } from '../print/conclude.ts';
import { ProgressBar } from '../print/progress-bar.ts';
import { printLines, warn } from '../print/result.ts';

interface Options extends AnalyzeFlags {
  readonly out?: string;
  readonly limit?: Limits;
  readonly nodes?: ReturnType<typeof parsePlottedNodes>;
}

function parsePlottedNodes(text: string): Pick<ReportOptions, 'nodes' | 'namedNodes'> {
  if (/[^\d\s,]/.test(text)) return { namedNodes: text.split(',').map((name) => name.trim()) };
  const nodes = parseNodes(text);
  return nodes.length <= COLOUR_COUNT ? { nodes } : refuse('--nodes', mismatch(`up to ${COLOUR_COUNT} nodes`, text));
}

async function report(paths: readonly string[], flags: Options): Promise<void> {
  const path = flags.out === '-' ? undefined : reportPath(flags.out);
  const bar = new ProgressBar(false);
  const onProgress = (done: number) => bar.update(done, 'read');
  const options = { ...analyzeOptionsOf(flags), limits: flags.limit, ...flags.nodes, onProgress };
  const inputs = await loadInputs(paths, options).finally(() => bar.clear());
  const page = reportPage(inputs);
  if (path === undefined) {
    process.stdout.write(page);
  } else {
    replaceFile(path, page);
    printLines([path]);
  }
  const cases = inputs
    .flatMap(({ sections }) => sections)
    .flatMap(({ label, judgements, warnings }) => {
      for (const text of warnings) warn(`${label}: ${text}`);
      const rulings = judgements.flatMap(({ rulings, asked }) => (asked ? rulings : []));
      // With the page on stdout, the verdicts go to stderr.
      const print = path === undefined ? noticeOnStderr : (line: string) => printLines([line]);
      if (rulings.length > 0) print(printable(`${label}: ${describeRulings(rulings)}`));
      return casesOf(rulings, label);
    });
  conclude(cases);
}

export function define(command: Command): void {
  command
    .argument(
      '<input...>',
      'the --out folders or JSON of runs, studies, budgets or Monte Carlo; logs, tables or captures',
    )
    .option('-o, --out <file>', 'the HTML file to write, or - for stdout (default: report.html)')
    .option(LIMIT_FLAG, LIMIT_HELP, parseLimit)
    .option(
      '--nodes <list>',
      'the nodes to plot, by number or name (default: the first, middle, last and worst)',
      parsePlottedNodes,
    );
  addJunitOption(addAnalyzeOptions(command)).action(report);
}
