import type { DelayMechanism } from '../ptp/config.ts';
import type { ClockIdentity, ProfileName } from '../wire/types.ts';

export type TransportName = 'udp4' | 'udp6' | 'ethernet';

export interface VlanTag {
  /** 0 tags a frame for its priority alone. */
  readonly id: number;
  readonly priority: number;
}

export interface TransportOptions {
  readonly interface: string;
  readonly transport: TransportName;
  /** For Ethernet. Frames leave with this tag. */
  readonly vlan?: VlanTag;
  /** For UDP. All messages go to this address, and no other is heard. Multicast when absent. */
  readonly peerAddress?: string;
}

export interface ExternalPortConfig extends TransportOptions {
  readonly kind: 'external';
  readonly role: 'transmitter' | 'receiver';
  readonly profile: ProfileName;
  /** gPTP with no Announce, whose transmitter sends whether or not its peer answers Pdelay. */
  readonly automotive: boolean;
  readonly delayMechanism: DelayMechanism;
  /** The network's first domain when absent. */
  readonly domainNumber?: number;
  /** Taken from each receive timestamp, and added to each transmit timestamp. */
  readonly ingressLatencyNs: number;
  readonly egressLatencyNs: number;
  /** On a receiver: an outside relay stands in for the link from this node, so the time is still our grandmaster's. */
  readonly relayedFrom?: number;
}

export interface ExternalSettings {
  /** Ten hex digits. */
  readonly clockIdentityPrefix?: string;
}

/** By default a locally administered EUI-64. It ends in the node's number, so a lower number wins a tied election. */
export const clockIdentityOf = (
  { clockIdentityPrefix = '020000fffe' }: ExternalSettings,
  node: number,
): ClockIdentity => clockIdentityPrefix + node.toString(16).padStart(6, '0');
