// A daemon from its start to its end: its sandbox, the kernel that it sees, and its log.
import type { Instant } from '../ptp/instant.ts';
import { InputError, RunError } from '../support/errors.ts';
import { formatS, printable } from '../support/text.ts';
import type { Machine } from './kernel/calls.ts';
import { Kernel } from './kernel/kernel.ts';
import { CONFIG_PATH, type Launch } from './programs/program.ts';
import { DaemonFailure, Sandbox } from './sandbox/sandbox.ts';

const LAST_LINES = 8;
const MAX_LINE_CHARACTERS = 4096;

export interface DaemonSetup {
  /** Such as "ptp4l on node 5". */
  readonly title: string;
  readonly command: readonly string[];
  readonly launch: Launch;
  /** What its clock reads as it starts. */
  readonly time: Instant;
  readonly hardware: Omit<Machine, 'interfaces' | 'print'>;
  onLine(line: string): void;
}

export class Daemon {
  readonly kernel: Kernel;
  private readonly sandbox: Sandbox;
  private readonly lastLines: string[] = [];
  private unfinishedLine = '';
  private hasWaited = false;

  constructor(private readonly setup: DaemonSetup) {
    const { command, launch, time, hardware } = setup;
    const machine: Machine = Object.assign(Object.create(hardware), {
      interfaces: launch.interfaces,
      print: this.print,
    });
    const files = new Map(launch.config === undefined ? [] : [[CONFIG_PATH, launch.config]]);
    this.sandbox = new Sandbox([...command, ...launch.args]);
    this.kernel = new Kernel(machine, this.sandbox, time, files);
  }

  /** One that fails before it first waits was given something wrong, so that is an InputError, and later a RunError. */
  run(): void {
    try {
      this.kernel.run();
      this.hasWaited = true;
    } catch (error) {
      this.end();
      if (!(error instanceof DaemonFailure)) throw error;
      const { title, hardware } = this.setup;
      const when = this.hasWaited ? `At ${formatS(hardware.nowNs / 1e9)} of model time` : 'As it starts';
      const log = this.lastLines.map((line) => `\n  ${printable(line)}`).join('');
      const message = `${when.toLowerCase()}, ${title} ${error.message}. ${log ? `Its log ends:${log}` : 'Its log is empty'}`;
      throw this.hasWaited ? new RunError(message) : new InputError(message);
    }
  }

  end(): void {
    this.sandbox.end();
    if (this.unfinishedLine) this.print(Buffer.from('\n'));
  }

  private readonly print = (bytes: Buffer): void => {
    const lines = (this.unfinishedLine + bytes.toString()).split('\n');
    this.unfinishedLine = (lines.at(-1) as string).length < MAX_LINE_CHARACTERS ? (lines.pop() as string) : '';
    for (const line of lines) {
      if (this.lastLines.push(line) > LAST_LINES) this.lastLines.shift();
      this.setup.onLine(line);
    }
  };
}
