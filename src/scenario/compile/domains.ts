// The tree of port roles in each domain, and each node's PTP instances.
import type { PortRole } from '../../ptp/config.ts';
import { refuse } from '../../support/refusal.ts';
import { joins } from '../fault-ends.ts';
import type { DomainConfig, ExternalPortConfig, InstanceConfig, NodeConfig, PortConfig } from '../model.ts';
import type { Scenario } from '../schema/scenario.ts';
import { type ListedLink, linksByNode, linksOf, otherEnd, positionsOf, type TreePosition } from './topology.ts';

/** A domain, and where each node is in its tree of configured roles. */
export interface Tree extends DomainConfig {
  readonly positions: readonly TreePosition[];
}

/** For hot standby where no domains are given: the standby is the grandmaster's first neighbour, and neither relays the other's domain. */
function standbyDomains({ grandmaster, domainNumber }: Scenario, links: readonly ListedLink[]): Scenario['domains'] {
  const linksAt = (node: number) =>
    links.map(({ link }): [number, number] => [...link]).filter((link) => link.includes(node));
  const [shared = [grandmaster, grandmaster]] = linksAt(grandmaster);
  const standby = otherEnd(shared, grandmaster);
  const othersAt = (node: number) => linksAt(node).filter((link) => !joins(link, shared));
  return [
    { number: domainNumber, grandmaster, blocked: othersAt(standby) },
    { number: (domainNumber + 1) % 256, grandmaster: standby, blocked: othersAt(grandmaster) },
  ];
}

export function treesOf(scenario: Scenario): Tree[] {
  const { hops, domainNumber, hotStandby } = scenario;
  const links = linksOf(scenario);
  const domains = scenario.domains ?? (hotStandby ? standbyDomains(scenario, links) : undefined);
  const byNode = linksByNode(links);
  const whole = { number: domainNumber, grandmaster: scenario.grandmaster };
  if (!domains) return [{ ...whole, positions: positionsOf(links, byNode, scenario.grandmaster) }];
  // A network that is not connected is refused as such, and not for what a domain blocks.
  positionsOf(links, byNode, scenario.grandmaster);
  const nodeOf = (node: number | 'last'): number => (node === 'last' ? hops : node);
  const advice = scenario.domains
    ? 'expected the other links to connect all nodes'
    : 'expected a way round each grandmaster, as in a ring, or else two domains under the key domains';
  const numbers = domains.map(({ number }, index) => number ?? index);
  return domains.map(({ grandmaster: given = scenario.grandmaster, blocked = [] }, index) => {
    const key = `domains.${index}`;
    const number = numbers[index] as number;
    const grandmaster = nodeOf(given);
    if (numbers.indexOf(number) < index)
      refuse(`${key}.number`, `expected a number for each domain, but ${number} is taken`);
    if (grandmaster > hops) refuse(`${key}.grandmaster`, `expected a node from 0 to ${hops}, but got ${grandmaster}`);
    const closed = blocked.map(([a, b], at) => {
      const found = links.findIndex(({ link }) => joins(link, [nodeOf(a), nodeOf(b)]));
      return found >= 0
        ? found
        : refuse(`${key}.blocked.${at}`, `expected a link of the network, but got [${a}, ${b}]`);
    });
    const open = byNode.map((indices) => indices.filter((link) => !closed.includes(link)));
    return {
      number,
      grandmaster,
      positions: positionsOf(links, open, grandmaster, scenario.domains ? `${key}.blocked` : 'hotStandby', advice),
    };
  });
}

export function roleIn({ positions }: Tree, node: number, link: number, peerNode: number): PortRole {
  const feeds = (receiver: number) => positions[receiver]?.upstreamLink === link;
  return feeds(node) ? 'receiver' : feeds(peerNode) ? 'transmitter' : 'passive';
}

/**
 * A standby grandmaster that lost the primary over a single link would drift away from all other nodes. So it gets the
 * primary's Syncs by a second link too, from a neighbour that does not have them through the standby itself.
 */
function fallbackOf(scenario: Scenario, [primary, secondary]: readonly Tree[], ports: readonly PortConfig[][]) {
  if (!scenario.hotStandby || !primary || !secondary) return undefined;
  const standby = secondary.grandmaster;
  const links = linksOf(scenario);
  const isBehindStandby = (node: number): boolean => {
    const link = links[primary.positions[node]?.upstreamLink ?? -1]?.link;
    return node === standby || (link !== undefined && isBehindStandby(otherEnd(link, node)));
  };
  const own = ports[standby] ?? [];
  const index = own.findIndex(
    (port) => port.kind === 'link' && port.role === 'passive' && !isBehindStandby(port.peerNode),
  );
  const port = own[index];
  return port?.kind === 'link'
    ? { node: standby, port: index, peerNode: port.peerNode, peerPort: port.peerPort }
    : undefined;
}

/** A named grandmaster wins by a priority1 better than any node's, and none is better than 0. */
function checkNamedCanWin(
  { domains = [] }: Scenario,
  trees: readonly Tree[],
  nodes: readonly Omit<NodeConfig, 'instances'>[],
): void {
  for (const [index, { grandmaster }] of trees.entries()) {
    const rival = nodes.find(({ id, protocol }) => id !== grandmaster && protocol.priority1 === 0);
    if (rival && domains[index]?.grandmaster !== undefined) {
      refuse(
        `domains.${index}.grandmaster`,
        `node ${grandmaster} needs a better priority1 than any other to be elected, but node ${rival.id} has 0`,
      );
    }
  }
}

/** Gives each node an instance for each domain. */
export function addInstances(
  scenario: Scenario,
  trees: readonly Tree[],
  nodes: readonly Omit<NodeConfig, 'instances'>[],
): NodeConfig[] {
  const fallback = fallbackOf(
    scenario,
    trees,
    nodes.map(({ ports }) => [...ports]),
  );
  const bestPriority = nodes.reduce((best, { protocol }) => Math.min(best, protocol.priority1), 255);
  if (scenario.roles === 'elected') checkNamedCanWin(scenario, trees, nodes);
  return nodes.map((node) => {
    const { id, ports, protocol } = node;
    const instances = trees.map((tree, index): InstanceConfig => {
      const roles = ports.map((port, at): PortRole => {
        if (port.kind === 'external') return externalDomainOf(port, trees) === index ? port.role : 'passive';
        if (index === 0 && id === fallback?.peerNode && at === fallback.peerPort) return 'transmitter';
        return index === 0 ? port.role : roleIn(tree, id, port.link, port.peerNode);
      });
      // The nodes' own priorities would give every domain the same winner.
      const isNamed = scenario.domains?.[index]?.grandmaster !== undefined && id === tree.grandmaster;
      return {
        domainNumber: scenario.domains || scenario.hotStandby ? tree.number : protocol.domainNumber,
        priority1: isNamed && scenario.roles === 'elected' ? Math.max(0, bestPriority - 1) : protocol.priority1,
        roles,
        ...(index === 0 && id === fallback?.node && { fallbackPort: fallback.port }),
      };
    });
    return { instances, ...node };
  });
}

function externalDomainOf({ domainNumber }: ExternalPortConfig, trees: readonly Tree[]): number {
  if (domainNumber === undefined) return 0;
  const index = trees.findIndex(({ number }) => number === domainNumber);
  const known = trees.map(({ number }) => number).join(', ');
  return index >= 0
    ? index
    : refuse('externalPorts', `expected a domainNumber of the network (${known}), but got ${domainNumber}`);
}
