import { endNsOf, joins } from '../../scenario/fault-ends.ts';
import type { Fault, Network } from '../../scenario/model.ts';
import { NOT_GRANDMASTER_CAPABLE } from '../../wire/profiles.ts';

/**
 * Which nodes can reach which, at one model time, over uncut links and running nodes. With `intactOnly`, a link also
 * counts as cut while any other fault that could keep messages from it acts on it or on one of its ends.
 */
export class Reachability {
  private readonly faults: readonly Fault[];
  private readonly outsideRelays: readonly { from: number | undefined; to: number }[];

  constructor(
    private readonly network: Network,
    faults: readonly Fault[],
    timeNs: number,
    intactOnly = false,
  ) {
    this.outsideRelays = network.nodes.flatMap(({ id, ports }) =>
      ports.flatMap((port) => (port.kind === 'external' ? [{ from: port.relayedFrom, to: id }] : [])),
    );
    const counts = ({ type }: Fault) => (intactOnly && type !== 'source-loss') || type === 'cut' || type === 'stop';
    this.faults = faults.filter((fault, i) => counts(fault) && fault.atNs <= timeNs && timeNs < endNsOf(faults, i));
  }

  /** The nodes that time can reach in the domain of this index or, with hot standby, in either. */
  fromGrandmasters(domain: number): Set<number> {
    const domains = this.network.hotStandby ? [0, 1] : [domain];
    return new Set(domains.flatMap((each) => [...this.from(this.grandmastersOf(each), each)]));
  }

  private grandmastersOf(domain: number): number[] {
    const { nodes, roles, domains } = this.network;
    const sources = nodes.filter(
      ({ id, protocol, ports }) =>
        ports.some((port) => port.kind === 'external' && port.role === 'receiver' && port.relayedFrom === undefined) ||
        (roles === 'elected' ? protocol.priority1 !== NOT_GRANDMASTER_CAPABLE : id === domains[domain]?.grandmaster),
    );
    return sources.map(({ id }) => id);
  }

  from(sources: readonly number[], domain = 0): Set<number> {
    const { nodes, roles } = this.network;
    const reached = new Set(sources.filter((id) => !this.isStopped(id)));
    // A Set's iterator also visits what is added meanwhile.
    for (const id of reached) {
      for (const { from, to } of this.outsideRelays) if (from === id && !this.isStopped(to)) reached.add(to);
      for (const port of nodes[id]?.ports ?? []) {
        if (port.kind !== 'link' || this.isCut(id, port.peerNode) || this.isStopped(port.peerNode)) continue;
        const instance = nodes[port.peerNode]?.instances[domain];
        if (
          roles === 'elected' ||
          instance?.roles[port.peerPort] === 'receiver' ||
          instance?.fallbackPort === port.peerPort
        ) {
          reached.add(port.peerNode);
        }
      }
    }
    return reached;
  }

  private isStopped(node: number): boolean {
    return this.faults.some((fault) => fault.type === 'stop' && fault.node === node);
  }

  private isCut(a: number, b: number): boolean {
    return this.faults.some((fault) =>
      'node' in fault
        ? fault.node === a || fault.node === b
        : !('link' in fault && fault.link) || joins(fault.link, [a, b]),
    );
  }
}
