// The datagram of an emulated link in a live run: one or more exact PTP messages, each followed by its link stamp, and
// last an envelope. Stamp and envelope have fixed layouts, as protobuf would cost a node more than the message does.
import type { LinkStamp, ServedTime } from '../../../device/contract.ts';
import type { Instant } from '../../../ptp/instant.ts';
import { decodeAt, encodedMessageLength, writeMessage } from '../../../wire/codec/codec.ts';
import { FieldReader } from '../../../wire/codec/reader.ts';
import { FieldWriter } from '../../../wire/codec/writer.ts';
import type { Message } from '../../../wire/types.ts';
import type { PortRef } from './control.ts';

/** Where the sender stands. Each field only grows, so a later datagram makes up for one that was lost. */
export interface Progress {
  /** The link will carry no more messages that leave before this time, other than Pdelay that runs early. */
  readonly promiseNs: number;
  /** The sender has done all its work from before this time. It is for flow control. */
  readonly reachedNs: number;
  /** When the latest of the sender's early Pdelay requests leaves. */
  readonly requestedNs: number;
  /** The latest `requestedNs` that the sender has read. It has sent all the answers that it will give to those requests. */
  readonly answeredNs: number;
  /** The link will carry no more delay requests that leave before this time, other than early ones. */
  readonly requestPromiseNs: number;
}

export interface Stamped {
  readonly message: Message;
  readonly stamp: LinkStamp;
}

/** `node` and `port` are the receiver's. */
export interface Datagram extends PortRef {
  /** This and the session are below 2^31, so that V8 holds them without an object. */
  readonly runId: number;
  /** Drawn when the sending process joins the run. The counter starts at 0 with it. */
  readonly session: number;
  readonly counter: number;
  /** None in a bare promise. */
  readonly messages: readonly Stamped[];
  /** With the last of the datagrams that leave together. */
  readonly progress: Progress | undefined;
}

/** An empty Signaling message, which fills a bare promise so that every datagram begins with a PTP message. */
const CARRIER = Buffer.from(`1c02002c${'00'.repeat(28)}057f${'ff'.repeat(10)}`, 'hex');
const [STAMP_BYTES, SOURCE_BYTES, PROGRESS_BYTES, ENVELOPE_BYTES] = [20, 40, 40, 20];
const NO_SOURCE = 0xffff;
/** A bit beside the number of the source's node. */
const WITHOUT_SOURCE = 0x8000;
/** macOS refuses a datagram of over 9216 bytes. */
const MAX_BATCH_BYTES = 8192;

const bytesOf = ({ message, stamp }: Stamped): number =>
  encodedMessageLength(message) + STAMP_BYTES + (stamp.source ? SOURCE_BYTES : 0);

/** How many of the first messages fit in one datagram. */
export function countThatFit(messages: readonly Stamped[]): number {
  let count = 1;
  for (let bytes = bytesOf(messages[0] as Stamped); count < messages.length; count++) {
    bytes += bytesOf(messages[count] as Stamped);
    if (bytes > MAX_BATCH_BYTES) break;
  }
  return count;
}

/** A datagram is read from a copy here, so that none needs a DataView of its own. It holds the largest that UDP has. */
const scratch = new Uint8Array(2 ** 16);
const view = new DataView(scratch.buffer);
const from = new FieldReader(scratch, 0);

/** Datagrams are written one after another into a block. A socket may still hold one, so a full block is replaced. */
let block = new Uint8Array(MAX_BATCH_BYTES);
let out = new DataView(block.buffer);
let to = new FieldWriter(block, 0);

function writeStamp({ sentNs, index, hop, source }: LinkStamp): void {
  const { at } = to;
  out.setFloat64(at, sentNs);
  out.setFloat64(at + 8, index);
  out.setUint16(at + 16, hop);
  out.setUint16(at + 18, source ? source.node | (source.withoutSource ? WITHOUT_SOURCE : 0) : NO_SOURCE);
  to.at = at + STAMP_BYTES;
  if (!source) return;
  out.setFloat64(at + 20, source.local.s);
  out.setFloat64(at + 28, source.local.ns);
  out.setFloat64(at + 36, source.served.s);
  out.setFloat64(at + 44, source.served.ns);
  out.setFloat64(at + 52, source.rateOffset);
  to.at += SOURCE_BYTES;
}

const instantAt = (at: number): Instant => ({ s: view.getFloat64(at), ns: view.getFloat64(at + 8) });

