import { DEFAULT_LIMITS, type Limits } from '../../results/measures.ts';
import type { ShownLimits } from './api-types.ts';

/** A measure with no limit of its own is held to the widest that was given, so that it cannot hide behind another. */
export function shownLimitsOf({ te, filtered, clock, jump, apart }: Limits = {}): ShownLimits {
  const otherNs = Math.max(te ?? 0, filtered ?? 0, clock ?? 0) || DEFAULT_LIMITS.te;
  return { te: te ?? otherNs, filtered: filtered ?? otherNs, clock: clock ?? otherNs, jump, apart };
}
