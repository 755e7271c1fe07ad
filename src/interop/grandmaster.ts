// The grandmaster that `ptpemu interop` plays towards the stack under test.
import { nsBetween } from '../traffic/seen.ts';
import { FLAGS } from '../wire/flags.ts';
import type { Announce, DelayReq, FollowUpInformationTlv, Timestamp, Tlv } from '../wire/types.ts';
import { type TesterPort, ZERO_TIME } from './port.ts';
import { shifted } from './recording.ts';
import type { Settings } from './settings.ts';

type Rank = Pick<
  Announce,
  'grandmasterPriority1' | 'clockClass' | 'clockAccuracy' | 'offsetScaledLogVariance' | 'grandmasterPriority2'
>;

const RANKS: Readonly<Record<'best' | 'worst', Rank>> = {
  best: {
    grandmasterPriority1: 0,
    clockClass: 6,
    clockAccuracy: 0x20,
    offsetScaledLogVariance: 1,
    grandmasterPriority2: 0,
  },
  worst: {
    grandmasterPriority1: 255,
    clockClass: 255,
    clockAccuracy: 0xfe,
    offsetScaledLogVariance: 0xffff,
    grandmasterPriority2: 255,
  },
};

const INTERNAL_OSCILLATOR = 0xa0;
const TAI_MINUS_UTC_S = 37;

/** Clamps a log interval to what the tester can keep up with, and what lets a run end in minutes. */
export const usable = (logInterval: number): number => Math.min(2, Math.max(-5, logInterval));

const STEADY_RATE: FollowUpInformationTlv = {
  type: 'FollowUpInformation',
  cumulativeScaledRateOffset: 0,
  gmTimeBaseIndicator: 0,
  lastGmPhaseChange: 0n,
  scaledLastGmFreqChange: 0,
};

/** What the tester sends as a grandmaster. Every variant is valid, and carries the same time. */
interface Service {
  /** Absent for no Announce. */
  readonly announce?: keyof typeof RANKS;
  readonly sync?: boolean;
  /** Moved from the origin timestamp into the correctionField. */
  readonly correctionNs?: number;
  readonly announceTlvs?: readonly Tlv[];
  readonly followUpTlvs?: (egress: Timestamp) => readonly Tlv[];
  readonly losesFollowUp?: (sequenceId: number) => boolean;
}

/** Serves the host's time on one port. */
export class Grandmaster {
  service: Service = {};
  logSyncInterval: number;
  logAnnounceInterval: number;
  /** TAI, or else the host's UTC as an arbitrary timescale. */
  ptpTimescale: boolean;
  /** Its Delay_Resp allows a request for each 2 to the power of this many Syncs. */
  logSyncsPerDelay = 0;
  private readonly profile: Settings['profile'];
  /** From when its time has been moved, and how far in all. */
  private readonly shifts: { readonly from: Timestamp; readonly ns: number }[] = [];

  constructor(
    private readonly port: TesterPort,
    { profile, emulated }: Settings,
  ) {
    this.profile = profile;
    this.logSyncInterval = usable(emulated?.logSyncInterval ?? (profile === 'default' ? 0 : -3));
    this.logAnnounceInterval = usable(emulated?.logAnnounceInterval ?? (profile === 'default' ? 1 : 0));
    this.ptpTimescale = profile !== 'automotive';
    if (emulated?.delayMechanism === 'e2e') port.onDelayRequest = (request, at) => this.answer(request, at);
  }

  /** How far the time that it now serves is ahead of the host's clock. */
  get aheadNs(): number {
    return (this.ptpTimescale ? TAI_MINUS_UTC_S * 1e9 : 0) + (this.shifts.at(-1)?.ns ?? 0);
  }

  shift(from: Timestamp, byNs: number): void {
    this.shifts.push({ from, ns: (this.shifts.at(-1)?.ns ?? 0) + byNs });
  }

  /** The time that it serves at this reading of the host's clock. */
  timeAt(at: Timestamp): Timestamp {
    const shiftNs = this.shifts.findLast(({ from }) => nsBetween(from, at) >= 0)?.ns ?? 0;
    return shifted(at, (this.ptpTimescale ? TAI_MINUS_UTC_S * 1e9 : 0) + shiftNs);
  }

  sendAnnounce(): void {
    const { announce, announceTlvs = [] } = this.service;
    if (!announce || this.profile === 'automotive') return;
    const { clockIdentity } = this.port.identity;
    const path: Tlv[] = this.profile === 'gptp' ? [{ type: 'PathTrace', pathSequence: [clockIdentity] }] : [];
    this.port.send({
      ...this.port.header('Announce', this.logAnnounceInterval),
      ...RANKS[announce],
      flags: this.ptpTimescale ? FLAGS.ptpTimescale | FLAGS.utcOffsetValid : 0,
      originTimestamp: ZERO_TIME,
      currentUtcOffset: TAI_MINUS_UTC_S,
      grandmasterIdentity: clockIdentity,
      stepsRemoved: 0,
      timeSource: INTERNAL_OSCILLATOR,
      tlvs: [...path, ...announceTlvs],
    });
  }

  sendSync(): void {
    const { sync, correctionNs = 0, followUpTlvs, losesFollowUp } = this.service;
    if (!sync) return;
    const header = this.port.header('Sync', this.logSyncInterval);
    this.port.send({ ...header, flags: FLAGS.twoStep, originTimestamp: ZERO_TIME }, (egress) => {
      if (losesFollowUp?.(header.sequenceId)) return;
      this.port.send({
        ...header,
        messageType: 'Follow_Up',
        correctionNs,
        preciseOriginTimestamp: shifted(this.timeAt(egress), -Math.floor(correctionNs)),
        tlvs: [...(this.profile === 'default' ? [] : [STEADY_RATE]), ...(followUpTlvs?.(egress) ?? [])],
      });
    });
  }

  private answer({ sequenceId, sourcePortIdentity, correctionNs }: DelayReq, receivedAt: Timestamp): void {
    if (!this.service.sync) return;
    this.port.send({
      ...this.port.header('Delay_Resp', this.logSyncInterval + this.logSyncsPerDelay),
      sequenceId,
      // A wild one would not encode.
      correctionNs: Math.abs(correctionNs) < 1e12 ? correctionNs : 0,
      receiveTimestamp: this.timeAt(receivedAt),
      requestingPortIdentity: sourcePortIdentity,
    });
  }
}
