import { InputError } from '../errors.ts';
import type { Network, NodeConfig, PortConfig } from '../scenario/model.ts';

const namesOf = (node: NodeConfig, port: PortConfig): string[] =>
  port.kind === 'link' ? [`${node.id}-${port.peerNode}`, `${port.peerNode}-${node.id}`] : [port.interface];

/** For each node and port, whether it is on one of these links. A link is `49-50`, or an external port's interface. */
export function choosePorts({ nodes }: Network, links: readonly string[] | undefined): boolean[][] {
  const known = new Set(nodes.flatMap((node) => node.ports.flatMap((port) => namesOf(node, port))));
  for (const link of links ?? []) {
    if (known.has(link)) continue;
    const [example = '0-1'] = known;
    throw new InputError(
      `--pcap-links: ${JSON.stringify(link)} is not a link of this network; ` +
        `expected the numbers of two neighbours, such as ${example}, or an external port's interface`,
    );
  }
  const chosen = new Set(links ?? known);
  return nodes.map((node) => node.ports.map((port) => namesOf(node, port).some((name) => chosen.has(name))));
}
