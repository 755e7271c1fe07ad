// Finds the times at which a network had several grandmasters.
import { endNsOf } from '../../scenario/fault-ends.ts';
import type { Fault, Network } from '../../scenario/model.ts';
import type { Span } from '../../verdict/ledger.ts';
import { type Episode, seconds } from '../summary.ts';
import { electionNs } from '../time-scales.ts';
import type { NodeHistory } from './node-history.ts';
import { Reachability } from './reachability.ts';

type NodeSpan = Span & { readonly node: number };

/** Joins overlapping spans into episodes, each of which is a span of time with the nodes that it concerns. */
export function episodesOf(spans: readonly NodeSpan[]): Episode[] {
  const joined: { fromS: number; toS: number; nodes: Set<number> }[] = [];
  for (const { node, fromS, toS } of spans.toSorted((a, b) => a.fromS - b.fromS || 0)) {
    const last = joined.at(-1);
    if (last && fromS <= last.toS) {
      last.toS = Math.max(last.toS, toS);
      last.nodes.add(node);
    } else {
      joined.push({ fromS, toS, nodes: new Set([node]) });
    }
  }
  return joined.map(({ nodes, ...span }) => ({ ...span, nodes: [...nodes].sort((a, b) => a - b) }));
}

/** The times for which nodes were grandmasters. `yielded` means that the node then became a follower, and was not stopped. */
const grandmasterSpansOf = (histories: readonly NodeHistory[], endNs: number) =>
  histories.flatMap(({ roles }, node) =>
    roles.flatMap(({ role, timeNs }, i) => {
      const next = roles[i + 1];
      const term = { node, fromNs: timeNs, toNs: next?.timeNs ?? endNs, yielded: next?.role === 'follower' };
      return role === 'grandmaster' ? [term] : [];
    }),
  );

/**
 * The times after settling at which two nodes were grandmasters at once, other than in an election. In an election,
 * one of the two soon gives way, and not merely because a broken path between them has been mended. A path with a fault
 * such as loss on it may be broken, so an election across it needs a recent cut, stop or loss of a source, or the end of one, as its cause.
 */
export function findSplits(
  network: Network,
  faults: readonly Fault[],
  histories: readonly NodeHistory[],
  endNs: number,
): Episode[] {
  const settledNs = network.startNs + network.settleNs;
  const longestNs = electionNs(network);
  const terms = grandmasterSpansOf(histories, endNs)
    .filter(({ toNs }) => toNs > settledNs)
    .sort((a, b) => a.toNs - b.toNs);
  const changesNs = faults.flatMap(({ type, atNs }, i) =>
    type === 'cut' || type === 'stop' || type === 'source-loss' ? [atNs, endNsOf(faults, i)] : [],
  );
  changesNs.push(network.startNs);
  const spans: NodeSpan[] = [];
  for (const [index, { node, toNs, yielded, ...term }] of terms.entries()) {
    const reaches = (other: number, timeNs: number, intactOnly = false) =>
      new Reachability(network, faults, timeNs, intactOnly).from([node]).has(other);
    for (const other of terms.slice(index + 1)) {
      const fromNs = Math.max(term.fromNs, other.fromNs);
      if (fromNs >= toNs) continue;
      const hasCause = changesNs.some((atNs) => atNs <= fromNs && fromNs - atNs <= 2 * longestNs);
      const wasJoined = () => !reaches(other.node, toNs) || reaches(other.node, fromNs, !hasCause);
      const isElection = toNs - fromNs <= longestNs && yielded && wasJoined();
      const span = { fromS: seconds(fromNs), toS: seconds(toNs) };
      if (!isElection) spans.push({ node, ...span }, { node: other.node, ...span });
    }
  }
  return episodesOf(spans);
}
