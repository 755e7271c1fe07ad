import { closeSync, openSync, readSync } from 'node:fs';
import { codeOf } from '../../errors.ts';

const STANDARD_INPUT = 0;
const RETRY_MS = 5;

export const isStandardInput = (path: string): boolean => path === '/dev/stdin' || path === '/dev/fd/0';

/** Standard input is used as it is. Windows has no name for it, and Linux cannot open the socket that Node gives a child. */
export const openInput = (path: string): number => (isStandardInput(path) ? STANDARD_INPUT : openSync(path, 'r'));

export function closeInput(file: number): void {
  if (file !== STANDARD_INPUT) closeSync(file);
}

/** Waits for data, even if standard input is non-blocking, as it is once any module has touched `process.stdin`. */
export function readInput(file: number, into: Buffer, position: number | null): number {
  for (;;) {
    try {
      return readSync(file, into, 0, into.length, position);
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
