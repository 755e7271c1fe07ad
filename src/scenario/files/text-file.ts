import { closeSync, openSync, readSync } from 'node:fs';
import { codeOf, messageOf } from '../../errors.ts';
import { LIMITS } from '../limits.ts';
import { escaped, refuse } from '../refusal.ts';

/** Stands for a character of an unknown encoding. */
export const UNREADABLE = '\ufffd';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'expected a file, but this is a folder',
  EACCES: 'no permission to read this file',
};

/** Reads in pieces, because a pipe or a device does not tell its size. */
function readBounded(path: string): Buffer {
  const pieces: Buffer[] = [];
  const file = openSync(path, 'r');
  try {
    for (let bytes = 0; bytes <= LIMITS.fileBytes; ) {
      const piece = Buffer.allocUnsafe(2 ** 16);
      const length = readSync(file, piece);
      if (length === 0) return Buffer.concat(pieces);
      pieces.push(piece.subarray(0, length));
      bytes += length;
    }
  } finally {
    closeSync(file);
  }
  throw new Error(`the file is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MB`);
}

/** Without a byte-order mark, UTF-16 shows by the zero half of an ASCII character. */
export function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

function decode(bytes: Buffer): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    // The code page is unknown. The European ones agree on µ, ° and the no-break space, which is all that units need.
    return bytes.toString('latin1').replace(/[^\p{ASCII}µ°\u00a0]/gu, UNREADABLE);
  }
}

/** The text of a file as an editor or a spreadsheet saved it, with \n line ends. */
export function readTextFile(path: string): string {
  let text: string;
  try {
    text = decode(readBounded(path));
  } catch (error) {
    refuse(path, CAUSES[codeOf(error) ?? ''] ?? escaped(messageOf(error)));
  }
  if (text.includes('\0')) refuse(path, 'expected text in UTF-8 or UTF-16, but this file is binary');
  return text.replace(/\r\n?/g, '\n').replace(/^\ufeff/, '');
}
