// Kept only so that files which a release read still give the same numbers. Add nothing to this file.
import { isAscii } from 'node:buffer';

/** Windows' code pages agree on the no-break space, ° and µ. In UTF-8 these bytes never follow an ASCII one. */
const UNIT_SIGNS = /(?<=[\0-\x7f])[\xa0\xb0\xb5]+|(?<=[\xe0-\xff])\xa0?\xb5(?=s)/g;
const inUtf8 = (signs: string): string => Buffer.from(signs).toString('latin1');

/** Gives UTF-16 with no byte-order mark one, and turns the three signs that units need from a code page into UTF-8. */
export function* asReleasesRead(pieces: Iterable<Buffer>): Generator<Buffer> {
  let [isWide, lastByte]: [boolean | undefined, number] = [undefined, 0];
  for (const bytes of pieces) {
    if (isWide === undefined) {
      const mark = bytes[0] === 0 ? Buffer.of(0xfe, 0xff) : bytes[1] === 0 ? Buffer.of(0xff, 0xfe) : undefined;
      isWide = mark !== undefined || (bytes[0] ?? 0) + (bytes[1] ?? 0) === 0xfe + 0xff;
      if (mark) yield mark;
    }
    const text = () => String.fromCharCode(lastByte) + bytes.toString('latin1');
    yield isWide || isAscii(bytes) ? bytes : Buffer.from(text().replace(UNIT_SIGNS, inUtf8).slice(1), 'latin1');
    lastByte = bytes.at(-1) ?? lastByte;
  }
}
