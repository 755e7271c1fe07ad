import { randomBytes } from 'node:crypto';
import { replaceFile } from '../../../../results/files/files.ts';
import { InputError, messageOf } from '../../../../support/errors.ts';
import { readToken } from '../../token.ts';

/** The token, if one is set. A token file that is missing or empty gets a random one, which only its owner can read. */
export function provideToken(file: string | undefined): string | undefined {
  const existing = readToken(file);
  if (existing || file === undefined) return existing;
  const token = randomBytes(24).toString('base64url');
  try {
    // Nodes may be reading the file already.
    replaceFile(file, `${token}\n`, 0o600);
  } catch (error) {
    throw new InputError(`--token-file: expected a file that can be written, got ${file} (${messageOf(error)})`);
  }
  return token;
}
