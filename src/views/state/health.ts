import { MEASURE_NAMES, MEASURES } from '../../results/measures.ts';
import { numberList } from '../../results/text.ts';
import { formatNs } from '../format.ts';
import type { RunStatus, ShownState, Worst } from './api-types.ts';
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

/** Every node's state, in each domain that is judged. */
function statesByDomain(state: RunState): { readonly where: string; readonly states: ShownState[] }[] {
  return (state.nodes[0]?.judged ?? []).map(({ domain }, index) => ({
    where: domain === undefined ? '' : ` in domain ${domain}`,
    states: state.nodes.map((record) => state.stateOf(record, record.judged[index])),
  }));
}

const indexesOf = <Item>(items: readonly Item[], wanted: Item) =>
  items.flatMap((item, index) => (item === wanted ? [index] : []));

/** The most grandmasters that any one domain has. */
export const grandmasterCount = (state: RunState): number =>
  Math.max(...statesByDomain(state).map(({ states }) => indexesOf(states, 'grandmaster').length));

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

  // The BMCA and hot standby pass through these conditions on their way up.
  const passing: string[] = [];
  let starting = false;
  for (const { where, states } of statesByDomain(state)) {
    for (const [shown, words] of Object.entries(TROUBLED_STATES)) {
      const nodes = indexesOf<string>(states, shown);
      if (nodes.length > 0) problems.push(`${numberList('node', nodes)} ${words}${where}`);
    }
    const grandmasters = indexesOf(states, 'grandmaster');
    if (grandmasters.length > state.ownGrandmasters) {
      const rivals = `${numberList('node', grandmasters)}${state.ownGrandmasters === 0 ? ' and the outside' : ''}`;
      passing.push(`split between grandmasters${where}: ${rivals}`);
    }
    starting ||= states.includes('starting');
  }
  const alone = state.nodes.map(({ standby }) => standby !== undefined && standby.state !== 'redundant');
  if (alone.includes(true)) passing.push(`${numberList('node', indexesOf(alone, true))} not redundant`);
  if (state.modelNs >= state.network.startNs + state.network.settleNs) problems.push(...passing);

  const health = problems.length > 0 ? 'bad' : starting || passing.length > 0 ? 'starting' : 'good';
  return { health, problems, overLimit };
}
