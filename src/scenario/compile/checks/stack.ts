// Refuses a network in which an outside program could not do what the scenario asks of its node.
import { escaped, refuse } from '../../../support/refusal.ts';
import type { Network, NodeConfig, StackConfig } from '../../model.ts';

const transportAt = ({ stack }: NodeConfig, port: number) => stack?.transports[port] ?? stack?.transports.at(-1);

/** What the two ends of a link must agree on: our key for it, and ptp4l's. */
const AGREED = [
  ['profile', 'transportSpecific'],
  ['delayMechanism', 'delay_mechanism'],
  ['domainNumber', 'domainNumber'],
] as const;

function checkNeighbour(node: NodeConfig, port: number, peer: NodeConfig, peerPort: number): void {
  const key = `stack of node ${escaped(node.name)}`;
  for (const [ours, theirs] of AGREED) {
    const [here, there] = [node.protocol[ours], peer.protocol[ours]];
    if (here === there) continue;
    const source = node.stack?.family === 'ptp4l' ? `its ${theirs} makes` : 'it has';
    const remedy = peer.stack ? 'Make the two agree' : `Set ${ours} to ${here}, or start from a preset that has it`;
    refuse(key, `${source} ${ours} ${here}, but its neighbour, node ${escaped(peer.name)}, has ${there}. ${remedy}`);
  }
  const [here, there] = [transportAt(node, port), transportAt(peer, peerPort)];
  if (here && there && here !== there)
    refuse(
      key,
      `it speaks over ${here} and its neighbour, node ${escaped(peer.name)}, over ${there}, so neither would hear the other`,
    );
}

function problemOf({ ports, protocol }: NodeConfig, { type, family }: StackConfig, network: Network): string | false {
  if (network.domains.length > 1) return 'a daemon runs in one domain, so expected no domains or hotStandby';
  if (network.nodes.some((node) => node.ports.some(({ kind }) => kind === 'external')))
    return 'a daemon on an emulated clock runs in model time, so the network can have no external port';
  if (protocol.relay === 'unaware') return 'an unaware switch runs no PTP. Set stack to none there';
  if (family === 'ptpd' && ports.length > 1) return `ptpd has one port, but the node has ${ports.length}`;
  if (family === 'ptpd' && protocol.profile === 'gptp')
    return 'ptpd does not speak gPTP. Set profile to default, or start from the boundary-e2e preset';
  return (
    family === 'other' &&
    network.roles === 'elected' &&
    `ptpemu cannot read the log of ${type}, and so could not tell whom it has elected. Set roles to configured`
  );
}

export function checkStacks(network: Network): void {
  for (const node of network.nodes) {
    if (!node.stack) continue;
    const problem = problemOf(node, node.stack, network);
    if (problem) refuse(`stack of node ${escaped(node.name)}`, problem);
    for (const [index, port] of node.ports.entries())
      if (port.kind === 'link') checkNeighbour(node, index, network.nodes[port.peerNode] as NodeConfig, port.peerPort);
  }
}
