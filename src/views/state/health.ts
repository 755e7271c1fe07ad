import { MEASURE_NAMES, MEASURES } from '../../results/measures.ts';
import { patienceNs } from '../../results/start-up.ts';
import { numberList } from '../../results/text.ts';
import { formatNs, inDomain } from '../format.ts';
import type { RunStatus, Worst } from './api-types.ts';
import { ownGrandmasters } from './domain-states.ts';
import type { NodeRecord } from './node-record.ts';
import type { Peak } from './peaks.ts';
import type { RunState } from './run-state.ts';

const TROUBLED_STATES = { down: 'down', stopped: 'stopped', holdover: 'in holdover', 'out-of-sync': 'out of sync' };

export function worstIn(state: RunState, name: Peak, windowS: number): Worst | undefined {
  let worst: Worst | undefined;
  for (const [node, record] of state.nodes.entries()) {
    const absNs = state.judgedPeakOf(record, name, windowS);
    if (absNs > (worst?.absNs ?? -1)) worst = { node, absNs };
  }
  return worst;
}

const indexesOf = <Item>(items: readonly Item[], wanted: Item) =>
  items.flatMap((item, index) => (item === wanted ? [index] : []));

/** The most grandmasters that any one domain has. */
export const grandmasterCount = (state: RunState): number =>
  Math.max(...state.domainStates.map(({ states }) => indexesOf(states, 'grandmaster').length));

const isPastStartUp = ({ modelNs, network }: RunState) => modelNs >= network.startNs + patienceNs(network.settleNs);

/** The nodes that have lost the redundancy of hot standby, or have failed to gain it in time. */
export function nodesNotRedundant(state: RunState): number[] {
  return state.nodes.flatMap((record) =>
    lacksRedundancy(state, record) && (record.wasRedundant || isPastStartUp(state)) ? [record.node] : [],
  );
}

const lacksRedundancy = (state: RunState, record: NodeRecord) =>
  record.standby !== undefined && record.standby.state !== 'redundant' && state.stateOf(record) !== 'down';

/** Judges the run as it is now. It is good only when every node is in sync with one grandmaster, within the limits. */
export function healthOf(state: RunState, windowS: number): Pick<RunStatus, 'health' | 'problems' | 'overLimit'> {
  if (Number.isNaN(state.modelNs)) return { health: 'starting', problems: [], overLimit: [] };
  const { limitsNs } = state;
  const overLimit = MEASURES.filter(
    (measure) => (worstIn(state, measure, windowS)?.absNs ?? 0) > (limitsNs[measure] ?? Infinity),
  );
  const problems = [...new Set(overLimit.map((measure) => limitsNs[measure]))].map((limitNs) => {
    const names = overLimit.filter((measure) => limitsNs[measure] === limitNs).map((measure) => MEASURE_NAMES[measure]);
    return `${names.join(', ')} over the limit of ${formatNs(limitNs)}`;
  });

  let starting = state.nodes.some((record) => lacksRedundancy(state, record));
  for (const [index, { domain, states }] of state.domainStates.entries()) {
    const where = inDomain(domain);
    const syncOf = (node: number) => state.nodes[node]?.judged[index];
    for (const [shown, words] of Object.entries(TROUBLED_STATES)) {
      const nodes = indexesOf<string>(states, shown);
      if (nodes.length > 0) problems.push(`${numberList('node', nodes)} ${words}${where}`);
    }
    const grandmasters = indexesOf(states, 'grandmaster');
    const own = ownGrandmasters(state.network, domain);
    if (grandmasters.length > own) {
      // The first election has many grandmasters, but none that has followed another.
      if (isPastStartUp(state) || grandmasters.some((node) => syncOf(node)?.wasInSync)) {
        const rivals = `${numberList('node', grandmasters)}${own === 0 ? ' and the outside' : ''}`;
        problems.push(`split between grandmasters${where}: ${rivals}`);
      } else starting = true;
    }
    // A monitor that joins a run knows a node's state before it knows the errors.
    starting ||= states.some((shown, node) => shown === 'starting' || (shown === 'in-sync' && !syncOf(node)?.sample));
  }
  const alone = nodesNotRedundant(state);
  if (alone.length > 0) problems.push(`${numberList('node', alone)} not redundant`);

  const health = problems.length > 0 ? 'bad' : starting ? 'starting' : 'good';
  return { health, problems, overLimit };
}
