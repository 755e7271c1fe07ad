import { fstatSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { isGzip } from '../../capture/gunzip.ts';
import { codeOf, InputError, messageOf } from '../../errors.ts';
import { escaped, refuse } from '../../refusal.ts';
import { closeInput, openInput, readInput } from './input-file.ts';

/** Stands for a character of an unknown encoding. */
export const UNREADABLE = '\ufffd';

const PIECE_BYTES = 2 ** 16;
/** The most that is held of a pipe or a gzip file, neither of which can be read twice in place. */
const MAX_HELD_BYTES = 2 ** 28;
const MAX_LINE_LENGTH = 2 ** 20;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'expected a file, but this is a folder',
  EACCES: 'no permission to read this file',
  ERR_BUFFER_TOO_LARGE: 'it is too large to unpack in memory. Unpack it first',
};

export const refuseFile = (path: string, error: unknown): never =>
  refuse(path, CAUSES[codeOf(error) ?? ''] ?? escaped(messageOf(error)));

/** Without a byte-order mark, UTF-16 shows by the zero half of an ASCII character. */
export function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** The code page is unknown. The European ones agree on µ, ° and the no-break space, which is all that units need. */
export const legacyText = (bytes: Buffer): string =>
  bytes.toString('latin1').replace(/[^\p{ASCII}µ°\u00a0]/gu, UNREADABLE);

/** A log that was saved from a terminal may keep its colour codes. */
const withoutColour = (text: string): string => (text.includes('\x1b') ? stripVTControlCharacters(text) : text);

function* piecesOf(file: number, position: number | null): Generator<Buffer> {
  for (let at = position; ; ) {
    const piece = Buffer.allocUnsafe(PIECE_BYTES);
    const length = readInput(file, piece, at);
    if (length === 0) return;
    if (at !== null) at += length;
    yield piece.subarray(0, length);
  }
}

/** Reads in pieces, because a pipe or a device does not tell its size. */
export function readWhole(file: number, maxBytes: number): Buffer {
  const pieces: Buffer[] = [];
  let bytes = 0;
  for (const piece of piecesOf(file, null)) {
    bytes += piece.length;
    if (bytes > maxBytes) throw new Error(`the file is larger than the limit of ${maxBytes / 2 ** 20} MB`);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

/** A file that can be read from its start many times, a piece at a time. */
export class TextSource {
  /** Called as the file is read, with the part done from 0 to 1. */
  onProgress?: (done: number) => void;
  private readonly held: Buffer | undefined;
  private readonly bytes: number;

  constructor(readonly path: string) {
    let file: number | undefined;
    try {
      file = openInput(path);
      const status = fstatSync(file);
      const inPlace = status.isFile() && !isGzip(piecesOf(file, 0).next().value ?? Buffer.alloc(0));
      const whole = inPlace ? undefined : readWhole(file, MAX_HELD_BYTES);
      this.held = whole && isGzip(whole) ? gunzipSync(whole, { maxOutputLength: MAX_HELD_BYTES }) : whole;
      this.bytes = this.held?.length ?? status.size;
    } catch (error) {
      throw refuseFile(path, error);
    } finally {
      if (file !== undefined) closeInput(file);
    }
  }

  *pieces(): Generator<Buffer> {
    if (this.held) {
      for (let at = 0; at < this.bytes; at += PIECE_BYTES) {
        this.onProgress?.(at / this.bytes);
        yield this.held.subarray(at, at + PIECE_BYTES);
      }
      return;
    }
    const file = openInput(this.path);
    try {
      let doneBytes = 0;
      for (const piece of piecesOf(file, 0)) {
        this.onProgress?.(doneBytes / this.bytes);
        doneBytes += piece.length;
        yield piece;
      }
    } finally {
      closeInput(file);
    }
  }

  /** The text in blocks of whole lines that end in \n. Only the last block may lack it. */
  *blocks(): Generator<string> {
    let rest = '';
    for (const piece of this.decoded()) {
      // A logger that lost its power leaves a run of zeros. A CR at the very end may be half of a CRLF.
      const text = (rest + piece).replace(/\r+\n|\r(?!$)|\0+/g, '\n');
      const end = text.lastIndexOf('\n') + 1;
      rest = text.slice(end);
      if (rest.length > MAX_LINE_LENGTH) refuse(this.path, 'expected rows of text, but a line is over 1 MB long');
      if (end > 0) yield withoutColour(text.slice(0, end));
    }
    if (rest !== '') yield withoutColour(rest.replace(/\r$/, '\n'));
  }

  private *decoded(): Generator<string> {
    let decoder: TextDecoder | 'legacy' | undefined;
    let isFirst = true;
    for (const piece of this.pieces()) {
      decoder ??= new TextDecoder(encodingOf(piece), { fatal: true });
      let text = '';
      try {
        if (decoder !== 'legacy') text = decoder.decode(piece, { stream: true });
      } catch {
        decoder = 'legacy';
      }
      if (decoder === 'legacy') text = legacyText(piece);
      if (isFirst && text.slice(0, 512).includes('\0')) {
        const hint = text.startsWith('PK') ? '. Save a workbook as CSV, or unpack a zip file' : '';
        throw new InputError(`${escaped(this.path)}: expected text in UTF-8 or UTF-16, but this file is binary${hint}`);
      }
      isFirst = false;
      yield text;
    }
  }
}
