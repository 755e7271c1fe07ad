// The tree of port roles in each domain, and each node's PTP instances.
import type { PortRole } from '../../ptp/config.ts';
import { refuse } from '../../support/refusal.ts';
import { nameOf } from '../../support/text.ts';
import { joins } from '../fault-ends.ts';
import type { DomainConfig, ExternalPortConfig, InstanceConfig, NodeConfig } from '../model.ts';
import { nodeIn } from '../names.ts';
import { namesOf } from '../schema/overrides.ts';
import type { Scenario } from '../schema/scenario.ts';
import { pathIn, redundantLinks, sharedCount } from './redundancy.ts';
import { type ListedLink, linksByNode, linksOf, otherEnd, reachedFrom, type TreePosition } from './topology.ts';

/** A domain, and where each node is in its tree of configured roles. */
export interface Tree extends DomainConfig {
  readonly positions: readonly TreePosition[];
}

/** The scenario's domains. With hot standby and none given, the standby is the grandmaster's first neighbour on a loop. */
function domainsOf(scenario: Scenario, links: readonly ListedLink[], byNode: readonly number[][]) {
  const { domains, hotStandby, grandmaster, domainNumber: number, hops } = scenario;
  if (domains || !hotStandby) return domains ?? [{ number }];
  const peerOn = (link: number) => otherEnd((links[link] as ListedLink).link, grandmaster);
  const shared = byNode[grandmaster]?.find((link) => {
    const others = byNode.with(grandmaster, byNode[grandmaster]?.filter((other) => other !== link) ?? []);
    return hops === 1 || reachedFrom(links, others, grandmaster).has(peerOn(link));
  });
  if (shared === undefined) {
    refuse(
      'hotStandby',
      `no node would be redundant, as no loop passes through node ${nameOf(grandmaster, namesOf(scenario.nodes, hops))}; ` +
        'expected a way round each grandmaster, as in a ring, or else two domains under the key domains',
    );
  }
  return [{ number }, { number: (number + 1) % 256, grandmaster: peerOn(shared) }];
}

export function treesOf(scenario: Scenario): Tree[] {
  const { hops, hotStandby } = scenario;
  const names = namesOf(scenario.nodes, hops);
  const links = linksOf(scenario);
  const byNode = linksByNode(links);
  const positionsOf = (open: readonly number[][], root: number, key: string, expected: string) => {
    const positions = reachedFrom(links, open, root);
    const refuseAt = (node: number) =>
      refuse(
        key,
        `no links lead from node ${nameOf(root, names)} to node ${nameOf(node, names)}; expected ${expected}`,
      );
    return byNode.map((_, node) => positions.get(node) ?? refuseAt(node));
  };
  // A network that is not connected is refused as such, and not for what a domain blocks.
  positionsOf(byNode, scenario.grandmaster, 'topology', `nodes numbered from 0 to ${hops} with no gap, all connected`);
  const domains: NonNullable<Scenario['domains']> = domainsOf(scenario, links, byNode);
  const numbers = domains.map(({ number }, index) => number ?? index);
  const roots = domains.map(({ grandmaster = scenario.grandmaster }, index) =>
    nodeIn(grandmaster, names, `domains.${index}.grandmaster`),
  );
  const [primary = 0, standby = 0] = roots;
  const choosesTrees = hotStandby && domains.slice(0, 2).every(({ blocked }) => !blocked);
  const chosen = choosesTrees ? redundantLinks(links, byNode, primary, standby) : [];
  return domains.map(({ blocked = [] }, index): Tree => {
    const key = `domains.${index}`;
    const [number, grandmaster] = [numbers[index], roots[index]] as [number, number];
    if (numbers.indexOf(number) < index)
      refuse(`${key}.number`, `expected a number for each domain, but ${number} is taken`);
    const closed = blocked.map((ends, at) => {
      const [a, b] = ends.map((end) => (end === 'last' ? hops : end)) as [number, number];
      const found = links.findIndex(({ link }) => joins(link, [a, b]));
      const given = `[${nameOf(a, names)}, ${nameOf(b, names)}]`;
      return found >= 0 ? found : refuse(`${key}.blocked.${at}`, `expected a link of the network, but got ${given}`);
    });
    const open = chosen[index] ?? byNode.map((indices) => indices.filter((link) => !closed.includes(link)));
    const positions = positionsOf(open, grandmaster, `${key}.blocked`, 'the other links to connect all nodes');
    return { number, grandmaster, positions };
  });
}

export function roleIn({ positions }: Tree, node: number, link: number, peerNode: number): PortRole {
  const feeds = (receiver: number) => positions[receiver]?.upstreamLink === link;
  return feeds(node) ? 'receiver' : feeds(peerNode) ? 'transmitter' : 'passive';
}

/**
 * A standby grandmaster that lost the primary over a single link would drift away from all other nodes. So it gets the
 * primary's Syncs by a second link too, from the neighbour whose path has least in common with its own. `shared` counts
 * the links and nodes on both paths, of which the primary is always one.
 */
export function fallbackOf(
  scenario: Scenario,
  [primary, secondary]: readonly Tree[],
  nodes: readonly Pick<NodeConfig, 'ports'>[],
) {
  if (!scenario.hotStandby || !primary || !secondary) return undefined;
  const node = secondary.grandmaster;
  const links = linksOf(scenario);
  const own = pathIn(links, primary.positions, node);
  const choices = (nodes[node]?.ports ?? []).flatMap((config, port) => {
    if (config.kind !== 'link' || config.role !== 'passive') return [];
    const { peerNode, peerPort } = config;
    const path = [-1 - peerNode, ...pathIn(links, primary.positions, peerNode)];
    const shared = sharedCount(own, path);
    return path.includes(-1 - node) ? [] : { node, port, peerNode, peerPort, shared };
  });
  return choices.sort((a, b) => a.shared - b.shared)[0];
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
        `node ${nameOf(grandmaster, nodes)} needs a better priority1 than any other to be elected, but node ${nameOf(rival.id, nodes)} has 0`,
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
  const fallback = fallbackOf(scenario, trees, nodes);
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
