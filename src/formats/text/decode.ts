import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';

/** Stands for a character of a code page. */
export const UNREADABLE = '\ufffd';

/**
 * Windows' code pages agree on the no-break space, ° and µ, which is all that units need. Decoding would make each of
 * them unreadable, and "5 s" the same as "5µs". In UTF-8 these three bytes never follow an ASCII one.
 * The second branch is for a unit that follows an accented letter.
 */
const UNIT_SIGNS = /(?<![\x80-\xff])[\xa0\xb0\xb5]+|(?<=[\xe0-\xff])\xa0?\xb5(?=s)/g;
/** DOS, Japanese and Chinese code pages have µ elsewhere. Without it the unit would be a million times too large. */
const LOST_MICRO = /(?<![A-Za-z\ufffd])\ufffd{1,2}(?=(s|secs?|Hz)\b)/g;

const withUnitSigns = (bytes: Buffer): Buffer =>
  Buffer.from(
    bytes.toString('latin1').replace(UNIT_SIGNS, (signs) => Buffer.from(signs).toString('latin1')),
    'latin1',
  );

/** As in YAML, the zero half of the first character serves as the mark of UTF-16 that has none. */
const withMark = (start: Buffer): Buffer =>
  start[0] === 0 ? Buffer.of(0xfe, 0xff) : start[1] === 0 ? Buffer.of(0xff, 0xfe) : start;

/** Joins and cuts pieces so that none ends inside a word or the mark. The bytes below 0x40 hold no letter. */
function* inWholeWords(pieces: Iterable<Buffer>): Generator<Buffer> {
  let rest = Buffer.alloc(0);
  for (const piece of pieces) {
    const bytes = Buffer.concat([rest, piece]);
    const end = bytes.findLastIndex((byte, i) => i > 0 && byte < 0x40) + 1 || bytes.length;
    rest = bytes.subarray(end);
    yield bytes.subarray(0, end);
  }
  yield rest;
}

/** The one place where a user's bytes become text. They are UTF-8, unless their mark says UTF-16. */
export function* decodePieces(pieces: Iterable<Buffer>): Generator<string> {
  let decoder: TextDecoder | undefined;
  for (const bytes of inWholeWords(pieces)) {
    decoder ??= new TextDecoder(getBOMEncoding(withMark(bytes)) ?? 'utf-8');
    const isWide = decoder.encoding !== 'utf-8';
    yield decoder.decode(isWide ? bytes : withUnitSigns(bytes), { stream: isWide }).replace(LOST_MICRO, 'µ');
  }
}

export const decode = (bytes: Buffer): string => [...decodePieces([bytes])].join('');
