// `ptpemu run` as a user has it, with /metrics scraped each second.
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import { cliPath } from '../test/support/cli.ts';
import { cpuSeconds, pssMb, withChildren } from './processes.ts';

const SYNCS_PER_S = 8;
export const PORT = 21_319;
const START_LIMIT_MS = 180_000;

export interface Scrape {
  readonly inSync: number;
  readonly syncLosses: number;
  /** Received by all nodes together. */
  readonly syncs: number;
  /** At the last node: of its latest Sync, and the worst of the last second. */
  readonly lagMs: number;
  readonly peakLagMs: number;
  /** Of all nodes. */
  readonly worstLagMs: number;
  /** How many nodes have a time error to show. */
  readonly reached: number;
  readonly tookMs: number;
}

export interface Period {
  readonly cores: number;
  /** By the Syncs that were handled, so that a run that falls behind gains nothing by it. For 8 Syncs a second. */
  readonly cpuPerModelS: number;
  /** The part of `cores` that the process with the monitor and supervisor took. */
  readonly monitorCores: number;
  readonly pssMb: number;
  readonly scrapes: readonly Scrape[];
}

async function scrape(lastNode: number, port: number): Promise<Scrape> {
  const startMs = performance.now();
  const response = await fetch(`http://127.0.0.1:${port}/metrics?window=1`);
  const text = await response.text();
  const tookMs = performance.now() - startMs;
  const values = (series: string) =>
    [...text.matchAll(new RegExp(`^${series}\\S* (\\S+)$`, 'gm'))].map(([, value]) => Number(value));
  const sum = (name: string) => values(`${name}\\{`).reduce((total, value) => total + value, 0);
  const lastMs = (name: string) => 1000 * (values(`${name}\\{node="${lastNode}"`)[0] ?? Number.NaN);
  return {
    inSync: sum('ptp_in_sync'),
    syncLosses: sum('ptp_sync_losses_total'),
    syncs: values('ptp_messages_received_total\\{[^}]*type="Sync"').reduce((total, value) => total + value, 0),
    lagMs: lastMs('ptpemu_lag_seconds'),
    peakLagMs: lastMs('ptpemu_lag_max_seconds'),
    worstLagMs: 1000 * Math.max(...values('ptpemu_lag_max_seconds\\{')),
    reached: values('ptp_time_error_seconds\\{').length,
    tookMs,
  };
}

async function measurePeriod(pids: number[], hops: number, port: number, seconds: number): Promise<Period> {
  const monitor = pids.slice(0, 1);
  const [startMs, allS, monitorS] = [performance.now(), cpuSeconds(pids), cpuSeconds(monitor)];
  const first = await scrape(hops, port);
  const scrapes: Scrape[] = [];
  for (let second = 1; second <= seconds; second++) {
    await sleep(Math.max(0, startMs + second * 1000 - performance.now()));
    scrapes.push(await scrape(hops, port));
  }
  const elapsedS = (performance.now() - startMs) / 1000;
  const [cores, monitorCores] = [(cpuSeconds(pids) - allS) / elapsedS, (cpuSeconds(monitor) - monitorS) / elapsedS];
  const modelS = ((scrapes.at(-1)?.syncs ?? 0) - first.syncs) / (SYNCS_PER_S * hops);
  return { cores, cpuPerModelS: (cores * elapsedS) / modelS, monitorCores, pssMb: await pssMb(pids), scrapes };
}

export interface LivePlan {
  readonly hops: number;
  readonly flags: readonly string[];
  readonly warmUpS: number;
  readonly periods: number;
  readonly periodS: number;
  /** By default this build's. */
  readonly cli?: string;
  readonly port?: number;
  beforePeriod?(index: number): Promise<unknown>;
}

/** Waits for all nodes, or 100 of more, to be in sync, leaves out the rest of `warmUpS`, and then measures `periods` times. */
export async function measureLive(plan: LivePlan) {
  const { hops, flags, warmUpS, periodS, port = PORT } = plan;
  const startMs = performance.now();
  const args = [plan.cli ?? cliPath, 'run', '--hops', String(hops), '--port', String(port), ...flags];
  const run = execa(process.execPath, args, { reject: false, stdout: 'ignore' });
  try {
    while (((await scrape(hops, port).catch(() => undefined))?.inSync ?? 0) < Math.min(hops, 100)) {
      if (run.exitCode !== null) throw new Error(`the run failed:\n${(await run).stderr}`);
      if (performance.now() - startMs > START_LIMIT_MS) throw new Error('the chain never came into sync');
      await sleep(500);
    }
    const toSyncS = (performance.now() - startMs) / 1000;
    const pids = withChildren(run.pid as number);
    await measurePeriod(pids, hops, port, Math.max(1, Math.ceil(warmUpS - toSyncS)));
    const periods: Period[] = [];
    while (periods.length < plan.periods) {
      await plan.beforePeriod?.(periods.length);
      periods.push(await measurePeriod(pids, hops, port, periodS));
    }
    return { toSyncS, periods };
  } finally {
    run.kill('SIGINT');
    await run;
  }
}
