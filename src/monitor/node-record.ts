import type { DeviceStatus, NodeState, Sample } from '../device/contract.ts';
import type { ShownState } from './api-types.ts';
import { History } from './history.ts';
import { PeakWindow } from './peak-window.ts';
import { TeWindow } from './te-window.ts';

/** What a node's process says of itself. The counts are totals since it started. */
export interface HostStatus {
  readonly lagS: number;
  /** The largest since the last report. */
  readonly maxLagS: number;
  readonly junkDatagrams: number;
  readonly lostDatagrams: number;
}

/** What the monitor knows of one node. Wall times are those of arrival at the monitor. */
export class NodeRecord {
  up = false;
  restarts = 0;
  syncLosses = 0;
  state: NodeState | undefined;
  sample: Sample | undefined;
  sampleWallS = 0;
  status: DeviceStatus | undefined;
  host: HostStatus | undefined;
  reportWallS = 0;
  readonly te = new TeWindow();
  readonly peaks = {
    te: new PeakWindow(),
    negatedTe: new PeakWindow(),
    filteredTe: new PeakWindow(),
    clockError: new PeakWindow(),
    offset: new PeakWindow(),
    lag: new PeakWindow(),
  };
  /** Rows of `SampleRow`. */
  readonly history: History;
  #stateNs = -Infinity;
  /** The grandmaster and hop with which the node last came in sync. */
  #lockedTo: { readonly grandmaster: number; readonly hop: number } | undefined;

  constructor(historyRows: number) {
    this.history = new History(7, historyRows);
  }

  addSample(sample: Sample, wallS: number): void {
    const { teNs, filteredTeNs, clockErrorNs, offsetNs } = sample;
    this.sample = sample;
    this.sampleWallS = wallS;
    if (!Number.isNaN(teNs)) this.#addTe(sample, wallS);
    this.peaks.clockError.add(wallS, Math.abs(clockErrorNs));
    this.peaks.offset.add(wallS, Math.abs(offsetNs));
    const dteNs = teNs - this.te.meanNs;
    this.history.add([sample.timeNs / 1e9, teNs, dteNs, filteredTeNs, clockErrorNs, offsetNs, Number(sample.inSync)]);
  }

  /** A report and a change may arrive in either order, so the later in model time wins. */
  setState(state: NodeState, timeNs: number, reported: boolean): void {
    if (reported && timeNs < this.#stateNs) return;
    this.#stateNs = timeNs;
    if (this.state === 'in-sync' && state === 'out-of-sync') this.syncLosses++;
    this.state = state;
    if (state === 'stopped' || state === 'grandmaster') this.sample = this.#lockedTo = undefined;
  }

  /** The process is gone, and what it last said no longer holds. */
  forget(): void {
    this.state = this.sample = this.status = this.host = undefined;
    this.#stateNs = -Infinity;
  }

  restart(): void {
    this.restarts++;
    this.#lockedTo = undefined;
  }

  get shownState(): ShownState {
    if (!this.up) return 'down';
    if (this.state === 'out-of-sync' && Number.isNaN(this.sample?.sequenceId)) return 'holdover';
    return this.state ?? 'starting';
  }

  /** The cTE window starts afresh at the first lock on a path, or start-up errors of microseconds would bias dTE. */
  #addTe({ timeNs, teNs, filteredTeNs, inSync, grandmaster, hop }: Sample, wallS: number): void {
    if (inSync && (this.#lockedTo?.grandmaster !== grandmaster || this.#lockedTo.hop !== hop)) {
      this.#lockedTo = { grandmaster, hop };
      this.te.clear();
    }
    this.te.add(timeNs, teNs);
    this.peaks.te.add(wallS, teNs);
    this.peaks.negatedTe.add(wallS, -teNs);
    this.peaks.filteredTe.add(wallS, Math.abs(filteredTeNs));
  }
}
