// A run's summary as a table and notes, for the terminal and the report.

import { greatest } from 'd3-array';
import {
  counted,
  formatNs,
  formatS,
  hasName,
  type NamedNodes,
  nameOf,
  nodeList,
  type TextTable,
} from '../../support/text.ts';
import { type HopExtreme, nodesWithoutTe, worstHop } from '../extremes.ts';
import { neverLocked } from '../faults/node-history.ts';
import { describeUnconfirmed, unlockedOf } from '../faults/recovery.ts';
import { describeEpisodes } from '../limits/verdict.ts';
import { hasMeasure } from '../measures.ts';
import { limitedServoNotes } from '../statistics/limited-servos.ts';
import { describeOutsideRelay } from '../statistics/outside-relays.ts';
import { refusedPortNotes } from '../statistics/refused-ports.ts';
import { TICKS_NOTE } from '../statistics/ticks.ts';
import type {
  ClockDifference,
  Differences,
  Divergence,
  FaultSummary,
  HopSummary,
  Recovery,
  Summary,
} from '../summary.ts';
import { stackNotes } from './stack-notes.ts';

type HopColumn<Hop> = readonly [title: string, cell: (hop: Hop) => string];

const clockErrorOf = (hop: HopExtreme | undefined) => hop?.clockErrorMaxAbsNs ?? 0;

/** About a dozen of many in each domain: the first, the last, the worst and round numbers, and so among the stacks. */
export function notableHops<Hop extends HopExtreme>(hops: readonly Hop[]): Hop[] {
  const domains = [...new Set(hops.map(({ domain }) => domain))];
  if (domains.length > 1) return domains.flatMap((domain) => notableHops(hops.filter((hop) => hop.domain === domain)));
  const worst = worstHop(hops);
  const step = [1, 2, 5, 10, 20, 50, 100, 200, 500].find((size) => (hops.at(-1)?.hop ?? 0) / size <= 12) ?? 1000;
  const shown = [...new Set(hops.map(({ hop }) => hop))].filter(
    (hop, i, all) => hop % step === 0 || i === 0 || i === all.length - 1 || hop === worst?.hop,
  );
  if (hops.length <= 12) return [...hops];
  const rows = shown.flatMap((hop) => {
    const here = hops.filter((entry) => entry.hop === hop);
    return worstHop(here) ?? greatest(here, clockErrorOf) ?? [];
  });
  // A clock in holdover has no TE, so the row that is far the worst may not be among these.
  const worstClock = greatest(hops, clockErrorOf);
  const isFarWorse = rows.every((row) => clockErrorOf(worstClock) > 2 * clockErrorOf(row));
  const stacks = hops.filter(({ stack }) => stack);
  rows.push(...(stacks.length < hops.length ? notableHops(stacks) : []));
  const worstStack = greatest(stacks, clockErrorOf);
  return hops.filter((hop) => rows.includes(hop) || hop === worstStack || (isFarWorse && hop === worstClock));
}

/** Leaves out the columns that are unknown at every hop. */
export function tableOf<Hop>(hops: readonly Hop[], columns: readonly HopColumn<Hop>[]): TextTable {
  const known = columns.filter(([, cell]) => hops.some((hop) => cell(hop) !== '-'));
  return [known.map(([title]) => title), ...hops.map((hop) => known.map(([, cell]) => cell(hop)))];
}

/** For a table that goes by hops, and has a column of nodes only if they have names. */
export const nameCell = (hop: { readonly node: number } | undefined, nodes: NamedNodes | undefined): string =>
  hop && hasName(hop.node, nodes) ? nameOf(hop.node, nodes) : '-';

