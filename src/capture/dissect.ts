import { decodeMessage, WireError } from '../wire/codec.ts';
import type { Message, Timestamp } from '../wire/types.ts';
import type { Frame } from './frame.ts';
import { findPayload, type Route } from './framing.ts';

export interface DecodedFrame {
  readonly time: Timestamp | undefined;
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

/** Undefined for other traffic. */
export function dissect(frame: Frame, udpPorts: UdpPorts): DecodedFrame | MalformedFrame | undefined {
  const payload = findPayload(frame.linkType, frame.bytes);
  if (!payload) return undefined;
  const { time, bytes, originalLength } = frame;
  const { route } = payload;
  const ports = udpPorts === 'any' ? PTP_UDP_PORTS : udpPorts;
  const { sourcePort, destinationPort = 0 } = route;
  const isPtp = sourcePort === undefined || ports.has(sourcePort) || ports.has(destinationPort);
  if (!isPtp && udpPorts !== 'any') return undefined;
  try {
    return { time, route, message: decodeMessage(payload.bytes) };
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    const cut = originalLength > bytes.length ? ` (the capture kept ${bytes.length} of ${originalLength} bytes)` : '';
    return isPtp ? { time, reason: error.message + cut } : undefined;
  }
}
