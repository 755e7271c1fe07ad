// A node's oscillator and timestamp errors in the Monte Carlo model.
import { draw } from '../../../physics/distribution.ts';
import { createOscillator, nextTickNs } from '../../../physics/oscillator.ts';
import { TemperatureCycle } from '../../../physics/oscillators/temperature-cycle.ts';
import { RandomStream } from '../../../physics/random.ts';
import type { Distribution, Oscillator } from '../../../physics/specs.ts';
import type { NodeConfig } from '../../../scenario/model.ts';

/**
 * Fills `values` with a run's draws 0, 1 and so on, just as `draw` gives them. The two usual kinds have loops of their
 * own, which are small enough for the compiler to keep every number unboxed.
 */
export function drawAll(distribution: Distribution, stream: RandomStream, run: number, values: Float64Array): void {
  if (distribution.kind === 'uniform') {
    const { min, max } = distribution;
    for (let i = 0; i < values.length; i++) values[i] = min + (max - min) * stream.uniform(run, i);
  } else if (distribution.kind === 'normal') {
    drawNormals(distribution, stream, run, values);
  } else {
    for (let i = 0; i < values.length; i++) values[i] = draw(distribution, stream, run, i);
  }
}

function drawNormals(
  { mean, sd, min, max }: Extract<Distribution, { kind: 'normal' }>,
  stream: RandomStream,
  run: number,
  values: Float64Array,
): void {
  for (let i = 0; i < values.length; i++) values[i] = Math.min(max, Math.max(min, mean + sd * stream.normal(run, i)));
}

/** A node's local clock, which is drawn anew for each run. */
export class DrawnClock {
  private oscillator: Oscillator;
  /** Moving the usual crystal costs far less than making an oscillator. */
  private readonly crystal: TemperatureCycle | undefined;
  private readonly placings: RandomStream;
  private readonly errors: RandomStream;
  private readonly granularities: RandomStream;
  /** The run's timestamp errors, and for `granularityModel: random` its errors of granularity, in the order of use. */
  private readonly errorsNs: Float64Array;
  private readonly roundingsNs: Float64Array | undefined;
  private timestamps = 0;
  private tickPhaseNs = 0;

  constructor(
    private readonly config: NodeConfig,
    seed: number,
    timestamps: number,
  ) {
    this.errorsNs = new Float64Array(timestamps);
    this.roundingsNs = config.granularityModel === 'random' ? new Float64Array(timestamps) : undefined;
    const [first, second] = config.oscillator;
    this.crystal = first?.type === 'temperature-cycle' && !second ? new TemperatureCycle(first, 0) : undefined;
    this.oscillator = this.crystal ?? createOscillator(config.oscillator, seed, config.id);
    this.placings = new RandomStream(seed, config.id, 0, 'monte carlo clock');
    this.errors = new RandomStream(seed, config.id, 0, 'monte carlo timestamp error');
    this.granularities = new RandomStream(seed, config.id, 0, 'monte carlo granularity');
  }

  begin(run: number): void {
    const { crystal, config, placings } = this;
    if (crystal) crystal.placeAt(crystal.periodNs * placings.uniform(run));
    else this.oscillator = createOscillator(config.oscillator, Math.floor(2 ** 32 * placings.uniform(run)), config.id);
    this.tickPhaseNs = config.timestampGranularityNs * placings.uniform(run, 1);
    drawAll(config.timestampErrorNs, this.errors, run, this.errorsNs);
    if (this.roundingsNs)
      drawAll(
        { kind: 'uniform', min: 0, max: config.timestampGranularityNs },
        this.granularities,
        run,
        this.roundingsNs,
      );
    this.timestamps = 0;
  }

  /** How far the clock has run ahead of model time, which may be before time zero. */
  phaseNs(timeNs: number): number {
    return this.oscillator.phaseNs(timeNs);
  }

  /** The reading with no error. */
  readNs(timeNs: number): number {
    return timeNs + this.tickPhaseNs + this.oscillator.phaseNs(timeNs);
  }

  /** Turns the times from `start` up to `end` into timestamps, in place. Each takes the run's next error. */
  stamp(timesNs: Float64Array, start: number, end: number): void {
    const { oscillator, tickPhaseNs, errorsNs, roundingsNs } = this;
    const tickNs = this.config.timestampGranularityNs;
    for (let i = start; i < end; i++) {
      const timeNs = timesNs[i] as number;
      timesNs[i] = timeNs + tickPhaseNs + oscillator.phaseNs(timeNs);
    }
    for (let i = start; i < end; i++) {
      const index = this.timestamps++;
      const readNs = timesNs[i] as number;
      const tickedNs = roundingsNs ? readNs + (roundingsNs[index] as number) : nextTickNs(readNs, tickNs);
      timesNs[i] = tickedNs + (errorsNs[index] as number);
    }
  }
}
