import { renameSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { InputError, messageOf, RunError } from '../errors.ts';
import { checkSimulable, withDefaultDuration } from '../hosts/sim/simulate.ts';
import { Plugins } from '../plugins/registry.ts';
import type { PluginSource } from '../plugins/source.ts';
import { partialPath } from '../results/files.ts';
import { noticeOnStderr, prepareFolder } from '../results/out-folder.ts';
import type { Findings } from '../results/summary.ts';
import { compile } from '../scenario/compile.ts';
import { MAX_REPLICATIONS } from '../scenario/limits.ts';
import { type Job, jobCount, jobsOf, type Point, planOf } from './plan.ts';
import { StudyPool } from './pool.ts';
import { holdsPoints, StudyStore } from './store.ts';
import type { Shard, StudySummary, SweepSummary } from './summary.ts';
import { inOrder, Threads, type WorkOptions } from './threads.ts';
import type { Task } from './worker.ts';

/** Runs replications on worker threads. */
class Workers {
  private readonly threads: Threads<Task, Findings>;
  private partial: string | undefined;

  constructor(
    count: number,
    private readonly plugins: readonly PluginSource[],
  ) {
    this.threads = new Threads('study-worker.js', count);
  }

  /** Undefined if the workers were stopped first. */
  async run({ point, seed }: Job, samplesPath: string | undefined): Promise<Findings | undefined> {
    const partial = samplesPath && partialPath(samplesPath);
    this.partial ??= partial;
    try {
      const scenario = { ...point.scenario, seed };
      const findings = await this.threads.run({ scenario, plugins: this.plugins, samplesPath: partial });
      if (findings && samplesPath && partial) renameSync(partial, samplesPath);
      return findings;
    } catch (error) {
      const which = [...point.set, `seed ${seed}`].join(' and ');
      throw new RunError(`the replication with ${which} failed: ${messageOf(error)}`, { cause: error });
    }
  }

  /** Abandons the replications under way. */
  async stop(): Promise<void> {
    await this.threads.stop();
    if (this.partial) rmSync(this.partial, { force: true });
  }
}

export interface StudyProgress {
  readonly total: number;
  readonly finished: number;
  /** Those of the finished that were found in `out`. */
  readonly resumed: number;
}

/** After an abort a study still resolves, with `interrupted` set and the finished replications pooled. */
export interface StudyOptions extends WorkOptions {
  readonly replications: number;
  /** Keeps the results, and lets the study resume. */
  readonly out?: string;
  /** Writes only replications, for a caller whose study goes on after these points. Other results still move aside. */
  readonly replicationsOnly?: boolean;
  readonly shard?: Shard;
  readonly onProgress?: (progress: StudyProgress) => void;
}

const SEEDS = 2 ** 32;

function checkedPoint({ set, scenario }: Point, replications: number, plugins: Plugins): Point {
  if (!Number.isInteger(replications) || replications < 1 || replications > MAX_REPLICATIONS) {
    throw new InputError(
      `replications: expected a whole number from 1 to ${MAX_REPLICATIONS}, but got ${replications}`,
    );
  }
  if (scenario.seed + replications > SEEDS) {
    const most = SEEDS - replications;
    throw new InputError(`seed: expected at most ${most} with ${replications} replications, but got ${scenario.seed}`);
  }
  const network = compile(scenario);
  checkSimulable(network, plugins.methodsFor(network));
  return { set, scenario: withDefaultDuration(scenario) };
}

/** Runs the replications of each point. One point with no assignments makes a plain study, and others a sweep. */
export async function runPoints(points: readonly Point[], options: StudyOptions): Promise<StudySummary | SweepSummary> {
  const { replications, out, shard, signal, plugins = [] } = options;
  const loaded = await Plugins.load(plugins);
  const checked = points.map((point) => checkedPoint(point, replications, loaded));
  const plan = planOf(checked, replications, plugins);
  const store = out === undefined ? undefined : new StudyStore(out, plan);
  if (store && options.replicationsOnly) prepareFolder(store.dir, holdsPoints(store.dir, plan), noticeOnStderr);
  else store?.open(noticeOnStderr);
  const progress = { total: jobCount(plan, shard), finished: 0, resumed: 0 };
  const threads = Math.max(1, Math.min(options.workers ?? availableParallelism(), progress.total));
  const workers = new Workers(threads, plugins);

  async function obtain(job: Job) {
    const kept = store?.load(job);
    const findings = kept ?? (await workers.run(job, job.keepsSamples ? store?.samplesPath : undefined));
    if (!findings) return undefined;
    if (kept) progress.resumed++;
    else store?.save(job, findings);
    progress.finished++;
    options.onProgress?.({ ...progress });
    return { job, findings };
  }

  const pool = new StudyPool(plan);
  const stop = () => void workers.stop();
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  try {
    options.onProgress?.({ ...progress });
    for await (const done of inOrder(jobsOf(plan, shard), 4 * threads, obtain)) {
      if (done) pool.add(done.job, done.findings);
    }
  } finally {
    signal?.removeEventListener('abort', stop);
    await workers.stop();
  }
  const summary = pool.summary(progress.finished < progress.total, shard);
  if (!options.replicationsOnly) store?.saveSummary(summary);
  return summary;
}
