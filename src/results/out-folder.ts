import { accessSync, constants, existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, InputError, messageOf } from '../errors.ts';
import { isDiskFull, SAMPLES_FILE, STUDY_FILE, SUMMARY_FILE, writeFailure } from './files.ts';

/** A file's JSON, or undefined if it has none. */
export function peekJson(path: string): Record<string, unknown> | undefined {
  try {
    return Object(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return undefined;
  }
}

function setAside(dir: string): string | undefined {
  const present = [SUMMARY_FILE, SAMPLES_FILE, STUDY_FILE].filter((name) => existsSync(join(dir, name)));
  if (present.length === 0) return undefined;
  let number = 1;
  while (existsSync(join(dir, `previous-${number}`))) number++;
  const aside = join(dir, `previous-${number}`);
  mkdirSync(aside);
  for (const name of present) renameSync(join(dir, name), join(aside, name));
  return aside;
}

/** Makes the folder. Results that it holds move to its next free `previous-N`, unless `reuse` is true. */
export function prepareFolder(dir: string, reuse: boolean, onNotice: (text: string) => void): void {
  try {
    mkdirSync(dir, { recursive: true });
    accessSync(dir, constants.W_OK);
    const aside = reuse ? undefined : setAside(dir);
    if (aside) onNotice(`${dir} held other results, which are now in ${aside}`);
  } catch (error) {
    if (isDiskFull(error)) throw writeFailure(dir, error);
    const cause = codeOf(error) === 'EEXIST' ? 'it is a file' : messageOf(error);
    throw new InputError(`--out: expected a folder that can be written, but got ${JSON.stringify(dir)}: ${cause}`);
  }
}

export const noticeOnStderr = (text: string): void => void process.stderr.write(`note: ${text}\n`);
