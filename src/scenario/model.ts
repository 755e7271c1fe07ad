// The compiled form of a scenario: the nodes, links, domains and faults of a network, in plain numbers.
import type { QueueSpec } from '../physics/queue.ts';
import type { Distribution, LoopGains, OscillatorSpec } from '../physics/specs.ts';
import type { DelayMechanism, InstanceSettings, PortRole, ProtocolSettings } from '../ptp/config.ts';
import type { CouplingConfig } from '../ptp/methods/method-config.ts';
import type { ClockIdentity, MessageType, ProfileName } from '../wire/types.ts';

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

/**
 * A node's clockIdentity, by default a locally administered EUI-64. It ends in the node's number, so a lower number
 * wins a tied election.
 */
export const clockIdentityOf = (
  { clockIdentityPrefix = '020000fffe' }: ExternalSettings,
  node: number,
): ClockIdentity => clockIdentityPrefix + node.toString(16).padStart(6, '0');

/** A checked scenario in numbers, as the devices use it. Model times are whole nanoseconds. */
export interface Network extends ExternalSettings {
  readonly name: string;
  readonly seed: number;
  /** The model time at which the run begins. `durationNs` and `settleNs` count from it; all else is model time. */
  readonly startNs: number;
  /** When absent, `run` goes on until it is stopped and `simulate` uses its own default. */
  readonly durationNs?: number;
  readonly settleNs: number;
  readonly roles: 'configured' | 'elected';
  /** True when roles are elected, a port is external, a node has a stack, or the scenario asks for it. */
  readonly announce: boolean;
  /** The root of the configured roles. Its time starts at the run's epoch plus its `timeOffsetNs`. */
  readonly grandmaster: number;
  /** One to four. The first has `grandmaster` as its own. */
  readonly domains: readonly DomainConfig[];
  /** Whether the first domain is the primary of a hot standby system, and the second its secondary. */
  readonly hotStandby: boolean;
  /** The two nodes whose clocks' difference is reported, in place of the largest between any two. */
  readonly comparedNodes?: readonly number[];
  /** Indexed by node number. */
  readonly nodes: readonly NodeConfig[];
  readonly links: readonly LinkConfig[];
  /** In the scenario's order. */
  readonly faults: readonly Fault[];
}

export interface DomainConfig {
  readonly number: number;
  /** The root of the domain's configured roles. */
  readonly grandmaster: number;
}

export interface NodeConfig {
  readonly id: number;
  /** The user's text. The node's number when none was given. */
  readonly name: string;
  /** Links from `Network.grandmaster` by the shortest path. */
  readonly hop: number;
  readonly ports: readonly PortConfig[];
  readonly protocol: ProtocolSettings;
  /** One for each of `Network.domains`. */
  readonly instances: readonly InstanceConfig[];
  /** Summed. An empty list is an ideal oscillator. */
  readonly oscillator: readonly OscillatorSpec[];
  /** Of the steered clock, if that does not share the local oscillator. */
  readonly servoOscillator?: readonly OscillatorSpec[];
  /** Added to the time that the node serves as grandmaster, if it has never followed another. */
  readonly timeOffsetNs: number;
  /** What the node serves as grandmaster, if not its own clock: the run's time, plus the offset and the oscillator's phase. */
  readonly timeSource?: { readonly offsetNs: number; readonly oscillator: readonly OscillatorSpec[] };
  readonly syncIntervalNs: Distribution;
  /** Between Pdelay_Req messages, or Delay_Req messages with the end-to-end mechanism. */
  readonly pdelayIntervalNs: Distribution;
  readonly residenceNs: Distribution;
  readonly turnaroundNs: Distribution;
  readonly followUpProcessingNs: Distribution;
  /** At each port, by whether it leads away from the grandmaster. */
  readonly queues?: { readonly downstream: QueueSpec; readonly upstream: QueueSpec };
  readonly timestampGranularityNs: number;
  /** `tick` moves a timestamp to the next tick. `random` adds an independent draw of up to one tick. */
  readonly granularityModel: 'tick' | 'random';
  readonly timestampErrorNs: Distribution;
  /** The link delay that the node assumes when `delayMechanism` is `none`. When absent, it is told the true one. */
  readonly configuredLinkDelayNs?: number;
  readonly endpointFilter: LoopGains;
  /** Without an `oscillator`, the ClockTarget shares the node's. */
  readonly clockTarget?: CouplingConfig & { readonly oscillator?: readonly OscillatorSpec[] };
  /** Where an outside program runs the node. `protocol` and the intervals are then only what is known of that. */
  readonly stack?: StackConfig;
}

