// The ClockTarget: an application's own clock, which follows the PTP clock while that is in sync.
import { elapsedNs, type Instant } from './instant.ts';
import type { CouplingConfig, ServoConfig } from './methods/method-config.ts';
import type { Methods } from './methods/methods.ts';
import { SteeredClock } from './methods/servo/steered-clock.ts';

/** The receiver's steered clock, just after a Sync has been through its servo. */
interface Reference {
  readonly clock: SteeredClock;
  readonly inSync: boolean;
  readonly intervalNs: number;
}

/**
 * The application's clock of Coelho et al. While coupled it follows the receiver's clock. Decoupled, it runs on at
 * its last rate, so its time jumps only when the application lets it couple.
 */
export class ClockTarget {
  /** Also its sync state, since it decouples as soon as the receiver is out of sync. */
  coupled = false;
  readonly clock: SteeredClock;
  private everCoupled = false;
  private referenceSteps = 0;
  private previous: { readonly own: Instant; readonly time: Instant } | undefined;

  constructor(
    private readonly coupling: CouplingConfig,
    servo: ServoConfig,
    private readonly sharesOscillator: boolean,
    start: Instant,
    methods: Methods,
  ) {
    this.clock = new SteeredClock(start, start, servo, methods.servo(servo));
  }

  /** `local` and `own` are readings of the receiver's oscillator and of the target's, at the same moment. */
  update(reference: Reference, local: Instant, own: Instant): void {
    const time = reference.clock.read(local);
    // Following a step of the receiver's clock would be a jump too.
    const stepped = reference.clock.steps !== this.referenceSteps;
    const previous = stepped ? undefined : this.previous;
    this.referenceSteps = reference.clock.steps;
    this.previous = { own, time };
    if (!reference.inSync || !previous) {
      this.decouple();
      return;
    }

    const offsetNs = elapsedNs(time, this.clock.read(own));
    if (!this.coupled && this.everCoupled && Math.abs(offsetNs) > this.coupling.maxJumpNs) return;
    const { intervalNs } = reference;
    const spanNs = elapsedNs(previous.own, own);
    const rateKnown = spanNs >= intervalNs / 4;
    const rateOffset = rateKnown ? elapsedNs(previous.time, time) / spanNs - 1 : this.clock.rateOffset;
    if (this.sharesOscillator) this.clock.follow(reference.clock);
    else if (this.coupled) this.clock.slew(own, { offsetNs, intervalNs, rateOffset, driftPerS: 0, rateKnown });
    else if (rateKnown) this.clock.step(own, time, rateOffset);
    else return;
    this.coupled = true;
    this.everCoupled = true;
  }

  decouple(): void {
    this.coupled = false;
  }
}
