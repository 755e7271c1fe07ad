// Detects a chain in which TE grows exponentially with the hops.
import type { Divergence, HopSummary } from '../summary.ts';

/** Ten times the usual budget. */
const FLOOR_NS = 10_000;
/** Over the second half of the path. Errors that merely add up grow by 1.4 to 6 times when a path doubles. */
const GROWTH = 12;
const MIN_HOP = 6;

/**
 * Finds the first hop at which the deviation of TE is large because each hop multiplies the error that it gets.
 * A fault raises the deviation in one step, or at all hops alike, so the median growth of a hop must show it too.
 */
export function findDivergence(hops: readonly HopSummary[]): Divergence | null {
  const worstSdNs: number[] = [];
  for (const { hop, sdNs } of hops) worstSdNs[hop] = Math.max(worstSdNs[hop] ?? 0, sdNs ?? 0);
  const growth = (from: number, to: number) => (worstSdNs[to] ?? Number.NaN) / (worstSdNs[from] ?? Number.NaN);

  const found = hops.find(({ hop, sdNs }) => {
    const half = Math.floor(hop / 2);
    if (hop < MIN_HOP || (sdNs ?? 0) < FLOOR_NS || !(growth(half, hop) >= GROWTH)) return false;
    const steps = Array.from({ length: hop - half }, (_, i) => growth(half + i, half + i + 1));
    return steps.filter((step) => step ** steps.length >= GROWTH).length > steps.length / 2;
  });
  return found ? { hop: found.hop, node: found.node, sdNs: found.sdNs } : null;
}
