// Splits pasted hex into frames, for `ptpemu decode`.
import { DamagedError } from '../../support/errors.ts';
import { HEADER_BYTES, MESSAGE_TYPES, messageTypeOf } from '../../wire/message-types.ts';
import { type Frame, LINK_TYPES } from '../frames/frame.ts';
import { findPayload, isKnownEtherType } from '../frames/framing.ts';
import { decode } from '../text/decode.ts';
import { isDump, parseDump } from './dump.ts';
import { parsePlainLine } from './plain.ts';

const MAX_TEXT_BYTES = 8 * 2 ** 20;
const MAX_USUAL_MESSAGE_BYTES = 1500;
/** More than the framing and header of any message. */
const START_BYTES = 256;
const ARP = 0x0806;
// biome-ignore lint/suspicious/noControlCharactersInRegex: terminal colours begin with an escape
const COLOUR_CODE = /\u001b\[[\d;]*[mK]/g;

/** Reads hex as people paste it: bare messages, Ethernet frames or IP packets, with or without offsets. */
export async function* readHexFrames(chunks: AsyncIterable<Buffer>): AsyncGenerator<Frame[]> {
  const text = await readText(chunks);
  // A block comment keeps its line ends, so that line numbers stay right.
  const lines = text
    .replace(/\/\*[\s\S]*?(?:\*\/|$)/g, (comment) => comment.replace(/[^\r\n]+/g, ' '))
    .split(/\r\n?|\n/);
  let count = 0;
  for (const bytes of isDump(lines) ? parseDump(lines) : groupLines(lines)) {
    count++;
    yield [{ linkType: guessLinkType(bytes), time: undefined, bytes, originalLength: bytes.length }];
  }
  if (count === 0) throw new DamagedError('it is empty; expected pcap, pcapng or hex');
}

async function readText(chunks: AsyncIterable<Buffer>): Promise<string> {
  const parts: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    parts.push(chunk);
    length += chunk.length;
    if (length > MAX_TEXT_BYTES) {
      throw new DamagedError('it is not pcap or pcapng, and is over the 8 MiB allowed for hex; text2pcap converts hex');
    }
  }
  const bytes = Buffer.concat(parts);
  const text = decode(bytes);
  if (!text.includes('\0')) return text.replace(COLOUR_CODE, '');
  throw new DamagedError(`it is not pcap, pcapng or hex: it is binary, and begins ${bytes.toString('hex', 0, 8)}`);
}

/** The messageLength, if these bytes begin as a PTP message does. */
function statedLength(bytes: Buffer | undefined): number | undefined {
  const messageType = messageTypeOf(bytes?.[0] ?? 0);
  if (!bytes || bytes.length < 4 || !messageType || (bytes.readUInt8(1) & 0x0f) !== 2) return undefined;
  const length = bytes.readUInt16BE(2);
  const longest = Math.max(MAX_USUAL_MESSAGE_BYTES, bytes.length);
  return length >= MESSAGE_TYPES[messageType].lengthBytes && length <= longest ? length : undefined;
}

function guessLinkType(bytes: Buffer): number {
  if (bytes.length < 20 || statedLength(bytes) !== undefined) return LINK_TYPES.bare;
  const isIp = bytes[0] === 0x45 || (bytes.readUInt8(0) >> 4 === 6 && bytes.readUInt16BE(4) + 40 === bytes.length);
  const etherType = bytes.readUInt16BE(12);
  if (isIp) return LINK_TYPES.rawIp;
  return isKnownEtherType(etherType) || etherType === ARP ? LINK_TYPES.ethernet : LINK_TYPES.bare;
}

/** How many bytes, framing included, the message that begins here takes. */
function wholeLength(start: Buffer): number | undefined {
  const payload = findPayload(guessLinkType(start), start)?.bytes;
  const length = statedLength(payload);
  return payload && length !== undefined ? payload.byteOffset - start.byteOffset + length : undefined;
}

/** Finds where messages end: one may fill a line or run over several, with or without an empty line after it. */
function* groupLines(lines: readonly string[]): Generator<Buffer> {
  let rows: Buffer[] = [];
  let length = 0;
  let wanted: number | undefined;
  for (const [index, line] of lines.entries()) {
    const row = parsePlainLine(line, index + 1);
    const isWhole = wanted !== undefined && length >= wanted;
    const isPadding = row.length <= 4 && wholeLength(row) === undefined && (row.length > 1 || row[0] === 0);
    const isLong = row.length >= HEADER_BYTES;
    // An empty line inside an unfinished message is taken as layout, unless a message follows it.
    const afterGap = index > 0 && lines[index - 1]?.trim() === '';
    const startsMessage =
      (isWhole && (afterGap || !isPadding)) ||
      ((isLong || afterGap) && (wholeLength(row) !== undefined || (wanted === undefined && length >= HEADER_BYTES)));
    if (row.length === 0) continue;
    if (startsMessage && length > 0) {
      yield Buffer.concat(rows);
      [rows, length] = [[], 0];
    }
    rows.push(row);
    if (length < START_BYTES) wanted = wholeLength(Buffer.concat(rows));
    length += row.length;
  }
  if (length > 0) yield Buffer.concat(rows);
}
