// The UDP port and the multicast address to which each type of PTP message is sent.
import { MULTICAST } from '../formats/frames/addresses.ts';
import { isPdelay, messageTypeOf } from '../wire/message-types.ts';
import type { TransportName, TransportOptions } from './types.ts';

export const UDP_PORTS = [319, 320] as const;

/** The types 0 to 7 are event messages, which have a UDP port of their own. */
export const udpPortOf = (bytes: Uint8Array): number => ((bytes[0] ?? 0) & 0x08 ? 320 : 319);

/** IPv6 demands a checksum, so IEEE 1588 adds two bytes by which hardware that edits a message can keep it right. */
export const udpPayloadOf = (bytes: Uint8Array, transport: TransportName): Uint8Array =>
  transport === 'udp6' ? Buffer.concat([bytes], bytes.length + 2) : bytes;

/** Over Ethernet, gPTP sends everything to the address that no bridge forwards. IEEE 1588 sends only Pdelay there. */
export function destinationOf(bytes: Uint8Array, { transport, peerAddress }: TransportOptions): string {
  if (peerAddress) return peerAddress;
  const firstByte = bytes[0] ?? 0;
  const type = messageTypeOf(firstByte);
  const isGptp = firstByte >> 4 === 1 || firstByte >> 4 === 2;
  const staysOnLink = (type !== undefined && isPdelay(type)) || (transport === 'ethernet' && isGptp);
  return MULTICAST[transport][staysOnLink ? 'peerDelay' : 'other'];
}
