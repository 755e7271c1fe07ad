// The version numbers that every file of results carries.
import { readFileSync } from 'node:fs';
import { type PluginRecord, recordsOf } from '../../plugins/source.ts';
import { FORMAT_VERSION } from '../../scenario/limits.ts';
import { packagePath } from '../../support/package-path.ts';

/** Results carry it, as another version's models may give other numbers for the same seed. */
export const ptpemuVersion: string = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).version;

/** The first keys of every file of results. They say which code made it. */
export const versionsOf = (plugins: readonly PluginRecord[] = []) => ({
  formatVersion: FORMAT_VERSION,
  ptpemuVersion,
  ...(plugins.length > 0 && { plugins: recordsOf(plugins) }),
});
