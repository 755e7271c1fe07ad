import type { DeviceStatus, Sample, StateChange } from '../device/contract.ts';
import { meanOf } from '../physics/distribution.ts';
import { DEFAULT_LIMIT_NS } from '../scenario/limits.ts';
import type { Fault, Network } from '../scenario/model.ts';
import { FaultLog } from './fault-log.ts';
import { History } from './history.ts';
import { PEAK_WINDOW_S } from './metric-catalog.ts';
import { type HostStatus, NodeRecord } from './node-record.ts';

export type { HostStatus };

/** A node that has said nothing for this much wall time is frozen or cut off, and its values are unknown. */
const SILENCE_S = 4;
/** Five minutes of each node's samples at 8 a second, and fewer in a network so large that they would pass 35 MB. */
const historyRowsFor = (nodes: number) => Math.max(64, Math.min(2500, Math.floor(600_000 / nodes)));

/** What is known of a live run now, for /metrics, the page and the terminal. Its memory does not grow with time. */
export class RunState {
  readonly network: Network;
  readonly speed: number;
  readonly limitNs: number;
  readonly nodes: readonly NodeRecord[];
  /** The scenario's faults are here from the start. */
  readonly faults: FaultLog;
  /** Rows of `LagRow`, one for each second of wall time. */
  readonly lagHistory = new History(2, 1800);
  /** NaN until the run starts. */
  modelNs = NaN;
  /** Wall time since the run's start. It is worked out from model time, so that the windows need no second clock. */
  wallS = 0;
  readonly #sampleLifeS: number;
  #lagThisSecondS = NaN;

  constructor(network: Network, speed: number, limitNs = DEFAULT_LIMIT_NS) {
    this.network = network;
    this.speed = speed;
    this.limitNs = limitNs;
    this.nodes = network.nodes.map(() => new NodeRecord(historyRowsFor(network.nodes.length)));
    this.faults = new FaultLog(network);
    const intervalNs = network.nodes.reduce((longest, node) => Math.max(longest, meanOf(node.syncIntervalNs)), 0);
    this.#sampleLifeS = SILENCE_S + (4 * intervalNs) / 1e9 / speed;
  }

  /** The model time that is due now. Call it a few times a second from the run's start, whatever the nodes do. */
  setModelTime(modelNs: number): void {
    const wallS = Math.max(this.wallS, (modelNs - this.network.startNs) / 1e9 / this.speed);
    if (Number.isNaN(this.modelNs)) {
      // A restarted monitor adopts a run of any age. What it has heard so far, it has only just heard.
      for (const record of this.nodes) record.sampleWallS = record.reportWallS = wallS;
    } else if (Math.floor(wallS) > Math.floor(this.wallS) && !Number.isNaN(this.#lagThisSecondS)) {
      this.lagHistory.add([modelNs / 1e9, this.#lagThisSecondS]);
      this.#lagThisSecondS = NaN;
    }
    this.modelNs = Math.max(modelNs, this.network.startNs);
    this.wallS = wallS;
  }

  /** Keeps the object, so the caller must not reuse it. */
  sample(sample: Sample): void {
    this.nodes[sample.node]?.addSample(sample, this.wallS);
  }

  stateChange({ node, state, timeNs }: StateChange): void {
    this.nodes[node]?.setState(state, timeNs, false);
  }

  /** Expected about once a second of wall time from each node. */
  report(status: DeviceStatus, host: HostStatus): void {
    const record = this.nodes[status.node];
    if (!record) return;
    record.status = status;
    record.host = host;
    record.reportWallS = this.wallS;
    record.setState(status.state, status.timeNs, true);
    const lagS = Math.max(host.lagS, host.maxLagS);
    record.peaks.lag.add(this.wallS, lagS);
    if (!(lagS < this.#lagThisSecondS)) this.#lagThisSecondS = lagS;
  }

  nodeUp(node: number): void {
    const record = this.nodes[node];
    if (record) record.up = true;
  }

  nodeDown(node: number): void {
    const record = this.nodes[node];
    if (!record) return;
    record.up = false;
    record.forget();
  }

  /** Counts a new process for the node. `nodeDown` and `nodeUp` are called as well. */
  nodeRestarted(node: number): void {
    this.nodes[node]?.restart();
  }

  /** For a live fault. */
  addFault(fault: Fault): void {
    this.faults.add(fault, 'live');
  }

  isSilent(record: NodeRecord): boolean {
    return record.host !== undefined && this.wallS - record.reportWallS > SILENCE_S;
  }

  /** The node's latest sample, if it still describes the node. */
  sampleOf(record: NodeRecord): Sample | undefined {
    // Holdover samples come late, so one may arrive after the change that ended the holdover.
    const following = record.up && record.state !== 'stopped' && record.state !== 'grandmaster';
    return following && this.wallS - record.sampleWallS <= this.#sampleLifeS ? record.sample : undefined;
  }

  /** The node's latest report, if it still describes the node. */
  reportOf(record: NodeRecord): DeviceStatus | undefined {
    const running = record.up && record.state !== 'stopped';
    return running && !this.isSilent(record) ? record.status : undefined;
  }

  /** A frozen process cannot report its lag, but it falls further behind for as long as it is silent. */
  lagOf(record: NodeRecord): number {
    if (!record.up || !record.host) return NaN;
    return record.host.lagS + (this.isSilent(record) ? this.wallS - record.reportWallS : 0);
  }

  maxLagOf(record: NodeRecord, windowS: number): number {
    return Math.max(this.lagOf(record), record.peaks.lag.max(this.wallS, windowS) || 0);
  }

  get nodesUp(): number {
    return this.#count((record) => record.up);
  }

  get nodesInSync(): number {
    return this.#count((record) => record.shownState === 'in-sync');
  }

  /** The nodes that are in sync when all is well: all but one grandmaster, or all if their time comes from outside. */
  get followers(): number {
    const outside = this.network.nodes.some(({ ports }) =>
      ports.some((port) => port.kind === 'external' && port.role === 'receiver'),
    );
    return Math.max(this.nodesInSync, this.nodes.length - (outside ? 0 : 1));
  }

  /** The largest lag of any node in the peak window, or 0 when none is known. */
  get worstLagS(): number {
    return this.nodes.reduce((worst, record) => Math.max(worst, this.maxLagOf(record, PEAK_WINDOW_S) || 0), 0);
  }

  #count(test: (record: NodeRecord) => boolean): number {
    return this.nodes.reduce((count, record) => count + Number(test(record)), 0);
  }
}
