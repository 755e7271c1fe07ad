import { renameSync, rmSync } from 'node:fs';
import { Piscina } from 'piscina';
import { messageOf, RunError } from '../errors.ts';
import { packagePath } from '../package-path.ts';
import { partialPath } from '../results/files.ts';
import type { Findings } from '../results/run-statistics.ts';
import type { Job } from './plan.ts';
import type { Task } from './worker.ts';

/** Runs replications on worker threads, which start with the first one. */
export class Workers {
  private pool: Piscina<Task, Findings> | undefined;
  private stopping: Promise<void> | undefined;
  private partial: string | undefined;

  constructor(private readonly count: number) {}

  /** Undefined if the workers were stopped first. */
  async run({ point, seed }: Job, samplesPath: string | undefined): Promise<Findings | undefined> {
    if (this.stopping) return undefined;
    const filename = packagePath('dist', 'study-worker.js');
    this.pool ??= new Piscina({ filename, minThreads: this.count, maxThreads: this.count, recordTiming: false });
    const partial = samplesPath && partialPath(samplesPath);
    this.partial ??= partial;
    try {
      const findings = await this.pool.run({ scenario: { ...point.scenario, seed }, samplesPath: partial });
      if (samplesPath && partial) renameSync(partial, samplesPath);
      return findings;
    } catch (error) {
      if (this.stopping) return undefined;
      throw new RunError(`the replication with seed ${seed} failed: ${messageOf(error)}`, { cause: error });
    }
  }

  /** Abandons the replications under way. */
  stop(): Promise<void> {
    this.stopping ??= Promise.resolve(this.pool?.destroy()).then(() => {
      if (this.partial) rmSync(this.partial, { force: true });
    });
    return this.stopping;
  }
}
