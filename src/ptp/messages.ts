import { FLAGS } from '../wire/flags.ts';
import { NO_INTERVAL, PROFILES } from '../wire/profiles.ts';
import type {
  Announce,
  DelayReq,
  DelayResp,
  FollowUp,
  Header,
  PdelayReq,
  PdelayResp,
  PdelayRespFollowUp,
  PortIdentity,
  Sync,
  Timestamp,
  Tlv,
} from '../wire/types.ts';
import type { ProtocolSettings } from './config.ts';
import { logIntervalOf } from './interval.ts';
import type { PortSettings } from './phy.ts';

export const NO_TLVS: readonly Tlv[] = [];
const ZERO: Timestamp = { seconds: 0, nanoseconds: 0 };
const MAX_CORRECTION_NS = 2 ** 47 - 1;

/** Rounds as the correctionField does, so that a message is the same whether or not it goes through bytes. */
const onWire = (correctionNs: number): number =>
  Math.round(Math.max(-MAX_CORRECTION_NS, Math.min(MAX_CORRECTION_NS, correctionNs)) * 65536) / 65536 + 0;

export type AnnounceContent = Omit<Announce, keyof Header | 'messageType' | 'originTimestamp' | 'reserved'>;

/** Builds one port's messages, strictly by its profile, and numbers them. */
export class MessageBuilder {
  private readonly header: Header;
  /** Each message is a copy of one of these, which is much quicker than building it field by field. */
  private readonly blankSync: Sync;
  private readonly blankFollowUp: FollowUp;
  private readonly blankRequest: PdelayReq;
  private readonly blankResponse: PdelayResp;
  private readonly blankResponseFollowUp: PdelayRespFollowUp;
  private readonly logDelayInterval: number;
  private syncs: number;
  private requests: number;
  private announces: number;

  constructor(identity: PortIdentity, port: PortSettings, settings: ProtocolSettings) {
    const profile = PROFILES[port.profile];
    this.syncs = this.requests = this.announces = settings.firstSequenceId;
    this.logDelayInterval = logIntervalOf(port.delayIntervalNs);
    this.header = {
      majorSdoId: profile.majorSdoId,
      minorVersionPTP: profile.minorVersionPTP,
      domainNumber: settings.domainNumber,
      minorSdoId: profile.minorSdoId,
      flags: 0,
      correctionNs: 0,
      messageTypeSpecific: 0,
      sourcePortIdentity: identity,
      sequenceId: 0,
      controlField: profile.controlField,
      logMessageInterval: NO_INTERVAL,
      tlvs: NO_TLVS,
    };
    const { header } = this;
    // Under 802.1AS, Pdelay measures the link for all domains.
    const pdelay = { ...header, domainNumber: port.profile === 'gptp' ? 0 : settings.domainNumber };
    const answer = { ...pdelay, requestingPortIdentity: identity };
    const logMessageInterval = profile.pdelayReqStatesInterval ? this.logDelayInterval : NO_INTERVAL;
    this.blankSync = { messageType: 'Sync', ...header, flags: FLAGS.twoStep, originTimestamp: ZERO };
    this.blankFollowUp = { messageType: 'Follow_Up', ...header, preciseOriginTimestamp: ZERO };
    this.blankRequest = { messageType: 'Pdelay_Req', ...pdelay, logMessageInterval, originTimestamp: ZERO };
    this.blankResponse = { messageType: 'Pdelay_Resp', ...answer, flags: FLAGS.twoStep, requestReceiptTimestamp: ZERO };
    this.blankResponseFollowUp = { messageType: 'Pdelay_Resp_Follow_Up', ...answer, responseOriginTimestamp: ZERO };
  }

  get pdelayDomain(): number {
    return this.blankRequest.domainNumber;
  }

  /** A two-step Sync: the port's next, or one that keeps the identity and sequenceId of `original`. */
  sync(original: Sync | undefined, logMessageInterval: number, correctionNs: number): Sync {
    return {
      ...this.blankSync,
      sourcePortIdentity: (original ?? this.header).sourcePortIdentity,
      sequenceId: original ? original.sequenceId : this.syncs++ & 0xffff,
      logMessageInterval,
      correctionNs: onWire(correctionNs),
    };
  }

  oneStep(sync: Sync, originTimestamp: Timestamp, addedNs: number, tlvs: readonly Tlv[]): Sync {
    return { ...sync, flags: 0, originTimestamp, correctionNs: onWire(sync.correctionNs + addedNs), tlvs };
  }

  followUp(sync: Sync, preciseOriginTimestamp: Timestamp, correctionNs: number, tlvs: readonly Tlv[]): FollowUp {
    return {
      ...this.blankFollowUp,
      sourcePortIdentity: sync.sourcePortIdentity,
      sequenceId: sync.sequenceId,
      logMessageInterval: sync.logMessageInterval,
      preciseOriginTimestamp,
      correctionNs: onWire(correctionNs),
      tlvs,
    };
  }

  pdelayReq(): PdelayReq {
    return { ...this.blankRequest, sequenceId: this.requests++ & 0xffff };
  }

  pdelayResp(request: PdelayReq, t2: Timestamp | undefined, correctionNs: number): PdelayResp {
    return {
      ...this.blankResponse,
      sequenceId: request.sequenceId,
      requestingPortIdentity: request.sourcePortIdentity,
      requestReceiptTimestamp: t2 ?? ZERO,
      correctionNs: onWire(correctionNs),
    };
  }

  pdelayRespFollowUp(request: PdelayReq, t3: Timestamp | undefined, correctionNs: number): PdelayRespFollowUp {
    return {
      ...this.blankResponseFollowUp,
      sequenceId: request.sequenceId,
      requestingPortIdentity: request.sourcePortIdentity,
      responseOriginTimestamp: t3 ?? ZERO,
      correctionNs: onWire(correctionNs),
    };
  }

  delayReq(): DelayReq {
    return { messageType: 'Delay_Req', ...this.header, sequenceId: this.requests++ & 0xffff, originTimestamp: ZERO };
  }

  delayResp(request: DelayReq, receiveTimestamp: Timestamp, correctionNs: number): DelayResp {
    return {
      messageType: 'Delay_Resp',
      ...this.header,
      sequenceId: request.sequenceId,
      logMessageInterval: this.logDelayInterval,
      correctionNs: onWire(correctionNs),
      receiveTimestamp,
      requestingPortIdentity: request.sourcePortIdentity,
    };
  }

  announce(content: AnnounceContent, header: Pick<Header, 'flags' | 'logMessageInterval' | 'tlvs'>): Announce {
    const sequenceId = this.announces++ & 0xffff;
    return { messageType: 'Announce', ...this.header, ...header, sequenceId, originTimestamp: ZERO, ...content };
  }
}
