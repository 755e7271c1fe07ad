// Says which nodes daemons ran, and where a daemon's own view differs from the truth.
import { greatest, groups } from 'd3-array';
import { formatNs, type NamedNodes, nameOf, nodeList } from '../../support/text.ts';
import type { HopSummary, NodeSummary, Summary } from '../summary.ts';

/** Whole-nanosecond timestamps alone leave an error of a few nanoseconds that no offset shows. */
const NEGLIGIBLE_NS = 10;

const rmsErrorNs = ({ clockErrorMeanNs, clockErrorSdNs }: HopSummary) =>
  Math.hypot(clockErrorMeanNs ?? 0, clockErrorSdNs ?? 0);

const idsOf = (entries: readonly { readonly node: number }[]) => [...new Set(entries.map(({ node }) => node))];

/** A clock whose usual error is beyond every offset that its daemon logged is worse than its log suggests. */
function hiddenErrorNotes(hops: readonly HopSummary[], nodes: NamedNodes): string[] {
  const hidden = hops.filter((hop) => rmsErrorNs(hop) > Math.max(NEGLIGIBLE_NS, hop.offsetMaxAbsNs ?? Infinity));
  const worst = greatest(hidden, rmsErrorNs);
  if (!worst) return [];
  const ids = idsOf(hidden).sort((a, b) => a - b);
  return [
    `The daemon's own offset understates the error at ${nodeList(ids, nodes)}: the clock of node ${nameOf(worst.node, nodes)} was ` +
      `${formatNs(rmsErrorNs(worst))} off (rms), but ${worst.stack} logged at most ${formatNs(worst.offsetMaxAbsNs)}.`,
  ];
}

/** Of the first that ended out of sync, as those behind it usually follow from it. */
function ownViewNotes(nodes: readonly NodeSummary[]): string[] {
  const { node = 0, stack } = nodes.find((each) => each.finalState === 'out-of-sync' && each.stack?.portStates) ?? {};
  if (!stack?.portStates) return [];
  const follows = stack.grandmaster ? `, with grandmaster ${stack.grandmaster}` : '';
  return [
    `Node ${nameOf(node, nodes)} ended out of sync. Its ${stack.type} gave its ports as ${stack.portStates.join(', ')}${follows}.`,
  ];
}

/** Software timestamps give ptp4l a servo that needs minutes, and ptpd's needs ten. */
function lateLockNotes(nodes: readonly NodeSummary[], settleS: number): string[] {
  const late = nodes.filter(
    ({ stack, lockS }) => stack?.portStates?.includes('SLAVE') && (lockS ?? Infinity) > settleS,
  );
  const remedy = 'If the servo is only slow, try a later --settle and a longer --duration.';
  return late.length > 0 ? [`The settling time ended before a lock at ${nodeList(idsOf(late), nodes)}. ${remedy}`] : [];
}

export function stackNotes({ nodes, hops, settleS }: Pick<Summary, 'nodes' | 'hops' | 'settleS'>): string[] {
  const runs = groups(nodes, ({ stack }) => stack?.type).flatMap(([type, some]) =>
    type ? `${type} ran ${nodeList(idsOf(some), nodes)}` : [],
  );
  if (runs.length === 0) return [];
  const reading = hops.some(({ stack }) => stack)
    ? " A stack has no TE. Its clock error is the truth, and its offset and path delay are the daemon's own."
    : '';
  return [
    `${runs.join(', and ')}.${reading}`,
    ...hiddenErrorNotes(hops, nodes),
    ...ownViewNotes(nodes),
    ...lateLockNotes(nodes, settleS),
  ];
}