/** All of a node but its place in the network. */
export type NodeBehaviour = Omit<NodeConfig, 'id' | 'name' | 'hop' | 'ports' | 'instances'>;

export interface StackConfig {
  readonly type: string;
  /** Which program's command line and log it has. */
  readonly family: 'ptp4l' | 'ptpd' | 'other';
  /** The text of its configuration file. */
  readonly config?: string;
  readonly args: readonly string[];
  /** False for a transparent clock that steers no clock. */
  readonly keepsTime: boolean;
  /** By port, where they are known. The last holds for all further ports. */
  readonly transports: readonly string[];
}

export type InstanceConfig = Pick<InstanceSettings, 'domainNumber' | 'priority1' | 'roles' | 'fallbackPort'>;

/** `role` is that in the first domain, when roles are configured. */
export type PortConfig =
  | {
      readonly kind: 'link';
      readonly role: PortRole;
      /** An index into `Network.links`. */
      readonly link: number;
      readonly peerNode: number;
      /** An index into the peer's `ports`. */
      readonly peerPort: number;
    }
  | ExternalPortConfig;

/** Delay and asymmetry are drawn once for each link and seed. */
export interface LinkConfig {
  /** The upstream end first, by the configured roles. */
  readonly nodes: readonly [number, number];
  readonly delayNs: Distribution;
  /** Added from the first node to the second, and subtracted the other way. */
  readonly asymmetryNs: Distribution;
}

type NodePair = readonly [number, number];

export interface MessageFault {
  /** `reorder` and `delay` both hold a message for `delayNs`, so that later ones may overtake it. */
  readonly type: 'loss' | 'duplicate' | 'reorder' | 'delay' | 'corrupt';
  /** Every link when absent. */
  readonly link?: NodePair;
  /** `downstream` is from the first node of `link` to the second, or of `LinkConfig.nodes` when it is absent. */
  readonly direction: 'both' | 'downstream' | 'upstream';
  /** Every type when absent. */
  readonly messages?: readonly MessageType[];
  /** Every domain when absent. */
  readonly domain?: number;
  readonly probability: number;
  /** For `duplicate`, how long after the original the copy arrives. Zero for `loss` and `corrupt`. */
  readonly delayNs: number;
}

export type FaultEffect =
  | MessageFault
  /** Replaces the load of the queues that feed a link, or every link. */
  | (Pick<MessageFault, 'link' | 'direction'> & { readonly type: 'load'; readonly load: number })
  /** Ends the fault with this number, counting from 1. */
  | { readonly type: 'end'; readonly fault: number }
  | { readonly type: 'cut'; readonly link: NodePair }
  /** Ends every earlier fault that names this link. */
  | { readonly type: 'restore'; readonly link: NodePair }
  /** Replaces the link's asymmetry. Added from the first node of `link` to the second. */
  | { readonly type: 'asymmetry'; readonly link: NodePair; readonly asymmetryNs: number }
  | { readonly type: 'stop' | 'start'; readonly node: number }
  /** The node holds over on its own oscillator, and announces this class. */
  | { readonly type: 'source-loss'; readonly node: number; readonly clockClass: number }
  | { readonly type: 'phase-step'; readonly node: number; readonly stepNs: number }
  | { readonly type: 'frequency-step'; readonly node: number; readonly stepPpm: number }
  /** Temperature rises while the fault lasts, and then stays. */
  | { readonly type: 'heat'; readonly node: number; readonly rateKPerS: number; readonly ppmPerK: number };

/** Without `forNs`, it lasts to the end of the run. */
export type Fault = FaultEffect & { readonly atNs: number; readonly forNs?: number };
