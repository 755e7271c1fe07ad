import { PROFILES } from '../../wire/profiles.ts';
import type { ClockIdentity, FollowUpInformationTlv, Sync, Timestamp, Tlv } from '../../wire/types.ts';
import type { ProtocolSettings } from '../config.ts';
import { UNKNOWN_STEPS } from '../identity.ts';
import { elapsedNs, fractionNs, type Instant, toTimestamp, wireSeconds } from '../instant.ts';
import { NO_TLVS } from '../messages.ts';
import type { Phy } from '../phy.ts';
import type { Port } from '../port.ts';
import { type Rate, rateAtEgress, toScaledRate, transitNs } from '../rate/carry.ts';
import type { SteeredClock } from '../servo/steered-clock.ts';
import type { Arrival, Transit } from './transit.ts';

/** What a Follow_Up, or a one-step Sync, says of the moment at which the Sync left. */
interface Content {
  readonly origin: Timestamp;
  readonly correctionNs: number;
  readonly rate: Rate;
  readonly timeBase: Pick<
    FollowUpInformationTlv,
    'gmTimeBaseIndicator' | 'lastGmPhaseChange' | 'scaledLastGmFreqChange'
  >;
  readonly grandmasterIdentity: ClockIdentity;
  readonly stepsRemoved: number;
}

/** A two-step Sync that has left, and awaits its Follow_Up. */
export interface Departure {
  readonly port: Port;
  readonly sync: Sync;
  readonly egress: Instant;
}

const FIRST_TIME_BASE = { gmTimeBaseIndicator: 0, lastGmPhaseChange: 0n, scaledLastGmFreqChange: 0 };

/** Sends Sync and Follow_Up, of the node's own or relayed. */
export class SyncSender {
  constructor(
    private readonly settings: ProtocolSettings,
    private readonly phy: Phy,
  ) {}

  /** Serves the steered clock, as a grandmaster or a boundary clock. */
  originate(
    port: Port,
    clock: SteeredClock,
    logInterval: number,
    source: Pick<Content, 'grandmasterIdentity' | 'stepsRemoved'>,
  ): void {
    this.send(port, port.build.sync(undefined, logInterval, 0), (egress) => {
      const time = clock.read(egress);
      return {
        origin: toTimestamp(time),
        correctionNs: fractionNs(time),
        rate: { offset: clock.rateOffset, driftPerS: 0 },
        timeBase: { ...FIRST_TIME_BASE, gmTimeBaseIndicator: clock.steps & 0xffff },
        ...source,
      };
    });
  }

  /** Passes on a Sync that was held until its origin was known. */
  relay(port: Port, transit: Transit<unknown>): void {
    const sync = this.relayedSync(port, transit.arrival, transit.followUpCorrectionNs);
    this.send(port, sync, (egress) => this.relayedContent(transit, sync, egress));
  }

  /** Passes on a Sync ahead of its Follow_Up. */
  forward(port: Port, arrival: Arrival<unknown>): Departure {
    const sync = this.relayedSync(port, arrival, 0);
    return { port, sync, egress: this.phy.sendEvent(port.index, sync) };
  }

  followUp(departure: Departure, transit: Transit<unknown>): void {
    const { port, sync, egress } = departure;
    this.sendFollowUp(port, sync, egress, this.relayedContent(transit, sync, egress));
  }

  /** A transparent clock keeps the sender's identity and sequenceId, and leaves earlier corrections in the Sync. */
  private relayedSync(port: Port, { sync }: Arrival<unknown>, foldedNs: number): Sync {
    return this.settings.relay === 'transparent' && !port.config.external
      ? port.build.sync(sync, sync.logMessageInterval, sync.correctionNs + foldedNs)
      : port.build.sync(undefined, sync.logMessageInterval, 0);
  }

  private relayedContent(transit: Transit<unknown>, sent: Sync, egress: Instant): Content {
    const { arrival, rate, linkDelayNs, stepsRemoved } = transit;
    const residenceNs = elapsedNs(arrival.ingress, egress);
    let addedNs: number;
    if (this.settings.residenceClock === 'local') {
      addedNs = transitNs(rate, linkDelayNs, residenceNs);
    } else {
      // A clock whose frequency is steered runs at its old rate until this Sync's origin is known.
      const beforeNs = Math.min(residenceNs, elapsedNs(arrival.ingress, transit.resolvedAt));
      addedNs =
        (linkDelayNs + beforeNs) * (1 + arrival.residenceRateOffset) +
        (residenceNs - beforeNs) * (1 + transit.residenceRateOffset);
    }
    return {
      origin: transit.origin,
      correctionNs: arrival.sync.correctionNs + transit.followUpCorrectionNs - sent.correctionNs + addedNs,
      rate: rateAtEgress(rate, residenceNs),
      timeBase: transit.information ?? FIRST_TIME_BASE,
      grandmasterIdentity: transit.grandmasterIdentity,
      stepsRemoved: Math.min(stepsRemoved + 1, UNKNOWN_STEPS),
    };
  }

  private send(port: Port, sync: Sync, contentAt: (egress: Instant) => Content): void {
    if (this.settings.twoStep || port.config.external) {
      const egress = this.phy.sendEvent(port.index, sync);
      this.sendFollowUp(port, sync, egress, contentAt(egress));
      return;
    }
    const egress = this.phy.syncEgressTimestamp(port.index);
    const content = contentAt(egress);
    const tlvs = this.tlvs(port, egress, content);
    this.phy.sendEvent(port.index, port.build.oneStep(sync, content.origin, content.correctionNs, tlvs));
  }

  private sendFollowUp(port: Port, sync: Sync, egress: Instant, content: Content): void {
    const tlvs = this.tlvs(port, egress, content);
    this.phy.sendGeneral(port.index, port.build.followUp(sync, content.origin, content.correctionNs, tlvs));
  }

  private tlvs(port: Port, egress: Instant, content: Content): readonly Tlv[] {
    if (!PROFILES[port.config.profile].followUpInformation) return NO_TLVS;
    const { rate, timeBase } = content;
    const information: Tlv = {
      type: 'FollowUpInformation',
      cumulativeScaledRateOffset: toScaledRate(rate.offset),
      gmTimeBaseIndicator: timeBase.gmTimeBaseIndicator,
      lastGmPhaseChange: timeBase.lastGmPhaseChange,
      scaledLastGmFreqChange: timeBase.scaledLastGmFreqChange,
    };
    if (!this.settings.sendDriftTrackingTlv) return [information];
    const tracking: Tlv = {
      type: 'DriftTracking',
      syncEgressTimestamp: { seconds: wireSeconds(egress.s), nanoseconds: Math.floor(egress.ns * 65536) / 65536 },
      syncGrandmasterIdentity: content.grandmasterIdentity,
      syncStepsRemoved: content.stepsRemoved,
      rateRatioDrift: toScaledRate(rate.driftPerS),
    };
    return [information, tracking];
  }
}
