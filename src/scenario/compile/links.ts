// Builds a network's links and each node's ports from the topology.
import { scaledBy } from '../../physics/distribution.ts';
import type { LinkConfig, PortConfig } from '../model.ts';
import { type DistributionDocument, toDistribution } from '../schema/distribution.ts';
import type { NodeOverride } from '../schema/node.ts';
import type { Scenario } from '../schema/scenario.ts';
import { TIME } from '../units.ts';
import { roleIn, type Tree } from './domains.ts';
import { addExternalPorts } from './external.ts';
import { linksByNode, linksOf, otherEnd } from './topology.ts';

interface Wiring {
  readonly links: LinkConfig[];
  /** Indexed by node. */
  readonly ports: PortConfig[][];
}

/** Configured roles follow the shortest paths from the grandmaster. Every other link is passive at both ends. */
export function compileLinks(scenario: Scenario, overrides: readonly NodeOverride[], tree: Tree): Wiring {
  const listed = linksOf(scenario);
  const byNode = linksByNode(listed);
  const { positions } = tree;
  const hopOf = (node: number) => positions[node]?.hop ?? 0;
  const commonDelayNs = toDistribution(TIME, scenario.linkDelay);
  const commonAsymmetryNs = toDistribution(TIME, scenario.linkAsymmetry);
  const compiled = (document?: DistributionDocument) => (document ? toDistribution(TIME, document) : undefined);

  const links = listed.map(({ link: [a, b], delay, asymmetry }, index): LinkConfig => {
    const reversed = hopOf(a) > hopOf(b);
    const nodes = reversed ? ([b, a] as const) : ([a, b] as const);
    const override = positions[nodes[1]]?.upstreamLink === index ? overrides[nodes[1]] : undefined;
    const ownNs = compiled(asymmetry);
    return {
      nodes,
      delayNs: compiled(delay ?? override?.linkDelay) ?? commonDelayNs,
      asymmetryNs:
        (ownNs && reversed ? scaledBy(ownNs, -1) : ownNs) ?? compiled(override?.linkAsymmetry) ?? commonAsymmetryNs,
    };
  });

  const ports = byNode.map((indices, node) =>
    indices.map((link): PortConfig => {
      const peerNode = otherEnd((links[link] as LinkConfig).nodes, node);
      return {
        kind: 'link',
        role: roleIn(tree, node, link, peerNode),
        link,
        peerNode,
        peerPort: byNode[peerNode]?.indexOf(link) ?? 0,
      };
    }),
  );
  addExternalPorts(scenario, ports, links);
  return { links, ports };
}
