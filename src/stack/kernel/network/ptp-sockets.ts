// The sockets that carry PTP: over Ethernet, and over UDP. An emulated link carries only the PTP message, so these take
// its headers off and put new ones on. Any other packet is refused.
import { constants } from 'node:os';
import {
  ethernetGroupOf,
  ethernetHeader,
  MIN_FRAME_BYTES,
  MULTICAST,
  macBytes,
  PTP_ETHER_TYPE,
} from '../../../formats/frames/addresses.ts';
import { isPdelay, MESSAGE_TYPES, messageTypeOf } from '../../../wire/message-types.ts';
import type { MessageType } from '../../../wire/types.ts';
import { getLong, ints } from '../../sandbox/linux.ts';
import { type Memory, textOf } from '../../sandbox/memory.ts';
import { fail } from '../calls.ts';
import { AF_INET, AF_PACKET, ARPHRD_ETHER, type Interface, type Interfaces } from './interfaces.ts';
import { accepts } from './packet-filter.ts';
import { controlMessage, SOL_SOCKET, Socket, type Timestamps, type Transmit } from './socket.ts';

const { EDESTADDRREQ, ENETUNREACH } = constants.errno;
const [SO_BINDTODEVICE, SO_ATTACH_FILTER, SOL_IP, IP_PKTINFO, PACKET_MULTICAST] = [25, 26, 0, 8, 2];
const [HEADER_BYTES, ETH_P_ALL] = [14, 3];
const NEIGHBOUR = '02:00:00:00:00:01';
const NEIGHBOUR_MAC = macBytes(NEIGHBOUR);
const HEADERS = {
  peerDelay: ethernetHeader(MULTICAST.ethernet.peerDelay, NEIGHBOUR, []),
  other: ethernetHeader(MULTICAST.ethernet.other, NEIGHBOUR, []),
};

const typeOf = (ptp: Uint8Array) => messageTypeOf(ptp[0] as number) as MessageType;

/** Its addresses are struct sockaddr_ll, with the protocol at offset 2 and the interface's index at 4. */
export class EthernetSocket extends Socket {
  private filter: Buffer | undefined;

  constructor(
    interfaces: Interfaces,
    private readonly memory: Memory,
    private readonly transmit: Transmit,
    /** Whether the daemon writes and reads the Ethernet header itself. */
    private readonly isRaw: boolean,
    protocol: number,
  ) {
    super(interfaces, AF_PACKET);
    this.address.writeUInt16LE(protocol & 0xffff, 2);
  }

  override bind(address: Buffer): void {
    if (address.readUInt16BE(2) === 0) this.address.copy(address, 2, 2, 4);
    super.bind(address);
  }

  override setOption(level: number, name: number, value: Buffer): void {
    if (level !== SOL_SOCKET || name !== SO_ATTACH_FILTER) super.setOption(level, name, value);
    else this.filter = this.memory.read(getLong(value, 8), 8 * value.readUInt16LE(0));
  }

  send(bytes: Buffer, to = this.address): void {
    const type = this.isRaw ? bytes.length > HEADER_BYTES && bytes.readUInt16BE(12) : to.readUInt16BE(2);
    if (type !== PTP_ETHER_TYPE) fail(ENETUNREACH);
    this.transmit(
      this,
      this.interfaces.withIndex(to.readInt32LE(4)),
      bytes.subarray(this.isRaw ? HEADER_BYTES : 0),
      bytes,
    );
  }

  override hear({ index }: Interface, ptp: Uint8Array, times: Timestamps): void {
    const [protocol, boundTo] = [this.address.readUInt16BE(2), this.address.readInt32LE(4)];
    if ((boundTo !== index && boundTo !== 0) || (protocol !== ETH_P_ALL && protocol !== PTP_ETHER_TYPE)) return;
    const frame = Buffer.concat(
      [HEADERS[ethernetGroupOf(ptp[0] as number)], ptp],
      Math.max(MIN_FRAME_BYTES, HEADER_BYTES + ptp.length),
    );
    const bytes = this.isRaw ? frame : frame.subarray(HEADER_BYTES);
    if (this.filter && !accepts(this.filter, bytes)) return;
    const from = Buffer.from([
      AF_PACKET,
      0,
      0,
      0,
      index,
      0,
      0,
      0,
      ARPHRD_ETHER,
      0,
      PACKET_MULTICAST,
      6,
      ...NEIGHBOUR_MAC,
    ]);
    from.writeUInt16BE(PTP_ETHER_TYPE, 2);
    this.enqueue({ bytes, from, times });
  }
}

/** Its addresses are struct sockaddr_in or sockaddr_in6, which both have the port at offset 2. */
export class UdpSocket extends Socket {
  /** Without one, it hears all interfaces and sends on the first. */
  private device: Interface | undefined;

  constructor(
    interfaces: Interfaces,
    private readonly transmit: Transmit,
    private readonly family: number,
  ) {
    super(interfaces, family);
  }

  override setOption(level: number, name: number, value: Buffer): void {
    if (level === SOL_SOCKET && name === SO_BINDTODEVICE) this.device = this.interfaces.named(textOf(value));
    else super.setOption(level, name, value);
  }

  send(bytes: Buffer, to: Buffer | undefined): void {
    const type = messageTypeOf(bytes[0] ?? 0);
    const port = (to ?? fail(EDESTADDRREQ)).readUInt16BE(2);
    if (!type || port !== MESSAGE_TYPES[type].udpPort) fail(ENETUNREACH);
    this.transmit(this, this.device ?? (this.interfaces.all[0] as Interface), bytes, bytes);
  }

  override hear(nic: Interface, ptp: Uint8Array, times: Timestamps): void {
    const type = typeOf(ptp);
    const port = this.address.readUInt16BE(2);
    if (port !== MESSAGE_TYPES[type].udpPort || (this.device ?? nic) !== nic) return;
    const isV4 = this.family === AF_INET;
    // The neighbour is 10.255.255.254, or fe80::1.
    const host = isV4 ? [10, 255, 255, 254] : [0, 0, 0, 0, 0xfe, 0x80, ...Buffer.alloc(13), 1, nic.index];
    const from = Buffer.concat([Buffer.from([this.family, 0, port >> 8, port, ...host])], isV4 ? 16 : 28);
    const group = Buffer.from(isPdelay(type) ? [224, 0, 0, 107] : [224, 0, 1, 129]);
    const control = this.option(SOL_IP, IP_PKTINFO)
      ? controlMessage(SOL_IP, IP_PKTINFO, Buffer.concat([ints(nic.index), nic.ip, group]))
      : undefined;
    this.enqueue({ bytes: Buffer.from(ptp), from, times, control });
  }
}
