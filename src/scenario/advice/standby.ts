// Warns of the nodes that hot standby does not protect.
import { nodeList } from '../../support/text.ts';
import { treesOf } from '../compile/domains.ts';
import { sharedCounts } from '../compile/redundancy.ts';
import { linksOf } from '../compile/topology.ts';
import type { Network } from '../model.ts';
import type { Scenario } from '../schema/scenario.ts';

export function standbyWarnings(scenario: Scenario, { nodes }: Network): string[] {
  if (!scenario.hotStandby) return [];
  const countsIn = (each: Scenario) =>
    sharedCounts(
      linksOf(scenario),
      treesOf(each).map(({ positions }) => positions),
    );
  const actual = countsIn(scenario);
  const least = countsIn({ ...scenario, domains: scenario.domains?.map(({ blocked: _, ...domain }) => domain) });
  const onSpurs = nodes.flatMap(({ id }) => (least[id] ? id : []));
  const exposed = nodes.flatMap(({ id }) => ((actual[id] ?? 0) > (least[id] ?? 0) ? id : []));
  return [
    onSpurs.length > 0 &&
      `the cabling is not redundant for ${nodeList(onSpurs, nodes)}: one failure can part them from both grandmasters`,
    exposed.length > 0 &&
      `with the links that domains blocks, one failure can take both domains from ${nodeList(exposed, nodes)} while they ` +
        'are still cabled to a grandmaster. Without blocked, hot standby chooses trees that avoid this',
  ].filter((warning) => warning !== false);
}
