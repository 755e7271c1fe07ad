// Message intervals: conversion to and from logMessageInterval, and receipt timeouts.
import { LEAST_STATED_LOG } from './config.ts';
import { NS_PER_S } from './instant.ts';

export const logIntervalOf = (intervalNs: number): number => Math.round(Math.log2(intervalNs / NS_PER_S)) | 0;

/** The interval that a logMessageInterval states. Undefined for a value that no sender can mean, such as 127. */
export const plausibleIntervalNs = (log: number): number | undefined =>
  log < LEAST_STATED_LOG || log > 6 ? undefined : NS_PER_S * 2 ** log;

/** A message interval that a node expects, until a sender states another. */
export class Interval {
  readonly log: number;

  constructor(readonly nominalNs: number) {
    this.log = logIntervalOf(nominalNs);
  }

  /** The field holds only a power of two, so the configured interval is kept where the two agree. */
  statedNs(logMessageInterval: number): number {
    return logMessageInterval === this.log
      ? this.nominalNs
      : (plausibleIntervalNs(logMessageInterval) ?? this.nominalNs);
  }
}

/** Half an interval more than `count`, so that the last message is really missed, and not only a little late. */
export const receiptTimeoutNs = (count: number, intervalNs: number): number => (count + 0.5) * intervalNs;
