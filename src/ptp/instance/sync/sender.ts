// Sends Sync and Follow_Up, of the node's own or relayed.
import { PROFILES } from '../../../wire/profiles.ts';
import type { ClockIdentity, Sync, Timestamp, Tlv } from '../../../wire/types.ts';
import type { ProtocolSettings } from '../../config.ts';
import { elapsedNs, type Instant, wireSeconds } from '../../instant.ts';
import { NO_TLVS, UNKNOWN_STEPS } from '../../messages.ts';
import { type Rate, rateAtEgress, toScaledRate, transitNs } from '../../methods/rate/carry.ts';
import type { Platform } from '../../platform.ts';
import type { Port } from '../port.ts';
import { FIRST_TIME_BASE, type TimeBase } from './time-base.ts';
import type { Arrival, Transit } from './transit.ts';

/** What a Follow_Up, or a one-step Sync, says of the moment at which the Sync left. */
export interface Content {
  readonly origin: Timestamp;
  readonly correctionNs: number;
  readonly rate: Rate;
  readonly timeBase: TimeBase;
  readonly grandmasterIdentity: ClockIdentity;
  readonly stepsRemoved: number;
}

export class SyncSender {
  constructor(
    private readonly settings: ProtocolSettings,
    private readonly platform: Platform,
  ) {}

  send(port: Port, sync: Sync, contentAt: (egress: Instant) => Content): void {
    if (port.config.twoStep) {
      port.link.send(sync, (egress) => this.sendFollowUp(port, sync, egress, contentAt(egress)));
      return;
    }
    this.platform.sendOneStep(port.index, sync, (egress) => {
      const content = contentAt(egress);
      return port.build.oneStep(sync, content.origin, content.correctionNs, this.tlvs(port, egress, content));
    });
  }

  /** Passes on a Sync that was held until its origin was known. */
  relay(port: Port, transit: Transit, logInterval: number): void {
    const sync = this.relayedSync(port, transit.arrival, transit.followUpCorrectionNs, logInterval);
    this.send(port, sync, (egress) => this.relayedContent(transit, sync, egress));
  }

  /**
   * Passes on a Sync ahead of its Follow_Up. The function that it returns sends that, or leaves it to be sent as soon
   * as the Sync's transmit timestamp has come.
   */
  forward(port: Port, arrival: Arrival): (transit: Transit) => void {
    const sync = this.relayedSync(port, arrival, 0, arrival.sync.logMessageInterval);
    let egress: Instant | undefined;
    let transit: Transit | undefined;
    const finish = (): void => {
      if (egress && transit) this.sendFollowUp(port, sync, egress, this.relayedContent(transit, sync, egress));
    };
    port.link.send(sync, (at) => {
      egress = at;
      finish();
    });
    return (resolved) => {
      transit = resolved;
      finish();
    };
  }

  /** A transparent clock keeps the sender's identity and sequenceId, and leaves earlier corrections in the Sync. */
  private relayedSync(port: Port, { sync }: Arrival, foldedNs: number, logInterval: number): Sync {
    return port.config.keepsSyncIdentity
      ? port.build.sync(sync, logInterval, sync.correctionNs + foldedNs)
      : port.build.sync(undefined, logInterval, 0);
  }

  private relayedContent(transit: Transit, sent: Sync, egress: Instant): Content {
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

  private sendFollowUp(port: Port, sync: Sync, egress: Instant, content: Content): void {
    const tlvs = this.tlvs(port, egress, content);
    port.link.send(port.build.followUp(sync, content.origin, content.correctionNs, tlvs));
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
