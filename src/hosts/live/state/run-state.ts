// The monitor's model of a live run, from which /metrics, the page and the terminal are all drawn.
import { max } from 'd3-array';
import type { ClockReading, DeviceStatus, Sample, StateChange } from '../../../device/contract.ts';
import { DEFAULT_LIMITS, hasTrueTime, type Limits, mainMeasureOf } from '../../../results/measures.ts';
import { ClockDifferences } from '../../../results/statistics/clock-differences.ts';
import { electionNs } from '../../../results/time-scales.ts';
import type { Fault, Network } from '../../../scenario/model.ts';
import type { ShownState } from './api-types.ts';
import { type DomainStates, syncCountOf } from './domain-states.ts';
import { FaultLog } from './fault-log.ts';
import { History } from './history.ts';
import { type HostStatus, NodeRecord } from './node-record.ts';
import { spoiledByPastFaults } from './past-faults.ts';
import type { Peak } from './peaks.ts';
import { DAEMON_PULL_IN_NS } from './shown-start-up.ts';
import type { SyncRecord } from './sync-record.ts';
import { SyncTree } from './sync-tree.ts';
import { DifferenceWindow, type IsSpoiled, SpeedMeter } from './windows.ts';

export type { HostStatus };

/** A node that has not reported for this much wall time is frozen or cut off, and its values are unknown. */
const SILENCE_S = 4;

/**
 * The limits to draw. A measure with no limit of its own takes the widest that was given, so that a large error still
 * shows.
 */
function shownLimitsOf({ te, filtered, clock, jump, apart, absolute }: Limits) {
  const otherNs = Math.max(te ?? 0, filtered ?? 0, clock ?? 0) || DEFAULT_LIMITS.te;
  return { te: te ?? otherNs, filtered: filtered ?? otherNs, clock: clock ?? otherNs, jump, apart, absolute };
}

/** Its memory does not grow with the length of the run. */
export class RunState {
  readonly limitsNs: ReturnType<typeof shownLimitsOf>;
  readonly nodes: readonly NodeRecord[];
  /** The scenario's faults are here from the start. */
  readonly faults: FaultLog;
  /** Between any two clocks, between the scenario's `comparedNodes`, and from true time. */
  readonly differences = {
    largest: new DifferenceWindow(),
    compared: new DifferenceWindow(),
    absolute: new DifferenceWindow(),
  };
  /** Rows of `LagRow`, one for each second of wall time. */
  readonly lagHistory: History;
  /** NaN until the run starts. */
  modelNs = NaN;
  /** The model time that a node may do in one turn. NaN until the run starts. */
  batchS = NaN;
  /** Wall time since the first call of `setModelTime`. */
  wallS = 0;
  private wallOriginS = NaN;
  private readonly clocks: ClockDifferences;
  /** In the order of `Network.domains`. */
  private readonly trees: readonly SyncTree[];
  private readonly meter = new SpeedMeter();
  private isSpoiled: IsSpoiled = () => false;

  constructor(
    readonly network: Network,
    readonly speed: number | 'auto',
    readonly givenLimits: Limits = {},
  ) {
    this.limitsNs = shownLimitsOf(givenLimits);
    const steadyNs = mainMeasureOf(network) === 'clock' ? DAEMON_PULL_IN_NS : undefined;
    const times = { settleNs: network.settleNs, electionNs: electionNs(network), steadyNs };
    this.nodes = network.nodes.map(({ id }) => new NodeRecord(network, times, id));
    this.trees = network.domains.map(({ number }) => new SyncTree(network, number));
    this.faults = new FaultLog(network);
    this.lagHistory = new History(hasTrueTime(network) ? 5 : 4, 1800);
    this.clocks = new ClockDifferences(network, (difference) =>
      this.differences[difference.kind].add(this.wallS, difference),
    );
  }

  /**
   * The model time that is due when a steady clock reads `clockS`. Call it a few times a second from the run's start,
   * whatever the nodes do.
   */
  setModelTime(modelNs: number, clockS: number): void {
    if (Number.isNaN(this.wallOriginS)) this.wallOriginS = clockS;
    const wallS = Math.max(this.wallS, clockS - this.wallOriginS);
    if (Math.floor(wallS) > Math.floor(this.wallS)) this.recordSecond(modelNs);
    this.meter.add(modelNs, wallS);
    this.modelNs = Math.max(modelNs, this.network.startNs);
    this.wallS = wallS;
    this.isSpoiled = spoiledByPastFaults(this.faults, modelNs, this.limitsNs.te);
    const runs = (node: number) => this.reportOf(this.nodes[node] as NodeRecord) !== undefined;
    for (const window of Object.values(this.differences)) window.holdWhile(runs);
  }

  /** Model time for each unit of wall time, as it has been of late. */
  get managedSpeed(): number {
    return this.speed === 'auto' ? this.meter.speed : this.speed;
  }

  /** Keeps the object, so the caller must not reuse it. */
  sample(sample: Sample): void {
    this.nodes[sample.node]?.addSample(sample, this.wallS, this.isSpoiled);
    this.clocks.sample(sample);
  }

