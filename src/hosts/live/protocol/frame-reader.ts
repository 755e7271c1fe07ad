const MAX_PREFIX_BYTES = 5;

/** Cuts a byte stream into frames, each of which has its length in front as a protobuf varint. */
export class FrameReader {
  private chunks: Buffer[] = [];
  private buffered = 0;
  /** Joining chunks only once a frame is whole keeps a large frame linear in its size. */
  private needed = 1;

  constructor(public maxFrameBytes: number) {}

  /** Throws as soon as a frame announces more than `maxFrameBytes`. */
  push(chunk: Buffer, onFrame: (frame: Buffer) => void): void {
    this.chunks.push(chunk);
    this.buffered += chunk.length;
    if (this.buffered < this.needed) return;
    let rest = this.chunks.length === 1 ? chunk : Buffer.concat(this.chunks);
    for (;;) {
      const { start, end } = this.locate(rest);
      this.needed = end;
      if (rest.length < end) break;
      onFrame(rest.subarray(start, end));
      rest = rest.subarray(end);
    }
    this.chunks = rest.length > 0 ? [rest] : [];
    this.buffered = rest.length;
  }

  private locate(bytes: Buffer): { start: number; end: number } {
    let length = 0;
    for (let at = 0; at < MAX_PREFIX_BYTES; at++) {
      const byte = bytes[at];
      if (byte === undefined) return { start: at, end: at + 1 };
      length += (byte & 0x7f) * 128 ** at;
      if (length > this.maxFrameBytes) break;
      if (byte < 0x80) return { start: at + 1, end: at + 1 + length };
    }
    throw new Error(`a message is longer than the limit of ${this.maxFrameBytes} bytes`);
  }
}
