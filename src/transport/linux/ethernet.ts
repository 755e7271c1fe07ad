// Sends and receives PTP directly over Ethernet, on a Linux packet socket.
import {
  ethernetHeader,
  MIN_FRAME_BYTES,
  MULTICAST,
  macBytes,
  macText,
  PTP_ETHER_TYPE,
  VLAN_ETHER_TYPE,
} from '../../formats/frames/addresses.ts';
import { InputError } from '../../support/errors.ts';
import { ethernetOpenError } from '../advice.ts';
import type { TransportOptions } from '../types.ts';
import { ints, type Libc } from './libc.ts';
import type { InterfaceInfo } from './link.ts';
import {
  linkAddress,
  ONLY_PTP,
  openPacketSocket,
  PACKET_ADD_MEMBERSHIP,
  SOL_PACKET,
  vlanIdOf,
} from './packet-socket.ts';
import type { KernelSocket, Medium } from './socket.ts';

const HEADER_BYTES = 14;

function openSocket(libc: Libc, link: InterfaceInfo): KernelSocket {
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

export function openEthernet(libc: Libc, link: InterfaceInfo, { vlan }: TransportOptions): Medium {
  if (!link.carriesEthernet) throw new InputError(`${link.name} carries no Ethernet frames. Use udp4 or udp6 on it`);
  const socket = openSocket(libc, link);
  const tags = vlan ? [(vlan.priority << 13) | vlan.id] : [];
  const address = linkAddress(link, vlan ? VLAN_ETHER_TYPE : PTP_ETHER_TYPE);
  return {
    sockets: [socket],
    send(bytes, to) {
      const header = ethernetHeader(to, link.macAddress, tags);
      socket.send(Buffer.concat([header, bytes], Math.max(MIN_FRAME_BYTES, header.length + bytes.length)), address);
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
