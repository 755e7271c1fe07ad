// The names of the files in a folder of results, and how one is written.
import { randomUUID } from 'node:crypto';
import { copyFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { writeFailure } from '../../support/errors.ts';

export const SUMMARY_FILE = 'summary.json';
export const SAMPLES_FILE = 'samples.csv';
export const LOGS_FOLDER = 'stack-logs';
export const STUDY_FILE = 'study.json';

export const toJson = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** Shards on several machines may share a folder, so a process id would not be unique. */
export const partialPath = (path: string): string => `${path}.${randomUUID()}.partial`;

/** Readers see the old contents or the new, never a part. `content` is the text, or a file to copy. */
export function replaceFile(path: string, content: string | { readonly copyOf: string }, mode?: number): void {
  const partial = partialPath(path);
  try {
    if (typeof content === 'string') writeFileSync(partial, content, { mode, flag: 'wx' });
    else copyFileSync(content.copyOf, partial);
    renameSync(partial, path);
  } catch (error) {
    rmSync(partial, { force: true });
    throw writeFailure(path, error);
  }
}
