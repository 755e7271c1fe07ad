import { Moments } from '../../analysis/moments.ts';
import { CTE_WINDOW_S } from './windows.ts';

/** Statistics of one node's TE over a window of model time that slides in steps of a second. NaN when it is empty. */
export class TeWindow {
  /** Oldest first. */
  private seconds: { readonly second: number; readonly group: Moments }[] = [];
  private all = new Moments();

  add(timeNs: number, teNs: number): void {
    const second = Math.floor(timeNs / 1e9);
    if (second > (this.seconds.at(-1)?.second ?? -Infinity)) this.slideTo(second);
    this.seconds.at(-1)?.group.add(teNs);
    this.all.add(teNs);
  }

  clear(): void {
    this.seconds = [];
    this.all = new Moments();
  }

  /** How many seconds of model time the window holds so far. */
  get spanS(): number {
    return (this.seconds.at(-1)?.second ?? NaN) - (this.seconds[0]?.second ?? NaN) + 1;
  }

  get meanNs(): number {
    return this.all.count > 0 ? this.all.mean : NaN;
  }

  get sdNs(): number {
    return this.all.sd;
  }

  get minNs(): number {
    return this.all.count > 0 ? this.all.min : NaN;
  }

  get maxNs(): number {
    return this.all.count > 0 ? this.all.max : NaN;
  }

  /** The total is merged anew, because subtracting an outlier that leaves the window would leave its rounding behind. */
  private slideTo(second: number): void {
    while ((this.seconds[0]?.second ?? second) <= second - CTE_WINDOW_S) this.seconds.shift();
    this.all = new Moments();
    for (const { group } of this.seconds) this.all.merge(group);
    this.seconds.push({ second, group: new Moments() });
  }
}
