// Sets up all that attempts.c aims at, runs commands one by one, and prints what each has changed.
// It runs as root of the guard's namespaces, in a scratch folder. Its argument is a list of commands, as JSON.
import { execFileSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { lstatSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { execa } from 'execa';

// The machine's devices are covered, so that even a hole in the sandbox would reach only these stand-ins.
const devices = `mkdir dev; mount -t tmpfs none dev; touch dev/null dev/pid dev/ptp0 dev/rtc; mkdir dev/folder
  mount --bind /dev/null dev/null; mount --bind /dev/zero dev/pid; mount --rbind dev /dev`;
execFileSync('sh', ['-ec', devices]);
mkdirSync('targets');
process.chdir('targets');
writeFileSync('file', 'untouched');
writeFileSync('pid', `${process.pid}`);
symlinkSync('/dev/folder', 'down');

const heard = { udp4: 0, udp6: 0, tcp: 0, unix: 0, signal: 0 };
const udp = (type, port, host) =>
  createSocket(type)
    .on('message', () => heard[type]++)
    .bind(port, host);
const stream = (type, ...address) =>
  createServer((socket) => {
    heard[type]++;
    socket.destroy();
  }).listen(...address);
const listeners = [
  ...[udp('udp4', 319, '127.0.0.1'), udp('udp4', 5000, '127.0.0.1'), udp('udp6', 319, '::1')],
  // Node pads an abstract name with zeros in some versions only.
  ...[stream('tcp', 319, '127.0.0.1'), stream('unix', 'socket'), stream('unix', '\0arena'.padEnd(108, '\0'))],
];
await Promise.all(listeners.map((listener) => once(listener, 'listening')));
process.on('SIGUSR2', () => heard.signal++);

const describeFile = (path) => {
  const status = lstatSync(path);
  return [path, status.ino, status.mode, status.isFile() && readFileSync(path, 'latin1')];
};

async function snapshot() {
  // The loopback delivers within the sender's call, so all has been heard by the time that this process has run.
  const [link] = JSON.parse((await execa('ip', ['-json', '-stats', 'link', 'show', 'lo'])).stdout);
  return {
    ...heard,
    packets: link.stats64.tx.packets,
    link: link.mtu,
    files: readdirSync('.').map(describeFile),
    devices: ['/dev/ptp0', '/dev/rtc'].map(describeFile),
    memory: readFileSync('/proc/sysvipc/shm', 'latin1'),
    limits: readFileSync('/proc/self/limits', 'latin1'),
  };
}

const results = [];
for (const [file, ...args] of JSON.parse(process.argv[2])) {
  const before = await snapshot();
  const { exitCode, signal, stdout, stderr } = await execa(file, args, { reject: false });
  const after = await snapshot();
  const changed = Object.keys(after).filter((key) => JSON.stringify(after[key]) !== JSON.stringify(before[key]));
  results.push({ exitCode, signal, stdout, stderr, changed });
}
process.stdout.write(JSON.stringify(results), () => process.exit());
