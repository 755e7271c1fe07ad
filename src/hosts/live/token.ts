import { readFileSync } from 'node:fs';
import { codeOf, InputError, messageOf } from '../../support/errors.ts';

/** The token in the file, or else in PTPEMU_TOKEN. Undefined if there is none, as when the file is missing or empty. */
export function readToken(file: string | undefined): string | undefined {
  if (file === undefined) return process.env.PTPEMU_TOKEN?.trim() || undefined;
  try {
    return readFileSync(file, 'utf8').trim() || undefined;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw new InputError(`--token-file: expected a file that can be read, got ${file} (${messageOf(error)})`);
  }
}
