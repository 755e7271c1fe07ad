// The monitor's record of how well one node follows one domain: its state, recent samples and peaks.
import type { NodeState, Sample, StateChange } from '../../../device/contract.ts';
import { hasMeasure, isHoldover, mainMeasureOf, SAMPLE_MEASURES } from '../../../results/measures.ts';
import type { Network, NodeConfig } from '../../../scenario/model.ts';
import type { ShownState } from './api-types.ts';
import { History } from './history.ts';
import { PathTe } from './path-te.ts';
import { type Peak, Peaks } from './peaks.ts';
import { ShownStartUp, type StartUpTimes } from './shown-start-up.ts';
import type { IsSpoiled } from './windows.ts';

/** Five minutes of each node's samples at 8 a second, and fewer in a network so large that they would pass 35 MB. */
const historyRowsFor = ({ nodes, domains }: Network) =>
  Math.max(64, Math.min(2500, Math.floor(600_000 / nodes.length / domains.length)));

const NO_ERRORS = { teNs: NaN, filteredTeNs: NaN, clockErrorNs: NaN, offsetNs: NaN, targetErrorNs: NaN, stepNs: NaN };

/** The errors leave start-up out. */
export class SyncRecord {
  state: NodeState | undefined;
  syncLosses = 0;
  /** Whether the node was in sync at any time in the run, even before a restart. */
  wasInSync = false;
  /** The latest sample, with NaN for the errors that belong to start-up. */
  sample: Sample | undefined;
  readonly path = new PathTe();
  /** The same of the clock error, in a network where some followers have no TE. */
  readonly clockPath: PathTe | undefined;
  readonly peaks: Peaks<Peak>;
  /** Rows of `SampleRow`. */
  readonly history: History;
  private readonly thresholdNs: number;
  private startUp: ShownStartUp;
  /** The node's own model time, as far as it has reported. */
  private heardNs = -Infinity;

  /** `domain` is left out when the network has one, and for the application's clock under hot standby. */
  constructor(
    network: Network,
    private readonly times: StartUpTimes,
    node: number,
    readonly domain?: number,
  ) {
    const config = network.nodes[node] as NodeConfig;
    this.thresholdNs = config.protocol.syncThresholdNs;
    const measures = SAMPLE_MEASURES.filter((measure) => hasMeasure(config, measure));
    this.peaks = new Peaks([...measures, 'offset', 'signedTe', 'negatedTe']);
    this.clockPath = mainMeasureOf(network) === 'clock' ? new PathTe() : undefined;
    this.history = new History(config.stack ? 8 : 7, historyRowsFor(network));
    this.startUp = new ShownStartUp(network.startNs, times, this.thresholdNs);
  }

  addSample(taken: Sample, wallS: number, isSpoiled: IsSpoiled): void {
    this.startUp.sample(taken);
    const sample = this.withoutStartUp(taken);
    this.sample = sample;
    if (this.startUp.covers(sample.timeNs)) return;
    const { teNs, filteredTeNs, clockErrorNs, offsetNs } = sample;
    if (!Number.isNaN(teNs)) this.path.add(sample, wallS, isSpoiled);
    if (!isHoldover(sample)) this.clockPath?.add({ ...sample, teNs: clockErrorNs }, wallS, isSpoiled);
    this.peaks.add(wallS, sample);
    const dteNs = teNs - this.path.window.meanNs;
    const [inSync, holdover] = [Number(sample.inSync), Number(isHoldover(sample))];
    this.history.add([sample.timeNs / 1e9, teNs, dteNs, filteredTeNs, clockErrorNs, offsetNs, inSync, holdover]);
  }

  /** A report and a change may arrive in either order, so the later in model time wins. */
  setState(change: StateChange, reported: boolean): void {
    const { state, timeNs } = change;
    if (reported && timeNs < this.heardNs) return;
    const before = this.state;
    if (before === 'stopped' && state !== 'stopped') this.startAgain(timeNs);
    this.startUp.stateChange(change);
    if (before === 'in-sync' && state === 'out-of-sync') this.syncLosses++;
    if (state === 'stopped' || state === 'grandmaster') {
      this.sample = undefined;
      this.path.unlock();
      this.clockPath?.unlock();
    }
    this.wasInSync ||= state === 'in-sync';
    this.state = state;
    this.heardNs = timeNs;
  }

  /** The process is gone, so its last report no longer holds. */
  forget(): void {
    this.state = this.sample = undefined;
    this.heardNs = -Infinity;
  }

  startAgain(timeNs: number): void {
    this.startUp = new ShownStartUp(timeNs, this.times, this.thresholdNs);
    this.sample = undefined;
    this.path.clear();
    this.clockPath?.clear();
  }

  /** For a node that is running at this model time. */
  shownStateAt(modelNs: number): ShownState {
    const mayBeStarting = this.state === 'out-of-sync' || (this.state === 'in-sync' && this.times.steadyNs);
    if (mayBeStarting && this.startUp.covers(this.sample?.timeNs ?? modelNs)) return 'starting';
    if (this.state !== 'out-of-sync') return this.state ?? 'starting';
    return this.sample && isHoldover(this.sample) ? 'holdover' : 'out-of-sync';
  }

  private withoutStartUp(sample: Sample): Sample {
    if (this.startUp.covers(sample.timeNs)) {
      return { ...sample, ...NO_ERRORS };
    }
    return this.startUp.coversFilter(sample.timeNs) ? { ...sample, filteredTeNs: NaN } : sample;
  }
}
