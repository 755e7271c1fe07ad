// The text that shows a live run on a terminal or in a log.
import { groups, max, range } from 'd3-array';
import { judgedStateOf, type ShownState, STATES_WORST_FIRST } from '../../hosts/live/state/api-types.ts';
import { batchName, briefNs, briefSeconds, inDomain, stateName } from '../../hosts/live/state/format.ts';
import type { RunState } from '../../hosts/live/state/run-state.ts';
import type { RunStatus } from '../../hosts/live/state/status.ts';
import { PEAK_WINDOW_S } from '../../hosts/live/state/windows.ts';
import { mainMeasureOf } from '../../results/measures.ts';
import { numberList, printable } from '../../support/text.ts';

const MARKS: Record<ShownState, string> = {
  down: 'X',
  stopped: 'S',
  holdover: 'h',
  'out-of-sync': '!',
  starting: '.',
  grandmaster: 'G',
  'in-sync': '=',
  switch: '-',
};
const BARS = '▁▂▃▄▅▆▇█';
const LABEL_WIDTH = 7;
const MAX_FAULT_LINES = 3;

/** Shares the items among at most `width` characters. */
function cellsOf<T>(items: readonly T[], width: number): T[][] {
  const size = Math.ceil(items.length / Math.max(1, width));
  return range(0, items.length, size).map((first) => items.slice(first, first + size));
}

const row = (label: string, text: string) => label.padEnd(LABEL_WIDTH) + text;

const HEALTH_WORDS = { starting: 'starting up', good: 'all is well', bad: 'FAULT', unknown: 'limits cannot be judged' };

function headline({ speed }: RunState, status: RunStatus): string {
  const { modelTimeS, nodes, nodesUp, nodesInSync, followers, health, lagS, batchS } = status;
  if (modelTimeS === undefined) return `starting: ${nodesUp}/${nodes.length} nodes up`;
  return [
    `${modelTimeS.toFixed(0)} s`,
    status.onlyRedundancyLost ? 'NOT REDUNDANT' : HEALTH_WORDS[health],
    `${nodesInSync}/${followers} in sync`,
    ...(lagS === undefined ? [] : [`lag ${briefSeconds(lagS)}`]),
    ...(speed === 'auto' ? [`speed ${status.speed}`] : []),
    ...(batchS === undefined ? [] : [batchName(batchS)]),
  ].join(', ');
}

/** The clock error leads, as it goes on growing where a fault has stopped the Syncs. */
function worstErrors(status: RunStatus): string {
  const { worstClockError, worstAbsolute, worstTe, worstFilteredTe, worstOffset, overLimit } = status;
  const named = {
    'clock error': worstClockError,
    absolute: worstAbsolute,
    TE: worstTe,
    'filtered TE': overLimit.includes('filtered') ? worstFilteredTe : undefined,
    offset: worstClockError ? undefined : worstOffset,
  };
  return Object.entries(named)
    .flatMap(([name, worst]) => (worst ? [`${name} ${briefNs(worst.absNs)} at node ${worst.node}`] : []))
    .join(', ');
}

function differences({ largestDifference, comparedDifference }: RunStatus): string {
  const known = [largestDifference, comparedDifference].flatMap((difference) => difference ?? []);
  const pairs = known.map(
    ({ ns, nodes }) => `${briefNs(ns)} between nodes ${Math.min(...nodes)} and ${Math.max(...nodes)}`,
  );
  return pairs.join(', ') + inDomain(known[0]?.domain);
}

/** Such as "60 redundant, 40 not redundant; 100 on domain 0". */
function standby({ nodes }: RunStatus): string {
  const tally = (words: readonly string[]) =>
    groups(words.toSorted(), String)
      .map(([word, all]) => `${all.length} ${word}`)
      .join(', ');
  const states = nodes.flatMap(({ standbyState }) => (standbyState ? stateName(standbyState) : []));
  const domains = nodes.flatMap(({ selectedDomain }) =>
    selectedDomain === undefined ? [] : `on domain ${selectedDomain}`,
  );
  return states.length > 0 ? `${tally(states)}; ${tally(domains)}` : '';
}

/** The whole run in one line, which is all that a log gets. */
export function logLine(state: RunState, status: RunStatus): string {
  const worst = worstErrors(status);
  return [headline(state, status), worst && `worst ${worst}`, ...status.problems].filter(Boolean).join('; ');
}

/** Such as "ptp4l on nodes 0-3". */
const stacks = ({ network }: RunState): string =>
  groups(network.nodes, ({ stack }) => stack?.type)
    .flatMap(([type, nodes]) =>
      type
        ? `${type} on ${numberList(
            'node',
            nodes.map(({ id }) => id),
          )}`
        : [],
    )
    .join('; ');

/** Each node's largest absolute error in the peak window, by the active hop. */
function peaksByHop(state: RunState, status: RunStatus, measure: 'te' | 'clock'): number[] {
  const peaks: number[] = [];
  for (const [node, record] of state.nodes.entries()) {
    const hop = status.nodes[node]?.hop;
    const peakNs = state.peakOf(record, record.main, measure, PEAK_WINDOW_S);
    if (hop !== undefined && peakNs >= (peaks[hop] ?? 0)) peaks[hop] = peakNs;
  }
  return Array.from(peaks, (peakNs) => peakNs ?? NaN);
}

/** Up to four hops, evenly spaced and ending with the last. */
function peaksAlong(peaks: number[]): string {
  const known = peaks.flatMap((peakNs, hop) => (Number.isNaN(peakNs) ? [] : [`hop ${hop}: ${briefNs(peakNs)}`]));
  return [...new Set([0.25, 0.5, 0.75, 1].map((part) => known[Math.ceil(part * known.length) - 1]))].join('  ');
}

function barsOf(peaks: number[], width: number): string {
  const topNs = max(peaks) || Number.MIN_VALUE;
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
    return [`${'█'.repeat(done)}${'░'.repeat(cells - done)} ${headline(state, status)}`];
  }
  const states = nodes.map((node) => judgedStateOf(node, state.network.hotStandby));
  const statesIn = (some: readonly ShownState[]) => STATES_WORST_FIRST.filter((shown) => some.includes(shown));
  const strip = cellsOf(states, width).map((cell) => MARKS[statesIn(cell)[0] ?? 'down']);
  const legend = statesIn(states).map(
    (shown) => `${MARKS[shown]} ${stateName(shown)} (${states.filter((each) => each === shown).length})`,
  );
  const measure = mainMeasureOf(state.network);
  const peaks = peaksByHop(state, status, measure);
  const faults = state.faults.activeAt(state.modelNs);
  const rowIfAny = (label: string, text: string) => (text ? [row(label, text)] : []);
  return [
    headline(state, status),
    ...rowIfAny('worst', worstErrors(status)),
    ...rowIfAny('apart', differences(status)),
    ...rowIfAny('backup', standby(status)),
    ...status.problems.map((problem) => row('!', problem)),
    row('nodes', strip.join('')),
    row('', legend.toReversed().join('  ')),
    ...rowIfAny('stack', stacks(state)),
    ...(peaks.length > 0
      ? [
          row(measure === 'te' ? '|TE|' : 'clock', barsOf(peaks, width)),
          row('', peaksAlong(peaks) + inDomain(state.mainDomain)),
        ]
      : []),
    ...faults.slice(-MAX_FAULT_LINES).map(({ description }) => row('fault', printable(description))),
    ...(faults.length > MAX_FAULT_LINES ? [row('', `and ${faults.length - MAX_FAULT_LINES} more`)] : []),
  ];
}
