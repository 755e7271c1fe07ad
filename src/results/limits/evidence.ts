// Turns the summary of a run or study into the judge's input: the nodes and time to cover, and what was measured there.

import { compile } from '../../scenario/compile/compile.ts';
import { loadScenario, type Scenario } from '../../scenario/load/load.ts';
import type { Network, NodeConfig } from '../../scenario/model.ts';
import { keepsTime } from '../../scenario/roles.ts';
import { unlessRefused } from '../../support/errors.ts';
import { formatS, type NamedNodes, nameOf, nodeList } from '../../support/text.ts';
import { type Doubt, type Excuse, type Ledger, type Segment, uncovered } from '../../verdict/ledger.ts';
import { hopsByNode, nodesWithoutTe, samplesIn, worstOf } from '../extremes.ts';
import { Reachability } from '../faults/reachability.ts';
import { boundariesOf } from '../faults/recovery.ts';
import { hasMeasure, hasTrueTime, isOfAllClocks, MEASURE_NAMES, type Measure } from '../measures.ts';
import {
  type Episode,
  type NetworkFindings,
  type NodeSummary,
  type Step,
  type Summary,
  seconds,
  sumS,
} from '../summary.ts';
import { faultShowsNs, oscillatorCycleNs, servoTimeConstantS } from '../time-scales.ts';
import { describeEpisodes, type Evidence, INCOMPLETE } from './verdict.ts';

/** What runs and studies have in common. */
export interface RecordedResults
  extends NetworkFindings,
    Pick<Summary, 'scenario' | 'startS' | 'durationS' | 'settleS' | 'hops'> {
  readonly nodes: readonly (Pick<NodeSummary, 'node' | 'samples'> & Partial<NodeSummary>)[];
  readonly nodesWithoutTe: readonly number[];
  /** The duration that the verdict must cover. */
  readonly plannedS: number;
  /** The nodes to judge. By default, all. */
  readonly chosenNodes?: readonly number[];
  /** Other reasons why no limit can be met, such as missing replications. */
  readonly objections?: Ledger<number>;
}

/** The compiled network. Undefined for a scenario that this version cannot load, whose results are still shown. */
export const networkOf = (scenario: Scenario): Network | undefined =>
  unlessRefused(() => compile(loadScenario(scenario)));

/** The names of a result's nodes. A budget and Monte Carlo runs list no nodes, so theirs come from the scenario. */
export const namesIn = ({
  nodes,
  scenario,
}: {
  readonly nodes?: NamedNodes;
  readonly scenario: Scenario;
}): NamedNodes => nodes ?? networkOf(scenario)?.nodes ?? [];

const RERUN = 'Run the scenario again';
export const FOREIGN: Doubt = { why: 'this ptpemu cannot load the scenario of these results', remedy: RERUN };
const FAILED = { kind: 'unknown', why: 'the run failed or was stopped as it ended', remedy: RERUN } as const;
const UNREAD = {
  kind: 'unknown',
  why: "the steps of a new grandmaster's clock are not recorded",
  remedy: RERUN,
} as const;
const NO_TRUE_TIME: Doubt = {
  why: 'no grandmaster has a timeSource, so nothing ties the network to true time',
  remedy: 'Give it an ideal one with timeSource: {}, or judge clock= instead',
};
const UNREAD_STEP: Doubt = {
  why: 'a clock was stepped by more than the limit, and the clocks were not compared at that moment',
  remedy: 'Judge jump= to find the step',
};
const EXCUSES: Readonly<Record<string, Excuse>> = {
  grandmaster: 'grandmaster',
  stopped: 'stopped',
  switch: 'keeps-no-time',
};
/** After this many time constants, under 1% of a servo's start-up error is left. */
const SETTLING_TIME_CONSTANTS = 5;

/** Steps and differences need only the clocks' readings, so they are known behind an outside grandmaster too. */
const isOfReadings = (measure: Measure) => measure === 'jump' || isOfAllClocks(measure);

