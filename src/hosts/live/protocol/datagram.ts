// The datagram of an emulated link in a live run.
import type { LinkStamp } from '../../../device/contract.ts';
import type { Instant } from '../../../ptp/instant.ts';
import {
  decodeMessage,
  decodeWithoutTrailer,
  encodedMessageLength,
  encodeInto,
  messageLengthOf,
} from '../../../wire/codec/codec.ts';
import type { Message } from '../../../wire/types.ts';
import type { PortRef } from './control.ts';
import { schemaOf } from './schema.ts';

/** How far the sender has come, and what it promises. ptpemu.proto explains the fields. */
export interface Progress {
  readonly promiseNs: number;
  readonly reachedNs: number;
  readonly requestedNs: number;
  readonly answeredNs: number;
  readonly requestPromiseNs: number;
}

/** Fills a datagram that has only a promise, so that every datagram on a link begins with a PTP message. */
export const CARRIER: Message = decodeMessage(Buffer.from(`1c02002c${'00'.repeat(28)}057f${'ff'.repeat(10)}`, 'hex'));

/** The device's stamp, and what the hosts add to it. */
export interface DatagramStamp extends LinkStamp, PortRef {
  readonly runId: number;
  readonly session: number;
  readonly counter: number;
  readonly progress: Progress | undefined;
  readonly bare: boolean | undefined;
}

export interface Datagram {
  readonly message: Message;
  readonly stamp: DatagramStamp;
}

const schema = schemaOf<DatagramStamp>('Stamp');
const MESSAGE_LENGTH_AT = 2;
const MAX_HOP = 2 ** 16;

/** The exact PTP message, then the stamp. */
export function encodeDatagram(message: Message, stamp: DatagramStamp): Buffer {
  const bytes = schema.encodeAfter(encodedMessageLength(message), stamp);
  encodeInto(message, bytes, 0);
  return bytes;
}

export const withoutStamp = (bytes: Uint8Array): Uint8Array => bytes.subarray(0, messageLengthOf(bytes));

const isInstant = ({ s, ns }: Instant) => Number.isSafeInteger(s) && ns >= 0 && ns < 1e9;

const hasTimes = ({ promiseNs, reachedNs, requestedNs, answeredNs, requestPromiseNs }: Progress) =>
  Number.isFinite(promiseNs + reachedNs + requestedNs + answeredNs + requestPromiseNs);

function isSane({ sentNs, index, hop, source, progress }: DatagramStamp, nodes: number): boolean {
  if (!Number.isSafeInteger(sentNs) || !Number.isSafeInteger(index) || hop > MAX_HOP) return false;
  if (progress && !hasTimes(progress)) return false;
  return (
    !source ||
    (source.node < nodes && isInstant(source.local) && isInstant(source.served) && Math.abs(source.rateOffset) < 1)
  );
}

/** Undefined for anything but a well-formed datagram of this run, which has this many nodes. */
export function decodeDatagram(bytes: Buffer, runId: number, nodes: number): Datagram | undefined {
  // Junk is turned away by the stamp's first field, as an exception for each would let a flood starve the node.
  const length = bytes.length > 4 ? bytes.readUInt16BE(MESSAGE_LENGTH_AT) : Infinity;
  if (length + 5 > bytes.length || bytes.readUInt32LE(length + 1) !== runId) return undefined;
  try {
    const stamp = schema.decodeAfter(length, bytes);
    if (stamp.runId !== runId || !isSane(stamp, nodes)) return undefined;
    // The device expects undefined where protobufjs has null.
    if (!stamp.source) (stamp as { source: unknown }).source = undefined;
    return { message: decodeWithoutTrailer(bytes), stamp };
  } catch {
    return undefined;
  }
}
