// The folder of `ptpemu compose --out`.
import {
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { Plugins } from '../plugins/registry.ts';
import { readPlugins } from '../plugins/source.ts';
import type { Network } from '../scenario/model.ts';
import { codeOf, InputError, messageOf, RunError } from '../support/errors.ts';
import { packagePath } from '../support/package-path.ts';
import type { MountedFile } from './stack.ts';

/** Checks that the plug-ins give the network its methods, and places each under its hash in the stack's folder. */
export async function pluginFiles(paths: readonly string[], network: Network) {
  (await Plugins.load(readPlugins(paths))).methodsFor(network);
  const files = new Map<string, MountedFile & { readonly bytes: Buffer }>();
  for (const given of paths) {
    for (const { name, sha256 } of readPlugins([given])) {
      const hash = sha256.slice(0, 12);
      // The name stands unquoted in a command.
      const path = `plugins/${hash}/${name.replace(/[^\w.-]/g, '_')}`;
      files.set(hash, { name: `plugin-${hash}`, path, target: `/etc/ptpemu/${path}`, bytes: readFileSync(given) });
    }
  }
  return [...files.values()];
}

/** All that the image's build and the services' mounts read. */
const SHIPPED = ['package.json', '.dockerignore', 'dist', 'scenarios', 'masks', 'docker', 'grafana'];

/** Containers read these files as other users, whatever the umask. */
function makeReadable(path: string): void {
  const isFolder = statSync(path).isDirectory();
  chmodSync(path, isFolder ? 0o755 : 0o644);
  if (isFolder) for (const name of readdirSync(path)) makeReadable(join(path, name));
}

function checkVacant(dir: string): void {
  if (existsSync(dir) && (!statSync(dir).isDirectory() || readdirSync(dir).length > 0)) {
    throw new InputError(`--out: expected a new or empty folder, but ${JSON.stringify(dir)} is in use`);
  }
}

/** Writes a folder that builds and runs wherever it is taken: these files, and a copy of ptpemu as it is built. */
export function writeStackFolder(dir: string, files: Readonly<Record<string, string | Buffer>>): void {
  try {
    checkVacant(dir);
    mkdirSync(dir, { recursive: true });
    for (const name of SHIPPED) cpSync(packagePath(name), join(dir, name), { recursive: true });
    rmSync(join(dir, 'dist/types'), { recursive: true, force: true });
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(dir, path)), { recursive: true });
      writeFileSync(join(dir, path), content);
    }
    for (const name of readdirSync(dir)) makeReadable(join(dir, name));
  } catch (error) {
    if (codeOf(error) === undefined) throw error;
    throw new RunError(`cannot write the stack to ${JSON.stringify(dir)}: ${messageOf(error)}`);
  }
}
