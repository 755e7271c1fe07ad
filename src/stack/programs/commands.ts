// Finds the executable of each type of stack. Only the command line can name one, never a scenario.
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import type { StackConfig } from '../../scenario/model.ts';
import { InputError } from '../../support/errors.ts';
import { shown } from '../../support/refusal.ts';

/** By type of stack, an executable and its first arguments. */
export type Programs = Readonly<Record<string, readonly string[]>>;

const PACKAGES = new Map([
  ['ptp4l', 'linuxptp'],
  ['ptpd', 'ptpd'],
]);
/** Daemons live here, which is not on the PATH of a Debian user. */
const SYSTEM_FOLDERS = ['/usr/local/sbin', '/usr/sbin', '/sbin'];

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The command, with the whole path of its executable. Throws an InputError if there is none. */
export function commandOf({ type }: Pick<StackConfig, 'type'>, programs: Programs): [string, ...string[]] {
  const given = Object.hasOwn(programs, type) ? programs[type] : undefined;
  const flag = `--program ${type}=COMMAND`;
  if (!given && !PACKAGES.has(type)) throw new InputError(`the stack ${type} is not ptp4l or ptpd. Give ${flag}`);
  const [name = '', ...args] = given ?? [type];
  const onPath = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const folders = name.includes('/') ? ['.'] : [...onPath, ...SYSTEM_FOLDERS];
  const path = folders.map((folder) => resolve(folder, name)).find(isExecutable);
  if (path) return [path, ...args];
  throw new InputError(
    given
      ? `--program ${type}: ${shown(name)} is not an executable file`
      : `${type} is not installed. Install the package ${PACKAGES.get(type)}, or give ${flag}`,
  );
}
