// Checks the sequenceIds and message rates of each port in a capture.
import { violation } from '../../wire/check/departure.ts';
import { FLAGS } from '../../wire/flags.ts';
import { NO_INTERVAL } from '../../wire/profiles.ts';
import type { Message } from '../../wire/types.ts';
import { portText } from '../keys.ts';
import { Records } from '../records.ts';
import type { SeenMessage, SequenceStep } from '../seen.ts';
import { type CaptureFinding, FaultCounter } from './tally.ts';

/** The fewest steps of sequenceId, and the fewest intervals, by which a port is judged. */
const LEAST_STEPS = 3;
const LEAST_INTERVALS = 8;
const LEAST_RANDOM_INTERVALS = 16;

/** A port pauses, or sends out of turn, when its role changes. */
const INTERVALS_AT_ROLE_CHANGES = 3;
/** IEEE 1588 lets intervals stray by this share of the stated one. */
export const RATE_TOLERANCE = 0.3;
/** The usual receipt timeout, in intervals. */
export const RECEIPT_TIMEOUT = 3;

const msText = (ns: number): string => `${Number((ns / 1e6).toPrecision(4))} ms`;

/** A port announces a new grandmaster, or a new path to it, without waiting for its turn. */
const announcesChange = (last: Message, next: Message): boolean =>
  last.messageType === 'Announce' &&
  next.messageType === 'Announce' &&
  (last.grandmasterIdentity !== next.grandmasterIdentity || last.stepsRemoved !== next.stepsRemoved);

/** Checks the sequenceIds and intervals of one stream. */
class StreamCheck {
  private steps = 0;
  private intervals = 0;
  private readonly repeats = new FaultCounter();
  private readonly jumps = new FaultCounter();
  private readonly offRate = new FaultCounter();
  private readonly timeouts = new FaultCounter();

  add(next: SeenMessage, { from: last, ids: step, gapNs }: SequenceStep): void {
    const { sequenceId, logMessageInterval, flags, messageType } = next.message;
    this.steps++;
    // A unicast server may number its messages to all clients in one series.
    if (step !== 1 && !(step > 0 && flags & FLAGS.unicast)) {
      (step === 0 ? this.repeats : this.jumps).add(next, `${sequenceId} after ${last.sequenceId}`);
      return;
    }
    if (!gapNs || logMessageInterval === NO_INTERVAL || logMessageInterval !== last.logMessageInterval) return;
    if (announcesChange(last, next.message)) return;
    this.intervals++;
    const statedNs = 2 ** logMessageInterval * 1e9;
    if (Math.abs(gapNs / statedNs - 1) <= RATE_TOLERANCE) return;
    const detail = `${msText(gapNs)} where it states ${msText(statedNs)}`;
    this.offRate.add(next, detail);
    if (gapNs >= RECEIPT_TIMEOUT * statedNs && messageType !== 'Pdelay_Req') this.timeouts.add(next, detail);
  }

  findings(): CaptureFinding[] {
    const { steps, intervals, repeats, jumps, offRate, timeouts } = this;
    const neverCounts = steps >= LEAST_STEPS && repeats.count + jumps.count === steps;
    const rule = neverCounts ? 'sequence-stuck' : 'sequence-gap';
    const found = [repeats, jumps].flatMap((tally) => tally.report(rule, 'sequenceId', 'one more each time', steps));
    if (intervals < LEAST_INTERVALS) return found;
    if (timeouts.count > intervals / 2) {
      return found.concat(timeouts.report('rate-timeout', 'interval', 'under 3 times the stated one', intervals));
    }
    if (offRate.count <= Math.max(INTERVALS_AT_ROLE_CHANGES, intervals / 10)) return found;
    return found.concat(offRate.report('rate', 'interval', '9 in 10 within 30% of the stated one', intervals));
  }
}

/** The Delay_Resps to one port, which state how often it may ask. It spaces its requests at random, so the mean counts. */
class DelayAnswers {
  private intervals = 0;
  private spannedIntervals = 0;

  constructor(private readonly first: SeenMessage) {}

  add({ message: { logMessageInterval } }: SeenMessage, { ids, gapNs }: SequenceStep): void {
    if (gapNs === undefined || logMessageInterval === NO_INTERVAL || ids === 0) return;
    this.intervals++;
    this.spannedIntervals += gapNs / (2 ** logMessageInterval * 1e9);
  }

  findings(): CaptureFinding[] {
    const { first, intervals, spannedIntervals } = this;
    if (first.message.messageType !== 'Delay_Resp' || intervals < LEAST_RANDOM_INTERVALS) return [];
    if (spannedIntervals >= intervals / 2) return [];
    const found = `${(intervals / spannedIntervals).toFixed(1)} times as many from ${portText(first.message.requestingPortIdentity)}`;
    const expected = 'no more Delay_Reqs than it allows';
    return [{ frame: first.frame, messageType: 'Delay_Resp', ...violation('rate', 'interval', expected, found) }];
  }
}

/** Covers the messages that each port sends periodically, and not the answers to requests. */
export class StreamChecks {
  private readonly streams = new Records(() => new StreamCheck());
  private readonly delayAnswers = new Records((first: SeenMessage) => new DelayAnswers(first));

  add(seen: SeenMessage): void {
    const { message, step } = seen;
    const { stream } = seen.keys;
    if (stream === undefined) return;
    const check = message.messageType === 'Delay_Resp' ? this.delayAnswers.of(stream, seen) : this.streams.of(stream);
    if (step) check.add(seen, step);
  }

  findings(): CaptureFinding[] {
    return [...this.streams.values(), ...this.delayAnswers.values()].flatMap((stream) => stream.findings());
  }
}
