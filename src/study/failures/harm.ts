// What a failure does to a network's cabling and trees, whatever the clocks then do.
import { mode } from 'd3-array';
import { Reachability } from '../../results/faults/reachability.ts';
import { hasTrueTime } from '../../results/measures.ts';
import { spansOf } from '../../scenario/fault-ends.ts';
import type { Fault, Network, NodeConfig } from '../../scenario/model.ts';
import { keepsTime } from '../../scenario/roles.ts';
import { NOT_GRANDMASTER_CAPABLE } from '../../wire/profiles.ts';

export type Failure =
  { readonly type: 'cut'; readonly link: [number, number] } | { readonly type: 'stop'; readonly node: number };

/** Each list is of nodes, in order. */
export interface Harm {
  /** Parted from every grandmaster by the cabling, and not before the failure. */
  readonly isolated: readonly number[];
  /** Clocks that are not isolated, but that no tree brings time to. */
  readonly stranded: readonly number[];
  /** The clocks that are cabled to a grandmaster and to another clock, and so can be judged. */
  readonly left: readonly number[];
}

/**
 * Almost any node can win an election, so a spur that is cut off would always have a grandmaster. Those that count are
 * the winner, and the nodes that the design prefers: by a time source, or by a better rank than the commonest.
 */
function electedAmong(ids: readonly number[], { nodes, domains }: Network): number[] {
  return domains.flatMap((_, domain) => {
    const priorityOf = (id: number) => nodes[id]?.instances[domain]?.priority1 ?? NOT_GRANDMASTER_CAPABLE;
    const ranks = nodes.map(
      ({ id, protocol }) => (priorityOf(id) * 256 + protocol.clockClass) * 256 + protocol.priority2,
    );
    const rankOf = (id: number) => ranks[id] as number;
    const usual = mode(ranks.toSorted((a, b) => b - a));
    return ids
      .filter((id) => keepsTime(nodes[id] as NodeConfig) && priorityOf(id) !== NOT_GRANDMASTER_CAPABLE)
      .sort((a, b) => rankOf(a) - rankOf(b) || a - b)
      .filter((id, place) => place === 0 || rankOf(id) < usual || nodes[id]?.timeSource);
  });
}

const grandmastersAmong = (ids: readonly number[], network: Network): number[] =>
  network.roles === 'elected'
    ? electedAmong(ids, network)
    : network.domains.map(({ grandmaster }) => grandmaster).filter((id) => ids.includes(id));

function cablingOf(network: Network, faults: readonly Fault[], atNs: number) {
  // With elected roles, time may take any cable.
  const cables = new Reachability({ ...network, roles: 'elected' }, faults, atNs);
  const partOf = new Map<number, number[]>();
  for (const { id } of network.nodes) {
    const part = partOf.has(id) ? [] : [...cables.from([id])];
    const clocks = part.filter((each) => keepsTime(network.nodes[each] as NodeConfig));
    for (const each of part) partOf.set(each, clocks);
  }
  const running = [...partOf.keys()].sort((a, b) => a - b);
  const inCompany = running.filter((id) => (partOf.get(id)?.length ?? 0) > 1);
  // A grandmaster that is left alone is itself the spur, as long as the others have one.
  const serving = grandmastersAmong(inCompany, network);
  const grandmasters = serving.length > 0 ? serving : grandmastersAmong(running, network);
  return { running, cabled: cables.from(grandmasters), inCompany, leader: network.nodes[grandmasters[0] ?? -1] };
}

/** Whether a node gets time along the configured trees. With several domains and no hot standby, it needs them all. */
function servedBy(network: Network, trees: Reachability, hadSource: (id: number) => boolean): (id: number) => boolean {
  const reached = network.domains.map(({ grandmaster }, domain) => trees.from([grandmaster], domain));
  const [primary, secondary] = reached;
  const standby = network.nodes[network.domains[1]?.grandmaster ?? -1];
  if (!network.hotStandby || !primary || !standby) return (id) => reached.every((nodes) => nodes.has(id));
  // While the primary runs, a standby that does not keep its time drifts away, and takes its followers along. One with a
  // source never follows the primary, so both then need theirs.
  const keepsUp = hadSource(standby.id)
    ? standby.timeSource !== undefined && network.nodes[network.grandmaster]?.timeSource !== undefined
    : primary.has(standby.id);
  const isSource = primary.size === 0 || keepsUp;
  return (id) => primary.has(id) || (isSource && secondary?.has(id) === true);
}

/** A node that ends the run without its source is one with none, and with the class that it then announces. */
function withoutLostSources(network: Network): Network {
  const lastNs = network.startNs + (network.durationNs ?? Infinity);
  const losses = spansOf(network.faults).flatMap((fault) =>
    fault.type === 'source-loss' && fault.atNs < lastNs && fault.endNs >= lastNs ? fault : [],
  );
  const nodes = network.nodes.map((node) => {
    const loss = losses.findLast((each) => each.node === node.id);
    return loss
      ? { ...node, timeSource: undefined, protocol: { ...node.protocol, clockClass: loss.clockClass } }
      : node;
  });
  return { ...network, nodes };
}

/**
 * The harm at `atNs`, on top of the scenario's own cuts and stops. With no failure, it is the harm of those alone.
 * With `needsTrueTime`, a grandmaster is no time source unless it has a `timeSource`.
 */
export function harmOf(given: Network, failure: Failure | undefined, atNs: number, needsTrueTime = false): Harm {
  const network = withoutLostSources(given);
  const faults = failure ? [...network.faults, { ...failure, atNs }] : network.faults;
  const before = cablingOf(network, network.faults, atNs);
  const { running, cabled, inCompany, leader } = cablingOf(network, faults, atNs);
  const isIsolated = (id: number) => before.cabled.has(id) && !cabled.has(id);
  const isClock = (id: number) => keepsTime(network.nodes[id] as NodeConfig);
  const isolated = running.filter(isIsolated);
  const lostGrandmasters = network.domains.flatMap(({ grandmaster: node }): Fault[] =>
    isIsolated(node) ? [{ type: 'stop', node, atNs }] : [],
  );
  const isServed =
    network.roles === 'elected'
      ? (id: number) => cabled.has(id)
      : servedBy(
          network,
          new Reachability(network, [...faults, ...lostGrandmasters], atNs),
          (id) => !!given.nodes[id]?.timeSource,
        );
  const isAdrift = needsTrueTime && !leader?.timeSource && hasTrueTime(given);
  return {
    isolated,
    stranded: running.filter((id) => isClock(id) && !isIsolated(id) && (isAdrift || !isServed(id))),
    left: inCompany.filter((id) => isClock(id) && cabled.has(id)),
  };
}
