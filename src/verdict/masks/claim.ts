// Decides which span of a measured series a verdict must cover.
import type { Series } from '../../stats/series.ts';
import type { Span } from '../ledger.ts';

const DEFAULT_SETTLE_S = 60;

export interface ClaimOptions extends Partial<Span> {
  /** What a verdict leaves out after a servo's first lock. */
  readonly settleS?: number;
}

/** When settling ends. If the user gives the start with `--from`, no settling time is added by default. */
function settledS({ lock }: Series, { fromS, toS = Infinity, settleS }: ClaimOptions): number {
  if (!lock) return -Infinity;
  const restS = Math.max(0, Math.min(toS, lock.lastS) - lock.atS);
  return lock.atS + (settleS ?? (fromS === undefined ? Math.min(DEFAULT_SETTLE_S, restS / 2) : 0));
}

export const lastTimeS = ({ timesNs, endNs = Infinity }: Series): number =>
  Math.max(endNs < Infinity ? endNs : 0, timesNs.at(-1) ?? 0) / 1e9;

/**
 * The time for which a series must be accounted for. It comes from the file's extent, the program's state and the flags,
 * and never from a value. Undefined if the series hands over to another of its source while that is still settling.
 */
export function claimedSpan(series: Series, fileEndS: number, options: ClaimOptions): Span | undefined {
  const { timesNs, startNs = Infinity, endNs = fileEndS * 1e9, lock } = series;
  if (timesNs.length === 0) return { fromS: options.fromS ?? 0, toS: options.toS ?? fileEndS };
  const [startS, endS] = [Math.min(startNs, timesNs[0] as number) / 1e9, Math.max(endNs / 1e9, lastTimeS(series))];
  const fromS = Math.max(options.fromS ?? -Infinity, startS, settledS(series, options));
  if (lock && fromS >= endS && fromS < lock.lastS) return undefined;
  // What the user asks for beyond the end of the file is claimed too, or a file that was cut short would pass.
  const beyondS = Math.max(0, (options.toS ?? 0) - fileEndS);
  return { fromS, toS: Math.min(options.toS ?? Infinity, endS + beyondS) };
}
