import { messageOf, RunError } from '../errors.ts';
import type { LinkDelayFilter } from '../ptp/filter/filter.ts';
import type { RateEstimator } from '../ptp/rate/estimator.ts';
import { MAX_RATE_OFFSET } from '../ptp/rate/tracker.ts';
import { limitRate, type Servo } from '../ptp/servo/servo.ts';
import { escaped, shown } from '../refusal.ts';

/** Longer than any link, and short enough to add to a time. */
const MAX_DELAY_NS = 3600e9;

/** Stands between the protocol and one of a user's methods, so that its failure ends the run and says where. */
export class Guard {
  /** `what` names the method, and `where` gives the node and the model time. */
  constructor(
    private readonly what: string,
    private readonly where: () => string,
  ) {}

  servo(make: () => Servo): Servo {
    const own = this.call('its factory', make);
    return {
      update: (input) => limitRate(this.number('update', () => own.update(input))),
      restart: (rateOffset) => limitRate(this.number('restart', () => own.restart(rateOffset))),
    };
  }

  rateEstimator(make: () => RateEstimator): RateEstimator {
    const own = this.call('its factory', make);
    const read = () => ({
      offset: this.number('offset', () => own.offset, MAX_RATE_OFFSET * 100),
      driftPerS: this.number('driftPerS', () => own.driftPerS, 1),
      known: this.call('known', () => Boolean(own.known)),
    });
    const guarded = {
      ...read(),
      update: (localSpanNs: number, gainNs: number): void => {
        this.call('update', () => own.update(localSpanNs, gainNs));
        Object.assign(guarded, read());
      },
      reset: (): void => {
        this.call('reset', () => own.reset());
        Object.assign(guarded, read());
      },
    };
    return guarded;
  }

  linkDelayFilter(make: () => LinkDelayFilter): LinkDelayFilter {
    const own = this.call('its factory', make);
    return {
      update: (delayNs) => this.number('update', () => own.update(delayNs), MAX_DELAY_NS),
      reset: () => this.call('reset', () => own.reset()),
    };
  }

  private call<Result>(member: string, action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      return this.fail(`${member} threw: ${escaped(messageOf(error).slice(0, 500))}`);
    }
  }

  private number(member: string, action: () => unknown, bound = Number.MAX_VALUE): number {
    const value = this.call(member, action);
    if (typeof value === 'number' && Math.abs(value) <= bound) return value;
    const expected = bound < Number.MAX_VALUE ? `a number from ${-bound} to ${bound}` : 'a finite number';
    const given = typeof value === 'number' || value === undefined ? shown(value) : `a value of type ${typeof value}`;
    return this.fail(`${member} gave ${given}, but ${expected} was expected`);
  }

  private fail(reason: string): never {
    throw new RunError(`${this.what} failed at ${this.where()}: ${reason}`);
  }
}
