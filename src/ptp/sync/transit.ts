import type { ClockIdentity, FollowUp, FollowUpInformationTlv, Sync, Timestamp } from '../../wire/types.ts';
import { elapsedNs, fromTimestamp, type Instant, plus } from '../instant.ts';
import type { Rate } from '../rate/carry.ts';

/** A Sync that has been received. `Tag` is the caller's own record of it, which this code cannot look into. */
export interface Arrival<Tag> {
  readonly sync: Sync;
  readonly ingress: Instant;
  /** The steered clock as the Sync came in, and how often it had been stepped. */
  readonly steered: Instant;
  readonly steps: number;
  /** The rate of the clock that times its stay, as it came in. */
  readonly residenceRateOffset: number;
  readonly tag: Tag;
}

/** A Sync whose origin is known, from itself or from its Follow_Up, and what the node has made of it. */
export interface Transit<Tag> {
  readonly arrival: Arrival<Tag>;
  readonly origin: Timestamp;
  /** The Follow_Up's own correction. The Sync's is in `arrival`. */
  readonly followUpCorrectionNs: number;
  readonly information: FollowUpInformationTlv | undefined;
  readonly grandmasterIdentity: ClockIdentity;
  readonly stepsRemoved: number;
  readonly linkDelayNs: number;
  readonly rate: Rate;
  /** The grandmaster's time at the ingress timestamp. */
  readonly estimate: Instant;
  /** The steered clock minus the estimate, before the servo's update. */
  readonly offsetNs: number;
  readonly stepped: boolean;
  /** When the origin became known, and the rate of the clock that times the stay from then on. */
  readonly resolvedAt: Instant;
  readonly residenceRateOffset: number;
  readonly outstandingSyncs: number;
  /** The Sync interval that its sender states. */
  readonly intervalNs: number;
}

/** The grandmaster's time as a Sync left the neighbour. A one-step Sync has no `followUp`. */
export const departureOf = (sync: Sync, followUp: FollowUp | undefined): Instant =>
  followUp
    ? fromTimestamp(followUp.preciseOriginTimestamp, sync.correctionNs + followUp.correctionNs)
    : fromTimestamp(sync.originTimestamp, sync.correctionNs);

/** The estimate of the grandmaster's time, run on at the measured rate ratio. */
export const estimateAt = ({ estimate, arrival, rate }: Transit<unknown>, local: Instant): Instant =>
  plus(estimate, elapsedNs(arrival.ingress, local) * (1 + rate.offset));
