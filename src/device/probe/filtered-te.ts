// Computes filtered TE: a node's time error as it would be after the endpoint filter.
import { EndpointFilter } from '../../physics/endpoint-filter.ts';
import { elapsedNs } from '../../ptp/instant.ts';
import type { SyncResult } from '../../ptp/platform.ts';
import { estimateAt } from '../../ptp/views.ts';
import type { NodeConfig } from '../../scenario/model.ts';
import type { ServedTime } from '../contract.ts';
import type { EmulatedPhy } from '../hardware/emulated-phy.ts';
import { trueTime } from '../hardware/time-source.ts';
import type { World } from '../hardware/world.ts';

/** Feeds the endpoint filter with the error of the latest Sync's estimate, which runs on until the next. */
export class FilteredTe {
  private readonly filter: EndpointFilter;
  /** How far the filter has got, and its input there. */
  private reachedNs = 0;
  private inputNs = Number.NaN;

  constructor(
    private readonly world: World,
    config: NodeConfig,
    private readonly phy: EmulatedPhy,
  ) {
    this.filter = new EndpointFilter(config.endpointFilter);
  }

  get outputNs(): number {
    return this.filter.outputNs;
  }

  get hasInput(): boolean {
    return !Number.isNaN(this.inputNs);
  }

  reset(teNs: number): void {
    this.filter.reset(teNs);
  }

  /** A Sync has given a new estimate. */
  jumpTo(teNs: number, timeNs: number): void {
    this.inputNs = teNs;
    this.reachedNs = timeNs;
  }

  /** The input is smooth only between the faults of the two clocks, so it is followed from one to the next. */
  runUntil(result: SyncResult, source: ServedTime, timeNs: number): void {
    const ours = this.phy.clock;
    const theirs = this.world.servedClock(source.node, source.withoutSource);
    for (;;) {
      const breakNs = Math.min(ours.breakAfter(this.reachedNs), theirs.breakAfter(this.reachedNs));
      if (breakNs > timeNs) break;
      this.follow(result, source, breakNs, breakNs - 1);
      this.inputNs = this.errorNs(result, source, breakNs);
    }
    if (timeNs > this.reachedNs) this.follow(result, source, timeNs, timeNs);
  }

  /** Under a steady drift the error is a parabola, so three points give it. The last is read at `readNs`. */
  private follow(result: SyncResult, source: ServedTime, endNs: number, readNs: number): void {
    const spanNs = endNs - this.reachedNs;
    const endErrorNs = this.errorNs(result, source, readNs);
    const middleErrorNs = this.errorNs(result, source, Math.min(readNs, endNs - Math.floor(spanNs / 2)));
    this.filter.advance(spanNs, this.inputNs, middleErrorNs, endErrorNs);
    this.reachedNs = endNs;
    this.inputNs = endErrorNs;
  }

  private errorNs(result: SyncResult, source: ServedTime, timeNs: number): number {
    return elapsedNs(trueTime(this.world, source, timeNs), estimateAt(result, this.phy.local(timeNs)));
  }
}
