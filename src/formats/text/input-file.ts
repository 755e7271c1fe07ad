// Reads the bytes of a file or of standard input, with errors that name it.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { codeOf, messageOf } from '../../support/errors.ts';
import { escaped, refuse } from '../../support/refusal.ts';

const STANDARD_INPUT = 0;
const RETRY_MS = 5;
export const PIECE_BYTES = 2 ** 16;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'expected a file, but this is a folder',
  EACCES: 'no permission to read this file',
};

export const refuseFile = (path: string, error: unknown): never =>
  refuse(path, CAUSES[codeOf(error) ?? ''] ?? escaped(messageOf(error)));

export const isStandardInput = (path: string): boolean => path === '/dev/stdin' || path === '/dev/fd/0';

/** Waits for data, even if standard input is non-blocking, as it is once any module has touched `process.stdin`. */
function readInput(file: number, into: Buffer, position: number | null): number {
  for (;;) {
    try {
      return readSync(file, into, 0, into.length, position);
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

/** Standard input is used as it is. Windows has no name for it, and Linux cannot open the socket that Node gives a child. */
export function* piecesOf(path: string): Generator<Buffer> {
  const file = isStandardInput(path) ? STANDARD_INPUT : openSync(path, 'r');
  try {
    const isFile = fstatSync(file).isFile();
    for (let at = 0; ; ) {
      const piece = Buffer.allocUnsafe(PIECE_BYTES);
      const length = readInput(file, piece, isFile ? at : null);
      if (length === 0) return;
      at += length;
      yield piece.subarray(0, length);
    }
  } finally {
    if (file !== STANDARD_INPUT) closeSync(file);
  }
}

/** Reads in pieces, because a pipe or a device does not tell its size. */
export function readWhole(path: string, maxBytes: number): Buffer {
  const pieces: Buffer[] = [];
  let bytes = 0;
  for (const piece of piecesOf(path)) {
    bytes += piece.length;
    if (bytes > maxBytes) throw new Error(`the file is larger than the limit of ${maxBytes / 2 ** 20} MB`);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}
