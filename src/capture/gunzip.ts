import { createGunzip } from 'node:zlib';
import { codeOf } from '../errors.ts';
import { CaptureError } from './frame.ts';

/** Deflate expands by 1032 at most, so a slice gives no more than 4 MB. */
const SLICE_BYTES = 4096;

export const isGzip = (start: Buffer): boolean => start[0] === 0x1f && start[1] === 0x8b;

/** Unlike a pipeline, which drops what it has buffered on an error, this gives all that precedes the damage. */
export async function* gunzip(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const inflater = createGunzip({ chunkSize: 65_536 });
  const output: Buffer[] = [];
  let failure: Error | undefined;
  let ended = false;
  let wake = () => {};
  const end = (error?: Error) => {
    failure ??= error;
    ended = true;
    wake();
  };
  inflater.on('data', (chunk: Buffer) => output.push(chunk));
  inflater.on('error', end).on('end', end);
  const perform = (action: () => void) =>
    new Promise<void>((resolve) => {
      wake = resolve;
      action();
    });
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length && !ended; at += SLICE_BYTES) {
        await perform(() => inflater.write(chunk.subarray(at, at + SLICE_BYTES), wake));
        yield* output.splice(0);
      }
      if (ended) break;
    }
    if (!ended) await perform(() => inflater.end());
    yield* output;
  } finally {
    inflater.destroy();
  }
  if (codeOf(failure) === 'Z_BUF_ERROR') throw new CaptureError('the gzip data is cut short');
  if (failure) throw new CaptureError(`the gzip data is damaged (${failure.message})`);
}
