import { printable } from '../results/text.ts';
import type { NodeStatus, RunStatus, ShownState } from './api-types.ts';
import { formatNs, formatSeconds } from './format.ts';
import { PEAK_WINDOW_S } from './metric-catalog.ts';
import type { RunState } from './run-state.ts';
import { maxAbsTeOf } from './status.ts';

/** Worst first: a cell that stands for several nodes shows the worst of them. */
const MARKS: readonly (readonly [ShownState, string])[] = [
  ['down', 'X'],
  ['stopped', 'S'],
  ['holdover', 'h'],
  ['out-of-sync', '!'],
  ['starting', '.'],
  ['grandmaster', 'G'],
  ['in-sync', '='],
];
const BARS = '▁▂▃▄▅▆▇█';
const LABEL_WIDTH = 7;
const MAX_FAULT_LINES = 3;

function cellsOf<T>(items: readonly T[], width: number): T[][] {
  const size = Math.ceil(items.length / Math.max(1, width));
  return Array.from({ length: Math.ceil(items.length / size) }, (_, cell) =>
    items.slice(cell * size, (cell + 1) * size),
  );
}

const row = (label: string, text: string) => label.padEnd(LABEL_WIDTH) + text;
const countOf = (nodes: readonly NodeStatus[], state: ShownState) =>
  nodes.filter((node) => node.state === state).length;

/** The whole run in one line, which is all that a log gets. */
export function headline(status: RunStatus): string {
  const { modelTimeS, nodes, nodesUp, nodesInSync, followers, worstTe, worstOffset, lagS } = status;
  const worst = worstTe ?? worstOffset;
  if (modelTimeS === undefined) return `starting: ${nodesUp}/${nodes.length} nodes up`;
  return [
    `${modelTimeS.toFixed(0)} s`,
    `${nodesInSync}/${followers} in sync`,
    ...(nodesUp < nodes.length ? [`${nodes.length - nodesUp} down`] : []),
    ...(worst ? [`max |${worstTe ? 'TE' : 'offset'}| ${formatNs(worst.absNs)} at node ${worst.node}`] : []),
    ...(lagS === undefined ? [] : [`lag ${formatSeconds(lagS)}`]),
  ].join(', ');
}

/** Each node's largest absolute TE in the peak window, by the active hop. */
function teByHop(state: RunState, status: RunStatus): number[] {
  const peaks: number[] = [];
  for (const [node, record] of state.nodes.entries()) {
    const hop = status.nodes[node]?.hop;
    const peakNs = maxAbsTeOf(state, record, PEAK_WINDOW_S);
    if (hop !== undefined && peakNs >= (peaks[hop] ?? 0)) peaks[hop] = peakNs;
  }
  return Array.from(peaks, (peakNs) => peakNs ?? NaN);
}

/** Up to four hops, evenly spaced and ending with the last. */
export function teAlong(state: RunState, status: RunStatus): string {
  const peaks = teByHop(state, status);
  const hops = new Set([0.25, 0.5, 0.75, 1].map((part) => Math.ceil(part * (peaks.length - 1))));
  return [...hops].flatMap((hop) => (hop > 0 ? [`hop ${hop}: ${formatNs(peaks[hop])}`] : [])).join('  ');
}

function teBars(peaks: number[], width: number): string {
  const topNs = peaks.reduce((top, peakNs) => Math.max(top, peakNs || 0), Number.MIN_VALUE);
  const bars = cellsOf(peaks, width).map((cell) => {
    const peakNs = Math.max(...cell.filter(Number.isFinite));
    return BARS[Math.min(BARS.length - 1, Math.floor((peakNs / topNs) * BARS.length))] ?? ' ';
  });
  return bars.join('');
}

/** The live view, for a terminal of this many columns. */
export function viewLines(state: RunState, status: RunStatus, columns: number): string[] {
  const { nodes } = status;
  const width = columns - LABEL_WIDTH - 1;
  if (status.modelTimeS === undefined) {
    const cells = Math.max(0, Math.min(40, columns - 32));
    const done = Math.floor((cells * status.nodesUp) / nodes.length);
    return [`${'█'.repeat(done)}${'░'.repeat(cells - done)} ${headline(status)}`];
  }
  const strip = cellsOf(nodes, width).map((cell) => MARKS.find(([shown]) => countOf(cell, shown) > 0)?.[1]);
  const legend = MARKS.filter(([shown]) => countOf(nodes, shown) > 0).toReversed();
  const peaks = teByHop(state, status);
  const faults = state.faults.activeAt(state.modelNs);
  return [
    headline(status),
    row('nodes', strip.join('')),
    row(
      '',
      legend.map(([shown, mark]) => `${mark} ${shown.replaceAll('-', ' ')} (${countOf(nodes, shown)})`).join('  '),
    ),
    ...(peaks.length > 0 ? [row('|TE|', teBars(peaks, width)), row('', teAlong(state, status))] : []),
    ...faults.slice(-MAX_FAULT_LINES).map(({ description }) => row('fault', printable(description))),
    ...(faults.length > MAX_FAULT_LINES ? [row('', `and ${faults.length - MAX_FAULT_LINES} more`)] : []),
  ];
}
