import { draw } from '../physics/distribution.ts';
import { createOscillator } from '../physics/oscillator.ts';
import { TemperatureCycle } from '../physics/oscillators/temperature-cycle.ts';
import { RandomStream } from '../physics/random.ts';
import type { Oscillator } from '../physics/specs.ts';
import { nextTickNs } from '../physics/timestamp.ts';
import type { NodeConfig } from '../scenario/model.ts';

/** A node's local clock, which is drawn anew for each run. */
export class DrawnClock {
  private oscillator: Oscillator;
  /** Moving the usual crystal costs far less than making an oscillator. */
  private readonly crystal: TemperatureCycle | undefined;
  private readonly placings: RandomStream;
  private readonly errors: RandomStream;
  private run = 0;
  private timestamps = 0;
  private tickPhaseNs = 0;

  constructor(
    private readonly config: NodeConfig,
    seed: number,
  ) {
    const [first, second] = config.oscillator;
    this.crystal = first?.type === 'temperature-cycle' && !second ? new TemperatureCycle(first, 0) : undefined;
    this.oscillator = this.crystal ?? createOscillator(config.oscillator, seed, config.id);
    this.placings = new RandomStream(seed, config.id, 0, 'monte carlo clock');
    this.errors = new RandomStream(seed, config.id, 0, 'monte carlo timestamp error');
  }

  begin(run: number): void {
    const { crystal, config, placings } = this;
    if (crystal) crystal.placeAt(crystal.periodNs * placings.uniform(run));
    else this.oscillator = createOscillator(config.oscillator, Math.floor(2 ** 32 * placings.uniform(run)), config.id);
    this.tickPhaseNs = config.timestampGranularityNs * placings.uniform(run, 1);
    this.run = run;
    this.timestamps = 0;
  }

  /** The reading with no error. */
  readNs(timeNs: number): number {
    return timeNs + this.tickPhaseNs + this.oscillator.phaseNs(timeNs);
  }

  /** Each call draws the run's next error. */
  timestampNs(timeNs: number): number {
    const { timestampGranularityNs, timestampErrorNs } = this.config;
    const errorNs = draw(timestampErrorNs, this.errors, this.run, this.timestamps++);
    return nextTickNs(this.readNs(timeNs), timestampGranularityNs) + errorNs;
  }
}
