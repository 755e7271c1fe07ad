// Reads frames from hex dumps that have an offset at the start of each line.
import { DamagedError } from '../../support/errors.ts';

/** An offset, and then a colon, a wide gap, or single bytes: groups of four digits alone are plain hex. */
const DUMP_LINE = /^\s*(?:0x)?([0-9a-f]{4,8})(?::\s+|\s{2,}|\s(?=[0-9a-f]{2}(?:\s|$))|$)(.*)$/is;
const HEX_START = /^\s*(?:0x)?[0-9a-f]{2,}(?:\s|:\s|$)/i;
/** The line that tshark puts above a dump begins with a frame number, which passes for hex, and a time. */
const SUMMARY = /^\s*\d+\s+\d+\.\d{6}/;
const MAX_FRAME_BYTES = 65_536;

/** Whether these lines have offsets, as those of Wireshark, tcpdump -x, xxd, hexdump -C and od -t x1 do. */
export function isDump(lines: readonly string[]): boolean {
  const first = lines.find((line) => HEX_START.test(line) && !SUMMARY.test(line)) ?? '';
  if (/^0{7} [0-9a-f]{4}\b/i.test(first)) {
    throw new DamagedError('hexdump and od swap the bytes of each pair; use hexdump -C, or od -t x1');
  }
  const [, offset = '', rest] = DUMP_LINE.exec(first) ?? [];
  return /^0+$/.test(offset) && Boolean(rest);
}

/** The bytes of a line, without the column of characters that may follow them. */
function bytesOf(text: string): Buffer {
  let digits = '';
  for (const [, group = '', gap = ''] of text.matchAll(/([0-9a-f]+)(\s+|$)/giy)) {
    if (group.length % 2 !== 0) break;
    digits += group;
    const isMiddleGap = digits.length === 16 && group.length === 2 && gap.length === 2;
    if (gap.length > 1 && !isMiddleGap) break;
  }
  return Buffer.from(digits, 'hex');
}

/** Each offset of zero starts a frame. Lines with no offset, such as tcpdump's summaries, are passed over. */
export function* parseDump(lines: readonly string[]): Generator<Buffer> {
  let rows: Buffer[] = [];
  let lastOffset = 0;
  let repeats = false;
  for (const [index, line] of lines.entries()) {
    const [, offsetText, rest = ''] = DUMP_LINE.exec(line) ?? [];
    if (offsetText === undefined || SUMMARY.test(line)) {
      repeats ||= line.trim() === '*';
      continue;
    }
    // Only od writes seven digits, and it counts in octal.
    const offset = Number.parseInt(offsetText, offsetText.length === 7 ? 8 : 16);
    const span = offset - lastOffset;
    const last = rows.pop() ?? Buffer.alloc(0);
    if (offset === 0) {
      if (last.length + rows.length > 0) yield Buffer.concat([...rows, last]);
      rows = [];
    } else if (offset <= MAX_FRAME_BYTES && span > 0 && (span <= last.length || (repeats && last.length > 0))) {
      // This repeats the row for a `*`, and cuts off any characters that passed for hex.
      rows.push(Buffer.alloc(span, last));
    } else {
      const expected = (lastOffset + last.length).toString(16);
      throw new DamagedError(
        `line ${index + 1} has offset ${offsetText}, but the lines before it hold 0x${expected} bytes`,
      );
    }
    rows.push(bytesOf(rest));
    lastOffset = offset;
    repeats = false;
  }
  yield Buffer.concat(rows);
}
