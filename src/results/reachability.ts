import { NOT_GRANDMASTER_CAPABLE } from '../ptp/election/election.ts';
import type { Fault, Network } from '../scenario/model.ts';

const linkKey = (a: number, b: number) => `${Math.min(a, b)}-${Math.max(a, b)}`;

function cutLinks(faults: readonly Fault[], timeNs: number): Set<string> {
  const cut = new Set<string>();
  for (const fault of faults.filter(({ atNs }) => atNs <= timeNs).sort((a, b) => a.atNs - b.atNs)) {
    if (fault.type === 'restore') cut.delete(linkKey(...fault.link));
    if (fault.type === 'cut' && timeNs < fault.atNs + (fault.forNs ?? Infinity)) cut.add(linkKey(...fault.link));
  }
  return cut;
}

/** The running nodes that time can reach at this model time, over uncut links and other running nodes. */
export function reachableNodes(
  network: Network,
  faults: readonly Fault[],
  timeNs: number,
  isStopped: (node: number) => boolean,
): Set<number> {
  const elected = network.roles === 'elected';
  const cut = cutLinks(faults, timeNs);
  const sources = network.nodes.filter(
    ({ id, protocol, ports }) =>
      ports.some((port) => port.kind === 'external' && port.role === 'receiver') ||
      (elected ? protocol.priority1 !== NOT_GRANDMASTER_CAPABLE : id === network.grandmaster),
  );
  const reached = new Set(sources.map(({ id }) => id).filter((id) => !isStopped(id)));
  // A Set's iterator also visits what is added meanwhile.
  for (const id of reached) {
    for (const port of network.nodes[id]?.ports ?? []) {
      if (port.kind !== 'link' || cut.has(linkKey(id, port.peerNode)) || isStopped(port.peerNode)) continue;
      if (elected || network.nodes[port.peerNode]?.ports[port.peerPort]?.role === 'receiver')
        reached.add(port.peerNode);
    }
  }
  return reached;
}
