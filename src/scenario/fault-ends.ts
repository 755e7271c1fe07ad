// When faults end.
import type { Fault, Network } from './model.ts';

type NodePair = readonly [number, number];

export const joins = (link: NodePair | undefined, [a, b]: NodePair): boolean =>
  link !== undefined && ((link[0] === a && link[1] === b) || (link[0] === b && link[1] === a));

/** Whether `by` is a `restore` or `start` that ends `fault`. Of two faults at one time, the one listed first is earlier. */
function endsEarly(fault: Fault, by: Fault, listedFirst: boolean): boolean {
  if (fault.atNs > by.atNs || (fault.atNs === by.atNs && !listedFirst)) return false;
  if (by.type === 'restore') return 'link' in fault && joins(fault.link, by.link);
  return by.type === 'start' && fault.type === 'stop' && fault.node === by.node;
}

/** When a fault of the list ends, by its own length or by another fault. Infinity if it never does. */
export function endNsOf(faults: readonly Fault[], index: number): number {
  const fault = faults[index] as Fault;
  const ownEndNs = fault.atNs + (fault.forNs ?? Infinity);
  // Only a stop or a fault on a named link can be ended early. Skipping the search matters, as every link calls this.
  if (fault.type !== 'stop' && !('link' in fault && fault.link)) return ownEndNs;
  return faults.reduce(
    (endNs, by, other) => (endsEarly(fault, by, index < other) ? Math.min(endNs, by.atNs) : endNs),
    ownEndNs,
  );
}

/** Whether the run ends before a fault does. One that is meant to last for ever need only have begun. */
export function outlastsRun({ faults, startNs, durationNs = Infinity }: Network, index: number): boolean {
  const endNs = endNsOf(faults, index);
  return (endNs === Infinity ? (faults[index] as Fault).atNs : endNs) > startNs + durationNs;
}
