// What the measurements of one device share: the bench's settings, and operations on recorded tracks.

import type { Network } from '../../scenario/model.ts';
import { Moments } from '../../stats/moments.ts';
import type { Recording, Run, Track } from './record.ts';

export interface Bench {
  /** With the device's oscillator as the scenario gives it, and at a constant temperature. */
  readonly rig: Network;
  readonly resting: Network;
  /** Between the Syncs that the device gets. */
  readonly intervalS: number;
  /** From a cold start to the start of a measurement. */
  readonly warmUpS: number;
  /** The clock error within which the device counts as locked, and its holdover as good. */
  readonly limitNs: number;
  /** The size of each stimulus. */
  readonly amplitudeNs: number;
  run(run: Run): Promise<Recording>;
}

export function during({ timesS, values }: Track, fromS: number, toS = Infinity): Track {
  const within = (_: number, i: number) => (timesS[i] as number) >= fromS && (timesS[i] as number) < toS;
  return { timesS: timesS.filter(within), values: values.filter(within) };
}

/** What the servo did after this time that a linear loop does not. A daemon does not say when it is at its limit. */
export function eventsAfter({ stepsS, atLimitS }: Recording, fromS: number) {
  const count = (timesS: readonly number[]) => timesS.filter((timeS) => timeS >= fromS).length;
  return { clockSteps: count(stepsS), syncsAtLimit: count(atLimitS) || undefined };
}

export function momentsOf({ values }: Track): Moments {
  const moments = new Moments();
  for (const value of values) moments.add(value);
  return moments;
}

/** The time of the first sample from which all stay within the bound. Infinity if the last is beyond it, or there are none. */
export const withinFromS = ({ timesS, values }: Track, bound: number): number =>
  timesS[values.findLastIndex((value) => !(Math.abs(value) <= bound)) + 1] ?? Infinity;

/** A daemon that steers its system clock moves its own timers a little. */
const SAME_TIME_S = 1e-4;

/**
 * What a stimulus changed. Random draws are keyed, so a run without the stimulus has the same timestamp errors and the
 * same noise, and they cancel as far as the device is linear.
 */
export function difference(stimulated: Track, plain: Track): Track {
  const result: Track = { timesS: [], values: [] };
  let at = 0;
  for (const [i, timeS] of stimulated.timesS.entries()) {
    while ((plain.timesS[at] as number) < timeS - SAME_TIME_S) at++;
    if (!((plain.timesS[at] as number) <= timeS + SAME_TIME_S)) continue;
    result.timesS.push(timeS);
    result.values.push((stimulated.values[i] as number) - (plain.values[at] as number));
  }
  return result;
}

const PLOTTED_POINTS = 300;

/** For a plot: every sample at first, and then ever fewer, each the largest of those that it stands for. */
export function curveOf({ timesS, values }: Track, zeroS: number): { s: number; ns: number }[] {
  const growth = values.length ** (1 / PLOTTED_POINTS);
  const points = [];
  for (
    let start = 0, end = 1;
    start < values.length;
    [start, end] = [end, Math.max(end + 1, Math.floor(end * growth))]
  ) {
    let largest = start;
    for (let i = start; i < end; i++) if (Math.abs(values[i] ?? 0) > Math.abs(values[largest] as number)) largest = i;
    points.push({ s: (timesS[largest] as number) - zeroS, ns: values[largest] as number });
  }
  return points;
}
