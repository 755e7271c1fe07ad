// When faults end. Devices, results and the monitor all take it from here.
import type { Fault, Network } from './model.ts';

type NodePair = readonly [number, number];

/** A fault with the time at which it ends. */
export type FaultSpan = Fault & { readonly endNs: number };

export const joins = (link: NodePair | undefined, [a, b]: NodePair): boolean =>
  link !== undefined && ((link[0] === a && link[1] === b) || (link[0] === b && link[1] === a));

const INSTANT: ReadonlySet<Fault['type']> = new Set(['end', 'restore', 'start', 'phase-step']);

/** Whether a fault acts for a time, so that `for` or an `end` can end it. The others are over as they begin. */
export const lasts = ({ type }: Pick<Fault, 'type'>): boolean => !INSTANT.has(type);

/** Whether `by` is an `end`, `restore` or `start` that is aimed at the fault with this index. */
export function isAimedAt(by: Fault, fault: Fault, index: number): boolean {
  if (by.type === 'end') return by.fault === index + 1;
  if (by.type === 'restore') return 'link' in fault && joins(fault.link, by.link);
  return by.type === 'start' && fault.type === 'stop' && fault.node === by.node;
}

/** When a fault of the list ends, by its own length or by another fault. Infinity if it never does. */
export function endNsOf(faults: readonly Fault[], index: number): number {
  const fault = faults[index] as Fault;
  if (!lasts(fault)) return fault.atNs;
  return faults.reduce(
    (endNs, by, other) => {
      // Of two faults at one time, the one listed first is earlier.
      const isLater = by.atNs > fault.atNs || (by.atNs === fault.atNs && other > index);
      return isLater && isAimedAt(by, fault, index) ? Math.min(endNs, by.atNs) : endNs;
    },
    fault.atNs + (fault.forNs ?? Infinity),
  );
}

export const spansOf = (faults: readonly Fault[]): FaultSpan[] =>
  faults.map((fault, index) => ({ ...fault, endNs: endNsOf(faults, index) }));

/** Whether the run ends before a fault does. One that is meant to last for ever need only have begun. */
export function outlastsRun({ faults, startNs, durationNs = Infinity }: Network, index: number): boolean {
  const endNs = endNsOf(faults, index);
  return (endNs === Infinity ? (faults[index] as Fault).atNs : endNs) > startNs + durationNs;
}

/** Such as `49-50`, whichever end is given first. */
export const linkKey = (ends: readonly number[]): string => ends.toSorted((a, b) => a - b).join('-');
