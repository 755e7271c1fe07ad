// A daemon's process, which the real kernel stops at each system call until we answer (seccomp user notification).
import { type ChildProcess, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { getSystemErrorMap } from 'node:util';
import { InputError, messageOf } from '../../support/errors.ts';
import { packagePath } from '../../support/package-path.ts';
import { cannotRunStacks, getLong, ints, type Linux, loadLinux, longs, putLong } from './linux.ts';
import { Memory } from './memory.ts';
import { callNumber } from './system-calls.ts';
import { rewriteVdso } from './vdso.ts';

/** Why a daemon cannot go on. The message completes a sentence that begins with its name. */
export class DaemonFailure extends Error {}

const [POLL, IOCTL, EXECVE] = [callNumber('poll'), callNumber('ioctl'), callNumber('execve')];
/** In a worker thread, `closeSync` warns of each descriptor that Node did not open. */
const CLOSE = callNumber('close');
const [NOTIF_RECV, NOTIF_SEND, NOTIF_SET_FLAGS] = [0xc050_2100, 0xc018_2101, 0x4008_2104];
const [AF_UNIX, SOCK_SEQPACKET, SOCK_CLOEXEC, MSG_CMSG_CLOEXEC] = [1, 5, 0x8_0000, 0x4000_0000];
const [P_PID, WEXITED_NOWAIT, WNOHANG, CLD_EXITED] = [1, 0x100_0004, 1, 1];
/** In `block`: a struct seccomp_notif, a struct seccomp_notif_resp, and a struct pollfd. */
const [CALL_AT, ANSWER_AT, POLL_AT] = [0, 80, 104];

/** A wait is counted in polls, so that time in which the whole machine stood still does not count. */
const POLL_MS = 50;
const [HANG_S, LAUNCH_S] = [10, 60];

let shared: Linux | undefined;

/** Throws an InputError on a system where the method cannot work. */
export function realKernel(): Linux {
  shared ??= loadLinux(packagePath('package.json'));
  return shared;
}

const signalName = (number: number): string =>
  Object.entries(constants.signals).find(([, each]) => each === number)?.[0] ?? `signal ${number}`;

export class Sandbox {
  /** Of the call that waits for its answer. */
  readonly args: [number, number, number, number, number, number] = [0, 0, 0, 0, 0, 0];
  readonly memory: Memory;
  /** Where the daemon reads CLOCK_MONOTONIC, with no call. */
  monotonicAt = 0;
  private readonly linux = realKernel();
  private readonly child: ChildProcess;
  private readonly pid: number;
  private readonly block = Buffer.alloc(POLL_AT + 8);
  private readonly blockAt = this.linux.addressOf(this.block);
  private listener = -1;
  /** The process has just loaded a program, whose vDSO is still the real one. */
  private isFresh = false;
  private hasCalled = false;

  /** Starts the command, whose first word is the path of an executable. It is killed when this thread ends. */
  constructor(command: readonly string[]) {
    const { linux } = this;
    const ends = Buffer.alloc(8);
    linux.must(callNumber('socketpair'), AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, linux.addressOf(ends));
    const [ours, theirs] = [ends.readInt32LE(0), ends.readInt32LE(4)];
    // With a session of its own, it gets no Ctrl-C from the terminal.
    this.child = spawn(process.execPath, [packagePath('dist', 'stack-launcher.cjs'), ...command], {
      stdio: ['ignore', 'ignore', 'ignore', theirs],
      env: { TZ: 'UTC', LD_LIBRARY_PATH: process.env.LD_LIBRARY_PATH },
      detached: true,
    }).on('error', () => {});
    linux.call(CLOSE, theirs);
    this.pid = this.child.pid ?? 0;
    this.memory = new Memory(linux, this.pid);
    try {
      if (this.pid === 0) throw new Error('no process can be started');
      this.listener = this.receiveListener(ours);
      // Linux 6.6 and later then run the daemon on our processor, which halves the cost of a call.
      linux.call(IOCTL, this.listener, NOTIF_SET_FLAGS, 1);
      while (this.take() !== EXECVE) this.letThrough();
      this.letThrough();
    } catch (error) {
      this.end();
      throw cannotRunStacks(`its sandbox needs seccomp of Linux 5.19 or later, and failed (${messageOf(error)})`);
    } finally {
      linux.call(CLOSE, ours);
    }
  }

  /** Waits for the daemon's next call, and gives its number. Throws a DaemonFailure if it ends or hangs instead. */
  nextCall(): number {
    const number = this.take();
    // Every C library makes a call that the filter stops before it can read a clock.
    if (this.isFresh) {
      try {
        this.monotonicAt = rewriteVdso(this.pid, this.memory);
      } catch (error) {
        if (error instanceof InputError) throw error;
        throw cannotRunStacks(`the system does not let ptpemu into the daemon's memory (${messageOf(error)})`);
      }
    }
    this.isFresh = false;
    this.hasCalled = true;
    return number;
  }

  /** A negative result is minus an errno. */
  answer(result: number): void {
    this.respond(Math.max(result, 0), Math.min(result, 0), 0);
  }

  /** Lets the real kernel carry out the call. */
  letThrough(): void {
    this.isFresh = this.block.readInt32LE(CALL_AT + 16) === EXECVE;
    this.respond(0, 0, 1);
  }

  /** Queues a signal with its struct siginfo. The daemon handles it as its call returns. */
  signal(info: Buffer): void {
    const { linux } = this;
    linux.call(callNumber('rt_sigqueueinfo'), this.pid, info.readInt32LE(0), linux.addressOf(info));
  }

  /** Whether the daemon blocks or ignores this signal, which then ends no wait. */
  isDeafTo(signal: number): boolean {
    const masks = readFileSync(`/proc/${this.pid}/status`, 'latin1').matchAll(/^Sig(?:Blk|Ign):\s+(\w+)/gm);
    return [...masks].some(([, mask]) => (BigInt(`0x${mask}`) >> BigInt(signal - 1)) & 1n);
  }

  /** Throws if it has ended. Node collects a process that ends, and its number may then be another's. */
  checkAlive(): void {
    const { exitCode, signalCode } = this.child;
    if (exitCode !== null || signalCode !== null) throw this.ending(exitCode, signalCode);
  }

  end(): void {
    if (this.child.kill('SIGKILL')) this.waitForEnd(0);
    if (this.listener >= 0) this.linux.call(CLOSE, this.listener);
    this.listener = -1;
  }

  private take(): number {
    const { block, args } = this;
    do {
      this.waitFor(this.listener, HANG_S);
      block.fill(0, CALL_AT, ANSWER_AT);
    } while (this.linux.call(IOCTL, this.listener, NOTIF_RECV, this.blockAt + CALL_AT) < 0);
    for (let index = 0; index < 6; index++) args[index] = getLong(block, CALL_AT + 32 + 8 * index);
    return block.readInt32LE(CALL_AT + 16);
  }

  private respond(value: number, error: number, flags: number): void {
    const { block } = this;
    block.writeInt32LE(block.readInt32LE(CALL_AT), ANSWER_AT);
    block.writeInt32LE(block.readInt32LE(CALL_AT + 4), ANSWER_AT + 4);
    putLong(block, ANSWER_AT + 8, value);
    block.writeInt32LE(error, ANSWER_AT + 16);
    block.writeInt32LE(flags, ANSWER_AT + 20);
    this.linux.call(IOCTL, this.listener, NOTIF_SEND, this.blockAt + ANSWER_AT);
  }

  private waitFor(fd: number, patienceS: number): void {
    const { block } = this;
    block.writeInt32LE(fd, POLL_AT);
    block.writeInt32LE(1, POLL_AT + 4);
    for (let polls = 0; polls * POLL_MS < patienceS * 1000; polls++) {
      const isReady = this.linux.call(POLL, this.blockAt + POLL_AT, 1, POLL_MS) > 0;
      if (isReady && block.readInt16LE(POLL_AT + 6) & 1) return;
      const failure = this.waitForEnd(isReady ? 0 : WNOHANG);
      if (failure) throw failure;
    }
    throw new DaemonFailure(`hangs: it has made no system call for ${patienceS} s of wall time`);
  }

  /** It leaves the process for Node to collect. */
  private waitForEnd(flags: number): DaemonFailure | undefined {
    const { linux } = this;
    const info = Buffer.alloc(128);
    linux.call(callNumber('waitid'), P_PID, this.pid, linux.addressOf(info), WEXITED_NOWAIT | flags);
    if (info.readInt32LE(16) === 0) return undefined;
    const status = info.readInt32LE(24);
    return info.readInt32LE(8) === CLD_EXITED ? this.ending(status, null) : this.ending(null, signalName(status));
  }

  /** Where its execve fails, the launcher exits with the errno. */
  private ending(status: number | null, signal: string | null): DaemonFailure {
    if (signal === 'SIGSYS') return new DaemonFailure('makes a 32-bit system call, which ptpemu does not emulate');
    if (status === null) return new DaemonFailure(`was killed by ${signal}`);
    // Node has no words for this errno.
    const words = status === constants.errno.ENOEXEC ? 'it is no program for this machine' : undefined;
    const cause = this.hasCalled ? undefined : (words ?? getSystemErrorMap().get(-status)?.[1]);
    return new DaemonFailure(cause ? `cannot be started: ${cause}` : `exited with status ${status}`);
  }

  /** The launcher sends the descriptor on which the calls arrive, or else the reason why it has none. */
  private receiveListener(channel: number): number {
    const { linux } = this;
    const [text, rights] = [Buffer.alloc(500), Buffer.concat([longs(0), ints(0, 0, -1, 0)])];
    const parts = longs(linux.addressOf(text), text.length);
    const message = longs(0, 0, linux.addressOf(parts), 1, linux.addressOf(rights), rights.length, 0);
    this.waitFor(channel, LAUNCH_S);
    const size = linux.must(callNumber('recvmsg'), channel, linux.addressOf(message), MSG_CMSG_CLOEXEC);
    if (rights.readInt32LE(16) >= 0) return rights.readInt32LE(16);
    throw new Error(text.toString('utf8', 0, size) || 'its launcher ended');
  }
}
