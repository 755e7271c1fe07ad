// A daemon's timers and sleeps, in model time: timerfd, and the POSIX and interval timers that raise signals.
import { constants } from 'node:os';
import { elapsedNs, instant, NS_PER_S } from '../../ptp/instant.ts';
import { getLong, ints, longs } from '../sandbox/linux.ts';
import type { Memory } from '../sandbox/memory.ts';
import { type Calls, fail, type Machine, notEmulated, type Wait } from './calls.ts';
import { type Clocks, spanNsOf, timespecOf } from './clocks.ts';
import { type Descriptors, OpenFile, POLLIN } from './descriptors.ts';

const { EINVAL } = constants.errno;
const { SIGALRM } = constants.signals;
const [CLOCK_MONOTONIC, ABSOLUTE, SIGEV_SIGNAL, SI_TIMER] = [1, 1, 0, -2];

class Timer extends OpenFile {
  atNs = Infinity;
  everyNs = 0;

  constructor(
    private readonly machine: Machine,
    readonly clock: number,
    /** The struct siginfo of the signal that it raises. */
    readonly signal?: Buffer,
  ) {
    super();
  }

  override events(): number {
    return this.atNs <= this.machine.nowNs ? POLLIN : 0;
  }

  override dueNs(): number {
    return this.atNs;
  }

  /** How often it has expired since the last read. */
  override read(size = 8): Buffer | undefined {
    if (size < 8) fail(EINVAL);
    const lateNs = this.machine.nowNs - this.atNs;
    if (lateNs < 0) return undefined;
    const count = this.everyNs > 0 ? Math.floor(lateNs / this.everyNs) + 1 : 1;
    this.atNs = this.everyNs > 0 ? this.atNs + count * this.everyNs : Infinity;
    return longs(count);
  }
}

const signalInfo = (signal: number, timer: number, value: Buffer = longs(0)): Buffer =>
  Buffer.concat([ints(signal, 0, SI_TIMER, 0, timer, 0), value], 128);

export class Timers {
  /** Those that raise signals, by id. The first is the interval timer of `setitimer`. */
  private readonly signalling: Timer[];

  constructor(
    private readonly machine: Machine,
    private readonly memory: Memory,
    private readonly descriptors: Descriptors,
    private readonly clocks: Clocks,
  ) {
    this.signalling = [new Timer(machine, CLOCK_MONOTONIC, signalInfo(SIGALRM, 0))];
  }

  get nextSignalNs(): number {
    let nextNs = Infinity;
    for (const { atNs } of this.signalling) if (atNs < nextNs) nextNs = atNs;
    return nextNs;
  }

  /** The struct siginfo of a signal that is due. */
  takeSignal(): Buffer | undefined {
    for (const timer of this.signalling) if (timer.read()) return timer.signal;
    return undefined;
  }

  calls(): Calls {
    const { machine, memory, descriptors, signalling } = this;
    const byId = (id: number) => signalling[id | 0] ?? fail(EINVAL);
    return {
      timerfd_create: (clock, flags) => descriptors.add(new Timer(machine, clock), flags),
      timerfd_settime: (fd, flags, at, oldAt) => this.arm(descriptors.getAs(Timer, fd), flags, at, oldAt),
      timerfd_gettime: (fd, at) => this.describe(descriptors.getAs(Timer, fd), at),
      timer_create(clock, eventAt, idAt) {
        const id = signalling.length;
        const event = eventAt === 0 ? ints(id, 0, SIGALRM, SIGEV_SIGNAL) : memory.read(eventAt, 16);
        if (event.readInt32LE(12) !== SIGEV_SIGNAL) notEmulated('a POSIX timer that raises no plain signal');
        signalling.push(new Timer(machine, clock, signalInfo(event.readInt32LE(8), id, event.subarray(0, 8))));
        memory.write(idAt, ints(id));
        return 0;
      },
      timer_settime: (id, flags, at, oldAt) => this.arm(byId(id), flags, at, oldAt),
      timer_gettime: (id, at) => this.describe(byId(id), at),
      timer_delete(id) {
        byId(id).atNs = Infinity;
        return 0;
      },
      setitimer: (kind, at, oldAt) =>
        kind === 0 ? this.arm(byId(0), 0, at, oldAt, 1000) : notEmulated('a timer of processor time'),
      nanosleep: (at, leftAt) => this.sleep(CLOCK_MONOTONIC, 0, at, leftAt),
      clock_nanosleep: (clock, flags, at, leftAt) => this.sleep(clock, flags, at, leftAt),
      pause: () => ({ attempt: () => undefined, dueNs: () => Infinity }),
    };
  }

  /** A time of a clock becomes a model time when it is given, and does not follow a later step of that clock. */
  private modelNsOf(clock: number, flags: number, timespec: Buffer, unitNs = 1): number {
    const fractionNs = getLong(timespec, 8) * unitNs;
    if (getLong(timespec, 0) < 0 || fractionNs < 0 || fractionNs >= NS_PER_S) fail(EINVAL);
    const spanNs =
      flags & ABSOLUTE
        ? elapsedNs(this.clocks.read(clock), instant(getLong(timespec, 0), getLong(timespec, 8)))
        : spanNsOf(timespec, 0, unitNs);
    return this.machine.nowNs + Math.max(0, Math.ceil(spanNs));
  }

  private arm(timer: Timer, flags: number, at: number, oldAt: number, unitNs = 1): number {
    const setting = this.memory.read(at, 32);
    if (oldAt !== 0) this.describe(timer, oldAt, unitNs);
    timer.everyNs = spanNsOf(setting, 0, unitNs);
    timer.atNs =
      spanNsOf(setting, 16) === 0 ? Infinity : this.modelNsOf(timer.clock, flags, setting.subarray(16), unitNs);
    return 0;
  }

  private describe({ everyNs, atNs }: Timer, at: number, unitNs = 1): number {
    const leftNs = atNs === Infinity ? 0 : Math.max(0, atNs - this.machine.nowNs);
    this.memory.write(at, Buffer.concat([everyNs, leftNs].map((ns) => timespecOf(instant(0, ns), unitNs))));
    return 0;
  }

  private sleep(clock: number, flags: number, at: number, leftAt: number): Wait {
    const { machine, memory } = this;
    const endNs = this.modelNsOf(clock, flags, memory.read(at, 16));
    return {
      attempt: () => (machine.nowNs >= endNs ? 0 : undefined),
      dueNs: () => endNs,
      interrupted() {
        if (leftAt !== 0 && !(flags & ABSOLUTE)) memory.write(leftAt, timespecOf(instant(0, endNs - machine.nowNs)));
      },
    };
  }
}
