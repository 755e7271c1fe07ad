// Decompresses gzip input as a stream.
import { Z_DATA_ERROR, Z_NO_FLUSH, Z_STREAM_END, ZStream, zlibInflate, zlibInflateInit2, zlibInflateReset } from 'pako';
import { DamagedError } from '../../support/errors.ts';

const PIECE_BYTES = 2 ** 16;
/** zlib's code for a gzip wrapper around a window of 2^15 bytes. */
const GZIP_WINDOW_BITS = 16 + 15;

export const isGzip = (start: Buffer): boolean => start[0] === 0x1f && start[1] === 0x8b;

/**
 * Unpacks a piece at a time, and gives all that precedes any damage before it throws.
 * pako's own Inflate class silently drops the rest of a file if a member ends where a chunk does.
 */
export class Gunzip {
  private readonly stream = new ZStream();
  private isBetweenMembers = false;

  constructor() {
    zlibInflateInit2(this.stream, GZIP_WINDOW_BITS);
  }

  *push(input: Buffer): Generator<Buffer> {
    const stream = Object.assign(this.stream, { input, next_in: 0, avail_in: input.length });
    do {
      const output = Buffer.allocUnsafe(PIECE_BYTES);
      Object.assign(stream, { output, next_out: 0, avail_out: PIECE_BYTES });
      let status: number | undefined;
      do status = this.inflate();
      while (status === Z_STREAM_END && stream.avail_out > 0);
      if (stream.next_out > 0) yield output.subarray(0, stream.next_out);
      if (status === Z_DATA_ERROR) throw new DamagedError(`the gzip data is damaged (${stream.msg})`);
    } while (stream.avail_in > 0 || stream.avail_out === 0);
  }

  end(): void {
    if (!this.isBetweenMembers) throw new DamagedError('the gzip data is cut short');
  }

  private inflate(): number | undefined {
    const { stream } = this;
    if (this.isBetweenMembers) {
      // Zeros may pad a member to a whole block.
      for (; stream.input[stream.next_in] === 0; stream.next_in++) stream.avail_in--;
      if (stream.avail_in === 0) return undefined;
      zlibInflateReset(stream);
    }
    const status = zlibInflate(stream, Z_NO_FLUSH);
    this.isBetweenMembers = status === Z_STREAM_END;
    return status;
  }
}
