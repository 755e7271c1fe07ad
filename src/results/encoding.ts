import { TextDecoder } from 'node:util';

/** A decoder for a file that starts with these bytes. PowerShell and spreadsheets may save it again as UTF-16. */
export function decoderFor([first, second]: Uint8Array): TextDecoder {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return new TextDecoder('utf-16le');
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder('utf-16be');
  return new TextDecoder('utf-8');
}
