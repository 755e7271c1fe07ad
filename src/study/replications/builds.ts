// Hashes the programs of a study's stacks, so that the results of two builds are never pooled.
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import * as z from 'zod';
import { commandOf, type Programs } from '../../stack/programs/commands.ts';
import { InputError, messageOf, RunError } from '../../support/errors.ts';

/** It has no path, as a folder of results never names an executable. */
const build = z.object({ type: z.string(), sha256: z.string() });

export type Build = z.infer<typeof build>;

export const programsField = z
  .array(build)
  .optional()
  .describe("Each type of stack, with a hash of its executable and of `--program`'s arguments. Absent with no stacks.");

function isFile(word: string): boolean {
  try {
    return statSync(word).isFile();
  } catch {
    return false;
  }
}

/** A word that names a file, such as an interpreter's script, counts by its bytes, so shards may keep it anywhere. */
function hashOf(type: string, programs: Programs): string {
  const sha256 = (data: string | Buffer) => createHash('sha256').update(data).digest('hex');
  const command = commandOf({ type }, programs);
  try {
    return sha256(command.map((word) => sha256(isFile(word) ? readFileSync(word) : word)).join());
  } catch (error) {
    throw new InputError(`a study records a hash of the program of ${type}, but cannot read it: ${messageOf(error)}`);
  }
}

export const buildsOf = (types: readonly string[], programs: Programs = {}): Build[] =>
  [...new Set(types)].sort().map((type) => ({ type, sha256: hashOf(type, programs) }));

/** Each replication starts its daemons anew, and `make` may have replaced one since the study began. */
export function checkUnchanged(builds: readonly Build[] = [], programs: Programs = {}): void {
  const changed = builds.find(({ type, sha256 }) => hashOf(type, programs) !== sha256);
  if (changed) throw new RunError(`the program of ${changed.type} changed during the study. Run the study again`);
}
