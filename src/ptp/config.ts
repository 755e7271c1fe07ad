// The settings that the protocol code is given: for the node, for each port and for each domain.
import type { ClockIdentity, ProfileName } from '../wire/types.ts';
import type { Instant } from './instant.ts';
import type { CouplingConfig, MethodSettings } from './methods/method-config.ts';

/** The most identities that fit in an Announce in one Ethernet frame. A longer path goes without the TLV. */
export const MAX_PATH = 179;
/** TAI minus UTC since 2017. */
export const UTC_OFFSET_S = 37;

/** The least logMessageInterval that a node believes. */
export const LEAST_STATED_LOG = -10;

/** `none` sends no delay messages, and takes the link delay from the configuration. */
export type DelayMechanism = 'p2p' | 'e2e' | 'none';

export type PortRole = 'transmitter' | 'receiver' | 'passive';

/** What a PTP instance is told about itself. A real device could be told all of it. */
export interface ProtocolSettings extends MethodSettings {
  readonly profile: ProfileName;
  readonly domainNumber: number;
  readonly delayMechanism: DelayMechanism;
  /** `bridge` is the relay of 802.1AS. A `boundary` clock sends its own Syncs, from its steered clock. An `unaware` switch knows nothing of PTP. */
  readonly relay: 'bridge' | 'transparent' | 'boundary' | 'unaware';
  /** Whether a relay holds a Sync until its Follow_Up has been processed, or forwards it without (Garner 2006). */
  readonly forwarding: 'hold' | 'forward';
  /**
   * The clock that times a Sync's stay: the `local` one, scaled by the rate ratio; one whose frequency is `adjusted`
   * to the rate ratio; or the `synchronized` one that the servo steers.
   */
  readonly residenceClock: 'local' | 'adjusted' | 'synchronized';
  readonly twoStep: boolean;
  /** Where a Pdelay responder puts its turnaround time. `correction` needs the default profile. */
  readonly turnaroundIn: 'timestamps' | 'correction';
  /** `add` sums offsets, as 802.1AS does. `multiply` takes the product of ratios. */
  readonly rateAccumulation: 'add' | 'multiply';
  /** Which of the forms in section 8.1 of McCall 2023 carries drift from one time base to the next. */
  readonly driftForms: 'simplified' | 'exact';
  readonly sendDriftTrackingTlv: boolean;
  readonly allowedLostResponses: number;
  /** A port whose mean link delay is longer is not asCapable. */
  readonly meanLinkDelayThreshNs?: number;
  /** How far a measured delay may lie from the mean. `auto` follows the node's timestamps and the scatter that it sees. */
  readonly linkDelayOutlierNs: number | 'auto' | 'off';
  /** Two clocks that part by this much more than any rate explains have jumped. */
  readonly rateJumpThresholdNs: number;
  /** With hot standby, the two domains count as redundant only while they agree within this. */
  readonly standbyOffsetThresholdNs: number;
  /** This many missed Syncs put a node out of sync. */
  readonly syncReceiptTimeout: number;
  /** The offset beyond which a Sync counts against the sync state. */
  readonly syncThresholdNs: number;
  readonly announceIntervalNs: number;
  readonly announceReceiptTimeout: number;
  /** 255 means that the node can never be grandmaster. */
  readonly priority1: number;
  readonly priority2: number;
  readonly clockClass: number;
  /** The first sequenceId of each message type. */
  readonly firstSequenceId: number;
}

/** An unaware switch and an end-to-end transparent clock only pass messages on. */
export const isSwitch = ({ relay, delayMechanism }: ProtocolSettings): boolean =>
  relay === 'unaware' || (relay === 'transparent' && delayMechanism === 'e2e');

/** A switch passes a domain's messages from its receiver port to its transmitter ports, and back. */
export const switchForwards = (roles: readonly PortRole[], from: number, to: number): boolean =>
  roles[from] !== roles[to] && roles[from] !== 'passive' && roles[to] !== 'passive';

