// Finds the PTP message in a frame, behind its link, VLAN, IP and tunnel headers.
import { ipv4Text, ipv6Text, macText, PTP_ETHER_TYPE } from './addresses.ts';
import { LINK_TYPES } from './frame.ts';
import { openGre, openVxlan, type Tunnelled, VXLAN_PORTS } from './tunnels.ts';

/** How a message travelled, as far as its frame tells. */
export interface Route {
  readonly transport?: 'ethernet' | 'udp4' | 'udp6';
  readonly source?: string;
  readonly destination?: string;
  readonly sourcePort?: number;
  readonly destinationPort?: number;
  /** Outermost first. */
  readonly vlans?: readonly number[];
  /** Outermost first. The other fields describe the frame inside them. */
  readonly tunnels?: readonly Tunnelled['tunnel'][];
}

/** The payload of a PTP Ethernet frame, or of a UDP datagram on any port. */
interface Payload {
  readonly route: Route;
  readonly bytes: Buffer;
}

const IPV4 = 0x0800;
const IPV6 = 0x86dd;
const UDP = 17;
const GRE = 47;
const MAX_TUNNELS = 4;
const VLAN_TAGS = [0x8100, 0x88a8, 0x9100];
/** The tags of HSR and of 802.1CB, which both put six bytes before the next EtherType. */
const REDUNDANCY_TAGS = [0x892f, 0xf1c1];
const IPV6_OPTION_HEADERS = [0, 43, 60];

const KNOWN_LINK_TYPES = new Set<number>(Object.values(LINK_TYPES));
export const isKnownLinkType = (linkType: number): boolean => KNOWN_LINK_TYPES.has(linkType);

export const isKnownEtherType = (type: number): boolean =>
  [PTP_ETHER_TYPE, IPV4, IPV6, ...VLAN_TAGS, ...REDUNDANCY_TAGS].includes(type);

/** The payload of a PTP Ethernet frame or a UDP datagram. Undefined for any other traffic. */
export function findPayload(linkType: number, frame: Buffer, depth = 0): Payload | undefined {
  const found = fromLink(linkType, frame);
  if (!found || 'route' in found) return found;
  if (depth === MAX_TUNNELS) return undefined;
  const innerType = found.carries === 'ip' ? LINK_TYPES.rawIp : LINK_TYPES.ethernet;
  const inner = findPayload(innerType, frame.subarray(found.at), depth + 1);
  if (!inner) return undefined;
  return { route: { ...inner.route, tunnels: [found.tunnel, ...(inner.route.tunnels ?? [])] }, bytes: inner.bytes };
}

function fromLink(linkType: number, frame: Buffer): Payload | Tunnelled | undefined {
  switch (linkType) {
    case LINK_TYPES.bare:
      return { route: {}, bytes: frame };
    case LINK_TYPES.ethernet:
      return fromEtherType(frame, 12, 14, 6, 0);
    case LINK_TYPES.ethernetWithPreamble:
      // Any other delimiter starts a preemptable frame, and PTP is express traffic.
      return frame[7] === 0xd5 ? fromEtherType(frame, 20, 22, 14, 8) : undefined;
    case LINK_TYPES.linuxCooked:
      return fromEtherType(frame, 14, 16, 6);
    case LINK_TYPES.linuxCooked2:
      return fromEtherType(frame, 0, 20, 12);
    case LINK_TYPES.bsdLoopback:
    case LINK_TYPES.openBsdLoopback:
      // The address family's number and byte order vary by system, so the IP version decides.
      return fromIp(frame, 4);
    case LINK_TYPES.rawIp:
    case LINK_TYPES.ipv4:
    case LINK_TYPES.ipv6:
      return fromIp(frame, 0);
    default:
      return undefined;
  }
}

function fromEtherType(frame: Buffer, typeAt: number, payloadAt: number, sourceAt: number, destinationAt?: number) {
  if (frame.length < payloadAt) return undefined;
  let type = frame.readUInt16BE(typeAt);
  let at = payloadAt;
  const vlans: number[] = [];
  while (VLAN_TAGS.includes(type) || REDUNDANCY_TAGS.includes(type)) {
    const isVlan = VLAN_TAGS.includes(type);
    at += isVlan ? 4 : 6;
    if (at > frame.length) return undefined;
    if (isVlan) vlans.push(frame.readUInt16BE(at - 4) & 0x0fff);
    type = frame.readUInt16BE(at - 2);
  }
  let payload: Payload | Tunnelled | undefined;
  if (type === PTP_ETHER_TYPE) {
    const destination = destinationAt === undefined ? undefined : macText(frame, destinationAt);
    payload = {
      route: { transport: 'ethernet', source: macText(frame, sourceAt), destination },
      bytes: frame.subarray(at),
    };
  } else if (type === IPV4 || type === IPV6) {
    payload = fromIp(frame, at);
  }
  if (!payload || !('route' in payload) || vlans.length === 0) return payload;
  return { route: { ...payload.route, vlans }, bytes: payload.bytes };
}

function fromIp(frame: Buffer, at: number): Payload | Tunnelled | undefined {
  if (frame.length < at + 28) return undefined;
  const version = frame.readUInt8(at) >> 4;
  if (version === 4) {
    const headerBytes = 4 * (frame.readUInt8(at) & 0x0f);
    const isLaterFragment = (frame.readUInt16BE(at + 6) & 0x1fff) !== 0;
    if (headerBytes < 20 || isLaterFragment) return undefined;
    if (frame[at + 9] === GRE) return openGre(frame, at + headerBytes);
    if (frame[at + 9] !== UDP) return undefined;
    return fromUdp(frame, at + headerBytes, 'udp4', ipv4Text(frame, at + 12), ipv4Text(frame, at + 16));
  }
  if (version !== 6 || frame.length < at + 48) return undefined;
  let next = frame.readUInt8(at + 6);
  let nextAt = at + 40;
  while (IPV6_OPTION_HEADERS.includes(next) && nextAt + 8 <= frame.length) {
    next = frame.readUInt8(nextAt);
    nextAt += 8 * (frame.readUInt8(nextAt + 1) + 1);
  }
  if (next === GRE) return openGre(frame, nextAt);
  return next === UDP ? fromUdp(frame, nextAt, 'udp6', ipv6Text(frame, at + 8), ipv6Text(frame, at + 24)) : undefined;
}

function fromUdp(frame: Buffer, at: number, transport: 'udp4' | 'udp6', source: string, destination: string) {
  if (frame.length < at + 8) return undefined;
  const sourcePort = frame.readUInt16BE(at);
  const destinationPort = frame.readUInt16BE(at + 2);
  // A PTP server answers to whatever port its client sent from.
  if (VXLAN_PORTS.includes(destinationPort) && sourcePort !== 319 && sourcePort !== 320) return openVxlan(at + 8);
  const bytes = frame.subarray(at + 8, at + frame.readUInt16BE(at + 4));
  return { route: { transport, source, destination, sourcePort, destinationPort }, bytes };
}
