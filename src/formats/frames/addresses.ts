// PTP's multicast addresses and EtherTypes, and MAC and IP addresses as bytes and as text.

import { toHex } from '../../wire/hex.ts';
import { isPdelay, messageTypeOf } from '../../wire/message-types.ts';
import { PROFILES } from '../../wire/profiles.ts';

/** Where PTP messages are sent, as text in the form that the decoder prints. */
export const MULTICAST = {
  ethernet: { peerDelay: '01:80:c2:00:00:0e', other: '01:1b:19:00:00:00' },
  udp4: { peerDelay: '224.0.0.107', other: '224.0.1.129' },
  udp6: { peerDelay: 'ff02::6b', other: 'ff0e::181' },
} as const;

/** An emulated link carries no addresses, so a frame is given the one that its message's first byte calls for. */
export function ethernetGroupOf(firstByte: number): keyof typeof MULTICAST.ethernet {
  const type = messageTypeOf(firstByte);
  return firstByte >> 4 === PROFILES.gptp.majorSdoId || (type && isPdelay(type)) ? 'peerDelay' : 'other';
}

export const PTP_ETHER_TYPE = 0x88f7;
export const VLAN_ETHER_TYPE = 0x8100;
/** Ethernet pads a frame to this length, its checksum aside. */
export const MIN_FRAME_BYTES = 60;

export const macBytes = (text: string): Buffer => Buffer.from(text.replaceAll(':', ''), 'hex');

/** Each of `tags` is a VLAN's priority and identifier. */
export function ethernetHeader(destination: string, source: string, tags: readonly number[]): Buffer {
  const shorts = [...tags.flatMap((tag) => [VLAN_ETHER_TYPE, tag]), PTP_ETHER_TYPE];
  return Buffer.concat([macBytes(destination + source), Buffer.from(shorts.flatMap((value) => [value >> 8, value]))]);
}

const macTexts = new Map<number, string>();
const MAX_MAC_TEXTS = 4096;

/** Cached, as a capture repeats a few addresses millions of times. */
export function macText(bytes: Buffer, at: number): string {
  const address = bytes.readUIntBE(at, 6);
  let text = macTexts.get(address);
  if (text === undefined) {
    if (macTexts.size === MAX_MAC_TEXTS) macTexts.clear();
    text = toHex(bytes.subarray(at, at + 6), ':');
    macTexts.set(address, text);
  }
  return text;
}

export const ipv4Text = (bytes: Buffer, at: number): string =>
  `${bytes[at]}.${bytes[at + 1]}.${bytes[at + 2]}.${bytes[at + 3]}`;

/** An IPv6 address as text, with the longest run of zero groups left out, as RFC 5952 has it. */
export function ipv6Text(bytes: Buffer, at: number): string {
  const groups = Array.from({ length: 8 }, (_, i) => bytes.readUInt16BE(at + 2 * i).toString(16));
  let longest = 0;
  let end = 0;
  for (let i = 0, run = 0; i < 8; i++) {
    run = groups[i] === '0' ? run + 1 : 0;
    if (run > longest) [longest, end] = [run, i + 1];
  }
  return longest < 2 ? groups.join(':') : `${groups.slice(0, end - longest).join(':')}::${groups.slice(end).join(':')}`;
}
