// What an instance keeps of a Sync, from its arrival until it has been passed on.
import type { ClockIdentity, FollowUp, FollowUpInformationTlv, Sync, Timestamp } from '../../../wire/types.ts';
import type { Measurement } from '../../disciplined-clock.ts';
import { fromTimestamp, type Instant } from '../../instant.ts';
import type { SyncResult, SyncToken } from '../../platform.ts';

/** A Sync that has been received. */
export interface Arrival {
  readonly sync: Sync;
  readonly ingress: Instant;
  readonly token: SyncToken;
  /** How many came before it, by any port. */
  readonly serial: number;
  /** The steered clock as the Sync came in, and how often it had been stepped. */
  readonly steered: Instant;
  readonly steps: number;
  /** The rate of the clock that times its residence, as it came in. */
  readonly residenceRateOffset: number;
}

/** A Sync whose origin is known, from itself or from its Follow_Up, with all that is needed to pass it on. */
export interface Transit extends SyncResult, Measurement {
  readonly arrival: Arrival;
  readonly origin: Timestamp;
  /** The Follow_Up's own correction. */
  readonly followUpCorrectionNs: number;
  readonly information: FollowUpInformationTlv | undefined;
  readonly grandmasterIdentity: ClockIdentity;
  readonly stepsRemoved: number;
  /** When the origin became known, and the rate of the clock that times the residence from then on. */
  readonly resolvedAt: Instant;
  readonly residenceRateOffset: number;
}

/** The grandmaster's time as a Sync left the neighbour. A one-step Sync has no `followUp`. */
export const departureOf = (sync: Sync, followUp: FollowUp | undefined): Instant =>
  followUp
    ? fromTimestamp(followUp.preciseOriginTimestamp, sync.correctionNs + followUp.correctionNs)
    : fromTimestamp(sync.originTimestamp, sync.correctionNs);
