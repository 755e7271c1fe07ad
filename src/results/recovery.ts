import { maxOf } from '../physics/distribution.ts';
import { describeFault } from '../scenario/faults.ts';
import type { Fault, Network } from '../scenario/model.ts';
import { HOLD_SYNCS, type NodeHistory, type Stretch } from './node-history.ts';
import { reachableNodes } from './reachability.ts';
import { type FaultSummary, knownNs, type Recovery, seconds } from './summary.ts';

/** All that was seen of a run, from its first report at `firstNs`. */
export interface RunHistory {
  readonly network: Network;
  readonly faults: readonly Fault[];
  readonly nodes: readonly NodeHistory[];
  readonly firstNs: number;
  readonly endNs: number;
}

const stretchesIn = (node: NodeHistory, fromNs: number, toNs: number) =>
  node.stretches.filter((stretch) => stretch.fromNs >= fromNs && stretch.fromNs < toNs);

/** The start of the lock in which these stretches end, if it has held and the node was still heard from. Else NaN. */
function finalLockNs(stretches: readonly Stretch[], heardAfterNs: number): number {
  const last = stretches.at(-1);
  if (!last || last.lastSampleNs < heardAfterNs) return Number.NaN;
  const held = stretches.filter((stretch) => stretch.lockedSinceNs === last.lockedSinceNs);
  return held.reduce((sum, stretch) => sum + stretch.lockedSyncs, 0) >= HOLD_SYNCS ? last.lockedSinceNs : Number.NaN;
}

function recoveryOver({ network, faults, nodes }: RunHistory, fromNs: number, toNs: number): Recovery {
  const roles = nodes.map((node) => node.roles.findLast(({ timeNs }) => timeNs < toNs));
  const reachable = reachableNodes(network, faults, toNs - 1, (id) => roles[id]?.role === 'stopped');
  // A process that has died sends no holdover samples either. The margin covers a live run's lag.
  const silenceNs = 5e9 + HOLD_SYNCS * Math.max(...network.nodes.map((node) => maxOf(node.syncIntervalNs)));
  const [notRecovered, unreachable, grandmasters]: [number[], number[], number[]] = [[], [], []];
  let recoveredNs = -Infinity;
  nodes.forEach((node, id) => {
    const role = roles[id];
    if (!reachable.has(id)) {
      unreachable.push(id);
    } else if (role?.role === 'grandmaster') {
      grandmasters.push(id);
    } else {
      const heardAfterNs = Math.max(toNs - silenceNs, role?.timeNs ?? -Infinity);
      const lockNs = finalLockNs(stretchesIn(node, fromNs, toNs), heardAfterNs);
      if (Number.isNaN(lockNs)) notRecovered.push(id);
      else recoveredNs = Math.max(recoveredNs, lockNs, fromNs);
    }
  });
  const recovered = notRecovered.length === 0 && recoveredNs >= fromNs;
  return { recoveryS: recovered ? seconds(recoveredNs - fromNs) : null, notRecovered, unreachable, grandmasters };
}

function worstOf(stretchesByNode: readonly Stretch[][], key: 'worstTeNs' | 'worstClockErrorNs') {
  const valuesNs = stretchesByNode.map((stretches) => Math.max(...stretches.map((stretch) => stretch[key])));
  const worstNs = Math.max(...valuesNs);
  return { ns: knownNs(worstNs), node: worstNs >= 0 ? valuesNs.indexOf(worstNs) : null };
}

const UNSEEN: Recovery = { recoveryS: null, notRecovered: [], unreachable: [], grandmasters: [] };

/** A fault is watched from its start until, once it is over, another fault starts or ends, or the run does. */
export function summarizeFault(history: RunHistory, fault: Fault): FaultSummary {
  const { atNs, forNs = Infinity } = fault;
  const ended = atNs + forNs < history.endNs;
  const lastChangeNs = ended ? atNs + forNs : atNs;
  const changesNs = history.faults.flatMap((other) => [other.atNs, other.atNs + (other.forNs ?? 0)]);
  const untilNs = Math.min(history.endNs, ...changesNs.filter((ns) => ns > lastChangeNs));
  const observed = atNs >= history.firstNs && atNs < history.endNs;
  const stretches = observed ? history.nodes.map((node) => stretchesIn(node, atNs, untilNs)) : [];
  const te = worstOf(stretches, 'worstTeNs');
  const clockError = worstOf(stretches, 'worstClockErrorNs');
  return {
    description: describeFault(fault),
    atS: seconds(atNs),
    endS: ended ? seconds(lastChangeNs) : null,
    untilS: seconds(untilNs),
    observed,
    ...(observed ? recoveryOver(history, lastChangeNs, untilNs) : UNSEEN),
    worstTeNs: te.ns,
    worstTeNode: te.node,
    worstClockErrorNs: clockError.ns,
    worstClockErrorNode: clockError.node,
    during: observed && ended ? recoveryOver(history, atNs, lastChangeNs) : null,
  };
}
