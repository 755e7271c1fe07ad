import type { Command } from 'commander';
import { InputError } from '../errors.ts';
import { loadEntries, MAX_NODES } from '../report/entries.ts';
import { reportPage } from '../report/page.ts';
import { reportPath } from '../report/report-path.ts';
import { describeVerdict } from '../results/describe.ts';
import { replaceFile } from '../results/files.ts';
import { parseLimitNs, printLines, warn } from './result-options.ts';

interface Options {
  readonly out?: string;
  readonly limit?: number;
  readonly nodes?: number[];
}

function parseNodes(text: string): number[] {
  const nodes = text.split(',').map((node) => (/^\s*\d+\s*$/.test(node) ? Number(node) : Number.NaN));
  if (nodes.length <= MAX_NODES && !nodes.some(Number.isNaN)) return [...new Set(nodes)];
  const expected = `up to ${MAX_NODES} node numbers, such as 1,50,100`;
  throw new InputError(`--nodes: expected ${expected}, but got ${JSON.stringify(text)}`);
}

export function define(command: Command): void {
  command
    .argument('<dir...>', 'the --out folders of runs, studies or sweeps')
    .option('-o, --out <file>', 'the HTML file to write, or - for stdout (default: report.html)')
    .option('--limit <time>', "judge max abs TE against this, and exit with 1 if it's not met", parseLimitNs)
    .option('--nodes <list>', 'the nodes to plot over time (default: the first, middle, last and worst)', parseNodes)
    .action(async (dirs: string[], { out, limit, nodes }: Options) => {
      const path = out === '-' ? undefined : reportPath(out);
      const entries = await loadEntries(dirs, { limitNs: limit, nodes });
      const page = reportPage(entries);
      if (path === undefined) {
        process.stdout.write(page);
      } else {
        replaceFile(path, page);
        printLines([path]);
      }
      for (const { label, verdict, sampleNotes } of entries) {
        for (const note of sampleNotes) warn(`${label}: ${note}`);
        if (limit === undefined || verdict.result === 'met') continue;
        warn(`${label}: ${describeVerdict(verdict)}`);
        process.exitCode = 1;
      }
    });
}
