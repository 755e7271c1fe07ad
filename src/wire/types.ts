// The types of decoded PTP messages and TLVs, with the standards' field names.

/** Whole seconds (48 bits) and whole nanoseconds (32 bits). */
export interface Timestamp {
  readonly seconds: number;
  readonly nanoseconds: number;
}

/** Like a Timestamp, but `nanoseconds` has a fraction, in steps of 2^-16. */
export type ExtendedTimestamp = Timestamp;

/** Eight bytes as 16 lower-case hex digits. */
export type ClockIdentity = string;

export interface PortIdentity {
  readonly clockIdentity: ClockIdentity;
  readonly portNumber: number;
}

export interface FollowUpInformationTlv {
  readonly type: 'FollowUpInformation';
  /** (rateRatio - 1) x 2^41. */
  readonly cumulativeScaledRateOffset: number;
  readonly gmTimeBaseIndicator: number;
  /** 96 bits, in units of 2^-16 ns. */
  readonly lastGmPhaseChange: bigint;
  readonly scaledLastGmFreqChange: number;
}

export interface DriftTrackingTlv {
  readonly type: 'DriftTracking';
  readonly syncEgressTimestamp: ExtendedTimestamp;
  readonly syncGrandmasterIdentity: ClockIdentity;
  readonly syncStepsRemoved: number;
  /** The change of rateRatio per second x 2^41. */
  readonly rateRatioDrift: number;
}

export interface PathTraceTlv {
  readonly type: 'PathTrace';
  readonly pathSequence: readonly ClockIdentity[];
}

/** Each interval is a base-2 logarithm of seconds, or -128 to keep it, 126 for its initial value, or 127 to stop. */
export interface MessageIntervalRequestTlv {
  readonly type: 'MessageIntervalRequest';
  readonly linkDelayInterval: number;
  readonly timeSyncInterval: number;
  readonly announceInterval: number;
  /** 0x01 computeNeighborRateRatio, 0x02 computeMeanLinkDelay, 0x04 oneStepReceiveCapable. */
  readonly flags: number;
  /** Two bytes. Absent when they are zero. */
  readonly reserved?: Uint8Array;
}

export interface GptpCapableTlv {
  readonly type: 'GptpCapable';
  readonly logGptpCapableMessageInterval: number;
  readonly flags: number;
  /** Four bytes. Absent when they are zero. */
  readonly reserved?: Uint8Array;
  /** Present when the sender used 0x0003 in place of 0x8000. */
  readonly tlvType?: 0x0003;
}

export interface GptpCapableIntervalRequestTlv {
  readonly type: 'GptpCapableIntervalRequest';
  readonly logGptpCapableMessageInterval: number;
  /** Three bytes. Absent when they are zero. */
  readonly reserved?: Uint8Array;
  /** Present when the sender used 0x0003 in place of 0x8000. */
  readonly tlvType?: 0x0003;
}

/** Any other TLV, or one of those above with the wrong length. */
export interface UnknownTlv {
  readonly type: 'Unknown';
  readonly tlvType: number;
  /** All that follows the lengthField. */
  readonly value: Uint8Array;
}

export type Tlv =
  | FollowUpInformationTlv
  | DriftTrackingTlv
  | PathTraceTlv
  | MessageIntervalRequestTlv
  | GptpCapableTlv
  | GptpCapableIntervalRequestTlv
  | UnknownTlv;

/** The fields that every message has. */
export interface Header {
  readonly majorSdoId: number;
  readonly minorVersionPTP: number;
  readonly domainNumber: number;
  readonly minorSdoId: number;
  readonly flags: number;
  /** The correctionField in ns, in steps of 2^-16. */
  readonly correctionNs: number;
  readonly messageTypeSpecific: number;
  readonly sourcePortIdentity: PortIdentity;
  readonly sequenceId: number;
  readonly controlField: number;
  readonly logMessageInterval: number;
  readonly tlvs: readonly Tlv[];
  /**
   * The correctionField in units of 2^-16 ns. Present only when `correctionNs` had to round it, which takes over 137 s.
   * The encoder uses it for as long as it rounds to `correctionNs`, so a copy with a new `correctionNs` gets that one.
   */
  readonly exactCorrectionField?: bigint;
  /** One to three bytes that messageLength counts after the last TLV. */
  readonly padding?: Uint8Array;
  /** Bytes beyond messageLength, such as the padding of an Ethernet frame. */
  readonly trailingBytes?: Uint8Array;
}

export interface Sync extends Header {
  readonly messageType: 'Sync';
  readonly originTimestamp: Timestamp;
}

export interface FollowUp extends Header {
  readonly messageType: 'Follow_Up';
  readonly preciseOriginTimestamp: Timestamp;
}

export interface DelayReq extends Header {
  readonly messageType: 'Delay_Req';
  readonly originTimestamp: Timestamp;
}

export interface DelayResp extends Header {
  readonly messageType: 'Delay_Resp';
  readonly receiveTimestamp: Timestamp;
  readonly requestingPortIdentity: PortIdentity;
}

export interface PdelayReq extends Header {
  readonly messageType: 'Pdelay_Req';
  readonly originTimestamp: Timestamp;
  /** Ten bytes. Absent when they are zero. */
  readonly reserved?: Uint8Array;
}

export interface PdelayResp extends Header {
  readonly messageType: 'Pdelay_Resp';
  readonly requestReceiptTimestamp: Timestamp;
  readonly requestingPortIdentity: PortIdentity;
}

export interface PdelayRespFollowUp extends Header {
  readonly messageType: 'Pdelay_Resp_Follow_Up';
  readonly responseOriginTimestamp: Timestamp;
  readonly requestingPortIdentity: PortIdentity;
}

export interface Announce extends Header {
  readonly messageType: 'Announce';
  readonly originTimestamp: Timestamp;
  readonly currentUtcOffset: number;
  readonly grandmasterPriority1: number;
  readonly clockClass: number;
  readonly clockAccuracy: number;
  readonly offsetScaledLogVariance: number;
  readonly grandmasterPriority2: number;
  readonly grandmasterIdentity: ClockIdentity;
  readonly stepsRemoved: number;
  readonly timeSource: number;
  /** The byte after currentUtcOffset. Absent when it is zero. */
  readonly reserved?: Uint8Array;
}

export interface Signaling extends Header {
  readonly messageType: 'Signaling';
  readonly targetPortIdentity: PortIdentity;
}

export interface Management extends Header {
  readonly messageType: 'Management';
  readonly targetPortIdentity: PortIdentity;
  readonly startingBoundaryHops: number;
  readonly boundaryHops: number;
  readonly actionField: number;
  /** The four bits above actionField, as a byte of their own, and the byte after it. Absent when both are zero. */
  readonly reserved?: Uint8Array;
}

export type Message =
  | Sync
  | FollowUp
  | DelayReq
  | DelayResp
  | PdelayReq
  | PdelayResp
  | PdelayRespFollowUp
  | Announce
  | Signaling
  | Management;

export type MessageType = Message['messageType'];

/** `gptp` is IEEE 802.1AS, and `default` is the default profile of IEEE 1588. */
export type ProfileName = 'gptp' | 'default';

/** What a message can be checked against. `automotive` narrows `gptp`, and ITU-T `g8275.1` narrows `default`. */
export type CheckProfileName = ProfileName | 'automotive' | 'g8275.1';
