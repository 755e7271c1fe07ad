import { renameSync, rmSync } from 'node:fs';
import { messageOf, RunError } from '../errors.ts';
import type { PluginSource } from '../plugins/source.ts';
import { partialPath } from '../results/files.ts';
import type { Findings } from '../results/summary.ts';
import type { Job } from './plan.ts';
import { Threads } from './threads.ts';
import type { Task } from './worker.ts';

/** Runs replications on worker threads. */
export class Workers {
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
