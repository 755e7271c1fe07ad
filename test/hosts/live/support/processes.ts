import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { onTestFinished, vi } from 'vitest';
import { cliPath, scratchDir } from '../../../support/cli.ts';
import { seriesOf } from '../state/support.ts';

const nodePath = join(cliPath, '../node.cjs');

export const until = (condition) => vi.waitUntil(condition, { timeout: 200_000, interval: 100 });

/** Starts Node, and kills it when the test ends. `log()` is its stderr so far. */
export function startProcess(args, options = {}) {
  const child = execa(process.execPath, args, { reject: false, ...options });
  let log = '';
  child.stderr.on('data', (chunk) => {
    log += chunk;
  });
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await child;
  });
  return { pid: child.pid, done: child.then((result) => result), kill: (signal) => child.kill(signal), log: () => log };
}

async function logged(started, pattern) {
  const failed = started.done.then(() => pattern.exec(started.log()) ?? Promise.reject(new Error(started.log())));
  return (await Promise.race([until(() => pattern.exec(started.log())), failed]))[1];
}

async function startServing(args, options) {
  const started = startProcess([cliPath, ...args, '--port', '0'], options);
  const url = await logged(started, /Live page: (\S+)/);
  const metrics = async () => seriesOf(await (await fetch(`${url}/metrics`)).text());
  const status = async () => (await fetch(`${url}/api/status`)).json();
  return {
    ...started,
    url,
    status,
    metrics,
    metric: async (name, node) => (await metrics()).get(`${name}{node="${node}"}`),
    inSync: (count) => until(async () => (await status()).nodesInSync === count),
    reach: (timeS) => until(async () => (await status()).modelTimeS >= timeS),
  };
}

export const startRunCommand = (args, options = {}) => startServing(['run', ...args], options);

export async function startMonitor(args, { controlPort = 0, ...options } = {}) {
  const monitor = await startServing(['monitor', ...args, '--control-port', `${controlPort}`], options);
  return { ...monitor, controlPort: Number(await logged(monitor, /"controlPort":(\d+)/)) };
}

export const startNode = (id, { controlPort }, args = [], options = {}) =>
  startProcess([nodePath, '--id', `${id}`, '--monitor', `127.0.0.1:${controlPort}`, ...args], options);

/** A scenario file that extends `iec60802`, unless it says otherwise. */
export function scenarioFile(document) {
  const path = join(scratchDir(), 'scenario.json');
  writeFileSync(path, JSON.stringify({ extends: 'iec60802', ...document }));
  return path;
}

function procFile(pid, name) {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

/** The process ids of a run's nodes, by their `--id`. */
export function nodePids(run) {
  const children = readdirSync('/proc').filter((pid) => procFile(pid, 'status').includes(`\nPPid:\t${run.pid}\n`));
  return new Map(children.map((pid) => [/--id\0([^\0]+)/.exec(procFile(pid, 'cmdline'))?.[1], Number(pid)]));
}

/** A zombie has no command line. */
export const isAlive = (pid) => procFile(pid, 'cmdline') !== '';

export const residentBytes = (pid) => 1024 * Number(/VmRSS:\s+(\d+)/.exec(procFile(pid, 'status'))[1]);

/** Whether datagrams wait to be read on this UDP port of 127.0.0.1. */
export function hasBacklog(port) {
  const address = `0100007F:${port.toString(16).toUpperCase().padStart(4, '0')}`;
  return !new RegExp(`${address} \\S+ \\S+ \\w+:0{8} `).test(readFileSync('/proc/net/udp', 'utf8'));
}

export async function udpSocket(port = 0) {
  const socket = createSocket('udp4');
  await once(socket.bind(port, '127.0.0.1'), 'listening');
  return socket;
}

/** A free UDP port, with the next one free too. */
export async function freeUdpPair() {
  for (;;) {
    const first = await udpSocket();
    const { port } = first.address();
    const second = await udpSocket(port + 1).catch(() => undefined);
    first.close();
    second?.close();
    if (second) return port;
  }
}
