import { decode } from '../../formats/text/decode.ts';
import { readWhole, refuseFile } from '../../formats/text/input-file.ts';
import { refuseBinary } from '../../formats/text/text-source.ts';
import { LIMITS } from '../limits.ts';

/** The text of a file as an editor saved it, with \n line ends. */
export function readTextFile(path: string): string {
  let text: string;
  try {
    text = decode(readWhole(path, LIMITS.fileBytes));
  } catch (error) {
    throw refuseFile(path, error);
  }
  refuseBinary(path, text);
  return text.replace(/\r\n?/g, '\n').replace(/^\ufeff/, '');
}
