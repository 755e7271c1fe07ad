// A daemon from its start to its end: its sandbox, the kernel that it sees, and the message if it fails.
import type { Instant } from '../ptp/instant.ts';
import { InputError, RunError } from '../support/errors.ts';
import { formatS } from '../support/text.ts';
import type { DaemonLog } from './daemon-log.ts';
import type { Machine } from './kernel/calls.ts';
import { Kernel } from './kernel/kernel.ts';
import { CONFIG_PATH } from './programs/program.ts';
import { DaemonFailure, Sandbox } from './sandbox/sandbox.ts';

interface DaemonSetup {
  /** Such as "ptp4l on node 5". */
  readonly title: string;
  readonly command: readonly string[];
  readonly config: string | undefined;
  /** What its clock reads as it starts. */
  readonly time: Instant;
  readonly machine: Machine;
  /** The one that `machine` prints to. */
  readonly log: DaemonLog;
}

export class Daemon {
  readonly kernel: Kernel;
  private readonly sandbox: Sandbox;
  private hasWaited = false;

  constructor(private readonly setup: DaemonSetup) {
    const { command, config, time, machine } = setup;
    this.sandbox = new Sandbox(command);
    this.kernel = new Kernel(machine, this.sandbox, time, new Map(config === undefined ? [] : [[CONFIG_PATH, config]]));
  }

  /** One that fails before it first waits was given something wrong, so that is an InputError, and later a RunError. */
  run(): void {
    try {
      this.kernel.run();
      this.hasWaited = true;
    } catch (error) {
      this.end();
      if (!(error instanceof DaemonFailure)) throw error;
      const { title, machine, log } = this.setup;
      const what = `${title} ${error.message}. ${log.describeEnd()}`;
      if (!this.hasWaited) throw new InputError(`as it starts, ${what}`);
      throw new RunError(`at ${formatS(machine.nowNs / 1e9)} of model time, ${what}`);
    }
  }

  end(): void {
    this.sandbox.end();
    this.setup.log.finish();
  }
}
