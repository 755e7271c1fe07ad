// The part of Linux that a PTP daemon needs, in model time. It answers each system call that the sandbox stops.
import { constants } from 'node:os';
import { type Instant, instant } from '../../ptp/instant.ts';
import { BadAddress } from '../sandbox/memory.ts';
import { DaemonFailure, type Sandbox } from '../sandbox/sandbox.ts';
import { callName, callNumber } from '../sandbox/system-calls.ts';
import { type Handler, LET_THROUGH, type Machine, notEmulated, Refusal, type Wait } from './calls.ts';
import { Clocks, timespecOf } from './clocks.ts';
import { Descriptors } from './descriptors.ts';
import { fileCalls, LogFile } from './files.ts';
import { Network } from './network/network.ts';
import { pollingCalls } from './polling.ts';
import { processCalls } from './process.ts';
import { Timers } from './timers.ts';

const { EFAULT, EINTR } = constants.errno;
/** The real kernel makes this an EINTR or a new call, as the signal's handler asks. */
const ERESTARTSYS = 512;
/** ptp4l makes about 100 calls for each port as it starts, and a few for each message. */
const MAX_CALLS_AT_ONCE = 200_000;

export class Kernel {
  /** When the daemon next wakes, if no packet comes before. */
  wakeNs: number;
  readonly clocks: Clocks;
  readonly network: Network;
  private readonly timers: Timers;
  /** By the number of the call. */
  private readonly handlers: (Handler | undefined)[] = [];
  /** The monotonic time in the daemon's memory. */
  private shown = { nowNs: 0, at: 0 };
  private waiting: Wait | undefined;

  /** `time` is what its PTP hardware clock reads now, and `files` are texts that only the daemon sees, by path. */
  constructor(
    private readonly machine: Machine,
    private readonly sandbox: Sandbox,
    time: Instant,
    files: ReadonlyMap<string, string>,
  ) {
    const { memory } = sandbox;
    const descriptors = new Descriptors(new LogFile(machine));
    this.wakeNs = machine.nowNs;
    this.clocks = new Clocks(machine, memory, descriptors, time);
    this.timers = new Timers(machine, memory, descriptors, this.clocks);
    this.network = new Network(machine, memory, descriptors, this.clocks, () => {
      this.wakeNs = machine.nowNs;
    });
    const calls = {
      ...processCalls(sandbox),
      ...fileCalls(machine, memory, descriptors, files),
      ...pollingCalls(machine, memory, descriptors),
      ...this.clocks.calls(),
      ...this.timers.calls(),
      ...this.network.calls(),
    };
    for (const [name, handler] of Object.entries(calls)) this.handlers[callNumber(name)] = handler;
  }

  /** Lets the daemon work until it waits for a later time or a packet. Throws a DaemonFailure if it cannot go on. */
  run(): void {
    const { sandbox } = this;
    sandbox.checkAlive();
    for (let calls = 0; calls < MAX_CALLS_AT_ONCE; calls++) {
      const result = this.resultOfCall();
      if (result === undefined) return;
      this.waiting = undefined;
      if (result === LET_THROUGH) sandbox.letThrough();
      else sandbox.answer(result);
    }
    throw new DaemonFailure(
      'spins without waiting, so model time cannot pass. It must block in poll, select or a sleep',
    );
  }

  /** Undefined while the call blocks. */
  private resultOfCall(): number | typeof LET_THROUGH | undefined {
    try {
      const outcome = this.waiting ?? this.handleNextCall();
      const result = typeof outcome === 'object' ? this.resume(outcome) : outcome;
      if (result !== undefined) this.showTime();
      this.sandbox.memory.flush();
      return result;
    } catch (error) {
      if (error instanceof Refusal) return -error.errno;
      // A structure that the daemon gave too short a size for is read past its end.
      if (error instanceof BadAddress || error instanceof RangeError) return -EFAULT;
      throw error;
    }
  }

  private showTime(): void {
    const { memory, monotonicAt } = this.sandbox;
    const { nowNs } = this.machine;
    if (nowNs !== this.shown.nowNs || monotonicAt !== this.shown.at)
      memory.write(monotonicAt, timespecOf(instant(0, nowNs)));
    this.shown = { nowNs, at: monotonicAt };
  }

  private handleNextCall() {
    const { sandbox } = this;
    const number = sandbox.nextCall();
    const handler = this.handlers[number] ?? notEmulated(`the system call ${callName(number)}`);
    const { args } = sandbox;
    return handler(args[0], args[1], args[2], args[3], args[4], args[5]);
  }

  /** A timer's signal comes only while the daemon waits, as no model time passes otherwise. */
  private resume(wait: Wait): number | undefined {
    const { timers } = this;
    const result = wait.attempt();
    if (result !== undefined) return result;
    for (let signal = timers.takeSignal(); signal; signal = timers.takeSignal()) {
      this.sandbox.signal(signal);
      if (this.sandbox.isDeafTo(signal.readInt32LE(0))) continue;
      wait.interrupted?.();
      return wait.restarts ? -ERESTARTSYS : -EINTR;
    }
    this.waiting = wait;
    this.wakeNs = Math.min(wait.dueNs(), timers.nextSignalNs);
    return undefined;
  }
}
