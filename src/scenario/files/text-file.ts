import { closeInput, openInput } from '../../formats/text/input-file.ts';
import { encodingOf, legacyText, readWhole, refuseFile } from '../../formats/text/text-source.ts';
import { refuse } from '../../refusal.ts';
import { LIMITS } from '../limits.ts';

function readBounded(path: string): Buffer {
  const file = openInput(path);
  try {
    return readWhole(file, LIMITS.fileBytes);
  } finally {
    closeInput(file);
  }
}

function decode(bytes: Buffer): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    return legacyText(bytes);
  }
}

/** The text of a file as an editor saved it, with \n line ends. */
export function readTextFile(path: string): string {
  let text: string;
  try {
    text = decode(readBounded(path));
  } catch (error) {
    throw refuseFile(path, error);
  }
  if (text.includes('\0')) refuse(path, 'expected text in UTF-8 or UTF-16, but this file is binary');
  return text.replace(/\r\n?/g, '\n').replace(/^\ufeff/, '');
}
