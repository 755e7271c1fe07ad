// The clocks that a daemon reads and steers: a PTP hardware clock (PHC), the system clock, and the monotonic clock.
import { constants } from 'node:os';
import { UTC_OFFSET_S } from '../../ptp/config.ts';
import { type Instant, instant, NS_PER_S } from '../../ptp/instant.ts';
import { getLong, ints, longs, putLong } from '../sandbox/linux.ts';
import type { Memory } from '../sandbox/memory.ts';
import { type Calls, fail, type Machine, notEmulated } from './calls.ts';
import { type Descriptors, OpenFile } from './descriptors.ts';
import { SteeredCounter } from './steered-counter.ts';

const { EINVAL, EOPNOTSUPP, ERANGE } = constants.errno;
const [REALTIME, REALTIME_COARSE, TAI] = [0, 5, 11];
/** CLOCK_MONOTONIC, its raw and coarse forms, and CLOCK_BOOTTIME. */
const MONOTONIC = [1, 4, 6, 7];
const [ADJ_OFFSET, ADJ_FREQUENCY, ADJ_STATUS, ADJ_TAI] = [0x1, 0x2, 0x10, 0x80];
const [ADJ_SETOFFSET, ADJ_NANO, ADJ_TICK] = [0x100, 0x2000, 0x4000];
const STA_LEAP = 0x30;
/** Offsets in struct timex. */
const TIMEX = {
  bytes: 208,
  offset: 8,
  frequency: 16,
  status: 40,
  constant: 48,
  tolerance: 64,
  time: 72,
  tick: 88,
  tai: 160,
};
/** A frequency in struct timex is in units of 2⁻¹⁶ ppm. */
const PER_PPM = 65_536;
const [NOMINAL_TICK_US, SYSTEM_MAX_PPM] = [10_000, 500];
/** As the Intel I210 has. */
const PHC_MAX_PPB = 62_499_999;
const PTP_CLOCK_GETCAPS = [0x8050_3d01, 0x8050_3d0a];

/** To the nearest nanosecond, as truncation would bias each hop of a chain by half of one. */
export function timespecOf({ s, ns }: Instant, unitNs = 1): Buffer {
  const whole = instant(s, Math.round(ns));
  return longs(whole.s, Math.floor(whole.ns / unitNs));
}

export const spanNsOf = (timespec: Buffer, at = 0, unitNs = 1): number =>
  getLong(timespec, at) * NS_PER_S + getLong(timespec, at + 8) * unitNs;

/** /dev/ptp0. It has no pins, and cannot adjust its phase by itself. */
export class HardwareClockFile extends OpenFile {
  constructor(private readonly memory: Memory) {
    super();
  }

  override ioctl(request: number, at: number): number {
    if (!PTP_CLOCK_GETCAPS.includes(request)) fail(EOPNOTSUPP);
    this.memory.write(at, Buffer.concat([ints(PHC_MAX_PPB)], 80));
    return 0;
  }
}

/** Both clocks that can be steered run on the node's oscillator. The monotonic clock, and so each timer, keeps model time. */
export class Clocks {
  readonly hardware: SteeredCounter;
  readonly system: SteeredCounter;
  private readonly frequencies = new Map<SteeredCounter, number>();
  private tickUs = NOMINAL_TICK_US;
  private taiOffsetS = 0;
  private status = 0;

  /** The hardware clock starts at `time`, and the system clock at the same moment in UTC. */
  constructor(
    private readonly machine: Machine,
    private readonly memory: Memory,
    private readonly descriptors: Descriptors,
    time: Instant,
  ) {
    this.hardware = new SteeredCounter(machine.local(), time);
    this.system = new SteeredCounter(machine.local(), instant(time.s - UTC_OFFSET_S, time.ns));
  }

