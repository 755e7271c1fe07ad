import type { Fault, Network } from '../scenario/model.ts';
import { Reachability } from './reachability.ts';
import { type Episode, seconds } from './summary.ts';
import { electionNs } from './time-scales.ts';

/** A time for which a node was a grandmaster. */
export interface Tenure {
  readonly node: number;
  readonly fromNs: number;
  readonly toNs: number;
  /** Whether it ended because the node gave way to another, and not with the node's stop or the run's end. */
  readonly yielded: boolean;
}

type Span = Pick<Tenure, 'node' | 'fromNs' | 'toNs'>;

/** Joins the spans that overlap. */
export function episodesOf(spans: readonly Span[]): Episode[] {
  const joined: { fromNs: number; toNs: number; nodes: Set<number> }[] = [];
  for (const { node, fromNs, toNs } of spans.toSorted((a, b) => a.fromNs - b.fromNs)) {
    const last = joined.at(-1);
    if (last && fromNs <= last.toNs) {
      last.toNs = Math.max(last.toNs, toNs);
      last.nodes.add(node);
    } else {
      joined.push({ fromNs, toNs, nodes: new Set([node]) });
    }
  }
  return joined.map(({ fromNs, toNs, nodes }) => ({
    fromS: seconds(fromNs),
    toS: seconds(toNs),
    nodes: [...nodes].sort((a, b) => a - b),
  }));
}

/**
 * The times after settling at which two nodes were grandmasters at once, other than in an election. In an election,
 * one of the two soon gives way, and not merely because a broken path between them has been mended.
 */
export function findSplits(network: Network, faults: readonly Fault[], all: readonly Tenure[]): Episode[] {
  const settledNs = network.startNs + network.settleNs;
  const longestNs = electionNs(network);
  const tenures = all.filter(({ toNs }) => toNs > settledNs).sort((a, b) => a.toNs - b.toNs);
  const spans: Span[] = [];
  for (const [index, { node, toNs, yielded, ...tenure }] of tenures.entries()) {
    const reaches = (other: number, timeNs: number) =>
      new Reachability(network, faults, timeNs).from([node]).has(other);
    for (const other of tenures.slice(index + 1)) {
      const fromNs = Math.max(tenure.fromNs, other.fromNs);
      if (fromNs >= toNs) continue;
      const isElection =
        toNs - fromNs <= longestNs && yielded && (!reaches(other.node, toNs) || reaches(other.node, fromNs));
      if (!isElection) spans.push({ node, fromNs, toNs }, { node: other.node, fromNs, toNs });
    }
  }
  return episodesOf(spans);
}
