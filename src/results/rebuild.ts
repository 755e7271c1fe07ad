import type { NodeState, Sample } from '../device/contract.ts';
import { PowerSchedule } from '../device/power.ts';
import { compile } from '../scenario/compile.ts';
import { loadScenario } from '../scenario/load.ts';
import type { Network, NodeConfig } from '../scenario/model.ts';
import { keepsTime } from '../scenario/roles.ts';
import { NOT_GRANDMASTER_CAPABLE } from '../wire/profiles.ts';
import { RunStatistics } from './run-statistics.ts';
import { readSamples } from './samples-reader.ts';
import { type Summary, seconds } from './summary.ts';
import { oscillatorCycleNs, sampleWaitNs } from './time-scales.ts';

/**
 * Works out a node's states, which samples.csv does not hold. The faults say when it was stopped. A grandmaster gives
 * no samples, so a node that may be one, and is silent for longer than a follower can be, is taken to have been one.
 */
class InferredStates {
  private readonly power: PowerSchedule;
  private switches = 0;
  private heardNs: number;

  constructor(
    private readonly network: Network,
    private readonly node: NodeConfig,
    private readonly waitNs: number,
    private readonly statistics: RunStatistics,
  ) {
    this.power = new PowerSchedule(network.faults, node.id);
    this.heardNs = network.startNs;
    this.enter(network.startNs, false);
  }

  sample({ timeNs, selected }: Sample): void {
    if (selected !== false && this.advance(timeNs)) this.enter(timeNs, false);
  }

  /** Returns whether the node was silent for long before this time. */
  advance(timeNs: number): boolean {
    for (let atNs = this.power.switchNs(this.switches); atNs <= timeNs; atNs = this.power.switchNs(this.switches)) {
      this.silentUntil(atNs);
      this.switches++;
      this.enter(atNs, false);
    }
    return this.silentUntil(timeNs);
  }

  private silentUntil(timeNs: number): boolean {
    const silent = timeNs - this.heardNs > this.waitNs;
    if (silent) this.enter(this.heardNs + this.waitNs, true);
    this.heardNs = Math.max(this.heardNs, timeNs);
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

/** A run that was killed, or is still going, has only its opening summary. An earlier version's lacks what a verdict needs. */
export const needsRebuilding = ({ durationS, splits }: Summary): boolean => durationS === 0 || splits === undefined;

/** Fills in a summary from the run's samples.csv. */
export async function rebuildSummary(samplesPath: string, summary: Summary): Promise<Summary> {
  const network = compile(loadScenario(summary.scenario));
  const statistics = new RunStatistics(network);
  const waitNs = sampleWaitNs(network);
  const states = network.nodes.map((node) => new InferredStates(network, node, waitNs, statistics));
  let endNs = network.startNs + Math.round(summary.durationS * 1e9);
  let hasSteps = true;
  await readSamples(samplesPath, (sample) => {
    endNs = Math.max(endNs, sample.timeNs);
    hasSteps &&= !Number.isNaN(sample.stepNs);
    states[sample.node]?.sample(sample);
    statistics.sample(sample);
  });
  for (const state of states) state.advance(endNs);
  const found = statistics.findings(endNs);
  const { splits, unmeasured } = found;
  const common = { ...summary, oscillatorCycleS: seconds(oscillatorCycleNs(network)), splits, unmeasured };
  if (summary.durationS === 0) {
    const hops = hasSteps ? found.hops : found.hops.map(({ stepMaxAbsNs: _, ...hop }) => hop);
    // Whether a follower ended in sync is not known.
    const nodes = found.nodes.map((node) => (node.finalState === 'out-of-sync' ? { ...node, finalState: null } : node));
    return { ...common, durationS: seconds(endNs - network.startNs), hops, nodes, faults: [] };
  }
  const hops = summary.hops.map((hop) => {
    const { holdoverErrorMaxAbsNs, holdoverFilteredMaxAbsNs } =
      found.hops.find(
        (other) => other.hop === hop.hop && other.node === hop.node && other.holdoverSamples >= hop.holdoverSamples,
      ) ?? {};
    return { ...hop, holdoverErrorMaxAbsNs, holdoverFilteredMaxAbsNs };
  });
  return { ...common, hops };
}