function sourceAt(at: number, word: number): ServedTime {
  const node = word & ~WITHOUT_SOURCE;
  const source = { node, local: instantAt(at), served: instantAt(at + 16), rateOffset: view.getFloat64(at + 32) };
  return node === word ? source : { ...source, withoutSource: true };
}

function readStamp(): LinkStamp {
  const { at } = from;
  const node = view.getUint16(at + 18);
  const source = node === NO_SOURCE ? undefined : sourceAt(at + STAMP_BYTES, node);
  from.at = at + STAMP_BYTES + (source ? SOURCE_BYTES : 0);
  return { sentNs: view.getFloat64(at), index: view.getFloat64(at + 8), hop: view.getUint16(at + 16), source };
}

function writeProgress(progress: Progress): void {
  const { at } = to;
  out.setFloat64(at, progress.promiseNs);
  out.setFloat64(at + 8, progress.reachedNs);
  out.setFloat64(at + 16, progress.requestedNs);
  out.setFloat64(at + 24, progress.answeredNs);
  out.setFloat64(at + 32, progress.requestPromiseNs);
  to.at = at + PROGRESS_BYTES;
}

const progressAt = (at: number): Progress => ({
  promiseNs: view.getFloat64(at),
  reachedNs: view.getFloat64(at + 8),
  requestedNs: view.getFloat64(at + 16),
  answeredNs: view.getFloat64(at + 24),
  requestPromiseNs: view.getFloat64(at + 32),
});

export function encodeDatagram({ runId, node, port, session, counter, messages, progress }: Datagram): Uint8Array {
  let room = CARRIER.length + PROGRESS_BYTES + ENVELOPE_BYTES;
  for (let index = 0; index < messages.length; index++) room += bytesOf(messages[index] as Stamped);
  if (to.at + room > block.length) {
    block = new Uint8Array(Math.max(room, MAX_BATCH_BYTES));
    out = new DataView(block.buffer);
    to = new FieldWriter(block, 0);
  }
  const start = to.at;
  if (messages.length === 0) to.putBytes(CARRIER);
  for (let index = 0; index < messages.length; index++) {
    const { message, stamp } = messages[index] as Stamped;
    writeMessage(to, message);
    writeStamp(stamp);
  }
  if (progress) writeProgress(progress);
  const { at } = to;
  out.setUint16(at, node);
  out.setUint16(at + 2, port);
  out.setUint32(at + 4, messages.length);
  out.setUint32(at + 8, session);
  out.setUint32(at + 12, counter);
  out.setUint32(at + 16, runId);
  to.at = at + ENVELOPE_BYTES;
  return block.subarray(start, to.at);
}

const isInstant = ({ s, ns }: Instant) => Number.isSafeInteger(s) && ns >= 0 && ns < 1e9;

const isSaneSource = ({ node, local, served, rateOffset }: ServedTime, nodes: number) =>
  node < nodes && isInstant(local) && isInstant(served) && Math.abs(rateOffset) < 1;

const hasTimes = ({ promiseNs, reachedNs, requestedNs, answeredNs, requestPromiseNs }: Progress) =>
  Number.isFinite(promiseNs + reachedNs + requestedNs + answeredNs + requestPromiseNs);

/** Undefined for anything but a well-formed datagram of this run, which has this many nodes. */
export function decodeDatagram(bytes: Uint8Array, runId: number, nodes: number): Datagram | undefined {
  const end = bytes.length - ENVELOPE_BYTES;
  scratch.set(bytes);
  // Junk is turned away here, as an exception for each would let a flood starve the node.
  if (end < 0 || view.getUint32(end + 16) !== runId) return undefined;
  const count = view.getUint32(end + 4);
  const messages: Stamped[] = [];
  from.at = count === 0 ? CARRIER.length : 0;
  try {
    while (messages.length < count) {
      const message = decodeAt(from, end);
      const stamp = readStamp();
      const { sentNs, index, source } = stamp;
      if (!Number.isSafeInteger(sentNs) || !Number.isSafeInteger(index) || (source && !isSaneSource(source, nodes)))
        return undefined;
      messages.push({ message, stamp });
    }
  } catch {
    return undefined;
  }
  const progress = from.at === end - PROGRESS_BYTES ? progressAt(from.at) : undefined;
  if (progress ? !hasTimes(progress) : from.at !== end) return undefined;
  const node = view.getUint16(end);
  const port = view.getUint16(end + 2);
  return { runId, node, port, session: view.getUint32(end + 8), counter: view.getUint32(end + 12), messages, progress };
}