export const hopTable = (hops: readonly HopSummary[], nodes: NamedNodes): TextTable =>
  tableOf(hops, [
    ['domain', (hop) => `${hop.domain ?? '-'}`],
    ['hop', (hop) => `${hop.hop}`],
    ['node', (hop) => nameOf(hop.node, nodes)],
    ['stack', (hop) => hop.stack ?? '-'],
    ['Syncs', (hop) => `${hop.samples}`],
    ['cTE', (hop) => formatNs(hop.meanNs)],
    ['sd', (hop) => formatNs(hop.sdNs)],
    ['max|dTE|', (hop) => formatNs(hop.dteMaxAbsNs)],
    ['max|TE|', (hop) => formatNs(hop.maxAbsNs)],
    ['filtered', (hop) => formatNs(hop.filteredMaxAbsNs)],
    ['clock error', (hop) => formatNs(hop.clockErrorMaxAbsNs)],
    ['clock mean', (hop) => formatNs(hop.clockErrorMeanNs ?? null)],
    ['clock sd', (hop) => formatNs(hop.clockErrorSdNs ?? null)],
    ['in holdover', (hop) => formatNs(hop.holdoverErrorMaxAbsNs ?? null)],
    ['step', (hop) => formatNs(hop.stepMaxAbsNs || null)],
    ['ClockTarget', (hop) => formatNs(hop.targetErrorMaxAbsNs)],
    ['max|offset|', (hop) => formatNs(hop.maxAbsNs === null ? hop.offsetMaxAbsNs : null)],
    ['path delay', (hop) => formatNs(hop.pathDelayMeanNs ?? null)],
  ]);

export const describeDivergence = ({ hop, node, sdNs, measure }: Divergence, nodes: NamedNodes): string =>
  `${measure ? 'The clock error' : 'TE'} diverges at hop ${hop} (node ${nameOf(node, nodes)}): ` +
  (sdNs === null
    ? 'it is too large to hold in a number.'
    : `each hop multiplies the error that it gets, and the deviation has reached ${formatNs(sdNs)}.`);

function describeRecovery(recovery: Recovery, untilS: number, nodes: NamedNodes): string {
  const { recoveryS, unconfirmed, unreachable, grandmasters } = recovery;
  const unlocked = unlockedOf(recovery);
  const others = unreachable.length > 0 ? 'reachable nodes ' : '';
  const parts = [
    unreachable.length > 0 && `${nodeList(unreachable, nodes)} unreachable at ${formatS(untilS)}`,
    grandmasters.length > 1 && `split between ${nodeList(grandmasters, nodes, 'grandmaster')}`,
    unlocked.length > 0 && `${nodeList(unlocked, nodes)} not recovered by ${formatS(untilS)}`,
    unconfirmed && describeUnconfirmed(unconfirmed, nodes),
    recoveryS !== null && others + (recoveryS === 0 ? 'stayed locked' : `recovered in ${formatS(recoveryS)}`),
  ];
  return parts.filter(Boolean).join(', ') || 'no node to recover';
}

const describeDifference = (
  between: string,
  { ns, behind, ahead, atS, seed }: ClockDifference,
  nodes: NamedNodes,
): string =>
  `Largest difference between ${between} ${formatNs(ns)} (node ${nameOf(ahead, nodes)} ahead of node ${nameOf(behind, nodes)} at ${formatS(atS)}` +
  `${seed === undefined ? '' : `, seed ${seed}`}).`;

const describeAbsolute = (
  { ns, node, atS, seed }: NonNullable<Differences['absoluteError']>,
  nodes: NamedNodes,
): string =>
  `Largest error against true time ${formatNs(ns)} (node ${nameOf(node, nodes)} at ${formatS(atS)}${seed === undefined ? '' : `, seed ${seed}`}).`;

export const differenceNotes = (
  { clockDifference, pairDifference, absoluteError }: Differences,
  nodes: NamedNodes,
): string[] => [
  ...(clockDifference ? [describeDifference('any two clocks', clockDifference, nodes)] : []),
  ...(pairDifference ? [describeDifference('the compared clocks', pairDifference, nodes)] : []),
  ...(absoluteError ? [describeAbsolute(absoluteError, nodes)] : []),
];

/** A node's application reads the clock of its first domain or, with hot standby, of one of the first two. */
export const leftOutDomainNotes = ({ domains = [], hotStandby }: Summary['scenario']): string[] =>
  domains.length > (hotStandby ? 2 : 1)
    ? [`Differences between clocks are those of the ${hotStandby ? 'selected' : 'first'} domain only.`]
    : [];

export const faultTitle = ({ atS, description }: Pick<FaultSummary, 'atS' | 'description'>): string =>
  `at ${formatS(atS)}: ${description}`;

