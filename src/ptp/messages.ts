// Builds the messages that a port sends.
import { FLAGS } from '../wire/flags.ts';
import { NO_INTERVAL, PROFILES } from '../wire/profiles.ts';
import { ALL_PORTS } from '../wire/signaling.ts';
import type {
  Announce,
  DelayReq,
  DelayResp,
  FollowUp,
  Header,
  Message,
  PortIdentity,
  Signaling,
  Sync,
  Timestamp,
  Tlv,
} from '../wire/types.ts';
import type { LinkSettings } from './config.ts';
import { logIntervalOf } from './interval.ts';

export const samePort = (a: PortIdentity, b: PortIdentity): boolean =>
  a === b || (a.portNumber === b.portNumber && a.clockIdentity === b.clockIdentity);

/** What the Drift_Tracking TLV carries when the grandmaster is not known. */
export const UNKNOWN_CLOCK = 'ffffffffffffffff';
export const UNKNOWN_STEPS = 0xffff;

/**
 * A copy with some fields changed, for an object that every message reads. A literal that begins with a spread gets a
 * hidden class of its own from V8, and code that meets hundreds of those finds each field by a slow lookup.
 */
export const changed = <Value extends object>(value: Value, changes: Partial<Value>): Value =>
  Object.assign({}, value, changes);

const MAX_CORRECTION_NS = 2 ** 47 - 1;

export const NO_TLVS: readonly Tlv[] = [];
export const ZERO: Timestamp = { seconds: 0, nanoseconds: 0 };

/** Rounds as the correctionField does, so that a message is the same whether or not it goes through bytes. */
export const onWire = (correctionNs: number): number =>
  Math.round(Math.max(-MAX_CORRECTION_NS, Math.min(MAX_CORRECTION_NS, correctionNs)) * 65536) / 65536 + 0;

type TimingType =
  'Sync' | 'Follow_Up' | 'Delay_Req' | 'Delay_Resp' | 'Pdelay_Req' | 'Pdelay_Resp' | 'Pdelay_Resp_Follow_Up';

/**
 * One of the frequent messages, each of which holds one timestamp. All get the same properties, of which
 * those of the other types are undefined, as code that meets objects of only one shape runs much quicker.
 */
export function timingMessage<Type extends TimingType>(
  messageType: Type,
  header: Header,
  sequenceId: number,
  flags: number,
  timestamp: Timestamp,
  correctionNs: number,
  tlvs: readonly Tlv[],
  requestingPortIdentity: PortIdentity | undefined,
): Extract<Message, { messageType: Type }> {
  const message: Header & Record<string, unknown> = {
    messageType,
    majorSdoId: header.majorSdoId,
    minorVersionPTP: header.minorVersionPTP,
    domainNumber: header.domainNumber,
    minorSdoId: header.minorSdoId,
    flags,
    correctionNs: onWire(correctionNs),
    messageTypeSpecific: 0,
    sourcePortIdentity: header.sourcePortIdentity,
    sequenceId,
    controlField: header.controlField,
    logMessageInterval: header.logMessageInterval,
    tlvs,
    originTimestamp:
      messageType === 'Sync' || messageType === 'Pdelay_Req' || messageType === 'Delay_Req' ? timestamp : undefined,
    preciseOriginTimestamp: messageType === 'Follow_Up' ? timestamp : undefined,
    receiveTimestamp: messageType === 'Delay_Resp' ? timestamp : undefined,
    requestReceiptTimestamp: messageType === 'Pdelay_Resp' ? timestamp : undefined,
    responseOriginTimestamp: messageType === 'Pdelay_Resp_Follow_Up' ? timestamp : undefined,
    requestingPortIdentity,
  };
  return message as unknown as Extract<Message, { messageType: Type }>;
}

export type AnnounceContent = Omit<Announce, keyof Header | 'messageType' | 'originTimestamp' | 'reserved'>;

export function blankHeader(identity: PortIdentity, link: LinkSettings, domainNumber: number): Header {
  const profile = PROFILES[link.profile];
  return {
    majorSdoId: profile.majorSdoId,
    minorVersionPTP: profile.minorVersionPTP,
    domainNumber,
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
}

/** Builds one port's messages in one domain, strictly by its profile, and numbers them. */
export class MessageBuilder {
  private readonly delayRespHeader: Header;
  private syncHeader: Header;
  private syncs: number;
  private requests: number;
  private announces: number;
  private signals: number;

  constructor(
    readonly header: Header,
    link: LinkSettings,
    firstSequenceId: number,
  ) {
    this.syncs = this.requests = this.announces = this.signals = firstSequenceId;
    this.syncHeader = header;
    this.delayRespHeader = changed(header, { logMessageInterval: logIntervalOf(link.delayIntervalNs) });
  }

  /** A two-step Sync: the port's next, or one that keeps the identity and sequenceId of `original`. */
  sync(original: Sync | undefined, logMessageInterval: number, correctionNs: number): Sync {
    const { sourcePortIdentity } = original ?? this.header;
    const last = this.syncHeader;
    if (last.sourcePortIdentity !== sourcePortIdentity || last.logMessageInterval !== logMessageInterval) {
      this.syncHeader = changed(this.header, { sourcePortIdentity, logMessageInterval });
    }
    const sequenceId = original ? original.sequenceId : this.syncs++ & 0xffff;
    return timingMessage('Sync', this.syncHeader, sequenceId, FLAGS.twoStep, ZERO, correctionNs, NO_TLVS, undefined);
  }

  oneStep(sync: Sync, origin: Timestamp, addedNs: number, tlvs: readonly Tlv[]): Sync {
    return timingMessage('Sync', sync, sync.sequenceId, 0, origin, sync.correctionNs + addedNs, tlvs, undefined);
  }

  followUp(sync: Sync, origin: Timestamp, correctionNs: number, tlvs: readonly Tlv[]): FollowUp {
    return timingMessage('Follow_Up', sync, sync.sequenceId, 0, origin, correctionNs, tlvs, undefined);
  }

  delayReq(): DelayReq {
    return timingMessage('Delay_Req', this.header, this.requests++ & 0xffff, 0, ZERO, 0, NO_TLVS, undefined);
  }

  /** A unicast request gets a unicast answer, which states no interval. */
  delayResp({ flags, sequenceId, sourcePortIdentity }: DelayReq, t4: Timestamp, correctionNs: number): DelayResp {
    const unicast = flags & FLAGS.unicast;
    const header = unicast ? this.header : this.delayRespHeader;
    return timingMessage('Delay_Resp', header, sequenceId, unicast, t4, correctionNs, NO_TLVS, sourcePortIdentity);
  }

  /** It has no sequenceId until it goes through `numbered`. */
  announce(content: AnnounceContent, header: Pick<Header, 'flags' | 'logMessageInterval' | 'tlvs'>): Announce {
    return { messageType: 'Announce', ...this.header, ...header, originTimestamp: ZERO, ...content };
  }

  numbered(announce: Announce): Announce {
    return { ...announce, sequenceId: this.announces++ & 0xffff };
  }

  signaling(tlv: Tlv): Signaling {
    const sequenceId = this.signals++ & 0xffff;
    return { messageType: 'Signaling', ...this.header, sequenceId, targetPortIdentity: ALL_PORTS, tlvs: [tlv] };
  }
}
