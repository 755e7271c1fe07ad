import type { NotRecovered } from './summary.ts';
import { numberList } from './text.ts';

export const union = (...lists: readonly (readonly number[])[]): number[] =>
  [...new Set(lists.flat())].sort((a, b) => a - b);

/** A node in both lists, as from two domains or replications, counts as unlocked. */
export function notRecoveredOf(unlocked: readonly number[], doubtful: readonly number[]): NotRecovered {
  const unconfirmed = doubtful.filter((node) => !unlocked.includes(node));
  return { notRecovered: union(unlocked, unconfirmed), ...(unconfirmed.length > 0 && { unconfirmed }) };
}

/** The nodes that were seen to have no lock. */
export const unlockedOf = ({ notRecovered, unconfirmed = [] }: NotRecovered): number[] =>
  notRecovered.filter((node) => !unconfirmed.includes(node));

export const describeUnconfirmed = (nodes: readonly number[]): string =>
  `${numberList('node', nodes)} watched too briefly to confirm a lock`;