/** Whether a node may send as soon as its roles change. Any other first waits for a residence time, or for a timer. */
export const sendsOnRoleChange = ({ relay, delayMechanism }: ProtocolSettings): boolean =>
  ({ bridge: false, transparent: false, unaware: false, boundary: true })[relay] ||
  { p2p: false, none: false, e2e: true }[delayMechanism];

/** Whether a Follow_Up may leave later than its Sync, and so ahead of a Sync that the node holds. */
export const followUpTrails = ({ forwarding }: ProtocolSettings): boolean =>
  ({ hold: false, forward: true })[forwarding];

/** No receipt timeout is shorter, if messages come at this interval. The power of two that they state is within √2 of it. */
export const shortestTimeoutNs = (settings: ProtocolSettings, intervalNs: number): number =>
  Math.min(settings.syncReceiptTimeout, settings.announceReceiptTimeout) * (intervalNs / Math.SQRT2);

/** Where stacks differ, or must allow for equipment that they do not know. Any port may have any of these. */
export interface PortOptions {
  /** False if the port puts the transmit timestamp into the Sync itself, which takes hardware. */
  readonly twoStep: boolean;
  /** Its timestamps may be milliseconds late, and a transmit timestamp may come after the answer, or never. */
  readonly softwareTimestamps: boolean;
  /** Takes Syncs only from the port that its parent's Announce names, as the link may have several senders. */
  readonly syncsOnlyFromParent: boolean;
  /** Answers the Announce of a worse grandmaster without waiting for the next Announce interval. */
  readonly answersWorseAnnounce: boolean;
  /** Sends a relayed Sync under its sender's identity and sequenceId, as a transparent clock does. */
  readonly keepsSyncIdentity: boolean;
  /** Sends Delay_Req no more often than Delay_Resp allows. */
  readonly obeysDelayRespInterval: boolean;
  /** Sends Pdelay_Req in the domain that it serves and then in that of its peer's requests, not once for all domains. */
  readonly pdelayFollowsPeer: boolean;
  /** Outside domain 0, sends gPTP-capable messages without waiting for its peer's. */
  readonly offersGptpCapable: boolean;
}

export interface LinkSettings extends PortOptions {
  readonly profile: ProfileName;
  readonly delayMechanism: DelayMechanism;
  /** The automotive profile of 802.1AS: the port sends no Announce, and is always asCapable. */
  readonly automotive: boolean;
  readonly delayIntervalNs: number;
  /** For `delayMechanism: none`. */
  readonly configuredDelayNs: number;
  /** How far two of the port's own timestamp errors can lie apart. */
  readonly timestampSpreadNs: number;
}

export interface InstanceSettings {
  readonly domainNumber: number;
  readonly priority1: number;
  /** `follower` and `grandmaster` are for configured roles. */
  readonly part: 'elected' | 'grandmaster' | 'follower';
  /** By port. An election replaces them. */
  readonly roles: readonly PortRole[];
  /** A passive port that stands in for the receiver port while no Syncs come by that. */
  readonly fallbackPort?: number;
  readonly syncIntervalNs: number;
  /** What the steered clock reads at the start. */
  readonly bootTime: Instant;
}

export interface SystemConfig {
  readonly identity: ClockIdentity;
  readonly settings: ProtocolSettings;
  readonly links: readonly LinkSettings[];
  readonly instances: readonly InstanceSettings[];
  readonly sendsAnnounce: boolean;
  /** The first instance is the primary, and the second the secondary. */
  readonly hotStandby: boolean;
  /** As grandmaster, the node serves `Platform.readTimeSource`. */
  readonly hasTimeSource: boolean;
  /** Its steered clocks run on `Platform.readServoOscillator`, and not on the local clock. */
  readonly hasServoOscillator: boolean;
  readonly clockTarget?: CouplingConfig & { readonly sharesOscillator: boolean; readonly boot: Instant };
  /** The local clock at the start. */
  readonly boot: Instant;
}
