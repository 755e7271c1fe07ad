import type { Distribution } from '../physics/specs.ts';
import type { LinkConfig, PortConfig } from './model.ts';
import { refuse } from './refusal.ts';
import { type DistributionDocument, toDistribution } from './schema/distribution.ts';
import type { NodeOverride } from './schema/node.ts';
import type { Scenario } from './schema/scenario.ts';
import { linksByNode, linksOf, otherEnd, type Place, placesOf } from './topology.ts';
import { TIME } from './units.ts';

interface Wiring {
  readonly links: LinkConfig[];
  /** These two are indexed by node. */
  readonly ports: PortConfig[][];
  readonly places: Place[];
}

function negated(of: Distribution): Distribution {
  if (of.kind === 'constant') return { ...of, value: 0 - of.value };
  if (of.kind === 'choice') return { ...of, values: of.values.map((value) => 0 - value) };
  const bounds = { min: 0 - of.max, max: 0 - of.min };
  return of.kind === 'uniform' ? { ...of, ...bounds } : { ...of, ...bounds, mean: 0 - of.mean };
}

function addExternalPorts({ externalPorts, hops, grandmaster }: Scenario, ports: PortConfig[][]): void {
  externalPorts.forEach(({ node: given, ...port }, index) => {
    const key = `externalPorts.${index}`;
    const node = given === 'last' ? hops : (given ?? (port.role === 'receiver' ? grandmaster : hops));
    const earlier = externalPorts.slice(0, index);
    if (node > hops) refuse(`${key}.node`, `expected a node from 0 to ${hops}, but got ${node}`);
    if (port.role === 'receiver' && node !== grandmaster) {
      refuse(
        `${key}.node`,
        `a receiver feeds the network, so expected the grandmaster, ${grandmaster}, but got ${node}`,
      );
    }
    if (port.role === 'receiver' && earlier.some(({ role }) => role === 'receiver')) {
      refuse(`${key}.role`, 'expected at most one receiver, as the network follows one outside grandmaster');
    }
    if (earlier.some((other) => other.interface === port.interface)) {
      refuse(`${key}.interface`, `${port.interface} already has a port; expected an interface for each`);
    }
    ports[node]?.push({ kind: 'external', ...port });
  });
}

/** Configured roles follow the shortest paths from the grandmaster. Every other link is passive at both ends. */
export function compileLinks(scenario: Scenario, overrides: readonly NodeOverride[]): Wiring {
  const listed = linksOf(scenario);
  const byNode = linksByNode(listed);
  const places = placesOf(listed, byNode, scenario.grandmaster);
  const hopOf = (node: number) => places[node]?.hop ?? 0;
  const commonDelayNs = toDistribution(TIME, scenario.linkDelay);
  const commonAsymmetryNs = toDistribution(TIME, scenario.linkAsymmetry);
  const compiled = (document?: DistributionDocument) => (document ? toDistribution(TIME, document) : undefined);

  const links = listed.map(({ link: [a, b], delay, asymmetry }, index): LinkConfig => {
    const reversed = hopOf(a) > hopOf(b);
    const nodes = reversed ? ([b, a] as const) : ([a, b] as const);
    const override = places[nodes[1]]?.upstreamLink === index ? overrides[nodes[1]] : undefined;
    const ownNs = compiled(asymmetry);
    return {
      nodes,
      delayNs: compiled(delay ?? override?.linkDelay) ?? commonDelayNs,
      asymmetryNs:
        (ownNs && reversed ? negated(ownNs) : ownNs) ?? compiled(override?.linkAsymmetry) ?? commonAsymmetryNs,
    };
  });

  const ports = byNode.map((indices, node) =>
    indices.map((link): PortConfig => {
      const peerNode = otherEnd((links[link] as LinkConfig).nodes, node);
      const feeds = (receiver: number) => places[receiver]?.upstreamLink === link;
      const role = feeds(node) ? 'receiver' : feeds(peerNode) ? 'transmitter' : 'passive';
      return { kind: 'link', role, link, peerNode, peerPort: byNode[peerNode]?.indexOf(link) ?? 0 };
    }),
  );
  addExternalPorts(scenario, ports);
  return { links, ports, places };
}
