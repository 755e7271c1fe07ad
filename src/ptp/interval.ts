import { NS_PER_S } from './instant.ts';

export const logIntervalOf = (intervalNs: number): number => Math.round(Math.log2(intervalNs / NS_PER_S)) | 0;

/** A message interval that a node expects, until a sender states another. */
export class Interval {
  readonly log: number;

  constructor(readonly nominalNs: number) {
    this.log = logIntervalOf(nominalNs);
  }

  /** The field holds only a power of two, so the configured interval is kept where the two agree. */
  statedNs(logMessageInterval: number): number {
    const implausible = logMessageInterval < -10 || logMessageInterval > 6;
    return logMessageInterval === this.log || implausible ? this.nominalNs : NS_PER_S * 2 ** logMessageInterval;
  }
}

/** Half an interval more than `count`, so that the last message is really missed, and not only a little late. */
export const receiptTimeoutNs = (count: number, intervalNs: number): number => (count + 0.5) * intervalNs;
