// Decodes one captured frame into a PTP message with its addresses, or says why it is malformed.
import { decodeMessage, WireError } from '../../wire/codec/codec.ts';
import type { Message, Timestamp } from '../../wire/types.ts';
import { type Frame, LINK_TYPES } from './frame.ts';
import { findPayload, type Route } from './framing.ts';

export interface DecodedFrame {
  readonly time: Timestamp | undefined;
  /** Where the file tells its interfaces apart. */
  readonly interfaceId?: number;
  readonly route: Route;
  readonly message: Message;
}

/** A frame that was meant as PTP, and why it holds no message. */
export interface MalformedFrame {
  readonly time: Timestamp | undefined;
  readonly reason: string;
}

/** The UDP ports that carry PTP. With `any`, a datagram on another port than 319 or 320 counts if it decodes. */
export type UdpPorts = ReadonlySet<number> | 'any';

export const PTP_UDP_PORTS: ReadonlySet<number> = new Set([319, 320]);

/** The PTP message in a frame, or why it is malformed. Undefined for other traffic. */
export function dissect(frame: Frame, udpPorts: UdpPorts): DecodedFrame | MalformedFrame | undefined {
  const payload = findPayload(frame.linkType, frame.bytes);
  if (!payload) return undefined;
  const { time, bytes, originalLength } = frame;
  const { route } = payload;
  const ports = udpPorts === 'any' ? PTP_UDP_PORTS : udpPorts;
  const { sourcePort, destinationPort = 0 } = route;
  const isPtp = sourcePort === undefined || ports.has(sourcePort) || ports.has(destinationPort);
  if (!isPtp && udpPorts !== 'any') return undefined;
  // A capture on Linux's "any" has one interface in the file, and the kernel's index of the true one in each frame.
  const interfaceId = frame.linkType === LINK_TYPES.linuxCooked2 ? bytes.readUInt32BE(4) : frame.interfaceId;
  try {
    return { time, interfaceId, route, message: decodeMessage(payload.bytes) };
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    const cut = originalLength > bytes.length ? ` (the capture kept ${bytes.length} of ${originalLength} bytes)` : '';
    return isPtp ? { time, reason: error.message + cut } : undefined;
  }
}
