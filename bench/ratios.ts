// This build against the baseline.
import { alternately } from './baseline.ts';
import { type Row, timed } from './batch.ts';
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

export async function batchRatios(baselineDir: string, pairs: number): Promise<Row[]> {
  const rows: Row[] = [];
  for (const args of [
    ['simulate', 'iec60802', '--duration', '1000s'],
    ['montecarlo', '--runs', '20000', '--workers', '1'],
  ]) {
    const run = (cli: string) => timed(['taskset', '-c', '0', process.execPath, cli, ...args]);
    const results = await alternately(baselineDir, pairs, run);
    rows.push(ratioRow(`\`${args.join(' ')}\`, one core`, 's', results, ({ seconds }) => seconds));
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
