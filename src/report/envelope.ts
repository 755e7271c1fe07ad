import type { Point } from './plot/series.ts';

/** One for each unit of a plot's width. */
const BUCKETS = 540;

/** A waveform thinned to the lowest and highest value of each slice of time, so that no peak is lost. */
export class Envelope {
  private readonly lows = new Float64Array(BUCKETS).fill(Infinity);
  private readonly highs = new Float64Array(BUCKETS).fill(-Infinity);
  private readonly lowTimesS = new Float64Array(BUCKETS);
  private readonly highTimesS = new Float64Array(BUCKETS);

  constructor(
    private readonly fromS: number,
    private readonly toS: number,
  ) {}

  add(timeS: number, value: number): void {
    if (!(timeS >= this.fromS)) return;
    const bucket = Math.min(BUCKETS - 1, Math.floor((BUCKETS * (timeS - this.fromS)) / (this.toS - this.fromS)));
    if (value < (this.lows[bucket] ?? 0)) [this.lows[bucket], this.lowTimesS[bucket]] = [value, timeS];
    if (value > (this.highs[bucket] ?? 0)) [this.highs[bucket], this.highTimesS[bucket]] = [value, timeS];
  }

  /** The extremes in their order of time. The line breaks where samples are missing for over `gapS`. */
  line(gapS: number): Point[] {
    const breakS = gapS + (2 * (this.toS - this.fromS)) / BUCKETS;
    const points = this.slices().flatMap(({ low, high }) =>
      low[0] === high[0] ? [low] : low[0] < high[0] ? [low, high] : [high, low],
    );
    return points.flatMap((point, i): Point[] =>
      point[0] - (points[i - 1]?.[0] ?? Infinity) > breakS ? [[point[0], null], point] : [point],
    );
  }

  /** Nodes are sampled in turn, so each point takes in a whole Sync interval, and with it every node. */
  band(intervalS: number): Point[] {
    const slices = this.slices();
    const reachS = 0.55 * intervalS + (this.toS - this.fromS) / BUCKETS;
    return slices.map(({ low, high }) => {
      const near = slices.filter((slice) => Math.abs(slice.low[0] - low[0]) <= reachS);
      const [lows, highs] = [near.map((slice) => slice.low[1]), near.map((slice) => slice.high[1])];
      return [(low[0] + high[0]) / 2, Math.min(...lows), Math.max(...highs)];
    });
  }

  /** The largest magnitude of each slice, ascending. */
  peaks(): number[] {
    return this.slices()
      .map(({ low, high }) => Math.max(-low[1], high[1]))
      .sort((a, b) => a - b);
  }

  private slices() {
    return Array.from(this.lows, (low, i) => ({
      low: [this.lowTimesS[i] ?? 0, low] as const,
      high: [this.highTimesS[i] ?? 0, this.highs[i] ?? 0] as const,
    })).filter(({ low }) => Number.isFinite(low[1]));
  }
}
