// Sends and receives PTP over UDP on IPv4 or IPv6, on Linux sockets with kernel timestamps.
import { ipv4Text, ipv6Text, MULTICAST } from '../../formats/frames/addresses.ts';
import { udpOpenError } from '../advice.ts';
import { UDP_PORTS, udpPayloadOf, udpPortOf } from '../destination.ts';
import type { UdpName } from '../interfaces.ts';
import { isMulticast } from '../peer.ts';
import { ints, type Libc } from './libc.ts';
import type { InterfaceInfo } from './link.ts';
import { KernelSocket, type Medium, SOCK_DGRAM, SOL_SOCKET } from './socket.ts';

const SO_BINDTODEVICE = 25;
const IPV6_V6ONLY = 26;

/** The numbers of each version's socket options, and where an address lies in its sockaddr and its pktinfo. */
const VERSIONS = {
  udp4: {
    family: 2,
    level: 0,
    options: { multicastLoop: 34, join: 35, wantPktinfo: 8, pktinfo: 8 },
    address: { any: '0.0.0.0', bytes: 4, inSockaddr: 4, inPktinfo: 8, text: ipv4Text },
  },
  udp6: {
    family: 10,
    level: 41,
    options: { multicastLoop: 19, join: 20, wantPktinfo: 49, pktinfo: 50 },
    address: { any: '::', bytes: 16, inSockaddr: 8, inPktinfo: 0, text: ipv6Text },
  },
} as const;

/** One socket for each UDP port, tied to the interface. `facing` is the local address that reaches a unicast peer. */
export function openUdp(libc: Libc, link: InterfaceInfo, transport: UdpName, facing: string | undefined): Medium {
  const { family, level, options, address } = VERSIONS[transport];
  const bytesOf = (text: string): Buffer => {
    const bytes = Buffer.alloc(address.bytes);
    if (libc.call('inetPton', family, text, bytes) === 0) throw new Error(`${text} is no address for ${transport}`);
    return bytes;
  };
  const sockaddr = (text: string, udpPort: number): Buffer => {
    // The last field is the scope of a link-local IPv6 address, and IPv4 does not read that far.
    const bytes = ints(family, 0, 0, 0, 0, 0, link.index);
    bytes.writeUInt16BE(udpPort, 2);
    bytesOf(text).copy(bytes, address.inSockaddr);
    return bytes;
  };
  const listen = (socket: KernelSocket, udpPort: number): void => {
    socket.set(SOL_SOCKET, SO_BINDTODEVICE, Buffer.from(link.name));
    socket.set(level, options.wantPktinfo, ints(1));
    if (transport === 'udp6') socket.set(level, IPV6_V6ONLY, ints(1));
    socket.bind(sockaddr(facing ?? address.any, udpPort));
    if (facing) return;
    socket.set(level, options.multicastLoop, ints(0));
    for (const group of Object.values(MULTICAST[transport])) {
      // A struct ip_mreqn has a local address between the two, and a struct ipv6_mreq has none.
      const where = transport === 'udp4' ? ints(0, link.index) : ints(link.index);
      socket.set(level, options.join, Buffer.concat([bytesOf(group), where]));
    }
  };

  const sockets: KernelSocket[] = [];
  for (const udpPort of UDP_PORTS) {
    try {
      const socket = new KernelSocket(libc, family, SOCK_DGRAM);
      sockets.push(socket);
      listen(socket, udpPort);
    } catch (error) {
      for (const socket of sockets) socket.close();
      throw udpOpenError(error, link.name, udpPort);
    }
  }
  return {
    sockets,
    send(bytes, to) {
      const udpPort = udpPortOf(bytes);
      sockets[udpPort - UDP_PORTS[0]]?.send(udpPayloadOf(bytes, transport), sockaddr(to, udpPort));
    },
    unpack(packet, socket) {
      const pktinfo = packet.control(level, options.pktinfo);
      if (!pktinfo) return undefined;
      const destination = address.text(pktinfo, address.inPktinfo);
      const sender = address.text(packet.address, address.inSockaddr);
      const udpPort = UDP_PORTS[sockets.indexOf(socket)];
      return { bytes: packet.data, sender, destination, unicast: !isMulticast(destination), udpPort };
    },
  };
}
