// Places the ports that connect to outside equipment.
import { refuse } from '../../support/refusal.ts';
import type { ExternalPortConfig, ExternalSettings, LinkConfig, PortConfig } from '../model.ts';
import type { ExternalPortDocument } from '../schema/external-port.ts';
import type { Scenario } from '../schema/scenario.ts';
import { nsOf } from '../units.ts';

/**
 * With software timestamps a link measures from 1 us to some tens, and gPTP stacks refuse one over 800 ns. The same
 * latency in both directions makes it measure that much less, and cancels out of every offset.
 */
const GPTP_LATENCY = '100us';

interface Placed {
  /** Where it is in the scenario, for messages. */
  readonly key: string;
  readonly node: number;
  readonly config: ExternalPortConfig;
}

export const externalSettings = ({ clockIdentityPrefix }: Scenario): ExternalSettings =>
  clockIdentityPrefix ? { clockIdentityPrefix: clockIdentityPrefix.replace(/[.:-]/g, '').toLowerCase() } : {};

function checkTransport({ transport, vlan, vlanPriority, peerAddress }: ExternalPortDocument, key: string): void {
  if (transport !== 'ethernet' && (vlan ?? vlanPriority) !== undefined) {
    refuse(`${key}.vlan`, `a tag needs transport: ethernet. For ${transport}, name a VLAN interface, such as eth0.5`);
  }
  const needed = peerAddress?.includes(':') ? 'udp6' : 'udp4';
  if (peerAddress && transport !== needed) {
    refuse(`${key}.peerAddress`, `${peerAddress} needs transport: ${needed}, but the port has ${transport}`);
  }
}

function compilePort(document: ExternalPortDocument, key: string): ExternalPortConfig {
  checkTransport(document, key);
  const { node: _, vlan, vlanPriority, profile, ingressLatency, egressLatency, ...rest } = document;
  if (profile === 'automotive' && rest.delayMechanism === 'e2e') {
    refuse(`${key}.delayMechanism`, 'the automotive profile has no e2e mechanism. Use p2p, or set profile to default');
  }
  const hasThreshold = profile !== 'default' && rest.delayMechanism === 'p2p';
  // A default beside a latency that was given would be an asymmetry that nobody asked for.
  const latency = hasThreshold && (ingressLatency ?? egressLatency) === undefined ? GPTP_LATENCY : '0ns';
  return {
    kind: 'external',
    ...rest,
    ...((vlan ?? vlanPriority) !== undefined && { vlan: { id: vlan ?? 0, priority: vlanPriority ?? 0 } }),
    profile: profile === 'automotive' ? 'gptp' : profile,
    automotive: profile === 'automotive',
    ingressLatencyNs: nsOf(ingressLatency ?? latency),
    egressLatencyNs: nsOf(egressLatency ?? latency),
  };
}

function placePorts({ externalPorts, hops, grandmaster }: Scenario): Placed[] {
  const placed: Placed[] = [];
  for (const [index, port] of externalPorts.entries()) {
    const key = `externalPorts.${index}`;
    const receives = port.role === 'receiver';
    const node = port.node === 'last' ? hops : (port.node ?? (receives ? grandmaster : hops));
    if (node > hops) refuse(`${key}.node`, `expected a node from 0 to ${hops}, but got ${node}`);
    if (receives && placed.some((other) => other.node === node && other.config.role === 'receiver')) {
      refuse(`${key}.role`, `expected at most one receiver on node ${node}, as a node follows one source`);
    }
    if (placed.some(({ config }) => config.interface === port.interface)) {
      refuse(`${key}.interface`, `${port.interface} already has a port; expected an interface for each`);
    }
    placed.push({ key, node, config: compilePort(port, key) });
  }
  return placed;
}

function removeLink(removed: number, ports: PortConfig[][], links: LinkConfig[]): void {
  links.splice(removed, 1);
  ports.forEach((own, node) => {
    ports[node] = own.map((port) =>
      port.kind === 'link' && port.link > removed ? { ...port, link: port.link - 1 } : port,
    );
  });
}

/** A receiver on any node but the grandmaster, and a transmitter on the node before it, replace the link between them. */
export function addExternalPorts(scenario: Scenario, ports: PortConfig[][], links: LinkConfig[]): void {
  const { grandmaster, roles } = scenario;
  const placed = placePorts(scenario);
  const unused = new Set(placed);
  for (const receiver of placed) {
    const { key, node, config } = receiver;
    const own = ports[node] ?? [];
    const upstream = own.find(({ role }) => role === 'receiver');
    if (config.role !== 'receiver' || upstream?.kind !== 'link') continue;
    const { peerNode, peerPort, link } = upstream;
    const feed = [...unused].find((other) => other.node === peerNode && other.config.role === 'transmitter');
    if (!feed) {
      refuse(
        `${key}.node`,
        `a receiver feeds the network, so expected the grandmaster, ${grandmaster}, but got ${node}. ` +
          `For an outside relay before node ${node}, add a transmitter on node ${peerNode}`,
      );
    }
    if (roles === 'elected') refuse('roles', 'expected configured roles with an outside relay, but got elected');
    own[own.indexOf(upstream)] = { ...config, relayedFrom: peerNode };
    ports[peerNode]?.splice(peerPort, 1, feed.config);
    removeLink(link, ports, links);
    unused.delete(receiver);
    unused.delete(feed);
  }
  for (const { node, config } of unused) ports[node]?.push(config);
}
