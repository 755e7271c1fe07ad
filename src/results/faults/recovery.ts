// The effect of each fault: the worst errors, and the time that nodes took to lock again.
import { maxOf } from '../../physics/distribution.ts';
import { describeFault } from '../../scenario/compile/faults.ts';
import { endNsOf, lasts } from '../../scenario/fault-ends.ts';
import type { Fault, Network } from '../../scenario/model.ts';
import { type NamedNodes, nodeList } from '../../support/text.ts';
import { type Differences, type FaultSummary, knownNs, type NotRecovered, type Recovery, seconds } from '../summary.ts';
import { HOLD_SYNCS, type NodeHistory, type Period } from './node-history.ts';
import { Reachability } from './reachability.ts';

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

export const describeUnconfirmed = (ids: readonly number[], nodes: NamedNodes): string =>
  `${nodeList(ids, nodes)} watched too briefly to confirm a lock`;

/** All that was seen of a run, from its first report at `firstNs`. */
interface RunHistory {
  readonly network: Network;
  readonly faults: readonly Fault[];
  readonly boundariesNs: readonly number[];
  /** By node, for each domain that is judged. With hot standby that is one: whichever each node has selected. */
  readonly domains: readonly (readonly NodeHistory[])[];
  readonly differencesBetween: (fromNs: number, toNs: number) => Differences;
  readonly firstNs: number;
  readonly endNs: number;
}

/** The model times at which faults start or end, in order. */
export const boundariesOf = (faults: readonly Fault[]): number[] =>
  [...new Set(faults.flatMap(({ atNs }, index) => [atNs, endNsOf(faults, index)]))].sort((a, b) => a - b);

const periodsIn = (node: NodeHistory, fromNs: number, toNs: number) =>
  node.periods.filter((period) => period.fromNs >= fromNs && period.fromNs < toNs);

/** The start of the lock in which these periods end, if it has held and the node still gave samples. Else NaN. */
function finalLockNs(periods: readonly Period[], sampledAfterNs: number): number {
  const last = periods.at(-1);
  if (!last || last.lastSampleNs < sampledAfterNs) return Number.NaN;
  const held = periods.filter((period) => period.lockedSinceNs === last.lockedSinceNs);
  return held.reduce((sum, period) => sum + period.lockedSyncs, 0) >= HOLD_SYNCS ? last.lockedSinceNs : Number.NaN;
}

function isLockedAt(node: NodeHistory, timeNs: number, sampledAfterNs: number): boolean {
  const last = node.periods.findLast(({ fromNs }) => fromNs < timeNs);
  return last !== undefined && last.lastSampleNs >= sampledAfterNs && !Number.isNaN(last.lockedSinceNs);
}

function recoveryIn({ network, faults, domains }: RunHistory, domain: number, fromNs: number, toNs: number) {
  const nodes = domains[domain] ?? [];
  const roles = nodes.map((node) => node.roles.findLast(({ timeNs }) => timeNs < toNs));
  const reachable = new Reachability(network, faults, toNs - 1).fromGrandmasters(domain);
  // A process that has died sends no holdover samples either. The margin covers a live run's lag.
  const silenceNs = 5e9 + HOLD_SYNCS * Math.max(...network.nodes.map((node) => maxOf(node.syncIntervalNs)));
  const [unlocked, unconfirmed, unreachable, grandmasters]: [number[], number[], number[], number[]] = [[], [], [], []];
  let recoveredNs = -Infinity;
  nodes.forEach((node, id) => {
    const role = roles[id];
    if (!reachable.has(id)) {
      unreachable.push(id);
    } else if (role?.role === 'grandmaster') {
      grandmasters.push(id);
    } else if (role?.role !== 'switch') {
      const sampledAfterNs = Math.max(toNs - silenceNs, role?.timeNs ?? -Infinity);
      const lockNs = finalLockNs(periodsIn(node, fromNs, toNs), sampledAfterNs);
      if (Number.isNaN(lockNs)) (isLockedAt(node, toNs, sampledAfterNs) ? unconfirmed : unlocked).push(id);
      else recoveredNs = Math.max(recoveredNs, lockNs, fromNs);
    }
  });
  return { recoveredNs, unlocked, unconfirmed, unreachable, grandmasters };
}

function recoveryOver(history: RunHistory, fromNs: number, toNs: number): Recovery {
  const parts = history.domains.map((_, domain) => recoveryIn(history, domain, fromNs, toNs));
  const inAny = (key: 'unlocked' | 'unconfirmed' | 'unreachable') => union(...parts.map((part) => part[key]));
  const missing = notRecoveredOf(inAny('unlocked'), inAny('unconfirmed'));
  // Each domain has a grandmaster of its own, so only several in one domain are a split.
  const grandmasters = (parts.find((part) => part.grandmasters.length > 1) ?? parts[0])?.grandmasters ?? [];
  const recoveredNs = Math.max(...parts.map((part) => part.recoveredNs));
  const recovered = missing.notRecovered.length === 0 && recoveredNs >= fromNs;
  const recoveryS = recovered ? seconds(recoveredNs - fromNs) : null;
  return { recoveryS, ...missing, unreachable: inAny('unreachable'), grandmasters };
}

function worstNodeOf(periodsByNode: readonly Period[][], key: 'worstTeNs' | 'worstClockErrorNs' | 'worstStepNs') {
  const valuesNs = periodsByNode.map((periods) => Math.max(...periods.map((period) => period[key])));
  const worstNs = Math.max(...valuesNs);
  return { ns: knownNs(worstNs), node: worstNs >= 0 ? valuesNs.indexOf(worstNs) : null };
}

const UNSEEN: Recovery = { recoveryS: null, notRecovered: [], unreachable: [], grandmasters: [] };

/** A fault's statistics run from its start until, once it is over, another fault starts or ends, or the run does. */
export function summarizeFault(history: RunHistory, index: number): FaultSummary {
  const fault = history.faults[index] as Fault;
  const { atNs } = fault;
  const endNs = endNsOf(history.faults, index);
  const ended = lasts(fault) && endNs < history.endNs;
  const lastChangeNs = ended ? endNs : atNs;
  const untilNs = Math.min(history.endNs, history.boundariesNs.find((ns) => ns > lastChangeNs) ?? Infinity);
  const observed = atNs >= history.firstNs && atNs < history.endNs;
  const periodsOf = (id: number) =>
    history.domains.flatMap((nodes) => periodsIn(nodes[id] as NodeHistory, atNs, untilNs));
  const periods = observed ? history.network.nodes.map(({ id }) => periodsOf(id)) : [];
  const te = worstNodeOf(periods, 'worstTeNs');
  const clockError = worstNodeOf(periods, 'worstClockErrorNs');
  const step = worstNodeOf(periods, 'worstStepNs');
  return {
    description: describeFault(fault, history.faults, history.network.nodes),
    atS: seconds(atNs),
    endS: ended ? seconds(lastChangeNs) : null,
    untilS: seconds(untilNs),
    observed,
    ...(observed ? recoveryOver(history, lastChangeNs, untilNs) : UNSEEN),
    worstTeNs: te.ns,
    worstTeNode: te.node,
    worstClockErrorNs: clockError.ns,
    worstClockErrorNode: clockError.node,
    worstStepNs: step.ns,
    worstStepNode: step.ns ? step.node : null,
    ...history.differencesBetween(atNs, untilNs),
    during: observed && lastChangeNs > atNs ? recoveryOver(history, atNs, lastChangeNs) : null,
  };
}
