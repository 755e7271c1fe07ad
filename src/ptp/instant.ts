import type { Timestamp } from '../wire/types.ts';

/** A clock reading, split so that it keeps a fraction of a nanosecond at any epoch. `ns` is in [0, 10^9). */
export interface Instant {
  readonly s: number;
  readonly ns: number;
}

export const NS_PER_S = 1e9;

export function instant(s: number, ns: number): Instant {
  // Most sums stay within their second, and can do without a division.
  const carry = ns >= 0 && ns < NS_PER_S ? 0 : Math.floor(ns / NS_PER_S);
  const rest = ns - carry * NS_PER_S;
  // A tiny negative `ns` rounds up to a whole second.
  const whole = rest >= NS_PER_S;
  // One object literal, and not two, lets the compiler do without the object where it is only read.
  return { s: s + carry + (whole ? 1 : 0), ns: whole ? 0 : rest };
}

export const plus = (at: Instant, ns: number): Instant => instant(at.s, at.ns + ns);

export const elapsedNs = (from: Instant, to: Instant): number => (to.s - from.s) * NS_PER_S + (to.ns - from.ns);

/** `base` moved on by the span from `from` to `to`, and by `extraNs`. It stays exact over a span of any length. */
export const advance = (base: Instant, from: Instant, to: Instant, extraNs: number): Instant =>
  instant(base.s + (to.s - from.s), base.ns + (to.ns - from.ns) + extraNs);

export const fromTimestamp = (timestamp: Timestamp, correctionNs: number): Instant =>
  instant(timestamp.seconds, timestamp.nanoseconds + correctionNs);

/** The seconds field has 48 bits and no sign. */
export const wireSeconds = (s: number): number => (s >= 0 && s < 2 ** 48 ? s : s - Math.floor(s / 2 ** 48) * 2 ** 48);

/** The whole nanoseconds. `fractionNs` gives the rest, which travels in a correctionField. */
export const toTimestamp = (at: Instant): Timestamp => ({ seconds: wireSeconds(at.s), nanoseconds: Math.floor(at.ns) });

export const fractionNs = (at: Instant): number => at.ns - Math.floor(at.ns);