/**
 * Whether the version that recorded this kept too little to rule out a missed limit. Only later versions count a node's
 * samples.
 */
function keptTooLittle({ scenario, hops, nodes, splits, unmeasured }: RecordedResults, measure: Measure): boolean {
  if (isOfReadings(measure) && hops.some((hop) => hop.stepMaxAbsNs === undefined)) return true;
  if (nodes.every(({ samples }) => samples !== undefined) && splits && unmeasured)
    return hops.some((hop) => [hop.holdoverFilteredMaxAbsNs, hop.startUpClockErrorMaxAbsNs].includes(undefined));
  const leftOutStartUp = hops.some((hop) => hop.startUpClockErrorMaxAbsNs !== null);
  return (
    (!(splits && unmeasured) && scenario.faults?.length > 0) ||
    (isOfReadings(measure) && leftOutStartUp) ||
    (scenario.hotStandby === true && (scenario.domains?.length ?? 0) > 2)
  );
}

/** The steps that faults made in the clocks of running nodes. A steered clock with its own oscillator is not stepped. */
const faultSteps = (network: Network): Step[] =>
  network.faults.flatMap((fault) => {
    if (fault.type !== 'phase-step') return [];
    const config = network.nodes[fault.node] as NodeConfig;
    const isRunning = new Reachability(network, network.faults, fault.atNs).from([fault.node]).size > 0;
    return isRunning && keepsTime(config) && !config.servoOscillator
      ? { node: fault.node, atS: seconds(fault.atNs), ns: Math.abs(fault.stepNs) }
      : [];
  });

