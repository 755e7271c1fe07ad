import { encodedMessageLength } from '../wire/codec.ts';
import type { Departure } from '../wire/departure.ts';
import { toHex } from '../wire/hex.ts';
import type { Message, Timestamp } from '../wire/types.ts';
import type { Route } from './framing.ts';

type Fields = Record<string, unknown>;

/** Seconds with nine decimals or more, as text, since a double cannot hold them. */
export function timeText({ seconds, nanoseconds }: Timestamp): string {
  if (nanoseconds >= 1e9 || seconds < 0) return `${seconds}s+${nanoseconds}ns`;
  const whole = Math.floor(nanoseconds);
  const fraction = whole === nanoseconds ? '' : (nanoseconds - whole).toFixed(16).slice(2).replace(/0+$/, '');
  return `${seconds}.${String(whole).padStart(9, '0')}${fraction}`;
}

/** Makes bytes hex and bigints decimal text, in place. A replacer would triple the time of JSON.stringify. */
function makePlain(fields: Fields): Fields {
  for (const key in fields) {
    const value = fields[key];
    if (typeof value === 'bigint') fields[key] = String(value);
    else if (value instanceof Uint8Array) fields[key] = toHex(value);
  }
  return fields;
}

export function plainMessage(message: Message): Fields {
  const fields: Fields = { ...message };
  fields.tlvs = message.tlvs.map((tlv) => makePlain({ ...tlv }));
  return makePlain(fields);
}

/** What a frame says beside its message. */
export const frameFields = (frame: number, time: Timestamp | undefined, route: Route, message: Message): Fields => ({
  frame,
  time: time && timeText(time),
  transport: route.transport,
  vlans: route.vlans,
  source: route.source,
  sourcePort: route.sourcePort,
  destination: route.destination,
  destinationPort: route.destinationPort,
  messageLength: encodedMessageLength(message),
});

/** One object with the fields of the frame and of its message. Joining their texts is faster than merging them. */
export function jsonLine(frame: Fields, message: Message, departures: readonly Departure[] | undefined): string {
  const fields = plainMessage(message);
  if (departures) fields.departures = departures;
  return `${JSON.stringify(frame).slice(0, -1)},${JSON.stringify(fields).slice(1)}\n`;
}
