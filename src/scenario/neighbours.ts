import type { Network, NodeConfig } from './model.ts';

export const neighboursOf = ({ nodes }: Network, node: NodeConfig): NodeConfig[] =>
  node.ports.flatMap((port) => (port.kind === 'link' ? (nodes[port.peerNode] ?? []) : []));
