import { EventEmitter } from 'node:events';
import { networkInterfaces } from 'node:os';
import { expect, onTestFinished, test, vi } from 'vitest';
import { isMulticast } from '../../src/transport/peer.ts';
import { PlainUdp } from '../../src/transport/plain-udp.ts';

const sockets = [];

/** Follows Windows' rules: a group cannot be bound, and its datagrams come to the sockets that have joined it. */
class WindowsSocket extends EventEmitter {
  groups = [];
  bind(port, address) {
    this.port = port;
    if (isMulticast(address)) this.emit('error', Object.assign(new Error('bind'), { code: 'EADDRNOTAVAIL' }));
    else this.emit('listening');
  }
  addMembership(group) {
    this.groups.push(group);
  }
  setMulticastInterface() {}
  setMulticastLoopback() {}
  setMulticastTTL() {}
  close() {}
}

vi.mock('node:dgram', () => ({ createSocket: () => sockets[sockets.push(new WindowsSocket()) - 1] }));

test('on Windows, a port hears both groups on its own address, and tells them from unicast', async () => {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  onTestFinished(() => platform.mockRestore());
  const [name] = Object.entries(networkInterfaces()).find(([, all]) => all[0].address === '127.0.0.1');
  const transport = await PlainUdp.open({ interface: name, transport: 'udp4' }, undefined, '', 1);
  onTestFinished(() => transport.close());
  const groups = ['224.0.0.107', '224.0.1.129'];
  expect(sockets).toMatchObject([319, 320].map((port) => ({ port, groups })));

  const heard = [];
  transport.listener = { received: ({ destination, unicast }) => heard.push([destination, unicast]) };
  // A Sync, a Pdelay_Req, a Delay_Req with the unicastFlag, and an empty datagram.
  for (const hex of ['00020000000002', '02020000000000', '01020000000004', '']) {
    sockets[0].emit('message', Buffer.from(hex, 'hex'), { address: '127.0.0.2' });
  }
  expect(heard).toEqual([
    ['224.0.1.129', false],
    ['224.0.0.107', false],
    ['127.0.0.1', true],
    ['224.0.1.129', false],
  ]);
});
