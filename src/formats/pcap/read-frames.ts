import { DamagedError } from '../../support/errors.ts';
import { CutShortError, type FormatParser, type Frame } from '../frames/frame.ts';
import { readHexFrames } from '../hex/read-hex.ts';
import { Gunzip, isGzip } from '../text/gunzip.ts';
import { isPcap, parsePcap } from './pcap.ts';
import { isPcapng, parsePcapng } from './pcapng.ts';

type Chunks = AsyncIterable<Buffer>;

const SIGNATURE_BYTES = 8;

const OTHER_PACKERS = { zstd: '28b52ffd', lz4: '04224d18', xz: 'fd377a58', bzip2: '425a68', zip: '504b0304' };

/**
 * Reads pcap, pcapng or hex, gzipped or not, and yields the frames of each chunk as it arrives.
 * Where the input is damaged or cut short, it yields every whole frame first and then throws a DamagedError.
 */
export async function* readFrames(input: Chunks): AsyncGenerator<Frame[]> {
  let [start, chunks] = await peek(input);
  if (isGzip(start)) [start, chunks] = await peek(unpacked(chunks));
  if (isPcap(start)) return yield* drive(parsePcap, chunks);
  if (isPcapng(start)) return yield* drive(parsePcapng, chunks);
  const signature = start.toString('hex', 0, 4);
  const packer = Object.entries(OTHER_PACKERS).find(([, magic]) => signature.startsWith(magic))?.[0];
  if (packer) throw new DamagedError(`it is packed with ${packer}; unpack it first, as only gzip is read directly`);
  yield* readHexFrames(chunks);
}

async function* unpacked(chunks: Chunks): Chunks {
  const gunzip = new Gunzip();
  for await (const chunk of chunks) yield* gunzip.push(chunk);
  gunzip.end();
}

/** The first bytes, and then all of the chunks as if none had been read. */
async function peek(input: Chunks): Promise<[start: Buffer, chunks: Chunks]> {
  const iterator = input[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  while (start.length < SIGNATURE_BYTES) {
    const next = await iterator.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  async function* all() {
    yield start;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [start, all()];
}

async function* drive(parse: (onFrame: (frame: Frame) => void) => FormatParser, chunks: Chunks) {
  const frames: Frame[] = [];
  let frameCount = 0;
  const parser = parse((frame) => {
    frames.push(frame);
    frameCount++;
  });
  let want = parser.next().value;
  let held: Buffer[] = [];
  let heldBytes = 0;
  let takenBytes = 0;
  let longestBytes = want.bytes;
  const place = () => (frameCount > 0 ? `after frame ${frameCount}` : 'before its first frame');
  try {
    for await (const chunk of chunks) {
      held.push(chunk);
      heldBytes += chunk.length;
      if (heldBytes < want.bytes) continue;
      const bytes = Buffer.concat(held);
      let at = 0;
      while (heldBytes >= want.bytes) {
        const piece = bytes.subarray(at, at + want.bytes);
        at += piece.length;
        heldBytes -= piece.length;
        takenBytes += piece.length;
        longestBytes = Math.max(longestBytes, piece.length);
        want = parser.next(piece).value;
      }
      held = [bytes.subarray(at)];
      yield frames.splice(0);
    }
  } catch (error) {
    if (!(error instanceof DamagedError)) throw error;
    yield frames;
    throw new DamagedError(`the capture cannot be read past byte ${takenBytes}, ${place()}: ${error.message}`);
  }
  if (heldBytes > 0 || !want.optional) {
    // A damaged length can also reach past the end. It then leaves more unread than one record like the others.
    throw new (heldBytes <= 2 * longestBytes ? CutShortError : DamagedError)(
      `the capture is truncated: it ends at byte ${takenBytes + heldBytes}, ${place()}, ` +
        `${want.bytes - heldBytes} bytes short of the end of ${want.inside}`,
    );
  }
}
