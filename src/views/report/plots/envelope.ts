// Thins a long series for plotting, and keeps its peaks.
import type { PlotPoint } from '../../plot/spec.ts';

/** Enough to keep every Sync of a run of a quarter of an hour, and to zoom some way into a longer one. */
const SLICES = 4096;
/** A band is smooth, and needs fewer. */
const BAND_SLICES = 1024;

interface Slice {
  count: number;
  firstS: number;
  lastS: number;
  low: number;
  lowS: number;
  high: number;
  highS: number;
  /** The longest pause between its samples, and when that began. */
  pauseS: number;
  pauseFromS: number;
}

/** A waveform thinned to the lowest and highest value of each slice of time, so that no peak is lost. */
export class Envelope {
  private readonly slices = new Array<Slice | undefined>(SLICES).fill(undefined);
  readonly sliceS: number;

  constructor(
    private readonly fromS: number,
    private readonly toS: number,
  ) {
    this.sliceS = (toS - fromS) / SLICES;
  }

  add(timeS: number, value: number): void {
    if (!(timeS >= this.fromS) || !Number.isFinite(value)) return;
    const index = timeS < this.toS ? Math.min(SLICES - 1, Math.floor((timeS - this.fromS) / this.sliceS)) : SLICES - 1;
    const slice = this.slices[index];
    if (!slice) {
      const times = { firstS: timeS, lastS: timeS, lowS: timeS, highS: timeS, pauseFromS: timeS };
      this.slices[index] = { count: 1, low: value, high: value, pauseS: 0, ...times };
      return;
    }
    slice.count++;
    if (timeS - slice.lastS > slice.pauseS) [slice.pauseS, slice.pauseFromS] = [timeS - slice.lastS, slice.lastS];
    if (value < slice.low) [slice.low, slice.lowS] = [value, timeS];
    if (value >= slice.high) [slice.high, slice.highS] = [value, timeS];
    slice.firstS = Math.min(slice.firstS, timeS);
    slice.lastS = Math.max(slice.lastS, timeS);
  }

  /** Whether `line` leaves samples out. */
  get isThinned(): boolean {
    return this.filled().some(({ count }) => count > 2);
  }

  /** The extremes in their order of time. The line breaks where samples are more than `gapS` apart. */
  line(gapS: number): PlotPoint[] {
    return this.filled().flatMap((slice, i, all) => {
      const beforeS = all[i - 1]?.lastS ?? Infinity;
      const points: PlotPoint[] = [[slice.lowS, slice.low]];
      if (slice.highS !== slice.lowS) points.push([slice.highS, slice.high]);
      if (slice.pauseS > gapS) points.push([slice.pauseFromS + slice.pauseS / 2, null]);
      if (slice.firstS - beforeS > gapS) points.push([(beforeS + slice.firstS) / 2, null]);
      return points.sort(([a], [b]) => a - b);
    });
  }

  /** Nodes are sampled in turn, so each point takes in the time `gapS`, and with it every node that has Syncs. */
  band(gapS: number): PlotPoint[] {
    const stepS = Math.max(gapS, (this.toS - this.fromS) / BAND_SLICES);
    const points: PlotPoint[] = [];
    let group: Slice[] = [];
    const close = () => {
      const [low, high] = [Math.min(...group.map(({ low }) => low)), Math.max(...group.map(({ high }) => high))];
      if (group[0]) points.push([(group[0].firstS + (group.at(-1)?.lastS ?? 0)) / 2, low, high]);
      group = [];
    };
    for (const slice of this.filled()) {
      const beforeS = group.at(-1)?.lastS ?? Infinity;
      const isGap = slice.firstS - beforeS > gapS;
      if (isGap || slice.firstS - (group[0]?.firstS ?? Infinity) >= stepS) close();
      if (isGap) points.push([(beforeS + slice.firstS) / 2, null]);
      group.push(slice);
    }
    close();
    return points;
  }

  private filled(): Slice[] {
    return this.slices.filter((slice) => slice !== undefined);
  }
}

/** What to say under a plot of these lines. */
export function thinningCaption(envelopes: readonly Envelope[]): string | undefined {
  const sliceS = envelopes.find(({ isThinned }) => isThinned)?.sliceS;
  return sliceS ? `Lines keep the lowest and highest sample of each ${Number(sliceS.toPrecision(2))} s.` : undefined;
}
