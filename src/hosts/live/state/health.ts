// The verdict on a live run over its last few seconds, which the page, the terminal and the metrics all show.
import { greatest, groups } from 'd3-array';
import {
  hasMeasure,
  hasTrueTime,
  isOfAllClocks,
  MEASURE_NAMES,
  MEASURES,
  type Measure,
  type SampleMeasure,
} from '../../../results/measures.ts';
import { patienceNs } from '../../../results/statistics/start-up.ts';
import { numberList } from '../../../support/text.ts';
import { isMet, type Judgement, judge, type Result, worstResult } from '../../../verdict/judge.ts';
import type { Segment } from '../../../verdict/ledger.ts';
import type { HEALTHS, ShownState } from './api-types.ts';
import { ownGrandmasters } from './domain-states.ts';
import { briefNs, inDomain } from './format.ts';
import type { NodeRecord } from './node-record.ts';
import type { Peak } from './peaks.ts';
import type { RunState } from './run-state.ts';
import { PEAK_WINDOW_S } from './windows.ts';

const TROUBLED_STATES = { down: 'down', stopped: 'stopped', holdover: 'in holdover', 'out-of-sync': 'out of sync' };

/** The largest absolute value at any node in the window. */
export function worstIn(state: RunState, name: Peak, windowS: number) {
  const peaks = state.nodes.map((record) => ({ node: record.node, absNs: state.judgedPeakOf(record, name, windowS) }));
  return greatest(peaks, ({ absNs }) => absNs);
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

/** Holds one measure to its limit over the peak window. Subjects are the nodes' records of the judged domains. */
function judgeWindow(state: RunState, measure: SampleMeasure, windowS: number) {
  const records = state.nodes.flatMap((record) => record.judged.map((sync) => ({ record, sync })));
  const ledger = records.flatMap((subject): Segment<typeof subject>[] => {
    const { record, sync } = subject;
    const valueNs = state.peakOf(record, sync, measure, windowS);
    if (!Number.isNaN(valueNs)) return [{ subject, kind: 'measured', valueNs }];
    const [shown, sample] = [state.stateOf(record, sync), state.sampleOf(record, sync)];
    const why = shown === 'grandmaster' ? shown : shown === 'switch' ? 'keeps-no-time' : undefined;
    // Where true time is unknown, being in sync is all that is claimed, unless the user gave a limit.
    if ((why || sample) && state.givenLimits[measure] === undefined) return [{ subject, kind: 'shown' }];
    // One of our nodes whose clock error is known lacks only filtered TE, while its filter settles.
    const settles = hasMeasure(state.network.nodes[record.node], measure) && Number.isFinite(sample?.clockErrorNs);
    return why || settles ? [{ subject, kind: 'excused', why: why ?? 'settling' }] : [];
  });
  const { result, over } = judge({ subjects: records, limitNs: state.limitsNs[measure] }, ledger);
  return { result, nodes: over.map(({ record }) => record.node) };
}

/** The difference that `apart` or `absolute` judges. */
export const judgedDifferenceOf = ({ network, differences, wallS }: RunState, measure: Measure, windowS: number) =>
  differences[measure === 'absolute' ? measure : network.comparedNodes ? 'compared' : 'largest'].max(wallS, windowS);

function judgeDifference(state: RunState, measure: Measure, windowS: number) {
  const { nodes = [], ns = NaN } = judgedDifferenceOf(state, measure, windowS) ?? {};
  const ledger = nodes.map((subject) => ({ subject, kind: 'measured', valueNs: ns }) as const);
  const { result, over } = judge({ subjects: nodes, limitNs: state.limitsNs[measure] }, ledger);
  return { result, nodes: over };
}

/** Each measure that has a limit, with its result and the nodes that are over it. */
export const judgeLimits = (state: RunState, windowS: number) =>
  MEASURES.filter((measure) => state.limitsNs[measure] !== undefined).map((measure) => ({
    measure,
    ...(isOfAllClocks(measure) ? judgeDifference(state, measure, windowS) : judgeWindow(state, measure, windowS)),
  }));

/** Whether every node is in sync with one grandmaster in each domain, and redundant if it should be. */
function judgeStates(state: RunState): Judgement<string> {
  const ledger: Segment<string>[] = [];
  const subjects: string[] = [];
  const broken = (why: string) => ledger.push({ kind: 'broken', why });
  for (const [index, { domain, states }] of state.domainStates.entries()) {
    const where = inDomain(domain);
    const syncOf = (node: number) => state.nodes[node]?.judged[index];
    for (const [shown, words] of Object.entries(TROUBLED_STATES)) {
      const nodes = indexesOf<string>(states, shown);
      if (nodes.length > 0) broken(`${numberList('node', nodes)} ${words}${where}`);
    }
    const grandmasters = indexesOf(states, 'grandmaster');
    const own = ownGrandmasters(state.network, domain);
    // The first election has many grandmasters, but none that has followed another.
    if (grandmasters.length > own && (isPastStartUp(state) || grandmasters.some((node) => syncOf(node)?.wasInSync)))
      broken(
        `split between grandmasters${where}: ${numberList('node', grandmasters)}${own === 0 ? ' and the outside' : ''}`,
      );
    for (const [node, shown] of states.entries()) {
      const subject = `${node}${where}`;
      // A monitor that joins a run knows a node's state before it knows the errors.
      const isWell =
        shown === 'in-sync'
          ? syncOf(node)?.sample
          : shown === 'switch' || (shown === 'grandmaster' && grandmasters.length <= own);
      subjects.push(subject);
      if (isWell && !lacksRedundancy(state, state.nodes[node] as NodeRecord)) ledger.push({ subject, kind: 'shown' });
    }
  }
  const alone = nodesNotRedundant(state);
  if (alone.length > 0) broken(`${numberList('node', alone)} not redundant`);
  return judge({ subjects }, ledger);
}

/** Whether hot standby has done its job: every clock has its time, though a grandmaster or a domain's path is lost. */
function livesOnStandby(state: RunState): boolean {
  const { hotStandby, domains } = state.network;
  const isLostSource = (shown: ShownState, node: number) =>
    (shown === 'stopped' || shown === 'down') && domains.slice(0, 2).some(({ grandmaster }) => grandmaster === node);
  const hasTime = (shown: ShownState) => shown === 'in-sync' || shown === 'grandmaster' || shown === 'switch';
  return (
    hotStandby &&
    state.domainStates.every(({ domain, states }) => {
      const lacking = ownGrandmasters(state.network, domain) - indexesOf(states, 'grandmaster').length;
      // Until the primary's Syncs time out, the standby has not taken over.
      const isTakingOver = lacking === 1 && states.filter(isLostSource).length === 1;
      return (
        (lacking === 0 || isTakingOver) && states.every((shown, node) => hasTime(shown) || isLostSource(shown, node))
      );
    })
  );
}

/** The grandmasters that followed another earlier in the run. */
export const newGrandmasters = (state: RunState) =>
  state.nodes.flatMap((record) =>
    record.judged
      .filter((sync) => sync.wasInSync && state.stateOf(record, sync) === 'grandmaster')
      .map(({ domain }) => ({ node: record.node, domain })),
  );

interface Health {
  /** `good` only while every node is in sync with one grandmaster, within the limits. */
  readonly health: (typeof HEALTHS)[number];
  /** Why the health is `bad` or `unknown`, as short phrases. */
  readonly problems: readonly string[];
  readonly overLimit: readonly Measure[];
  /** Set when the health is `bad` only because hot standby has no redundancy left. The views then warn, in amber. */
  readonly onlyRedundancyLost?: true;
}

export function healthOf(state: RunState, limits = judgeLimits(state, PEAK_WINDOW_S)): Health {
  if (Number.isNaN(state.modelNs)) return { health: 'starting', problems: [], overLimit: [] };
  const { limitsNs } = state;
  const states = judgeStates(state);
  const having = (wanted: Result) => limits.filter(({ result }) => result === wanted).map(({ measure }) => measure);
  const namesOf = (measures: readonly Measure[]) => measures.map((measure) => MEASURE_NAMES[measure]).join(', ');
  const overLimit = having('missed');
  const result = worstResult([states, ...limits].map(({ result }) => result));
  // No wait will give a daemon a TE.
  const lacked = having('unknown').filter((measure) =>
    state.nodes.some((record) => state.sampleOf(record) && !hasMeasure(state.network.nodes[record.node], measure)),
  );
  const lacksSource = having('unknown').includes('absolute') && !hasTrueTime(state.network);
  const why =
    lacked.length > 0 ? ' where a daemon runs, so judge clock= instead' : lacksSource ? ' without a timeSource' : '';
  if (result === 'unknown' && isMet(states.result) && (why || isPastStartUp(state))) {
    return { health: 'unknown', problems: [`${namesOf(having('unknown'))} not known${why}`], overLimit };
  }
  const excesses = groups(overLimit, (measure) => limitsNs[measure]).map(([limitNs, measures]) => {
    const verb = measures.length > 1 || measures[0] === 'jump' ? 'are' : 'is';
    return `${namesOf(measures)} ${verb} over the limit of ${briefNs(limitNs)}`;
  });
  const health = ({ met: 'good', missed: 'bad', unknown: 'starting' } as const)[result];
  const isWarning = health === 'bad' && overLimit.length === 0 && livesOnStandby(state);
  return { health, problems: [...excesses, ...states.broken], overLimit, onlyRedundancyLost: isWarning || undefined };
}
