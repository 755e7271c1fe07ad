import { type FaultSpan, spansOf } from '../../scenario/fault-ends.ts';
import type { Fault, Network } from '../../scenario/model.ts';
import { NOT_GRANDMASTER_CAPABLE } from '../../wire/profiles.ts';

const EVERY_LINK = '*';
const keyOf = (a: number, b: number): string => (a < b ? `${a}-${b}` : `${b}-${a}`);

const knownSpans = new WeakMap<readonly Fault[], FaultSpan[]>();

/** Finding the ends is quadratic, and a summary asks once for each fault. A live run's list grows, but never changes. */
function spansIn(faults: readonly Fault[]): FaultSpan[] {
  const known = knownSpans.get(faults);
  const spans = known?.length === faults.length ? known : spansOf(faults);
  knownSpans.set(faults, spans);
  return spans;
}

/**
 * Which nodes can reach which, at one model time, over uncut links and running nodes. With `intactOnly`, a link also
 * counts as cut while any other fault that could keep messages from it acts on it or on one of its ends.
 */
export class Reachability {
  private readonly stopped = new Set<number>();
  /** The nodes that a fault acts on, whose links all count as cut. */
  private readonly struck = new Set<number>();
  /** By `keyOf`. */
  private readonly cut = new Set<string>();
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
    for (const fault of spansIn(faults)) {
      if (!counts(fault) || timeNs < fault.atNs || timeNs >= fault.endNs) continue;
      if (fault.type === 'stop') this.stopped.add(fault.node);
      if ('node' in fault) this.struck.add(fault.node);
      else this.cut.add('link' in fault && fault.link ? keyOf(...fault.link) : EVERY_LINK);
    }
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
    const reached = new Set(sources.filter((id) => !this.stopped.has(id)));
    // A Set's iterator also visits what is added meanwhile.
    for (const id of reached) {
      for (const { from, to } of this.outsideRelays) if (from === id && !this.stopped.has(to)) reached.add(to);
      for (const port of nodes[id]?.ports ?? []) {
        if (port.kind !== 'link' || this.isCut(id, port.peerNode) || this.stopped.has(port.peerNode)) continue;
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

  private isCut(a: number, b: number): boolean {
    return this.struck.has(a) || this.struck.has(b) || this.cut.has(EVERY_LINK) || this.cut.has(keyOf(a, b));
  }
}
