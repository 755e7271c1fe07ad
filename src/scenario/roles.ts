// Questions about a compiled network: a node's neighbours, whether it keeps time, and which wins the BMCA.
import { isSwitch } from '../ptp/config.ts';
import type { InstanceConfig, Network, NodeConfig } from './model.ts';

export const neighboursOf = ({ nodes }: Network, node: NodeConfig): NodeConfig[] =>
  node.ports.flatMap((port) => (port.kind === 'link' ? (nodes[port.peerNode] ?? []) : []));

/** False for an unaware switch and an end-to-end transparent clock, which have no clock to judge and give no samples. */
export const keepsTime = ({ protocol, stack }: NodeConfig): boolean => stack?.keepsTime ?? !isSwitch(protocol);

export const hasStacks = ({ nodes }: Network): boolean => nodes.some(({ stack }) => stack);

const rank = ({ instances: [first], protocol: { clockClass, priority2 } }: NodeConfig): number =>
  ((first as InstanceConfig).priority1 * 256 + clockClass) * 256 + priority2;

/** The node that an election in the first domain makes grandmaster. */
export const winnerOf = (nodes: readonly NodeConfig[]): NodeConfig =>
  nodes.reduce((best, node) => (rank(node) < rank(best) ? node : best));
