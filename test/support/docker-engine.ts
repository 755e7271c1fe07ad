import { randomBytes } from 'node:crypto';
import { existsSync, mkdtempSync, readdirSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { execa } from 'execa';
import { clientEnv } from './docker-client.ts';
import { findTool } from './needs.ts';

export const ENGINE_NEEDS = {
  root: true,
  compose: true,
  tools: ['dockerd', 'docker', 'ip', 'iptables', 'nsenter', 'unshare', 'setpriv', 'curl', 'tar'],
};

/** Polls until `check` stops throwing, and gives its result or its last error. */
export async function eventually(check, timeoutS = 90) {
  const deadlineMs = performance.now() + timeoutS * 1000;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (performance.now() > deadlineMs) throw error;
      await sleep(200);
    }
  }
}

/** The engine's control groups: one for each controller with cgroup v1, and one in all with v2. */
export const cgroupsOf = (name) =>
  ['', ...readdirSync('/sys/fs/cgroup')].map((dir) => join('/sys/fs/cgroup', dir, name)).filter(existsSync);

function removeCgroup(path) {
  if (!existsSync(path)) return;
  for (const entry of readdirSync(path, { withFileTypes: true })) {
    if (entry.isDirectory()) removeCgroup(join(path, entry.name));
  }
  rmdirSync(path);
}

/**
 * Starts a Docker engine with its own network namespace, mounts, host name and files. It has no route out, and its
 * published ports are on the namespace's loopback, which `inside` and `get` reach.
 */
export async function startEngine() {
  const name = `ptpemu-${randomBytes(3).toString('hex')}`;
  const dir = mkdtempSync(join(tmpdir(), 'dockerd-'));
  const enter = `--net=/run/netns/${name}`;
  const env = {
    ...clientEnv(dir),
    PATH: `${process.env.PATH}:/usr/sbin:/sbin`,
  };
  const inside = (command, args, options = {}) => execa('nsenter', [enter, command, ...args], { env, ...options });
  const docker = (args, options = {}) => execa('docker', args, { env, ...options });
  const get = async (url, args = []) =>
    (await inside('curl', ['-sS', '--noproxy', '*', '--fail-with-body', '-m', '20', ...args, url])).stdout;

  writeFileSync(
    join(dir, 'daemon.json'),
    JSON.stringify({
      'data-root': join(dir, 'data'),
      'exec-root': join(dir, 'exec'),
      'cgroup-parent': `/${name}`,
      'exec-opts': ['native.cgroupdriver=cgroupfs'],
      pidfile: join(dir, 'pid'),
      hosts: [env.DOCKER_HOST],
      // The name of a stopped container would otherwise be forwarded to the machine's resolver.
      dns: ['127.0.0.1'],
      'dns-opts': ['timeout:1', 'attempts:1'],
    }),
  );
  await execa(findTool('ip'), ['netns', 'add', name]);
  await inside('ip', ['link', 'set', 'lo', 'up']);
  const script = `echo ${name} > /proc/sys/kernel/hostname && exec dockerd --config-file "$0" > "$1" 2>&1`;
  // With --pdeathsig, the engine shuts its containers down even if the test is killed outright.
  const daemon = inside(
    'unshare',
    ['--mount', '--uts', 'setpriv', '--pdeathsig=TERM', 'sh', '-c', script, join(dir, 'daemon.json'), join(dir, 'log')],
    { reject: false, stdio: 'ignore', forceKillAfterDelay: 60_000 },
  );

  async function tearDown() {
    await docker(['swarm', 'leave', '--force'], { reject: false });
    const { stdout } = await docker(['ps', '--quiet'], { reject: false });
    if (stdout) await docker(['rm', '--force', ...stdout.split('\n')], { reject: false });
    daemon.kill();
    await daemon;
    await execa(findTool('ip'), ['netns', 'delete', name]);
    rmSync(dir, { recursive: true, force: true });
    await eventually(() => cgroupsOf(name).forEach(removeCgroup), 10);
  }

  let stopped;
  const stop = () => {
    stopped ??= tearDown();
    return stopped;
  };

  try {
    await eventually(() => docker(['info']), 60);
  } catch (cause) {
    const { stdout: log } = await execa('tail', [join(dir, 'log')], { reject: false });
    await stop();
    throw new Error(`dockerd did not start:\n${log}`, { cause });
  }
  return { name, dir, env, docker, inside, get, stop };
}
