// Reads and hashes the files of `--plugin`, so that results record which code made them.
import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { decode } from '../formats/text/decode.ts';
import { codeOf, InputError, messageOf } from '../support/errors.ts';
import { refuse, shown } from '../support/refusal.ts';

/** What run files record of a plug-in. */
export interface PluginRecord {
  /** The file's name, without its folder. */
  readonly name: string;
  readonly sha256: string;
}

/** A plug-in's file, read once. It is plain data, so a worker thread runs the very code that was hashed. */
export interface PluginSource extends PluginRecord {
  readonly code: string;
}

const MAX_BYTES = 16 * 2 ** 20;

function bytesOf(path: string): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > MAX_BYTES) throw new InputError('it is not a file of at most 16 MB');
    return readFileSync(path);
  } catch (error) {
    const reason = codeOf(error) === 'ENOENT' ? 'there is no such file' : messageOf(error);
    return refuse('--plugin', `cannot read ${shown(path)}: ${reason}`);
  }
}

/** Reads the files of `--plugin`, and runs none of their code. A file that is given twice counts once. */
export function readPlugins(paths: readonly string[] = []): PluginSource[] {
  const sources = paths.map((path) => {
    const bytes = bytesOf(path);
    // Not imported, as most node processes have no plug-in and start quicker without it.
    const sha256 = process.getBuiltinModule('node:crypto').createHash('sha256').update(bytes).digest('hex');
    return { name: basename(path), sha256, code: decode(bytes) };
  });
  return [...new Map(sources.map((source) => [source.sha256, source])).values()];
}

export const recordsOf = (sources: readonly PluginRecord[]): PluginRecord[] =>
  sources.map(({ name, sha256 }) => ({ name, sha256 }));
