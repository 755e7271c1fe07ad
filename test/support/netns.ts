import { execa } from 'execa';
import { findTool } from './needs.ts';

let count = 0;

/** A network namespace with only its loopback. Needs root. `remove` ends what `spawn` started, and deletes it. */
export async function createNamespace() {
  const ipPath = findTool('ip');
  const name = `ptpemu-${process.pid}-${count++}`;
  const processes = [];
  await execa(ipPath, ['netns', 'add', name]);
  const namespace = {
    name,
    /** Runs `ip` on this namespace. */
    ip: (...args) => execa(ipPath, ['-n', name, ...args]),
    /** `ip` becomes the command, so the result's pid is the command's own. A non-zero exit status does not reject. */
    spawn(command, args, options = {}) {
      const child = execa(ipPath, ['netns', 'exec', name, command, ...args], { reject: false, ...options });
      processes.push(child);
      return child;
    },
    async remove() {
      for (const child of processes) child.kill();
      await Promise.allSettled(processes);
      await execa(ipPath, ['netns', 'delete', name]);
    },
  };
  await namespace.ip('link', 'set', 'lo', 'up');
  return namespace;
}

/** Joins two namespaces with a veth pair. Each end is `{ namespace, interface, ipv4? }`, with the address in a /24. */
export async function connect(a, b) {
  const peer = ['peer', 'name', b.interface, 'netns', b.namespace.name];
  await a.namespace.ip('link', 'add', a.interface, 'type', 'veth', ...peer);
  for (const end of [a, b]) {
    if (end.ipv4) await end.namespace.ip('address', 'add', `${end.ipv4}/24`, 'dev', end.interface);
    if (end.ipv6) await end.namespace.ip('address', 'add', `${end.ipv6}/64`, 'dev', end.interface, 'nodad');
    await end.namespace.ip('link', 'set', end.interface, 'up');
  }
}

/** Two new namespaces on one cable, which leads nowhere else. Pass `remove` to `onTestFinished`. */
export async function createLinkedPair() {
  const a = { namespace: await createNamespace(), interface: 'veth-a', ipv4: '192.0.2.1', ipv6: '2001:db8::1' };
  const b = { namespace: await createNamespace(), interface: 'veth-b', ipv4: '192.0.2.2', ipv6: '2001:db8::2' };
  const remove = async () => {
    await Promise.all([a.namespace.remove(), b.namespace.remove()]);
  };
  try {
    await connect(a, b);
  } catch (error) {
    await remove();
    throw error;
  }
  return { a, b, remove };
}
