// Why a log is bad: what its program reports, and what its numbers show.

import type { LogSample } from '../../formats/logs/log.ts';
import { quantileOf } from '../../stats/quantile.ts';
import type { Series } from '../../stats/series.ts';
import type { Finding } from '../types.ts';

const KINDS = {
  'no-measurement': [
    'nothing measured',
    'A daemon logged no measurement. Usually no timing messages reach it, as with a wrong domain, transport or delay mechanism, or it is itself the grandmaster.',
  ],
  'tx-timestamp-timeout': [
    'transmit timestamp timed out',
    'The driver did not return a transmit timestamp in time. Usually tx_timestamp_timeout is too short for it, or its kernel thread is starved.',
  ],
  'port-faulty': [
    'port went FAULTY',
    'A port went FAULTY. Usually its link went down, or a message could not be sent or timestamped, as the line before it says.',
  ],
  'clock-jump': [
    'clock jumped',
    'clockcheck saw the clock jump or change its rate. Usually a second program, such as an NTP daemon or another phc2sys, steers the same clock.',
  ],
  'grandmaster-change': [
    'grandmaster changed',
    'The daemon turned to another source of time, or to its own clock. Usually Announces were lost, or a better clock appeared.',
  ],
  holdover: [
    'in holdover',
    'ts2phc lost its time of day, and steered by the pulses alone. Usually the GNSS receiver lost its fix, so the pulses may drift too.',
  ],
  'whole-seconds': [
    'offset of whole seconds',
    'The offset was a whole number of seconds. 37 s usually means that UTC and TAI are mixed up, and 1 s that a 1PPS was given the wrong second.',
  ],
  'frequency-pinned': [
    'frequency at its limit',
    'The frequency adjustment stayed at a limit. Usually a large offset is being slewed where it should be stepped, or the clock does not obey its servo.',
  ],
  'negative-delay': [
    'negative path delay',
    'The path delay was negative. Usually a latency correction is too large, a transparent clock overstates its residence, or the clocks run at very different rates.',
  ],
  'delay-jump': [
    'path delay jumped',
    'The path delay jumped. Usually the route changed, a switch that does not support PTP queued the messages, or a clock was stepped during an exchange.',
  ],
} as const;

const MAX_TIMES = 1000;
/** How near to whole seconds an offset must be. A day covers any time zone. */
const [WHOLE_WITHIN_NS, MOST_WHOLE_S] = [5e6, 86_400];
/** The smallest limit in use is the kernel's 500 ppm, and no sound crystal needs 100 ppm to the last ppb twice in a row. */
const LEAST_PINNED_PPM = 100;
const LEAST_PINNED_OFFSET_NS = 1000;
/** linuxptp's delay filter holds ten values, and those from before the lock are far off. */
const FILLING_SAMPLES = 10;
const [LEAST_DELAY_JUMP_NS, DELAY_JUMP_CHANGES] = [200, 20];

/** The first sample in lock, or the very first if there is none. */
const lockedAt = ({ unlocked: [first] = [] }: Series): number =>
  first?.start === 0 && first.type === 'unlocked' ? first.end : 0;

/** A slow drift through a second is no such offset, so it must follow another whole number, or start the series. */
function* wholeSecondsIn(series: Series): Generator<number> {
  const { valuesNs } = series;
  for (let i = lockedAt(series), lastS = 0; i < valuesNs.length; i++) {
    const nearestS = Math.round((valuesNs[i] as number) / 1e9);
    const wholeS = Math.abs((valuesNs[i] as number) - nearestS * 1e9) < WHOLE_WITHIN_NS ? nearestS : Number.NaN;
    if (wholeS && Math.abs(wholeS) <= MOST_WHOLE_S && Math.abs(wholeS - lastS) > 0) yield i;
    lastS = wholeS;
  }
}

/** A jump is 20 times the usual change, or as large as the delay itself. */
function delayJumpNs(valuesNs: Float64Array): number {
  const surveyed = valuesNs.subarray(0, 20_000);
  const changes = surveyed.map((ns, i) => Math.abs(ns - (surveyed[i - 1] ?? ns))).filter(Boolean);
  const median = (values: Float64Array) => quantileOf(values.toSorted(), 0.5);
  const noiseNs = changes.length < FILLING_SAMPLES ? Infinity : DELAY_JUMP_CHANGES * median(changes);
  return Math.max(LEAST_DELAY_JUMP_NS, Math.min(noiseNs, Math.abs(median(surveyed))));
}

/** Gathers findings. A state that lasts, such as a negative delay, counts once each time that it begins. */
export class FindingsBuilder {
  private readonly found = new Map<string, { count: number; timesNs: number[] }>();
  private readonly steering = new Map<string, { ppm: number; sinceNs: number; samples: number }>();

  add(type: keyof typeof KINDS, timeNs: number): void {
    const found = this.found.get(type) ?? { count: 0, timesNs: [] };
    this.found.set(type, found);
    if (found.count++ < MAX_TIMES) found.timesNs.push(timeNs);
  }

  /** A log does not give the servo's limit, so it shows as a large adjustment that repeats while the clock is off. */
  steered({ source, timeNs, state, adjustment, offset, max }: LogSample): void {
    if (adjustment === undefined) return;
    const isOff = state === 'locked' && Math.abs(offset ?? max ?? 0) > LEAST_PINNED_OFFSET_NS;
    if (!isOff || Math.abs(adjustment) < LEAST_PINNED_PPM) {
      if (this.steering.size > 0) this.steering.delete(source);
      return;
    }
    const last = this.steering.get(source);
    const run = last?.ppm === adjustment ? last : { ppm: adjustment, sinceNs: timeNs, samples: 0 };
    this.steering.set(source, run);
    // Most limits are whole ppm, or 1 ppb less.
    const isRound = (Math.round(Math.abs(adjustment) * 1e3) + 1) % 1000 < 2;
    if (++run.samples === (isRound ? 2 : 5)) this.add('frequency-pinned', run.sinceNs);
  }

  /** All that were found, and those that the series show. The times of the series count from `originNs`. */
  finish(series: readonly Series[], originNs = 0): Finding[] {
    for (const each of series) {
      const { quantity, timesNs, valuesNs, polled } = each;
      const add = (type: keyof typeof KINDS, i: number) => this.add(type, (timesNs[i] as number) + originNs);
      if (quantity !== 'delay') {
        for (const i of wholeSecondsIn(each)) add('whole-seconds', i);
        continue;
      }
      const start = lockedAt(each) + Math.min(FILLING_SAMPLES, (valuesNs.length - lockedAt(each)) >> 2);
      // NTP's delays are unfiltered, and jump on any network.
      const jumpNs = polled ? Infinity : delayJumpNs(valuesNs.subarray(start));
      for (let i = start, wasJump = false; i < valuesNs.length; i++) {
        const [ns, lastNs] = [valuesNs[i] as number, i > start ? (valuesNs[i - 1] as number) : Number.NaN];
        if (ns < 0 && !(lastNs < 0)) add('negative-delay', i);
        const isJump = Math.abs(ns - lastNs) > jumpNs;
        if (isJump && !wasJump) add('delay-jump', i);
        wasJump = isJump;
      }
    }
    return Object.entries(KINDS).flatMap(([type, [label, text]]) => {
      const { count = 0, timesNs = [] } = this.found.get(type) ?? {};
      const timesS = timesNs.map((ns) => (ns - originNs) / 1e9 || 0).sort((a, b) => a - b);
      return count > 0 ? { type, count, timesS, label, text } : [];
    });
  }
}