  clockReading(reading: ClockReading): void {
    const { node, timeNs, stepNs } = reading;
    this.clocks.reading(reading);
    if (stepNs && timeNs >= this.network.startNs + this.network.settleNs)
      this.nodes[node]?.main.peaks.addValue('jump', this.wallS, Math.abs(stepNs));
  }

  stateChange(change: StateChange): void {
    this.nodes[change.node]?.changeState(change);
    this.clocks.stateChange(change);
  }

  /** Expected about once a second of wall time from each node. */
  report(status: DeviceStatus, host: HostStatus): void {
    this.nodes[status.node]?.report(status, host, this.wallS);
    for (const [index, tree] of this.trees.entries()) {
      for (const [node, untilNs] of tree.take(status)) {
        const sync = this.nodes[node]?.domains[index];
        for (const path of [sync?.path, sync?.clockPath]) path?.restartAfter(untilNs);
      }
    }
  }

  nodeUp(node: number): void {
    const record = this.nodes[node];
    if (!record) return;
    record.up = true;
    record.reportWallS = this.wallS;
  }

  nodeDown(node: number): void {
    this.nodes[node]?.forget();
  }

  /** Counts a new process for the node. `nodeDown` and `nodeUp` are called as well. */
  nodeRestarted(node: number): void {
    this.nodes[node]?.restart(this.nowNs);
    this.clocks.stateChange({ node, timeNs: this.nowNs, state: 'stopped' });
  }

  /** For a live fault. */
  addFault(fault: Fault): void {
    this.faults.add([fault], 'live');
  }

  /** A process that has fallen silent is down too, as its last state may no longer hold. */
  stateOf(record: NodeRecord, sync: SyncRecord = record.main): ShownState {
    return record.up && !this.isSilent(record) ? sync.shownStateAt(this.nowNs) : 'down';
  }

  /** The node's latest sample, if it still describes the node. */
  sampleOf(record: NodeRecord, sync: SyncRecord = record.main): Sample | undefined {
    // Holdover samples come late, so one may arrive after the change that ended the holdover.
    const state = this.stateOf(record, sync);
    return state === 'down' || state === 'stopped' || state === 'grandmaster' ? undefined : sync.sample;
  }

  /** The largest value in the window, or in the latest sample. NaN if there is none. */
  peakOf(record: NodeRecord, sync: SyncRecord, name: Peak, windowS: number): number {
    return sync.peaks.max(name, this.wallS, windowS, this.sampleOf(record, sync));
  }

  /** The same over the domains that are judged. */
  judgedPeakOf(record: NodeRecord, name: Peak, windowS: number): number {
    return max(record.judged, (sync) => this.peakOf(record, sync, name, windowS)) ?? NaN;
  }

  /** The node's latest report, if it still describes the node. */
  reportOf(record: NodeRecord): DeviceStatus | undefined {
    const state = this.stateOf(record);
    return state === 'down' || state === 'stopped' ? undefined : record.status;
  }

  /** A frozen process cannot report its lag, but it falls further behind for as long as it is silent. */
  lagOf(record: NodeRecord): number {
    if (!record.up || !record.host) return NaN;
    return record.host.lagS + (this.isSilent(record) ? this.wallS - record.reportWallS : 0);
  }

  maxLagOf(record: NodeRecord, windowS: number): number {
    return Math.max(this.lagOf(record), record.lag.max(this.wallS, windowS) || 0);
  }

  get nodesUp(): number {
    return this.nodes.filter((record) => record.up).length;
  }

  /** For each domain that is judged. */
  get domainStates(): DomainStates[] {
    return (this.nodes[0]?.judged ?? []).map(({ domain }, index) => ({
      domain,
      states: this.nodes.map((record) => this.stateOf(record, record.judged[index])),
    }));
  }

  /** With several domains, this and `followers` are of the one that lacks the most nodes. */
  get nodesInSync(): number {
    return syncCountOf(this.network, this.domainStates).inSync;
  }

  /** The nodes that are in sync when all is well. */
  get followers(): number {
    return syncCountOf(this.network, this.domainStates).followers;
  }

  /** With several domains and no hot standby, the first. Only its clocks are read, and so compared with each other. */
  get mainDomain(): number | undefined {
    return this.nodes[0]?.main.domain;
  }

  /** Nodes may report just before the first `setModelTime`. */
  private get nowNs(): number {
    return this.modelNs || this.network.startNs;
  }

  private isSilent(record: NodeRecord): boolean {
    return this.wallS - record.reportWallS > SILENCE_S;
  }

  /** Adds a row for the second of wall time that has just ended. */
  private recordSecond(modelNs: number): void {
    const { wallS } = this;
    const lagS = max(this.nodes, ({ lag }) => lag.max(wallS, 0)) ?? NaN;
    const clockErrorNs = max(this.nodes, (record) => this.judgedPeakOf(record, 'clock', 0)) ?? NaN;
    const { largest, absolute } = this.differences;
    const differencesNs = [largest, absolute].map((window) => window.max(wallS, 0)?.ns ?? NaN);
    this.lagHistory.add([modelNs / 1e9, lagS, clockErrorNs, ...differencesNs]);
  }
}
