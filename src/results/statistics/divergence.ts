// Detects a chain in which TE, or the clock error of stacks, grows exponentially with the hops.
import type { Divergence, HopSummary } from '../summary.ts';

/** Ten times the usual budget. */
const FLOOR_NS = 10_000;
/** The budget itself. A chain of PI servos grows by only about 1.3 a hop, so it is broken nine hops before ten times that. */
const STACK_FLOOR_NS = 1000;
/** Over the second half of the path. Errors that merely add up grow by 1.4 to 6 times when a path doubles. */
const GROWTH = 12;
const MIN_HOP = 6;

const deviationNs = ({ sdNs, clockErrorSdNs }: HopSummary) => sdNs ?? clockErrorSdNs ?? 0;

/**
 * Finds the first hop at which the deviation of TE is large because each hop multiplies the error that it gets.
 * A fault raises the deviation in one step, or at all hops alike, so the median growth of a hop must show it too.
 */
export function findDivergence(hops: readonly HopSummary[]): Divergence | null {
  const worstSdNs: number[] = [];
  for (const each of hops) worstSdNs[each.hop] = Math.max(worstSdNs[each.hop] ?? 0, deviationNs(each));
  const growth = (from: number, to: number) => (worstSdNs[to] ?? Number.NaN) / (worstSdNs[from] ?? Number.NaN);

  const found = hops.find((each) => {
    const { hop, stack } = each;
    const half = Math.floor(hop / 2);
    if (hop < MIN_HOP || deviationNs(each) < (stack ? STACK_FLOOR_NS : FLOOR_NS) || !(growth(half, hop) >= GROWTH))
      return false;
    const steps = Array.from({ length: hop - half }, (_, i) => growth(half + i, half + i + 1));
    return steps.filter((step) => step ** steps.length >= GROWTH).length > steps.length / 2;
  });
  if (!found) return null;
  return { hop: found.hop, node: found.node, sdNs: deviationNs(found), ...(found.stack && { measure: 'clock' }) };
}
