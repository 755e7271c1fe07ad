// The types that the readers of oscillator traces share. A trace is measured frequency or temperature over time.
import { MAX_PPM, TEMPERATURE_RANGE_C } from '../schema/oscillator.ts';

export const VALUES = {
  'frequency-trace': {
    kind: 'frequency',
    apt: /freq|offset|pp[mb]|ffo|hz\b/i,
    range: [-MAX_PPM, MAX_PPM],
    base: 'ppm',
  },
  'temperature-trace': {
    kind: 'temperature',
    apt: /temp(?![so])|°|celsius|kelvin/i,
    range: TEMPERATURE_RANGE_C,
    base: '°C',
  },
} as const;

/** A reading as a file gives it. */
export interface TracePoint {
  readonly line: number;
  readonly timeNs: number;
  readonly source: string;
  /** In ppm or °C. */
  readonly value: number;
  readonly isLocked: boolean;
}

/** What a reader says of a file, once it has given each point. */
export interface PointsRead {
  /** Rows and lines that gave no point. */
  readonly skipped: number;
  readonly newestFirst: boolean;
  readonly notes: readonly string[];
  describe(points: number, spanS: number): string;
}
