// Turns the bytes of a user's file into text.
import { getBOMEncoding } from '@exodus/bytes/encoding-lite.js';
import { asReleasesRead } from './released.ts';

/** Stands for a byte that is not UTF-8. */
export const UNREADABLE = '\ufffd';

/** The one place where a user's bytes become text. They are UTF-8, unless their byte-order mark says UTF-16. */
export function* decodePieces(pieces: Iterable<Buffer>): Generator<string> {
  let decoder: TextDecoder | undefined;
  for (const bytes of asReleasesRead(pieces)) {
    decoder ??= new TextDecoder(getBOMEncoding(bytes) ?? 'utf-8');
    yield decoder.decode(bytes, { stream: true });
  }
  yield decoder?.decode() ?? '';
}

export const decode = (bytes: Buffer): string => [...decodePieces([bytes])].join('');
