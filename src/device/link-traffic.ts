import type { Network, NodeConfig } from '../scenario/model.ts';
import { pdelayRunsEarly } from './early-pdelay.ts';

/** Whether a node ever sends a delay request on this port, other than one that runs early. */
export function mayRequest(network: Network, node: NodeConfig, port: number): boolean {
  const { delayMechanism } = node.protocol;
  if (delayMechanism !== 'e2e') return delayMechanism === 'p2p' && !pdelayRunsEarly(network, node, port);
  return (
    network.roles === 'elected' ||
    node.instances.some(({ roles, fallbackPort }) => roles[port] === 'receiver' || fallbackPort === port)
  );
}

/** Whether a node ever sends anything but early Pdelay on this port. */
export const maySend = (network: Network, node: NodeConfig, port: number): boolean =>
  network.roles === 'elected' ||
  mayRequest(network, node, port) ||
  node.instances.some(({ roles }) => roles[port] === 'transmitter');
