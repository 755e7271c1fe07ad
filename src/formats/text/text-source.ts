// Gives the readers of logs and tables a file's text as blocks of lines, without holding it all in memory.
import { fstatSync, statSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { refuse } from '../../support/refusal.ts';
import { decodePieces } from './decode.ts';
import { Gunzip, isGzip } from './gunzip.ts';
import { isStandardInput, PIECE_BYTES, piecesOf, readWhole, refuseFile } from './input-file.ts';

/** The most that is held of a pipe, which cannot be read twice. */
const MAX_HELD_BYTES = 2 ** 28;
const MAX_LINE_LENGTH = 2 ** 20;

export function refuseBinary(path: string, text: string): void {
  const hint = 'Save a workbook as CSV, and unpack an archive';
  if (text.includes('\0')) refuse(path, `expected text in UTF-8 or UTF-16, but this file is binary. ${hint}`);
}

/** A log that was saved from a terminal may keep its colour codes. */
const withoutColour = (text: string): string => (text.includes('\x1b') ? stripVTControlCharacters(text) : text);

/** A file, gzipped or not, that can be read from its start many times, a piece at a time. */
export class TextSource {
  /** Called as the file is read, with the part done from 0 to 1. */
  onProgress?: (done: number) => void;
  /** The whole file, if it is in memory. */
  readonly held: Buffer | undefined;
  private readonly bytes: number;
  private readonly isPacked: boolean;

  /** `content` stands in for the file. A file of up to `holdsBytes` is read only once. */
  constructor(
    readonly path: string,
    { content, holdsBytes = 0 }: { content?: Buffer; holdsBytes?: number } = {},
  ) {
    try {
      const status = content ? undefined : isStandardInput(path) ? fstatSync(0) : statSync(path);
      const isStreamed = status?.isFile() && status.size > holdsBytes;
      this.held = isStreamed ? undefined : (content ?? readWhole(path, MAX_HELD_BYTES));
      this.bytes = this.held?.length ?? status?.size ?? 0;
      const [start] = this.stored();
      this.isPacked = start !== undefined && isGzip(start);
      // The checksum comes last, and damaged data may unpack to plausible rows.
      if (this.isPacked) for (const _ of this.pieces());
    } catch (error) {
      throw refuseFile(path, error);
    }
  }

  *pieces(): Generator<Buffer> {
    const gunzip = this.isPacked ? new Gunzip() : undefined;
    let doneBytes = 0;
    for (const piece of this.stored()) {
      this.onProgress?.(doneBytes / this.bytes);
      doneBytes += piece.length;
      yield* gunzip?.push(piece) ?? [piece];
    }
    gunzip?.end();
  }

  /** The text in blocks of whole lines that end in \n. Only the last block may lack it. */
  *blocks({ keepsZeros = false } = {}): Generator<string> {
    // A logger that lost its power leaves a run of zeros. A CR at the very end may be half of a CRLF.
    const lineEnds = keepsZeros ? /\r+\n|\r(?!$)/g : /\r+\n|\r(?!$)|\0+/g;
    let [rest, isFirst] = ['', true];
    for (const piece of decodePieces(this.pieces())) {
      if (isFirst && !keepsZeros) refuseBinary(this.path, piece.slice(0, 512));
      isFirst &&= piece === '';
      const text = (rest + piece).replace(lineEnds, '\n');
      const end = text.lastIndexOf('\n') + 1;
      rest = text.slice(end);
      if (rest.length > MAX_LINE_LENGTH) refuse(this.path, 'expected rows of text, but a line is over 1 MB long');
      if (end > 0) yield withoutColour(text.slice(0, end));
    }
    if (rest) yield withoutColour(rest.replace(/\r$/, '\n'));
  }

  private *stored(): Generator<Buffer> {
    if (!this.held) return yield* piecesOf(this.path);
    for (let at = 0; at < this.bytes; at += PIECE_BYTES) yield this.held.subarray(at, at + PIECE_BYTES);
  }
}