/** `network` has all the faults of the run. */
export function evidenceOf(run: RecordedResults, network: Network | undefined): Evidence {
  const { startS, durationS, settleS, plannedS, splits = [], unmeasured = [], chosenNodes } = run;
  const span = { fromS: sumS(startS, settleS), toS: sumS(startS, plannedS) };
  const reached = { ...span, toS: sumS(startS, durationS) };
  const all = network ? network.nodes.map(({ id }) => id) : run.nodes.map(({ node }) => node);
  const subjects = chosenNodes ?? all;
  const byNode = hopsByNode(run.hops);
  /** The followers that cannot have this measure. One that gave no sample is excused, or a hole, like any node. */
  const lacking = (measure: Measure) =>
    subjects.filter((node) => !hasMeasure(network?.nodes[node], measure) && samplesIn(byNode.get(node) ?? []) > 0);
  const holesOf = (measure: Measure) => (isOfReadings(measure) && run.unread) || unmeasured;

  function segmentsOf({ node: subject, samples, finalState }: RecordedResults['nodes'][number], measure: Measure) {
    const hops = byNode.get(subject) ?? [];
    if (samplesIn(hops) !== (samples ?? samplesIn(hops))) {
      const why = `the summary lacks some of the samples of node ${nameOf(subject, run.nodes)}`;
      return [{ subject, kind: 'unknown', why, remedy: RERUN } as const];
    }
    const isSilent = samplesIn(hops) === 0;
    if (!isSilent && !hasMeasure(network?.nodes[subject], measure)) {
      const why = `no ${MEASURE_NAMES[measure]} is known at ${nodeList(lacking(measure), run.nodes)}, where a daemon runs`;
      return [
        { subject, kind: 'unknown', why, remedy: 'A daemon shows only its clock: judge clock= instead' } as const,
      ];
    }
    if (run.nodesWithoutTe.includes(subject) && (isSilent || !isOfReadings(measure))) return [];
    const valueNs = worstOf({ ...run, hops }, measure).maxAbsNs ?? Number.NaN;
    // The first version kept no error of holdover alone. The clock error bounds it.
    const hidden = hops.filter((hop) => typeof hop.holdoverErrorMaxAbsNs !== 'number' && hop.holdoverSamples > 0);
    // Readings may all miss a step that the next Sync undoes, or that the other clocks follow a moment later.
    const stepNs = measure === 'apart' ? (worstOf({ hops }, 'jump').maxAbsNs ?? 0) : 0;
    const highNs = isOfReadings(measure) ? stepNs : (worstOf({ hops: hidden }, 'clock').maxAbsNs ?? 0);
    const doubt = stepNs === 0 ? INCOMPLETE : UNREAD_STEP;
    const known =
      isSilent && !isOfAllClocks(measure)
        ? ({ kind: 'excused', why: EXCUSES[finalState ?? ''] ?? 'does-not-apply' } as const)
        : ({
            kind: 'measured',
            valueNs,
            ...(highNs > 0 && { bounds: { lowNs: valueNs, highNs, ...doubt } }),
          } as const);
    const holes = holesOf(measure).filter(({ nodes }) => nodes.includes(subject));
    // The value is the maximum over the whole span, so it can exceed a limit even where no part of the span is covered.
    const spans = [{ fromS: span.fromS, toS: span.fromS }, ...uncovered(reached, holes)];
    return spans.map((each): Segment<number> => ({ subject, span: each, ...known }));
  }

  function explain(hole: Episode, measure: Measure): Doubt {
    const name = isOfReadings(measure) ? 'clock' : MEASURE_NAMES[measure];
    if (measure === 'absolute' && run.absoluteError === undefined)
      return network && !hasTrueTime(network) ? NO_TRUE_TIME : INCOMPLETE;
    if (span.toS <= span.fromS)
      return {
        why: `no ${name} is known after the settling time`,
        remedy: 'Use a longer --duration or a shorter --settle',
      };
    if (hole.toS > reached.toS) {
      const end = plannedS < Infinity ? `of the ${formatS(plannedS)} planned` : 'before its end';
      return { why: `the run stopped after ${formatS(durationS)} ${end}`, remedy: 'Let it run to its end' };
    }
    if (hole.nodes.every((node) => run.nodesWithoutTe.includes(node) && samplesIn(byNode.get(node) ?? []) > 0)) {
      const why = `no ${name} is known after the settling time at ${nodeList(hole.nodes, run.nodes)}`;
      return { why, remedy: 'Behind an outside grandmaster, true time is unknown: judge apart= or jump= instead' };
    }
    const recorded = holesOf(measure).find(({ fromS, toS }) => fromS < hole.toS && toS > hole.fromS);
    if (!recorded && !isOfAllClocks(measure) && hole.nodes.every((node) => samplesIn(byNode.get(node) ?? []) === 0))
      return {
        why: `there are no samples of ${nodeList(hole.nodes, run.nodes)}`,
        remedy: 'Judge a span and nodes in which a follower runs',
      };
    if (!recorded && isOfAllClocks(measure))
      return {
        why: `no ${measure === 'apart' ? 'difference between clocks' : MEASURE_NAMES[measure]} is recorded for this span`,
        remedy: `Judge the whole of a finished run${measure === 'apart' ? ', in which two clocks run' : ''}`,
      };
    return {
      why: `nothing is known of the time at ${describeEpisodes('node', [recorded ?? hole], run.nodes)}`,
      remedy:
        'Every running node needs its process and a first Sync: mend what kept them away, or use a later --settle',
    };
  }

  const lateFaults = boundariesOf(network?.faults ?? [])
    .map(seconds)
    .filter((atS) => network && atS < span.toS && atS > span.toS - seconds(faultShowsNs(network)));
  const objections: Ledger<number> = [
    ...(run.objections ?? []),
    ...(network ? [] : [{ kind: 'unknown', ...FOREIGN } as const]),
    ...splits.map((split) => ({ kind: 'broken', span: split, why: 'a split between grandmasters' }) as const),
    ...lateFaults.map((atS) => ({
      kind: 'unknown' as const,
      why: `the fault that starts or ends at ${formatS(atS)} had no time to show`,
      remedy: 'Go on for at least four Sync intervals after it',
    })),
  ];
  const judgedS = Math.max(0, sumS(durationS, -settleS));
  const cycleS = network ? seconds(oscillatorCycleNs(network)) : 0;
  const slowServosOn = (measure: Measure) => {
    // Only a boundary clock sends the time of its steered clock on, into the TE of others.
    const shapes = ({ protocol }: NodeConfig) => !['te', 'filtered'].includes(measure) || protocol.relay === 'boundary';
    const timeConstantS = Math.max(0, ...(network?.nodes.filter(shapes).map(servoTimeConstantS) ?? []));
    const neededS = Math.ceil(SETTLING_TIME_CONSTANTS * timeConstantS);
    return settleS < neededS ? { timeConstantS, neededS } : null;
  };
  const { comparedNodes, faults = [] } = network ?? {};
  const begun = faults.filter(({ atNs }) => seconds(atNs) < span.toS);
  const stops = begun.some(({ type }) => type === 'stop') ? ', except while a fault stops them' : '';
  const untried =
    begun.length < faults.length ? `, before ${faults.length - begun.length} of the scenario's faults` : '';
  const during = `from ${formatS(span.fromS)} to ${span.toS < Infinity ? formatS(span.toS) : 'the planned end'}${untried}${stops}`;
  const steps = [...(network ? faultSteps(network) : []), ...(run.grandmasterSteps ?? [])].filter(
    ({ node, atS }) => subjects.includes(node) && atS >= reached.fromS && atS <= reached.toS,
  );
  // Only the readings of a clock show that it was set to its time source, as its node took over.
  const mayHideStep = !run.unread && network?.roles === 'elected' && network.nodes.some(({ timeSource }) => timeSource);
  return {
    ...run,
    hops: chosenNodes ? run.hops.filter(({ node }) => chosenNodes.includes(node)) : run.hops,
    splits: splits.filter(({ fromS, toS }) => toS >= span.fromS && fromS <= span.toS),
    steps,
    shortOfCycle: judgedS < cycleS ? { judgedS, cycleS } : null,
    slowServosOn,
    claimOn(measure) {
      const compared = measure === 'apart' ? comparedNodes?.toSorted((a, b) => a - b) : undefined;
      const nodes = isOfAllClocks(measure) ? (compared ?? all) : subjects;
      const isOfOneDomain = measure === 'absolute' && network && network.domains.length > (network.hotStandby ? 2 : 1);
      const domain = isOfOneDomain ? `, in the ${network.hotStandby ? 'selected' : 'first'} domain only,` : '';
      return { span, subjects: nodes, covers: `${nodeList(nodes, network?.nodes ?? run.nodes)}${domain} ${during}` };
    },
    ledgerOf: (measure) => [
      ...run.nodes.flatMap((node) => segmentsOf(node, measure)),
      ...(measure === 'jump' ? steps : []).map(
        ({ node, ns }) =>
          ({ subject: node, kind: 'measured', valueNs: ns, span: { ...span, toS: span.fromS } }) as const,
      ),
      ...(measure === 'jump' && mayHideStep ? [UNREAD] : []),
      ...objections,
      ...(keptTooLittle(run, measure) ? [{ kind: 'unknown', ...INCOMPLETE } as const] : []),
    ],
    explain,
  };
}

/** A run with no duration is judged up to the time that it reached. Earlier versions did not say what an interrupted run had planned. */
function plannedSOf({ plannedDurationS, interrupted, durationS }: Omit<Summary, 'limit'>): number {
  if (plannedDurationS === undefined) return interrupted ? Infinity : durationS;
  return plannedDurationS ?? durationS;
}

export const recordedOf = (run: Omit<Summary, 'limit'>): RecordedResults => ({
  ...run,
  nodesWithoutTe: nodesWithoutTe(run.hops, run.nodes),
  plannedS: plannedSOf(run),
  objections: run.interrupted && run.durationS === run.plannedDurationS ? [FAILED] : [],
});
