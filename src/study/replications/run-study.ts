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
import { buildsOf, checkUnchanged } from './builds.ts';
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

/** Runs the replications of each point. One point with no assignments makes a plain study, and others a sweep. */
export async function runPoints(
  points: readonly StudyPoint[],
  options: StudyOptions,
): Promise<StudySummary | SweepSummary> {
  const { replications, out, shard, signal, programs, plugins = [] } = options;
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
  const progress = { total: jobCount(plan, shard), finished: 0, resumed: 0 };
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
  async function replicate({ point, seed, keepsSamples }: Job): Promise<Findings | undefined> {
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
      const which = [...point.set, `seed ${seed}`].join(' and ');
      const Failure = error instanceof InputError ? InputError : RunError;
      throw new Failure(`the replication with ${which} failed: ${messageOf(error)}`, { cause: error });
    }
  }

  async function obtain(job: Job) {
    const kept = store?.load(job);
    const findings = kept ?? (await replicate(job));
    if (!findings) return undefined;
    if (kept) progress.resumed++;
    else store?.save(job, findings);
    progress.finished++;
    options.onProgress?.({ ...progress });
    return { job, findings };
  }

  const pool = new StudyPool(plan);
  if (signal?.aborted) void stop();
  signal?.addEventListener('abort', stop);
  try {
    options.onProgress?.({ ...progress });
    for await (const done of inOrder(jobsOf(plan, shard), 4 * workers, obtain)) {
      if (done) pool.add(done.job, done.findings);
    }
  } finally {
    signal?.removeEventListener('abort', stop);
    await stop();
    if (partial) rmSync(partial, { force: true });
  }
  const summary = pool.summary(progress.finished < progress.total, shard);
  if (!options.replicationsOnly) store?.saveSummary(summary);
  return summary;
}
