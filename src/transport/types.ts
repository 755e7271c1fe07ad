// The interface through which PTP messages are sent and received on a real network interface.
import type { TransportName, TransportOptions } from '../scenario/model.ts';

export type { TransportName, TransportOptions };

/** A reading of the host's clock: UTC since 1970, with `ns` in [0, 10^9). */
export interface HostTime {
  readonly s: number;
  readonly ns: number;
}

export interface Received {
  /** All that follows the Ethernet or UDP header. It may not be PTP, and may end in padding. */
  readonly bytes: Buffer;
  readonly at: HostTime;
  /** MAC or IP addresses, as text. */
  readonly sender: string;
  readonly destination: string;
  /** Whether it was sent to this host alone. */
  readonly unicast: boolean;
  readonly udpPort?: number;
  /** Frames of every VLAN are passed on. Absent for an untagged one. */
  readonly vlanId?: number;
}

export interface TransportListener {
  /** Called in the order of arrival. */
  received(received: Received): void;
  /** A send failed or got no timestamp. The message says what to do. */
  failed(error: Error): void;
  /** The link went down or came back. The transport carries on by itself. `advice` is a line for the user. */
  linkChanged(up: boolean, advice: string): void;
}

export interface SendOptions {
  /** In place of the peer's address, or of the multicast address for this type of message. */
  readonly to?: string;
  /** Called with the transmit timestamp, some time after `send` has returned. Not called if there is none. */
  readonly onSent?: (at: HostTime) => void;
}

/** PTP messages on one interface, with the time of each send and receipt. */
export interface Transport {
  readonly options: TransportOptions;
  /** The interface's MAC address. */
  readonly macAddress: string;
  /** Present when the process takes the timestamps, and not the kernel. A line for the user that says why. */
  readonly fallback?: string;
  /** What comes while there is none is dropped. */
  listener: TransportListener | undefined;
  /** Never throws. The first byte chooses the UDP port and the multicast address. */
  send(bytes: Uint8Array, options?: SendOptions): void;
  /** Reads the clock that the timestamps are from. */
  now(): HostTime;
  close(): void;
}
