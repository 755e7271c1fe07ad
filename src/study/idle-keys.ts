import { isDeepStrictEqual } from 'node:util';
import type { SweepPoint, SweepSummary } from './summary.ts';

/** What was measured and judged, without what only repeats the scenario. */
const outcomeOf = ({ hops, nodes, limit, clockDifference, pairDifference, faults }: SweepPoint) => [
  { hops, nodes, limit, clockDifference, pairDifference },
  faults.map(({ description: _, atS: _at, endS: _end, ...outcome }) => outcome),
];

/** Whether the assignment at this place varies, and changes nothing whatever the others are. */
function isIdle(points: readonly SweepPoint[], place: number): boolean {
  const firstWith = new Map<string, SweepPoint>();
  for (const point of points) {
    const others = JSON.stringify(point.set.toSpliced(place, 1));
    const first = firstWith.get(others) ?? point;
    if (!isDeepStrictEqual(outcomeOf(first), outcomeOf(point))) return false;
    firstWith.set(others, first);
  }
  return firstWith.size < points.length;
}

/** A warning for each key of a sweep or search whose values all gave the same results. */
export function idleKeyWarnings({ points, plannedReplications }: SweepSummary): string[] {
  if (points.some(({ replications }) => replications < plannedReplications)) return [];
  return (points[0]?.set ?? [])
    .filter((_, place) => isIdle(points, place))
    .map((assignment) => assignment.replace(/=.*/s, ''))
    .map((key) => `every value tried of ${key} gives identical results. Check that the key is used and not overridden`);
}
