// Non-blocking Linux sockets with SO_TIMESTAMPING, for both Ethernet and UDP.
import type { HostTime, Received } from '../types.ts';
import { ints, type Libc } from './libc.ts';

export const AF_UNIX = 1;
export const SOCK_DGRAM = 2;
export const SOCK_CLOEXEC = 0o2000000;
export const SOL_SOCKET = 1;
const SOCK_NONBLOCK = 0o4000;
const MSG_ERRQUEUE = 0x2000;
const SO_TIMESTAMPING = 37;
/** SOF_TIMESTAMPING_TX_SOFTWARE, SOF_TIMESTAMPING_RX_SOFTWARE and SOF_TIMESTAMPING_SOFTWARE. */
const SOFTWARE_TIMESTAMPS = 0x02 | 0x08 | 0x10;

/** Where the arguments of recvmsg lie in a socket's block of memory. Longer data than any PTP message is cut short. */
const AT = { msghdr: 0, iovec: 56, address: 72, control: 104, data: 360, end: 2408 } as const;

/** What one call of recvmsg gave. */
export interface Packet {
  readonly data: Buffer;
  /** The sender's struct sockaddr. */
  readonly address: Buffer;
  readonly at: HostTime | undefined;
  /** The data of a control message. */
  control(level: number, type: number): Buffer | undefined;
}

/** What differs between Ethernet and UDP: the open sockets, and how a message goes into and comes out of them. */
export interface Medium {
  readonly sockets: readonly KernelSocket[];
  /** Throws if the kernel refuses it. */
  send(bytes: Uint8Array, to: string): void;
  /** Undefined for a packet that is not for this port. */
  unpack(packet: Packet, socket: KernelSocket): Omit<Received, 'at'> | undefined;
}

export const readTimespec = (bytes: Buffer): HostTime => ({ s: bytes.readUIntLE(0, 6), ns: bytes.readUInt32LE(8) });

/** Each struct cmsghdr is a length of 8 bytes, a level, a type and the data, and starts at a multiple of 8. */
function findControl(messages: Buffer, level: number, type: number): Buffer | undefined {
  for (let at = 0; at + 16 <= messages.length; ) {
    const length = Math.max(16, messages.readUInt32LE(at));
    if (messages.readInt32LE(at + 8) === level && messages.readInt32LE(at + 12) === type) {
      return messages.subarray(at + 16, at + length);
    }
    at += (length + 7) & ~7;
  }
  return undefined;
}

/** A socket that never blocks, and on which the kernel stamps what comes and goes. */
export class KernelSocket {
  readonly descriptor: number;
  /** One block, as the garbage collector would free a Buffer to which only a raw address points. */
  private readonly block = Buffer.allocUnsafeSlow(AT.end).fill(0);

  constructor(
    private readonly libc: Libc,
    family: number,
    type: number,
  ) {
    this.descriptor = libc.call('socket', family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    const { block } = this;
    const point = (at: number, to: number) => block.writeBigUInt64LE(libc.addressOf(block) + BigInt(to), at);
    point(AT.msghdr, AT.address);
    point(AT.msghdr + 16, AT.iovec);
    block.writeUInt32LE(1, AT.msghdr + 24);
    point(AT.msghdr + 32, AT.control);
    point(AT.iovec, AT.data);
    block.writeUInt32LE(AT.end - AT.data, AT.iovec + 8);
    this.set(SOL_SOCKET, SO_TIMESTAMPING, ints(SOFTWARE_TIMESTAMPS));
  }

  set(level: number, option: number, value: Buffer): void {
    this.libc.call('setsockopt', this.descriptor, level, option, value, value.length);
  }

  bind(address: Buffer): void {
    this.libc.call('bind', this.descriptor, address, address.length);
  }

  send(data: Uint8Array, address: Buffer): void {
    this.libc.call('sendto', this.descriptor, data, data.length, 0, address, address.length);
  }

  readReceived(most: number): Packet[] {
    return this.readAll(0, most);
  }

  /** The kernel hands back a copy of each frame that has left, with its timestamp. */
  readSent(): Packet[] {
    return this.readAll(MSG_ERRQUEUE, Infinity);
  }

  close(): void {
    this.libc.attempt('close', this.descriptor);
  }

  private readAll(flags: number, most: number): Packet[] {
    const packets: Packet[] = [];
    while (packets.length < most) {
      const packet = this.read(flags);
      if (!packet) break;
      packets.push(packet);
    }
    return packets;
  }

  private read(flags: number): Packet | undefined {
    const { block } = this;
    block.writeUInt32LE(AT.control - AT.address, AT.msghdr + 8);
    block.writeUInt32LE(AT.data - AT.control, AT.msghdr + 40);
    const length = this.libc.attempt('recvmsg', this.descriptor, block, flags);
    if (length < 0) return undefined;
    const copy = (at: number, bytes: number) => Buffer.from(block.subarray(at, at + bytes));
    const messages = copy(AT.control, block.readUInt32LE(AT.msghdr + 40));
    const timestamps = findControl(messages, SOL_SOCKET, SO_TIMESTAMPING);
    return {
      data: copy(AT.data, length),
      address: copy(AT.address, AT.control - AT.address),
      at: timestamps && readTimespec(timestamps),
      control: (level, type) => findControl(messages, level, type),
    };
  }
}

/**
 * Calls back for as long as any of the sockets has a packet or a transmit timestamp. A timestamp counts as an error,
 * on which Node would stop watching a socket for good, so it watches an epoll descriptor that watches them.
 */
export function whenAnyReadable(libc: Libc, sockets: readonly KernelSocket[], callback: () => void): () => void {
  const [EPOLL_CTL_ADD, EPOLLIN] = [1, 1];
  const epoll = libc.call('epollCreate', SOCK_CLOEXEC);
  for (const { descriptor } of sockets) libc.call('epollCtl', epoll, EPOLL_CTL_ADD, descriptor, ints(EPOLLIN, 0, 0, 0));
  const poll = libc.whenReadable(epoll, callback);
  return () => {
    poll.close();
    libc.attempt('close', epoll);
  };
}
