// Tracks which neighbour each node takes its time from, to notice when a path changes.
import type { DeviceStatus } from '../../../device/contract.ts';
import { maxOf } from '../../../physics/distribution.ts';
import type { Network, NodeConfig } from '../../../scenario/model.ts';

/** The port on which a node takes its time, or -1. Without a domain, it is that of the selected or only one. */
export function receiverPortOf(report: DeviceStatus, domain: number | undefined): number {
  const roles = report.domains?.find((each) => each.domain === domain)?.roles;
  return (roles ?? report.ports.map(({ role }) => role)).indexOf('receiver');
}

/**
 * The tree of one domain, as the nodes' reports give it. A sample tells only its grandmaster and hop, so this is how a
 * change to another path of the same length is found.
 */
export class SyncTree {
  /** By node, the latest port on which it took its time. */
  private readonly receivers = new Map<number, number>();

  constructor(
    private readonly network: Network,
    private readonly domain: number | undefined,
  ) {}

  /** Returns the nodes whose path this report changes, each with the latest time at which the old may bring a Sync. */
  take(report: DeviceStatus): ReadonlyMap<number, number> {
    const port = receiverPortOf(report, this.domain);
    const before = this.receivers.get(report.node) ?? port;
    const moved = new Map<number, number>();
    if (port < 0) return moved;
    this.receivers.set(report.node, port);
    if (port !== before) moved.set(report.node, report.timeNs);
    // The loop also visits the entries that it adds.
    for (const [node, untilNs] of moved) {
      const { residenceNs, followUpProcessingNs } = this.network.nodes[node] as NodeConfig;
      const relayedNs = untilNs + maxOf(residenceNs) + maxOf(followUpProcessingNs);
      for (const child of this.childrenOf(node)) if (!moved.has(child)) moved.set(child, relayedNs);
    }
    return moved;
  }

  private childrenOf(node: number): number[] {
    return (this.network.nodes[node]?.ports ?? []).flatMap((port) =>
      port.kind === 'link' && this.receivers.get(port.peerNode) === port.peerPort ? [port.peerNode] : [],
    );
  }
}