export function describeFaultOutcome(fault: FaultSummary, nodes: NamedNodes): string {
  if (!fault.observed) return 'Outside the recorded time.';
  const worst = (what: string, ns: number | null, node: number | null) =>
    ns === null || node === null ? '' : ` Worst ${what} ${formatNs(ns)} (node ${nameOf(node, nodes)}).`;
  return (
    (fault.during
      ? `While it lasted: ${describeRecovery(fault.during, fault.endS ?? 0, nodes)}. After its end: `
      : 'After it: ') +
    `${describeRecovery(fault, fault.untilS, nodes)}.` +
    worst('TE', fault.worstTeNs, fault.worstTeNode) +
    worst('clock error', fault.worstClockErrorNs, fault.worstClockErrorNode) +
    worst('clock step', fault.worstStepNs || null, fault.worstStepNode ?? null) +
    differenceNotes(fault, nodes)
      .map((note) => ` ${note}`)
      .join('')
  );
}

export const noSamplesNote = ({ durationS, settleS }: Pick<Summary, 'durationS' | 'settleS'>): string =>
  `No Sync arrived after the settling time of ${formatS(settleS)}, so there are no statistics.` +
  (durationS <= settleS ? ' Use a longer --duration or a shorter --settle.' : '');

/** What the table of hops does not show. */
export function runNotes(summary: Summary): string[] {
  const { hops, nodes, unmeasured = [] } = summary;
  const hasSyncs = hops.some((hop) => hop.samples > 0);
  const hasTruth = hops.some((hop) => (hasMeasure(hop, 'te') ? hop.maxAbsNs : hop.clockErrorMaxAbsNs) !== null);
  const withoutTe = nodesWithoutTe(hops, nodes);
  const gaps = unmeasured.filter((gap) => gap.nodes.some((node) => !withoutTe.includes(node)));
  const locksS = nodes.flatMap(({ lockS }) => lockS ?? []);
  const grandmasters = nodes.filter(({ finalState }) => finalState === 'grandmaster').map(({ node }) => node);
  const outstanding = Math.max(0, ...hops.map((hop) => hop.maxOutstandingSyncs ?? 0));
  const unlockedIds = nodes.filter((node) => neverLocked(node, summary.mode)).map(({ node }) => node);
  const exposedIds = nodes
    .filter((node) => (node.finalStandbyState ?? 'redundant') !== 'redundant')
    .map(({ node }) => node);
  return [
    ...refusedPortNotes(summary),
    !hasSyncs && noSamplesNote(summary),
    hasSyncs && !hasTruth && 'The grandmaster is outside the emulation, so true time and TE are unknown.',
    ...stackNotes(summary),
    ...limitedServoNotes(summary.limitedServos, nodes),
    hasTruth &&
      withoutTe.length > 0 &&
      `No ${hops.some(({ stack }) => stack) ? 'error is known' : 'TE'} after the settling time at ${nodeList(withoutTe, nodes)}.`,
    hasTruth &&
      gaps.length > 0 &&
      `The table leaves out ${describeEpisodes('node', gaps, nodes)}, when nothing was measured.`,
    locksS.length > 0 && `${counted(locksS.length, 'node')} locked, the last after ${formatS(Math.max(...locksS))}.`,
    unlockedIds.length > 0 && `Never locked: ${nodeList(unlockedIds, nodes)}.`,
    grandmasters.length > 1 &&
      `The network ended split, with ${nodeList(grandmasters, nodes)} as grandmasters. Each TE is against its own.`,
    outstanding > 1 && `Up to ${outstanding} Syncs were outstanding at a node.`,
    summary.domainHops !== undefined &&
      'The table is of the domain that each node had selected, and of the clock that its application reads.',
    exposedIds.length > 0 && `Not redundant at the end: ${nodeList(exposedIds, nodes)}.`,
    ...differenceNotes(summary, nodes),
    ...leftOutDomainNotes(summary.scenario),
    ...(summary.outsideRelays ?? []).map((relay) => describeOutsideRelay(relay, nodes)),
    summary.ticksKeepStep === true && TICKS_NOTE,
  ].filter((note) => note !== false);
}

export const describeSpan = ({ durationS, settleS }: Pick<Summary, 'durationS' | 'settleS'>): string =>
  `${formatS(durationS)} of model time${settleS > 0 ? `, the first ${formatS(settleS)} left out` : ''}`;

export const describeRun = (summary: Summary): string =>
  `${summary.mode === 'run' ? 'live' : 'simulated'}, seed ${summary.seed}, ${describeSpan(summary)}` +
  (summary.interrupted ? ' (interrupted)' : '');
