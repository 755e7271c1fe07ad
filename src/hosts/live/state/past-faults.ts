// Tells which seconds the cTE window leaves out: those in which a fault that is now over took TE past its limit.
import type { FaultLog } from './fault-log.ts';
import { CTE_WINDOW_S, type IsSpoiled } from './windows.ts';

/** A spoiled link delay or rate can outlast its fault by several Pdelay exchanges. */
const RECOVERY_S = 15;

/** An error may be that of any fault that was acting, so nothing is left out since the start of one that still is. */
export function spoiledByPastFaults({ entries }: FaultLog, nowNs: number, limitNs: number): IsSpoiled {
  // A node that lags has an older window than the monitor's.
  const begun = entries.filter(({ fault, endNs }) => fault.atNs <= nowNs && endNs > nowNs - 2 * CTE_WINDOW_S * 1e9);
  const spans = begun.map(({ fault, endNs }) => ({ fromS: Math.floor(fault.atNs / 1e9), endNs }));
  const actingFromS = Math.min(...spans.filter(({ endNs }) => endNs > nowNs).map(({ fromS }) => fromS));
  return (second, maxAbsNs) =>
    maxAbsNs > limitNs &&
    second < actingFromS &&
    spans.some(({ fromS, endNs }) => second >= fromS && second < endNs / 1e9 + RECOVERY_S);
}
