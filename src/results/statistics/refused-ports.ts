import type { StateChange } from '../../device/contract.ts';
import type { Network } from '../../scenario/model.ts';
import { counted, formatNs, formatS, type NamedNodes, nameOf } from '../../support/text.ts';
import { knownNs, type RefusedPort, seconds } from '../summary.ts';

/** The ports that were not asCapable at some time, because their link delay was beyond `meanLinkDelayThresh`. */
export class RefusedPorts {
  private readonly ports = new Map<string, RefusedPort>();

  constructor(private readonly network: Network) {}

  stateChange({ node, timeNs, refusedPorts = [] }: StateChange): void {
    for (const { port, delayNs } of refusedPorts) {
      const config = this.network.nodes[node]?.ports[port];
      const key = `${node} ${port}`;
      const peer = config?.kind === 'link' ? config.peerNode : null;
      if (!this.ports.has(key))
        this.ports.set(key, { node, port: port + 1, peer, atS: seconds(timeNs), delayNs: knownNs(delayNs) });
    }
  }

  /** Undefined when there are none. */
  summary(): RefusedPort[] | undefined {
    return this.ports.size > 0
      ? [...this.ports.values()].sort((a, b) => a.node - b.node || a.port - b.port)
      : undefined;
  }
}

const SHOWN = 4;

export function refusedPortNotes({
  refusedPorts: ports = [],
  nodes,
}: {
  readonly refusedPorts?: readonly RefusedPort[];
  readonly nodes: NamedNodes;
}): string[] {
  const notes = ports
    .slice(0, SHOWN)
    .map(
      ({ node, port, peer, atS, delayNs }) =>
        `Node ${nameOf(node, nodes)} refused its port ${port}${peer === null ? '' : `, to node ${nameOf(peer, nodes)},`} at ${formatS(atS)}: ` +
        `the link delay of ${formatNs(delayNs)} is beyond meanLinkDelayThresh, so the port was not asCapable.`,
    );
  const more = ports.length - SHOWN;
  return more > 0 ? [...notes, `The same holds for ${counted(more, 'more port')}.`] : notes;
}
