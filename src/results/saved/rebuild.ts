// Works out a run's statistics again from its samples.csv.
import type { NodeState, Sample } from '../../device/contract.ts';
import { PowerSchedule } from '../../device/hardware/power.ts';
import { compile } from '../../scenario/compile/compile.ts';
import { spansOf } from '../../scenario/fault-ends.ts';
import { loadScenario } from '../../scenario/load/load.ts';
import type { Network, NodeConfig } from '../../scenario/model.ts';
import { keepsTime } from '../../scenario/roles.ts';
import { nsOf } from '../../scenario/units.ts';
import { InputError } from '../../support/errors.ts';
import { NOT_GRANDMASTER_CAPABLE } from '../../wire/profiles.ts';
import { readSamples } from '../files/samples-reader.ts';
import { lacksError } from '../measures.ts';
import { RunStatistics } from '../statistics/run-statistics.ts';
import { type Summary, seconds } from '../summary.ts';
import { sampleWaits } from '../time-scales.ts';
import { RowCheck } from './row-check.ts';

/**
 * Works out a node's states, which samples.csv does not hold. The faults say when it was stopped. A grandmaster gives
 * no samples, so a node that may be one, and is silent for longer than a follower can be, is taken to have been one.
 */
class InferredStates {
  private readonly power: PowerSchedule;
  private switches = 0;
  private lastSampleNs: number;

  constructor(
    private readonly network: Network,
    private readonly node: NodeConfig,
    private readonly waitNs: number,
    private readonly statistics: RunStatistics,
  ) {
    this.power = new PowerSchedule(spansOf(network.faults), node.id);
    this.lastSampleNs = network.startNs;
    this.enter(network.startNs, false);
  }

  sample({ timeNs, selected }: Sample): void {
    if (selected !== false && this.advance(timeNs)) this.enter(timeNs, false);
  }

  /** Returns whether the node gave no sample for longer than `waitNs` before this time. */
  advance(timeNs: number): boolean {
    for (let atNs = this.power.switchNs(this.switches); atNs <= timeNs; atNs = this.power.switchNs(this.switches)) {
      this.silentUntil(atNs);
      this.switches++;
      this.enter(atNs, false);
    }
    return this.silentUntil(timeNs);
  }

  private silentUntil(timeNs: number): boolean {
    const silent = timeNs - this.lastSampleNs > this.waitNs;
    if (silent) this.enter(this.lastSampleNs + this.waitNs, true);
    this.lastSampleNs = Math.max(this.lastSampleNs, timeNs);
    return silent;
  }

  private enter(timeNs: number, silent: boolean): void {
    const { network, node } = this;
    const { domains, roles, hotStandby } = network;
    const stateIf = (leads: boolean): NodeState =>
      this.switches % 2 === 1 ? 'stopped' : !keepsTime(node) ? 'switch' : leads ? 'grandmaster' : 'out-of-sync';
    const elected = roles === 'elected' && silent && node.protocol.priority1 !== NOT_GRANDMASTER_CAPABLE;
    const leads = domains.map(({ grandmaster }) => (roles === 'configured' ? grandmaster === node.id : elected));
    const state = stateIf(hotStandby ? silent && leads.includes(true) : leads[0] === true);
    this.statistics.stateChange({ node: node.id, timeNs, state, domainStates: leads.map(stateIf) });
  }
}

/** A run that was killed, or is still going, has only the summary written at its start. An earlier version's lacks what a verdict needs. */
export const needsRebuilding = ({ durationS, splits }: Summary): boolean => durationS === 0 || splits === undefined;

/**
 * What samples.csv shows of the time from `fromS` to `toS`, which count from the run's start. A run that has not ended
 * has no `toS`: its nodes' last rows come at different times, so gaps count only up to one sample timeout before the latest.
 */
export async function replaySamples(samplesPath: string, summary: Summary, fromS: number, toS: number | undefined) {
  const check = new RowCheck(summary);
  const network = { ...compile(loadScenario(summary.scenario)), settleNs: Math.round(fromS * 1e9) };
  const statistics = new RunStatistics(network);
  const waits = sampleWaits(network);
  const states = network.nodes.map((node) => new InferredStates(network, node, waits.nextNs, statistics));
  const toNs = network.startNs + Math.round((toS ?? Infinity) * 1e9);
  let [latestNs, hasSteps] = [network.startNs, true];
  await readSamples(samplesPath, (sample) => {
    check.add(sample);
    if (sample.timeNs > toNs) return;
    if (lacksError(sample, network.nodes[sample.node])) throw new InputError('the row lacks one of its errors');
    latestNs = Math.max(latestNs, sample.timeNs);
    hasSteps &&= !Number.isNaN(sample.stepNs);
    states[sample.node]?.sample(sample);
    statistics.sample(sample);
  });
  const endNs = toS === undefined ? latestNs - waits.nextNs : toNs;
  for (const state of states) state.advance(endNs);
  const { splits = [], unmeasured = [], ...found } = statistics.findings(endNs);
  const hops = hasSteps ? found.hops : found.hops.map(({ stepMaxAbsNs: _, ...hop }) => hop);
  // Whether a follower ended in sync is not known.
  const nodes = found.nodes.map((node) => (node.finalState === 'out-of-sync' ? { ...node, finalState: null } : node));
  return { hops, nodes, splits, unmeasured, check, reachedS: seconds(latestNs - network.startNs) };
}

/** Fills in a summary from the run's samples.csv. */
export async function rebuildSummary(samplesPath: string, summary: Summary): Promise<Summary> {
  const { settleS, durationS, scenario } = summary;
  const { splits, unmeasured, nodes, ...found } = await replaySamples(
    samplesPath,
    summary,
    settleS,
    durationS || undefined,
  );
  if (durationS === 0) {
    const plannedDurationS = scenario.duration === undefined ? null : seconds(nsOf(scenario.duration));
    const times = { durationS: found.reachedS, plannedDurationS };
    return { ...summary, ...times, splits, unmeasured, unread: undefined, hops: found.hops, nodes, faults: [] };
  }
  const hops = summary.hops.map((hop) => {
    const { holdoverErrorMaxAbsNs, holdoverFilteredMaxAbsNs } =
      found.hops.find(
        (other) => other.hop === hop.hop && other.node === hop.node && other.holdoverSamples >= hop.holdoverSamples,
      ) ?? {};
    return { ...hop, holdoverErrorMaxAbsNs, holdoverFilteredMaxAbsNs };
  });
  return { ...summary, splits, unmeasured, hops };
}