  calls(): Calls {
    const { memory } = this;
    const put = (at: number, bytes: Buffer, result = 0) => {
      if (at !== 0) memory.write(at, bytes);
      return result;
    };
    const set = (id: number, at: number, unitNs: number) => {
      const given = memory.read(at, 16);
      this.steered(id).setTime(this.machine.local(), instant(getLong(given, 0), getLong(given, 8) * unitNs));
      return 0;
    };
    return {
      clock_gettime: (id, at) => put(at, timespecOf(this.read(id))),
      clock_getres: (_id, at) => put(at, longs(0, 1)),
      gettimeofday: (at) => put(at, timespecOf(this.read(REALTIME), 1000)),
      time: (at) => put(at, longs(this.read(REALTIME).s), this.read(REALTIME).s),
      clock_settime: (id, at) => set(id, at, 1),
      settimeofday: (at) => (at === 0 ? 0 : set(REALTIME, at, 1000)),
      clock_adjtime: (id, at) => this.adjust(this.steered(id), at),
      adjtimex: (at) => this.adjust(this.system, at),
    };
  }

  read(id: number): Instant {
    const { machine } = this;
    if (MONOTONIC.includes(id | 0)) return instant(0, machine.nowNs);
    if ((id | 0) !== TAI) return this.steered(id).at(machine.local());
    const { s, ns } = this.system.at(machine.local());
    return { s: s + this.taiOffsetS, ns };
  }

  /** A negative id names a file descriptor. */
  private steered(given: number): SteeredCounter {
    const id = given | 0;
    if (id === REALTIME || id === REALTIME_COARSE) return this.system;
    return id < 0 && this.descriptors.find(~(id >> 3)) instanceof HardwareClockFile ? this.hardware : fail(EINVAL);
  }

  private adjust(clock: SteeredCounter, at: number): number {
    const timex = this.memory.read(at, TIMEX.bytes);
    const modes = timex.readUInt32LE(0);
    const local = this.machine.local();
    const isSystem = clock === this.system;
    if (modes & ADJ_OFFSET && getLong(timex, TIMEX.offset) !== 0) notEmulated("the kernel's own PLL (ADJ_OFFSET)");
    if (modes & ADJ_STATUS) this.status = timex.readInt32LE(TIMEX.status);
    if (this.status & STA_LEAP) notEmulated("the kernel's leap second");
    if (modes & ADJ_TAI) this.taiOffsetS = getLong(timex, TIMEX.constant);
    if (modes & ADJ_SETOFFSET) {
      const { s, ns } = clock.at(local);
      const stepNs = getLong(timex, TIMEX.time + 8) * (modes & ADJ_NANO ? 1 : 1000);
      clock.setTime(local, instant(s + getLong(timex, TIMEX.time), ns + stepNs));
    }
    if (modes & ADJ_TICK && isSystem) {
      const tickUs = getLong(timex, TIMEX.tick);
      this.tickUs = Math.abs(tickUs / NOMINAL_TICK_US - 1) < 0.1001 ? tickUs : fail(EINVAL);
    }
    if (modes & ADJ_FREQUENCY) {
      const [asked, most] = [getLong(timex, TIMEX.frequency), SYSTEM_MAX_PPM * PER_PPM];
      if (!isSystem && Math.abs(asked) / PER_PPM > (PHC_MAX_PPB + 0.5) / 1000) fail(ERANGE);
      this.frequencies.set(clock, isSystem ? Math.max(-most, Math.min(asked, most)) : asked);
    }
    const frequency = this.frequencies.get(clock) ?? 0;
    if (modes & (ADJ_FREQUENCY | ADJ_TICK))
      clock.setRate(local, frequency / PER_PPM / 1e6 + (isSystem ? this.tickUs / NOMINAL_TICK_US - 1 : 0));
    putLong(timex, TIMEX.frequency, frequency);
    if (isSystem) {
      putLong(timex, TIMEX.tolerance, SYSTEM_MAX_PPM * PER_PPM);
      putLong(timex, TIMEX.tick, this.tickUs);
      timex.writeInt32LE(this.status, TIMEX.status);
      timex.writeInt32LE(this.taiOffsetS, TIMEX.tai);
      timex.set(timespecOf(clock.at(local), 1000), TIMEX.time);
    }
    this.memory.write(at, timex);
    return 0;
  }
}
