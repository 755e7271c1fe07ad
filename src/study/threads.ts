// The pool of worker threads for replications, Monte Carlo runs and budgets.
import { setTimeout } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { Piscina } from 'piscina';
import type { PluginSource } from '../plugins/source.ts';
import { packagePath } from '../support/package-path.ts';

/** Works on up to `ahead` items at once, and gives the results in the items' order. `work` starts when called. */
export async function* inOrder<Item, Result>(
  items: Iterable<Item>,
  ahead: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const pending: Promise<Result>[] = [];
  for (const item of items) {
    const result = work(item);
    // A failure is thrown when its turn comes. Until then it must not count as unhandled.
    result.catch(() => undefined);
    pending.push(result);
    if (pending.length >= ahead) yield* pending.splice(0, 1);
  }
  yield* pending;
}

/** What studies, Monte Carlo runs and budgets all take. */
export interface WorkOptions {
  /** By default, one for each core. */
  readonly workers?: number;
  readonly plugins?: readonly PluginSource[];
  readonly signal?: AbortSignal;
}

/** Worker threads that run one of the bundles in dist/. They start with the first task. */
export class Threads<Task, Result> {
  private pool: Piscina<Task, Result> | undefined;
  private stopping: Promise<void> | undefined;
  private readonly unfinished = new Set<Promise<Result>>();

  constructor(
    private readonly bundle: string,
    private readonly count: number,
    /** The bundle's export that does a task. */
    private readonly name = 'default',
  ) {}

  /** Undefined if the threads were stopped first. */
  async run(task: Task): Promise<Result | undefined> {
    if (this.stopping) return undefined;
    this.pool ??= this.start();
    const result = this.pool.run(task);
    this.unfinished.add(result);
    try {
      return await result;
    } catch (error) {
      if (this.stopping) return undefined;
      throw error;
    } finally {
      this.unfinished.delete(result);
    }
  }

  /** Abandons the tasks that have not ended within `patienceMs`. */
  stop(patienceMs = 0): Promise<void> {
    this.stopping ??= this.end(patienceMs);
    return this.stopping;
  }

  private async end(patienceMs: number): Promise<void> {
    if (patienceMs > 0)
      await Promise.race([Promise.allSettled(this.unfinished), setTimeout(patienceMs, undefined, { ref: false })]);
    await this.pool?.destroy();
  }

  private start(): Piscina<Task, Result> {
    // Node 20 aborts if a thread is stopped while V8 still optimizes its code in the background. This holds for new threads.
    setFlagsFromString('--no-concurrent-recompilation');
    const filename = packagePath('dist', this.bundle);
    const pool = new Piscina<Task, Result>({
      filename,
      name: this.name,
      minThreads: this.count,
      maxThreads: this.count,
      recordTiming: false,
    });
    // A task's failure rejects its promise. The pool's own errors belong to no task: a thread that answers just as it
    // is stopped gives one, and with no listener it would end the process.
    pool.on('error', () => undefined);
    return pool;
  }
}
