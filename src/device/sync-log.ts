import type { Instant } from '../ptp/instant.ts';
import type { LinkStamp } from './contract.ts';

/** Far more than the protocol code lets wait for a Follow_Up. */
const MAX_UNUSED = 4096;

/** The truth about a Sync's arrival. The protocol code never sees it. */
export interface SyncTruth {
  /** The receive timestamp that the protocol code was given, and by which it refers to the Sync. */
  readonly ingress: Instant;
  readonly stamp: LinkStamp;
  readonly logMessageInterval: number;
  readonly arrivalNs: number;
  readonly local: Instant;
  readonly grandmasterTime: Instant | undefined;
  /** Of the instance's clock, and of the application's. */
  readonly clockErrorNs: number;
  readonly applicationErrorNs: number;
  /** When it or a later Sync was used. */
  usedNs: number;
}

/** The truth about the Syncs of one domain, for as long as the protocol code may still use them or pass them on. */
export class SyncLog {
  private readonly truths: SyncTruth[] = [];

  /** A Sync has left again at most `holdNs` after it was used. */
  constructor(private readonly holdNs: number) {}

  /** Those that may yet be used, when their Follow_Up comes. */
  get unused(): SyncTruth[] {
    return this.truths.filter(({ usedNs }) => usedNs === Infinity);
  }

  add(truth: SyncTruth): void {
    const { truths } = this;
    const beforeNs = truth.arrivalNs - this.holdNs;
    for (let oldest = truths[0]; oldest; oldest = truths[0]) {
      const isGivenUp = oldest.usedNs === Infinity && truths.length > MAX_UNUSED;
      if ((isGivenUp ? oldest.arrivalNs : oldest.usedNs) >= beforeNs) break;
      truths.shift();
    }
    truths.push(truth);
  }

  /** The latest was turned away. */
  dropLatest(): void {
    this.truths.pop();
  }

  find(ingress: Instant): SyncTruth | undefined {
    const { truths } = this;
    for (let index = truths.length - 1; index >= 0; index--) {
      if ((truths[index] as SyncTruth).ingress === ingress) return truths[index];
    }
    return undefined;
  }

  /** Earlier Syncs that are still unused will stay so. */
  use(truth: SyncTruth, nowNs: number): void {
    const { truths } = this;
    for (let index = truths.lastIndexOf(truth); index >= 0; index--) {
      const earlier = truths[index] as SyncTruth;
      if (earlier.usedNs < Infinity) break;
      earlier.usedNs = nowNs;
    }
  }
}
