import type { Scenario } from '../scenario/load.ts';
import { parseDurationNs } from '../scenario/units.ts';
import type { HopSummary, NodeSummary, Verdict } from './summary.ts';

/** All that a limit is judged on. */
export type HopExtreme = Pick<HopSummary, 'hop' | 'node' | 'maxAbsNs'>;

export function worstHop<Hop extends HopExtreme>(hops: readonly Hop[]): Hop | undefined {
  const known = hops.filter((hop) => hop.maxAbsNs !== null);
  return known.reduce((worst, hop) => ((hop.maxAbsNs ?? 0) > (worst?.maxAbsNs ?? 0) ? hop : worst), known[0]);
}

/** The nodes that should have a TE after the settling time, and have none. */
export function nodesWithoutTe(hops: readonly HopSummary[], nodes: readonly NodeSummary[]): number[] {
  const measured = new Set(hops.filter((hop) => hop.maxAbsNs !== null).map((hop) => hop.node));
  const unmeasured = nodes.filter(({ node, finalState }) => !measured.has(node) && finalState !== 'stopped');
  // Only one grandmaster is excused. A second one serves a time that nothing has compared with the first's.
  const grandmaster = unmeasured.find(({ finalState }) => finalState === 'grandmaster');
  return unmeasured.filter((each) => each !== grandmaster).map(({ node }) => node);
}

/** Judges max abs TE, whole. A node that was never measured keeps a run from passing. */
export function judge(limitNs: number, hops: readonly HopExtreme[], withoutTe: readonly number[]): Verdict {
  const worst = worstHop(hops);
  const firstOver = hops.find((hop) => (hop.maxAbsNs ?? 0) > limitNs);
  const complete = worst !== undefined && withoutTe.length === 0;
  return {
    limitNs,
    result: firstOver ? 'missed' : complete ? 'met' : 'unknown',
    maxAbsNs: worst?.maxAbsNs ?? null,
    hop: worst?.hop ?? null,
    node: worst?.node ?? null,
    firstHopOver: firstOver?.hop ?? null,
    nodesWithoutTe: withoutTe,
  };
}

/** Null if the scenario has no limit. */
export const verdictOn = ({ limit }: Scenario, hops: readonly HopExtreme[], withoutTe: readonly number[]) =>
  limit === undefined ? null : judge(parseDurationNs(limit, 'limit'), hops, withoutTe);
