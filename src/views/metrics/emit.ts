import type { MetricName } from './metric-catalog.ts';

export type Labels = Record<string, string | number>;

/** Takes one series. A value that is undefined or NaN is left out. */
export type Emit = (name: MetricName, value: number | undefined, labels?: Labels) => void;

/** To the picosecond, which keeps the text short. */
export const seconds = (ns: number | undefined): number => Math.round((ns ?? NaN) * 1e3) / 1e12;
