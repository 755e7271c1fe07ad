import type { ClockReading, Sample, StateChange } from '../../device/contract.ts';
import type { ResultObserver } from './scheduler.ts';

/** Holds results that come node by node, and passes them on in order of the model time at which each was made. */
export class ResultSorter implements ResultObserver {
  /** The model time that the simulation is working at. */
  nowNs = 0;
  private held: { readonly madeNs: number; readonly result: Sample | StateChange | ClockReading }[] = [];
  readonly clockReadings: ResultObserver['clockReadings'];

  constructor(private readonly observer: ResultObserver) {
    const take = (result: ClockReading) => void this.held.push({ madeNs: this.nowNs, result });
    this.clockReadings = observer.clockReadings && { ...observer.clockReadings, take };
  }

  sample(result: Sample): void {
    this.held.push({ madeNs: this.nowNs, result });
  }

  stateChange(result: StateChange): void {
    this.held.push({ madeNs: this.nowNs, result });
  }

  flush(): void {
    const { held, observer } = this;
    this.held = [];
    for (const { result } of held.sort((a, b) => (a.madeNs < b.madeNs ? -1 : a.madeNs > b.madeNs ? 1 : 0))) {
      if ('state' in result) observer.stateChange?.(result);
      else if ('aheadNs' in result) observer.clockReadings?.take(result);
      else observer.sample(result);
    }
  }
}
