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

export type Tlv = FollowUpInformationTlv | DriftTrackingTlv | PathTraceTlv;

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
