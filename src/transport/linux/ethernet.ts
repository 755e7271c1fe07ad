import {
  MIN_FRAME_BYTES,
  MULTICAST,
  macBytes,
  macText,
  PTP_ETHER_TYPE,
  VLAN_ETHER_TYPE,
} from '../../capture/addresses.ts';
import { InputError } from '../../errors.ts';
import { ethernetOpenError } from '../advice.ts';
import type { TransportOptions } from '../types.ts';
import { ints, type Libc } from './libc.ts';
import type { Link } from './link.ts';
import type { Medium } from './medium.ts';
import {
  linkAddress,
  ONLY_PTP,
  openPacketSocket,
  PACKET_ADD_MEMBERSHIP,
  SOL_PACKET,
  vlanIdOf,
} from './packet-socket.ts';
import type { KernelSocket } from './socket.ts';

const HEADER_BYTES = 14;

const shorts = (values: number[]): Buffer => Buffer.from(values.flatMap((value) => [value >> 8, value & 0xff]));

function openSocket(libc: Libc, link: Link): KernelSocket {
  let socket: KernelSocket | undefined;
  try {
    socket = openPacketSocket(libc, link, ONLY_PTP);
    for (const group of Object.values(MULTICAST.ethernet)) {
      // A struct packet_mreq: the interface, the type 0 for multicast, the address's length, and the address.
      socket.set(SOL_PACKET, PACKET_ADD_MEMBERSHIP, Buffer.concat([ints(link.index, 6 << 16), macBytes(group)], 16));
    }
    return socket;
  } catch (error) {
    socket?.close();
    throw ethernetOpenError(error, link.name);
  }
}

export function openEthernet(libc: Libc, link: Link, { vlan }: TransportOptions): Medium {
  if (!link.carriesEthernet) throw new InputError(`${link.name} carries no Ethernet frames. Use udp4 or udp6 on it`);
  const socket = openSocket(libc, link);
  const tag = vlan ? [VLAN_ETHER_TYPE, (vlan.priority << 13) | vlan.id] : [];
  const afterDestination = Buffer.concat([macBytes(link.macAddress), shorts([...tag, PTP_ETHER_TYPE])]);
  const address = linkAddress(link, vlan ? VLAN_ETHER_TYPE : PTP_ETHER_TYPE);
  return {
    sockets: [socket],
    send(bytes, to) {
      const length = Math.max(MIN_FRAME_BYTES, 6 + afterDestination.length + bytes.length);
      socket.send(Buffer.concat([macBytes(to), afterDestination, bytes], length), address);
    },
    unpack(packet) {
      const { data } = packet;
      const destination = macText(data, 0);
      const unicast = (data.readUInt8(0) & 1) === 0;
      if (unicast && destination !== link.macAddress) return undefined;
      const bytes = data.subarray(HEADER_BYTES);
      return { bytes, sender: macText(data, 6), destination, unicast, vlanId: vlanIdOf(packet) };
    },
  };
}
