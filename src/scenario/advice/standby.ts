// Warns of the nodes that hot standby does not protect.
import { nameOf, nodeList } from '../../support/text.ts';
import { fallbackOf, type Tree, treesOf } from '../compile/domains.ts';
import { pathIn, sharedCount } from '../compile/redundancy.ts';
import { linksOf } from '../compile/topology.ts';
import type { Network } from '../model.ts';
import type { Scenario } from '../schema/scenario.ts';

export function standbyWarnings(scenario: Scenario, { nodes }: Network): string[] {
  if (!scenario.hotStandby) return [];
  const links = linksOf(scenario);
  const countsIn = ([primary, secondary]: Tree[]) =>
    nodes.map(({ id }) =>
      sharedCount(pathIn(links, primary?.positions ?? [], id), pathIn(links, secondary?.positions ?? [], id)),
    );
  const trees = treesOf(scenario);
  const actual = countsIn(trees);
  const unblocked = { ...scenario, domains: scenario.domains?.map(({ blocked: _, ...domain }) => domain) };
  const least = scenario.domains?.some(({ blocked }) => blocked) ? countsIn(treesOf(unblocked)) : actual;
  const onSpurs = nodes.flatMap(({ id }) => (least[id] ? id : []));
  const exposed = nodes.flatMap(({ id }) => ((actual[id] ?? 0) > (least[id] ?? 0) ? id : []));
  return [
    onSpurs.length > 0 &&
      `the cabling is not redundant for ${nodeList(onSpurs, nodes)}: one failure can part them from both grandmasters`,
    nodes.length > 2 &&
      fallbackOf(scenario, trees, nodes)?.shared !== 1 &&
      `one failure can part the standby, node ${nameOf(trees[1]?.grandmaster ?? 0, nodes)}, from the primary's time while both run, ` +
        'and so split the network. A cable between the two grandmasters, and a second way round, avoid this',
    exposed.length > 0 &&
      `with the links that domains blocks, one failure can take both domains from ${nodeList(exposed, nodes)} while they ` +
        'are still cabled to a grandmaster. Without blocked, hot standby chooses trees that avoid this',
  ].filter((warning) => warning !== false);
}
