// Shares the nodes among containers.

import type { Network } from '../scenario/model.ts';
import { InputError } from '../support/errors.ts';
import { evenRuns } from '../support/even-runs.ts';
import { parseWhole } from '../support/refusal.ts';
import { nameOf } from '../support/text.ts';

/**
 * Linux's neighbour table holds 1024 entries for all of a host's containers, and each of ours needs about four.
 * An overlay network has 254 addresses.
 */
export const MAX_CONTAINERS = 200;

export interface NodeContainer {
  readonly service: string;
  /** As `ptpemu node --id` takes them. */
  readonly ids: string;
  readonly firstNode: number;
  readonly nodes: number;
}

export function nodeContainers(network: Network, wanted: string | undefined): NodeContainer[] {
  const external = network.nodes.find(({ ports }) => ports.some(({ kind }) => kind === 'external'));
  if (external) {
    throw new InputError(
      `node ${nameOf(external.id, network.nodes)} has an external port, and a container does not see the host's interfaces. Use \`ptpemu run\` for this scenario.`,
    );
  }
  const most = Math.min(network.nodes.length, MAX_CONTAINERS);
  const count = parseWhole(wanted ?? most, '--containers', 1, most);
  const numbers = network.nodes.map(({ id }) => id);
  return evenRuns(numbers, count).map((run) => {
    const firstNode = Math.min(...run);
    const ids = run.length === 1 ? `${firstNode}` : `${firstNode}-${Math.max(...run)}`;
    return { service: `node-${ids}`, ids, firstNode, nodes: run.length };
  });
}

/** The containers in depth-first order from the grandmaster, so that any slice of the list holds neighbours. */
export function inNeighbourOrder(containers: readonly NodeContainer[], network: Network): NodeContainer[] {
  const rank = new Map<number, number>();
  const pending = [network.grandmaster];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (rank.has(node)) continue;
    rank.set(node, rank.size);
    const peers = network.nodes[node]?.ports.flatMap((port) => (port.kind === 'link' ? [port.peerNode] : [])) ?? [];
    pending.push(...peers.sort((a, b) => b - a));
  }
  const rankOf = ({ firstNode }: NodeContainer) => rank.get(firstNode) ?? rank.size;
  return containers.toSorted((a, b) => rankOf(a) - rankOf(b));
}
