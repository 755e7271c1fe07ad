// The monitor's record of one node: its state, its latest report and its errors in each domain.
import type { DeviceStatus, Sample, StackView, StandbyStatus, StateChange } from '../../../device/contract.ts';
import type { Network } from '../../../scenario/model.ts';
import type { StartUpTimes } from './shown-start-up.ts';
import { SyncRecord } from './sync-record.ts';
import { type IsSpoiled, PeakWindow } from './windows.ts';

/** What a node's process reports of itself. The counts are totals since it started. */
export interface HostStatus {
  readonly lagS: number;
  /** The largest since the last report. */
  readonly maxLagS: number;
  readonly junkDatagrams: number;
  readonly lostDatagrams: number;
}

/** Wall times are those of arrival at the monitor. */
export class NodeRecord {
  up = false;
  restarts = 0;
  status: DeviceStatus | undefined;
  standby: StandbyStatus | undefined;
  /** What its daemon says of itself, if it has one. */
  stackView: StackView | undefined;
  /** Whether it was redundant at any time in the run, even before a restart. */
  wasRedundant = false;
  host: HostStatus | undefined;
  reportWallS = 0;
  readonly lag = new PeakWindow();
  /** In the order of `Network.domains`. */
  readonly domains: readonly SyncRecord[];
  /** What stands for the node as a whole: the application's clock under hot standby, and otherwise the first domain. */
  readonly main: SyncRecord;
  /** What the limits judge. Under hot standby, one of the two domains may fail. */
  readonly judged: readonly SyncRecord[];

  constructor(
    network: Network,
    times: StartUpTimes,
    readonly node: number,
  ) {
    const several = network.domains.length > 1;
    this.domains = network.domains.map(
      ({ number }) => new SyncRecord(network, times, node, several ? number : undefined),
    );
    this.main = (network.hotStandby ? undefined : this.domains[0]) ?? new SyncRecord(network, times, node);
    this.judged = network.hotStandby ? [this.main, ...this.domains.slice(2)] : this.domains;
  }

  addSample(sample: Sample, wallS: number, isSpoiled: IsSpoiled): void {
    this.domains.find(({ domain }) => domain === sample.domain)?.addSample(sample, wallS, isSpoiled);
    if (sample.selected) this.main.addSample(sample, wallS, isSpoiled);
  }

  changeState(change: StateChange): void {
    this.stackView = change.stack;
    this.setStates(change, false);
  }

  report(status: DeviceStatus, host: HostStatus, wallS: number): void {
    const { node, timeNs, state, domains, standby } = status;
    this.setStates({ node, timeNs, state, standby, domainStates: domains?.map((each) => each.state) }, true);
    this.status = status;
    this.host = host;
    this.reportWallS = wallS;
    this.lag.add(wallS, Math.max(host.lagS, host.maxLagS));
  }

  /** The process is gone, so its last report no longer holds. */
  forget(): void {
    this.up = false;
    this.status = this.standby = this.stackView = this.host = undefined;
    for (const sync of [this.main, ...this.domains]) sync.forget();
  }

  restart(timeNs: number): void {
    this.restarts++;
    for (const sync of [this.main, ...this.domains]) sync.startAgain(timeNs);
  }

  private setStates(change: StateChange, reported: boolean): void {
    for (const [index, sync] of this.domains.entries()) {
      sync.setState({ ...change, state: change.domainStates?.[index] ?? change.state }, reported);
    }
    if (this.main !== this.domains[0]) this.main.setState(change, reported);
    this.standby = change.standby;
    this.wasRedundant ||= change.standby?.state === 'redundant';
  }
}
