// This build against the baseline.
import { execa } from 'execa';
import { alternately, together } from './baseline.ts';
import type { Row } from './batch.ts';
import { type LivePlan, measureLive, type Period } from './live-chain.ts';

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

export async function liveRatios(baselineDir: string, pairs: number): Promise<Row[]> {
  const measure = (plan: Omit<LivePlan, 'cli' | 'periods'>) =>
    alternately(baselineDir, pairs, async (cli) => {
      const { toSyncS, periods } = await measureLive({ ...plan, cli, periods: 1 });
      return { toSyncS, ...(periods[0] as Period) };
    });
  const apart = await measure({ hops: 100, flags: [], warmUpS: 45, periodS: 20 });
  const long = await measure({ hops: 1000, flags: ['--processes', '2', '--speed', '0.5'], warmUpS: 30, periodS: 15 });
  return [
    ratioRow('101 processes: CPU for each second of model time', 's', apart, (run) => run.cpuPerModelS),
    ratioRow('101 processes: memory', 'GB', apart, (run) => run.pssMb / 1000),
    ratioRow('From `run` to 100 nodes in sync', 's', apart, (run) => run.toSyncS),
    ratioRow('1,000 hops in two processes: CPU for each second of model time', 's', long, (run) => run.cpuPerModelS),
  ];
}
