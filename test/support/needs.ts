import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { hasCompose } from './docker-client.ts';

export const sharedPath = (...parts) => resolve(import.meta.dirname, '../../../shared', ...parts);

export const findTool = (name) =>
  [...process.env.PATH.split(delimiter), '/usr/sbin', '/sbin'].map((dir) => join(dir, name)).find(existsSync);

/** Says what is missing of the outside tools, ../shared files and privileges that a test needs, if anything. */
export function missing({ tools = [], shared = [], root = false, compose = false, linux = false }) {
  const absent = [
    ...tools.filter((tool) => !findTool(tool)),
    ...shared.filter((file) => !existsSync(sharedPath(file))).map((file) => `../shared/${file}`),
    ...(compose && !hasCompose() ? ['`docker compose` 2 or later, installed or in PTPEMU_DOCKER_PLUGINS'] : []),
    ...(linux && process.platform !== 'linux' ? ['Linux, for its /proc, /dev or all of 127.0.0.0/8'] : []),
    ...(root && process.getuid?.() !== 0 ? ['root privileges'] : []),
  ];
  return absent.length > 0 ? `needs ${absent.join(', ')}` : undefined;
}

/** Skips the test, with the reason, when something is missing. .ci/run fails on any skip. */
export function needs(context, requirements) {
  const reason = missing(requirements);
  if (reason) context.skip(reason);
}
