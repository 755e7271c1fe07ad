// Checks what a user's servo, estimator or filter returns, and names it in the error if it fails.
import { MAX_DELAY_NS } from '../ptp/link/mean-link-delay.ts';
import type { LinkDelayFilter } from '../ptp/methods/filter/filter.ts';
import type { RateEstimator } from '../ptp/methods/rate/estimator.ts';
import { MAX_RATE_OFFSET } from '../ptp/methods/rate/tracker.ts';
import { limitRate, type Servo } from '../ptp/methods/servo/servo.ts';
import { messageOf, RunError } from '../support/errors.ts';
import { escaped, shown } from '../support/refusal.ts';

/** A plug-in's object may be of any size, or circular, so a message gives only its type. */
const described = (value: unknown): string =>
  typeof value === 'number' || value === undefined || value === null ? shown(value) : `a value of type ${typeof value}`;

/** Wraps one of a user's methods, so that its failure ends the run and says where. */
export class Guard {
  /** `what` names the method, and `where` gives the node and the model time. */
  constructor(
    private readonly what: string,
    private readonly where: () => string,
  ) {}

  servo(make: () => Servo, maxRate: number): Servo {
    const own = this.made(make, ['update', 'restart']);
    return {
      update: (input) =>
        limitRate(
          this.number('update', () => own.update(input)),
          maxRate,
        ),
      restart: (rateOffset) =>
        limitRate(
          this.number('restart', () => own.restart(rateOffset)),
          maxRate,
        ),
    };
  }

  rateEstimator(make: () => RateEstimator): RateEstimator {
    const own = this.made(make, ['update', 'reset']);
    const read = () => ({
      offset: this.number('offset', () => own.offset, MAX_RATE_OFFSET * 100),
      driftPerS: this.number('driftPerS', () => own.driftPerS, 1),
      known: this.boolean('known', () => own.known),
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
    const own = this.made(make, ['update', 'reset']);
    return {
      update: (delayNs) => this.number('update', () => own.update(delayNs), MAX_DELAY_NS),
      reset: () => this.call('reset', () => own.reset()),
    };
  }

  /** The functions are checked at once, as a run may call one only after a fault. */
  private made<Method>(make: () => Method, functions: readonly (keyof Method & string)[]): Method {
    const own = this.call('its factory', make);
    if (Object(own) !== own) this.mismatch('its factory gave', own, 'an object');
    for (const member of functions) {
      const value = this.call(member, () => own[member]);
      if (value === undefined) this.fail(`it has no function ${member}`);
      if (typeof value !== 'function') this.mismatch(`${member} is`, value, 'a function');
    }
    return own;
  }

  private call<Result>(member: string, action: () => Result): Result {
    let result: Result;
    try {
      result = action();
    } catch (error) {
      return this.fail(`${member} threw: ${escaped(messageOf(error).slice(0, 500))}`);
    }
    if (!(result instanceof Promise)) return result;
    // Left unhandled, its rejection would end the process before the run's files are closed.
    result.catch(() => undefined);
    return this.fail(`${member} gave a promise, but it must not be async`);
  }

  private boolean(member: string, action: () => unknown): boolean {
    const value = this.call(member, action);
    return typeof value === 'boolean' ? value : this.mismatch(`${member} gave`, value, 'true or false');
  }

  private number(member: string, action: () => unknown, bound = Number.MAX_VALUE): number {
    const value = this.call(member, action);
    if (typeof value === 'number' && Math.abs(value) <= bound) return value;
    const expected = bound < Number.MAX_VALUE ? `a number from ${-bound} to ${bound}` : 'a finite number';
    return this.mismatch(`${member} gave`, value, expected);
  }

  private mismatch(subject: string, value: unknown, expected: string): never {
    return this.fail(`${subject} ${described(value)}, but ${expected} was expected`);
  }

  private fail(reason: string): never {
    throw new RunError(`${this.what} failed at ${this.where()}: ${reason}`);
  }
}
