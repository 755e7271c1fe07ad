// Tells which seconds the cTE window leaves out. Only a fault can excuse one, so noise and wander always count.
import { range } from 'd3-array';
import type { FaultLog } from './fault-log.ts';
import { CTE_WINDOW_S, type IsSpoiled } from './windows.ts';

/** Syncs that a fault has touched are still on their way after its end. */
const AFTERMATH_S = 3;
/** A spoiled link delay or rate can hold for several Pdelay exchanges more. Until then, TE over its limit is the fault's. */
const RECOVERY_S = 15;

export function spoiledByPastFaults({ entries }: FaultLog, nowNs: number, limitNs: number): IsSpoiled {
  // A node that lags has an older window than the monitor's.
  const oldestS = Math.floor(nowNs / 1e9) - 2 * CTE_WINDOW_S;
  const past = entries.filter(({ endNs }) => endNs <= nowNs);
  const secondsUntil = (afterS: number) =>
    new Set(past.flatMap(({ shown, endNs }) => range(Math.max(oldestS, Math.floor(shown.atS)), endNs / 1e9 + afterS)));
  const [touched, recovering] = [secondsUntil(AFTERMATH_S), secondsUntil(RECOVERY_S)];
  return (second, maxAbsNs) => touched.has(second) || (maxAbsNs > limitNs && recovering.has(second));
}
