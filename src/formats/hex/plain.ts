// Reads a line of hex bytes that has no offset, such as one pasted from a log or a C array.
import { DamagedError } from '../../support/errors.ts';

const COMMENT_OR_FENCE = /(?:#|\/\/|```).*/s;
/** What stands before the bytes in `uint8_t sync[44] = {`. It never begins with a byte, so no data is taken for it. */
const DECLARATION = /^\s*(?![0-9a-f]{2,}\b)[a-z_$][^=]*=/i;
const WRAPPERS = /\b(?:Buffer\.from|bytes\.fromhex|bytes|Uint8Array\.of)\(|<Buffer\b|\bb(?=["'])|["']hex["']/g;
const SEPARATORS = /[\s,;:.|_+"'`()[\]{}<>\u2010-\u2015\u2018-\u201d\u200b-]+|(?=\\)/;

/** Quotes a user's text with nothing in it that a terminal would act on. */
const quoted = (text: string): string =>
  `"${text.slice(0, 24).replace(/[^ -~]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`)}"`;

/** The bytes on a line of hex, whatever separates them. */
export function parsePlainLine(line: string, lineNumber: number): Buffer {
  let digits = '';
  const data = line.replace(COMMENT_OR_FENCE, '').replace(DECLARATION, '').replace(WRAPPERS, ' ');
  for (const word of data.split(SEPARATORS)) {
    if (word === '' || word === '\\') continue;
    const [, prefix, group] = /^(0x|\\x)?([0-9a-f]+)$/i.exec(word) ?? [];
    if (group === undefined) {
      throw new DamagedError(`it is not pcap, pcapng or hex: line ${lineNumber} has ${quoted(word)}`);
    }
    const padded = prefix && group.length === 1 ? `0${group}` : group;
    if (padded.length % 2 !== 0) {
      throw new DamagedError(
        `line ${lineNumber} has ${quoted(word)}, with ${group.length} hex digits; expected two for each byte`,
      );
    }
    digits += padded;
  }
  return Buffer.from(digits, 'hex');
}
