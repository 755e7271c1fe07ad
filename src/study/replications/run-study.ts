// Runs a study's replications on worker threads.
import { renameSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { checkSimulable, withDefaultDuration } from '../../hosts/sim/simulate.ts';
import { Plugins } from '../../plugins/registry.ts';
import { partialPath } from '../../results/files/files.ts';
import { noticeOnStderr, prepareFolder } from '../../results/files/out-folder.ts';
import type { Findings } from '../../results/summary.ts';
import { compile } from '../../scenario/compile/compile.ts';
import { MAX_REPLICATIONS } from '../../scenario/limits.ts';
import { stackTypes } from '../../scenario/schema/stack-types.ts';
import type { Programs } from '../../stack/programs/commands.ts';
import { InputError, messageOf, RunError } from '../../support/errors.ts';
import { inOrder, Threads, type WorkOptions } from '../threads.ts';
import { type Build, buildsOf, checkUnchanged } from './builds.ts';
import { type Job, jobCount, jobsOf, planOf, type StudyPoint } from './plan.ts';
import { StudyPool } from './pool.ts';
import { holdsPoints, StudyStore } from './store.ts';
import type { Shard, StudySummary, SweepSummary } from './summary.ts';
import type { Outcome, Task } from './worker.ts';

interface StudyProgress {
  readonly total: number;
  readonly finished: number;
  /** How many of the finished replications were found in `out`, and not run again. */
  readonly resumed: number;
}

/** After an abort a study still resolves, with `interrupted` set and the finished replications pooled. */
export interface StudyOptions extends WorkOptions {
  readonly replications: number;
  readonly programs?: Programs;
  /** Keeps the results, and lets the study resume. */
  readonly out?: string;
  /** Writes only replications, for a caller whose study goes on after these points. Other results still move aside. */
  readonly replicationsOnly?: boolean;
  readonly shard?: Shard;
  readonly onProgress?: (progress: StudyProgress) => void;
}

const SEEDS = 2 ** 32;
/** Longer than it takes to give up on a daemon that hangs. */
const PATIENCE_MS = 15_000;

function checkedPoint({ set, scenario }: StudyPoint, { replications, programs }: StudyOptions, plugins: Plugins) {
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
  checkSimulable(network, plugins.methodsFor(network), programs);
  return { point: { set, scenario: withDefaultDuration(scenario) }, types: stackTypes(network) };
}

interface Work<Each> {
  readonly jobs: Iterable<Each>;
  readonly total: number;
  readonly builds: readonly Build[];
  readonly store: StudyStore | undefined;
  /** Names a job in an error. */
  readonly titleOf: (job: Each) => string;
}

/** Gives `take` the findings of each job in order, from the store or else from a thread. False after an abort. */
export async function runJobs<Each extends Job>(
  { jobs, total, builds, store, titleOf }: Work<Each>,
  options: Omit<StudyOptions, 'replications'>,
  take: (job: Each, findings: Findings) => void,
): Promise<boolean> {
  const { signal, programs, plugins = [] } = options;
  const progress = { total, finished: 0, resumed: 0 };
  const workers = Math.max(1, Math.min(options.workers ?? availableParallelism(), progress.total));
  const threads = new Threads<Task, Outcome>('study-worker.js', workers);
  const stopFlag = new Int32Array(new SharedArrayBuffer(4));
  // A thread with daemons is asked to stop, so that it ends them. Any other is simply ended.
  const stop = () => {
    Atomics.store(stopFlag, 0, 1);
    return threads.stop(builds.length > 0 ? PATIENCE_MS : 0);
  };
  // The samples get their name only once they are whole.
  const partial = store && partialPath(store.samplesPath);

  /** Undefined if the threads were stopped first. */
  async function replicate(job: Each): Promise<Findings | undefined> {
    const { point, seed, keepsSamples } = job;
    const samplesPath = keepsSamples ? partial : undefined;
    try {
      const scenario = { ...point.scenario, seed };
      const outcome = await threads.run({ scenario, plugins, programs, samplesPath, stopFlag });
      if (!outcome) return undefined;
      checkUnchanged(builds, programs);
      if ('refusal' in outcome) throw new InputError(outcome.refusal);
      if (store && samplesPath) renameSync(samplesPath, store.samplesPath);
      return outcome;
    } catch (error) {
      const Failure = error instanceof InputError ? InputError : RunError;
      throw new Failure(`${titleOf(job)} failed: ${messageOf(error)}`, { cause: error });
    }
  }

  async function obtain(job: Each) {
    const kept = store?.load(job);
    const findings = kept ?? (await replicate(job));
    if (!findings) return undefined;
    if (kept) progress.resumed++;
    else store?.save(job, findings);
    progress.finished++;
    options.onProgress?.({ ...progress });
    return { job, findings };
  }

  if (signal?.aborted) void stop();
  signal?.addEventListener('abort', stop);
  try {
    options.onProgress?.({ ...progress });
    for await (const done of inOrder(jobs, 4 * workers, obtain)) {
      if (done) take(done.job, done.findings);
    }
  } finally {
    signal?.removeEventListener('abort', stop);
    await stop();
    if (partial) rmSync(partial, { force: true });
  }
  return progress.finished === total;
}

const titleOf = ({ point, seed }: Job) => `the replication with ${[...point.set, `seed ${seed}`].join(' and ')}`;

/** Runs the replications of each point. One point with no assignments makes a plain study, and others a sweep. */
export async function runPoints(
  points: readonly StudyPoint[],
  options: StudyOptions,
): Promise<StudySummary | SweepSummary> {
  const { replications, out, shard, programs, plugins = [] } = options;
  const loaded = await Plugins.load(plugins);
  const checked = points.map((point) => checkedPoint(point, options, loaded));
  const builds = buildsOf(
    checked.flatMap(({ types }) => types),
    programs,
  );
  const plan = planOf(
    checked.map(({ point }) => point),
    replications,
    plugins,
    builds,
  );
  const store = out === undefined ? undefined : new StudyStore(out, plan);
  if (store && options.replicationsOnly) prepareFolder(store.dir, holdsPoints(store.dir, plan), noticeOnStderr);
  else store?.open(noticeOnStderr);
  const pool = new StudyPool(plan);
  const work = { jobs: jobsOf(plan, shard), total: jobCount(plan, shard), builds, store, titleOf };
  const isWhole = await runJobs(work, options, (job, findings) => pool.add(job, findings));
  const summary = pool.summary(!isWhole, shard);
  if (!options.replicationsOnly) store?.saveSummary(summary);
  return summary;
}
