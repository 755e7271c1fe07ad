// Listens for PTP on every transport of an interface, to explain why a port receives nothing.
import { PTP_ETHER_TYPE } from '../formats/frames/addresses.ts';
import { LINK_TYPES } from '../formats/frames/frame.ts';
import { findPayload, type Route } from '../formats/frames/framing.ts';
import { ints, loadLibc } from './linux/libc.ts';
import { readLink } from './linux/link.ts';
import { BPF, openPacketSocket, PACKET_ADD_MEMBERSHIP, SOL_PACKET, vlanIdOf } from './linux/packet-socket.ts';
import type { KernelSocket } from './linux/socket.ts';

const PACKET_MR_ALLMULTI = 2;
const MAX_READS = 256;

/** Ethernet frames of PTP, and IP packets that have 319 or 320 where a UDP destination port would be. */
const ANY_PTP = [
  BPF.loadShort(12),
  BPF.skip(PTP_ETHER_TYPE, 7, 0),
  BPF.skip(0x0800, 0, 2),
  BPF.loadShort(36),
  BPF.jump(2),
  BPF.skip(0x86dd, 0, 4),
  BPF.loadShort(56),
  BPF.skip(319, 1, 0),
  BPF.skip(320, 0, 1),
  BPF.accept,
  BPF.reject,
];

/** Sees PTP come in on an interface by any transport, so that a port can say why it hears nothing. It never sends. */
export class Eavesdropper {
  /** Undefined without koffi or CAP_NET_RAW. */
  static async open(name: string): Promise<Eavesdropper | undefined> {
    const libc = await loadLibc();
    if (typeof libc === 'string') return undefined;
    const link = readLink(libc, name);
    if (!link?.carriesEthernet) return undefined;
    let socket: KernelSocket | undefined;
    try {
      socket = openPacketSocket(libc, link, ANY_PTP);
      socket.set(SOL_PACKET, PACKET_ADD_MEMBERSHIP, ints(link.index, PACKET_MR_ALLMULTI, 0, 0));
      return new Eavesdropper(socket);
    } catch {
      socket?.close();
      return undefined;
    }
  }

  private constructor(private readonly socket: KernelSocket) {}

  /** How the latest message since the last call travelled, if one came. */
  latest(): Route | undefined {
    let latest: Route | undefined;
    for (const packet of this.socket.readReceived(MAX_READS)) {
      const route = findPayload(LINK_TYPES.ethernet, packet.data)?.route;
      const vlanId = vlanIdOf(packet);
      if (route) latest = vlanId ? { ...route, vlans: [vlanId] } : route;
    }
    return latest;
  }

  close(): void {
    this.socket.close();
  }
}
