// Judges one figure of a device, such as its bandwidth, against a mask's limits on it.
import { judge, type Result } from '../judge.ts';
import type { Ledger } from '../ledger.ts';
import type { FigureLimit } from './mask.ts';

/** What the bench found of a figure: its value, or a bound, or only why it has neither. */
export interface Reading {
  readonly value?: number;
  readonly uncertainty?: number;
  readonly above?: number;
  readonly below?: number;
  /** With this, a bound can show a miss, and no more. */
  readonly why?: string;
}

/** Each end of the limit is a subject, and what is judged is the excess over it. No reading leaves both unknown. */
export function judgeFigure({ min, max }: FigureLimit, reading: Reading | undefined): Result {
  const { value = Number.NaN, uncertainty = 0, above, below, why } = reading ?? {};
  const isBound = (above ?? below) !== undefined;
  const [low, high] = isBound ? [above ?? -Infinity, below ?? Infinity] : [value - uncertainty, value + uncertainty];
  const excesses = [
    ...(min === undefined ? [] : [[min - high, min - low]]),
    ...(max === undefined ? [] : [[low - max, high - max]]),
  ];
  const doubt = { why: why ?? '', remedy: '' };
  const ledger: Ledger<number> = excesses.map(([lowNs = Number.NaN, highNs = Number.NaN], subject) => ({
    subject,
    kind: 'measured',
    valueNs: highNs,
    bounds: { ...doubt, lowNs, highNs },
  }));
  const doubts = why === undefined ? [] : [{ kind: 'unknown', ...doubt } as const];
  return judge({ subjects: [...excesses.keys()], limitNs: 0 }, [...ledger, ...doubts]).result;
}
