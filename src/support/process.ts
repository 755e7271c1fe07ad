// Process-wide helpers: dynamic imports, and output that survives a closed pipe or reports a full disk.
import { fstatSync, writeFileSync } from 'node:fs';
import { codeOf, writeFailure } from './errors.ts';

declare global {
  /** Code that V8 takes from a cache cannot call `import()` itself, so whatever loads it from one gives it this. */
  var ptpemuImport: ((specifier: string) => Promise<unknown>) | undefined;
}

export const importModule = (specifier: string): Promise<unknown> =>
  globalThis.ptpemuImport?.(specifier) ?? import(specifier);

/** Node's own stream takes a short write for a whole one, so a disk that fills would cut the results off unnoticed. */
function writeWhole(chunk: Buffer, _: string, done: (error?: Error) => void): void {
  try {
    writeFileSync(process.stdout.fd, chunk);
  } catch (error) {
    done(error as Error);
    return;
  }
  done();
}

/** Lets a command whose output cannot be written go on to its end, so that it closes its files and gives its verdict. */
export function guardOutput(): void {
  if (fstatSync(process.stdout.fd).isFile()) process.stdout._write = writeWhole;
  let isReported = false;
  process.stdout.on('error', (error) => {
    // A reader such as `head` may close the pipe once it has enough.
    if (isReported || codeOf(error) === 'EPIPE') return;
    isReported = true;
    process.stderr.write(`error: ${writeFailure('to standard output', error).message}\n`);
    process.on('exit', () => {
      process.exitCode ||= 1;
    });
  });
  // There is nowhere left to report this one.
  process.stderr.on('error', () => {});
}
