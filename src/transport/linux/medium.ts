import type { Received } from '../types.ts';
import type { KernelSocket, Packet } from './socket.ts';

/** What differs between Ethernet and UDP: the open sockets, and how a message goes into and comes out of them. */
export interface Medium {
  readonly sockets: readonly KernelSocket[];
  /** Throws if the kernel refuses it. */
  send(bytes: Uint8Array, to: string): void;
  /** Undefined for a packet that is not for this port. */
  unpack(packet: Packet, socket: KernelSocket): Omit<Received, 'at'> | undefined;
}
