import { readFileSync } from 'node:fs';
import { Plugins } from '../plugins/registry.ts';
import { readPlugins } from '../plugins/source.ts';
import type { Network } from '../scenario/model.ts';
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
