// Prepares the --out folder. Earlier results in it are moved aside, never overwritten.
import { accessSync, constants, existsSync, mkdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { asWritten, WRITTEN_FILE } from '../../scenario/load/as-written.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import { codeOf, InputError, isDiskFull, messageOf, writeFailure } from '../../support/errors.ts';
import { LOGS_FOLDER, replaceFile, SAMPLES_FILE, STUDY_FILE, SUMMARY_FILE, toJson } from './files.ts';

/** A file's JSON, or undefined if it has none. */
export function peekJson(path: string): Record<string, unknown> | undefined {
  try {
    return Object(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return undefined;
  }
}

const previous = (dir: string, number: number) => join(dir, `previous-${number}`);

function setAside(dir: string): string | undefined {
  const present = [SUMMARY_FILE, SAMPLES_FILE, STUDY_FILE, WRITTEN_FILE, LOGS_FOLDER].filter((name) =>
    existsSync(join(dir, name)),
  );
  if (present.length === 0) return undefined;
  let number = 1;
  while (existsSync(previous(dir, number))) number++;
  const aside = previous(dir, number);
  mkdirSync(aside);
  for (const name of present) renameSync(join(dir, name), join(aside, name));
  return aside;
}

export function makeFolder(dir: string, flag = '--out'): void {
  try {
    mkdirSync(dir, { recursive: true });
    accessSync(dir, constants.W_OK);
  } catch (error) {
    if (isDiskFull(error)) throw writeFailure(dir, error);
    const cause = codeOf(error) === 'EEXIST' ? 'it is a file' : messageOf(error);
    throw new InputError(`${flag}: expected a folder that can be written, but got ${JSON.stringify(dir)}: ${cause}`);
  }
}

/** Makes the folder. Results that it holds move to its next free `previous-N`, which is returned. */
export function clearFolder(dir: string): string | undefined {
  makeFolder(dir);
  try {
    return setAside(dir);
  } catch (error) {
    throw writeFailure(dir, error);
  }
}

export const asideNotice = (dir: string, aside: string): string =>
  `${dir} held other results, which are now in ${aside}`;

/** As `clearFolder`, and says what it moved. With `reuse`, nothing moves. */
export function prepareFolder(dir: string, reuse: boolean, onNotice: (text: string) => void): void {
  makeFolder(dir);
  const aside = reuse ? undefined : clearFolder(dir);
  if (aside) onNotice(asideNotice(dir, aside));
}

/** Keeps the scenario as it was written, if that is known. `loaded` is the scenario before a run changed it. */
export function keepScenario(dir: string, scenario: Scenario, loaded = scenario): void {
  const written = asWritten(scenario, loaded);
  if (written) replaceFile(join(dir, WRITTEN_FILE), toJson(written));
}

/** Writes summary.json and, unless it is of a sweep, the scenario beside it. */
export function saveSummary(dir: string, summary: { readonly mode: string; readonly scenario?: Scenario }): void {
  replaceFile(join(dir, SUMMARY_FILE), toJson(summary));
  if (summary.scenario) keepScenario(dir, summary.scenario);
}

/** The folder that has the samples.csv with this inode now, as a later run may have set it aside. */
export function folderHolding(dir: string, inode: bigint): string {
  const inodeIn = (folder: string) =>
    statSync(join(folder, SAMPLES_FILE), { bigint: true, throwIfNoEntry: false })?.ino;
  if (inodeIn(dir) === inode) return dir;
  for (let number = 1; existsSync(previous(dir, number)); number++) {
    if (inodeIn(previous(dir, number)) === inode) return previous(dir, number);
  }
  return dir;
}

export const noticeOnStderr = (text: string): void => void process.stderr.write(`note: ${text}\n`);
