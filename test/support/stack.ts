// Runs commands that start PTP daemons. Our sandbox should hold a daemon, but a test must do no harm if it does not,
// so each runs in a network namespace of its own, as a user with no capabilities.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { execa, execaSync } from 'execa';

export const CLI = join(import.meta.dirname, '../../dist/cli.js');

/** The outer user namespace may bring the loopback up. The inner one has no capability over anything. */
export const GUARD = [
  ...['unshare', '--user', '--map-root-user', '--net', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh'],
  ...['unshare', '--user', '--map-user=65534', '--map-group=65534'],
];

/** Resolves whatever the exit status. */
export const guarded = (command, options = {}) =>
  execa(GUARD[0], [...GUARD.slice(1), ...command], { reject: false, ...options });

export const guardedCli = (args, options) => guarded([process.execPath, CLI, ...args], options);

/** Root of a user namespace, with its own network, mounts and shared memory. It has no right to the machine's clock. */
export const guardedAsRoot = (command, options = {}) =>
  execa(
    'unshare',
    [
      ...['--user', '--map-root-user', '--net', '--mount', '--ipc', 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh'],
      ...['setpriv', '--bounding-set=-sys_time', ...command],
    ],
    { reject: false, ...options },
  );

/** Why a test with these daemons must skip, or undefined. */
export function lacksDaemons(...names) {
  if (process.platform !== 'linux' || process.arch !== 'x64') return 'needs Linux on x86-64';
  const missing = names.find((name) => !existsSync(`/usr/sbin/${name}`));
  if (missing) return `needs ${missing}`;
  return execaSync(GUARD[0], [...GUARD.slice(1), 'true'], { reject: false }).failed
    ? 'needs unshare, ip and user namespaces'
    : undefined;
}
