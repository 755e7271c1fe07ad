// This build against the baseline.
import { execa } from 'execa';
import { together } from './baseline.ts';
import type { Row } from './batch.ts';
import { type LivePlan, measureLive, type Period, PORT } from './live-chain.ts';

const median = (values: readonly number[]) => {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? Number.NaN) + (sorted[sorted.length >> 1] ?? Number.NaN)) / 2;
};

function ratioRow<Result>(
  work: string,
  unit: string,
  results: { before: Result[]; now: Result[] },
  read: (result: Result) => number,
): Row {
  const [before, now] = [median(results.before.map(read)), median(results.now.map(read))];
  const each = results.now.map((result, pair) => (read(result) / read(results.before[pair] as Result)).toFixed(2));
  return [
    work,
    `${now.toPrecision(3)} ${unit} against ${before.toPrecision(3)}: ${(now / before).toFixed(2)} times (${each.join(', ')})`,
  ];
}

const PRINT_CPU = 'data:text/javascript,process.on("exit", () => console.error(JSON.stringify(process.cpuUsage())))';

/** The CPU time of a whole command on the first core, its start-up and its helper threads included. */
async function cpuS(cli: string, args: readonly string[]): Promise<number> {
  const command = ['-c', '0', process.execPath, '--import', PRINT_CPU, cli, ...args];
  const { stderr } = await execa('taskset', command, { stdout: 'ignore', lines: true });
  const { user, system } = JSON.parse(stderr.at(-1) as string);
  return (user + system) / 1e6;
}

export async function batchRatios(baselineDir: string, pairs: number): Promise<Row[]> {
  const rows: Row[] = [];
  for (const args of [
    ['simulate', 'iec60802', '--duration', '1000s'],
    ['montecarlo', '--runs', '20000', '--workers', '1'],
  ]) {
    const results = await together(baselineDir, pairs, (cli) => cpuS(cli, args));
    rows.push(ratioRow(`\`${args.join(' ')}\`, CPU on one core`, 's', results, (seconds) => seconds));
  }
  return rows;
}

/** The baseline may have no `--batch`, so only this build gets it. Both must fit on the machine at once. */
function livePairs(baselineDir: string, pairs: number, batch: string, plan: Omit<LivePlan, 'cli' | 'periods'>) {
  return together(baselineDir, pairs, async (cli, isBaseline) => {
    const flags = isBaseline ? plan.flags : [...plan.flags, '--batch', batch];
    const { periods } = await measureLive({ ...plan, cli, flags, port: PORT + Number(isBaseline), periods: 1 });
    return periods[0] as Period;
  });
}

const CPU = 'CPU for each second of model time';

export async function liveRatios(baselineDir: string, pairs: number): Promise<Row[]> {
  const rows: Row[] = [];
  for (const batch of ['25ms', '500ms']) {
    const plan = { hops: 50, flags: ['--speed', '1'], warmUpS: 45, periodS: 30 };
    const runs = await livePairs(baselineDir, pairs, batch, plan);
    rows.push(ratioRow(`51 processes, \`--batch ${batch}\`: ${CPU}`, 's', runs, (run) => run.cpuPerModelS));
  }
  return rows;
}

export async function longChainRatios(baselineDir: string, pairs: number): Promise<Row[]> {
  const rows: Row[] = [];
  for (const batch of ['25ms', '500ms']) {
    const plan = { hops: 1000, flags: ['--processes', '2', '--speed', '0.2'], warmUpS: 70, periodS: 30 };
    const runs = await livePairs(baselineDir, pairs, batch, plan);
    const work = `1,000 hops in two processes, \`--batch ${batch}\``;
    rows.push(ratioRow(`${work}: ${CPU}`, 's', runs, (run) => run.cpuPerModelS));
    rows.push(ratioRow(`${work}: memory`, 'MB', runs, (run) => run.pssMb));
  }
  return rows;
}
