import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { PREAMBLE } from '../../../src/hosts/live/protocol/control.ts';
import { RandomStream } from '../../../src/physics/random.ts';
import { scratchDir } from '../../support/cli.ts';
import { needs } from '../../support/needs.ts';
import {
  freeUdpPair,
  hasBacklog,
  residentBytes,
  startMonitor,
  startNode,
  udpSocket,
  until,
} from './support/processes.ts';
import { expectSameAsReplay } from './support/results.ts';

/** Noise, and every other one behind the header of a Sync, so that it gets as far as the stamp. */
function junk(index, random = new RandomStream(1, 0, 0, 'junk')) {
  const bytes = Buffer.from(Array.from({ length: index % 120 }, (_, at) => random.uniform(index * 120 + at) * 256));
  if (index % 2 === 1 && bytes.length > 4) bytes.set([0x10, 0x02, 0, 44]);
  return bytes;
}

test('100,000 junk datagrams are counted and dropped, in bounded memory and log', async (context) => {
  needs(context, { linux: true });
  const [out, port] = [scratchDir(), await freeUdpPair()];
  const monitor = await startMonitor(['--hops', '2', '--speed', '3', '--out', out]);
  const [, target] = [startNode(0, monitor), startNode(1, monitor, ['--udp-port', `${port}`]), startNode(2, monitor)];
  await monitor.inSync(2);
  const bytesBefore = residentBytes(target.pid);
  const socket = await udpSocket();
  onTestFinished(() => void socket.close());
  for (let index = 0; index < 100_000; index++) {
    socket.send(junk(index), port + (index % 3 === 0 ? 1 : 0), '127.0.0.1');
    // Paced by the node, so that the kernel drops nothing on a slow machine.
    if (index % 100 !== 99) continue;
    do await sleep(0);
    while ([port, port + 1].some(hasBacklog));
  }
  await until(async () => (await monitor.metric('ptpemu_junk_datagrams_total', 1)) === 100_000);
  expect(residentBytes(target.pid) - bytesBefore).toBeLessThan(50e6);
  expect(target.log().split('\n').length).toBeLessThan(10);
  expect(await monitor.metric('ptp_in_sync', 1)).toBe(1);
  expect(await monitor.metric('ptp_sync_losses_total', 1)).toBe(0);
  monitor.kill('SIGTERM');
  await monitor.done;
  await expectSameAsReplay(out);
});

test('the control port refuses browsers, oversized frames, wrong tokens and wrong nodes, and the run goes on', async () => {
  const env = { PTPEMU_TOKEN: 'secret' };
  const monitor = await startMonitor(['--hops', '1', '--speed', '5'], { env });
  startNode('0-1', monitor, [], { env });
  await monitor.inSync(1);

  const post = Buffer.from('POST / HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n');
  for (const bytes of [post, Buffer.concat([PREAMBLE, Buffer.from([0xff, 0xff, 0xff, 0x7f])])]) {
    const socket = connect(monitor.controlPort, '127.0.0.1');
    socket.resume().write(bytes);
    await once(socket, 'close');
    expect(socket.bytesRead).toBe(0);
  }
  for (const [id, token, reason] of [
    [1, '', 'this run needs its token'],
    [1, 'guess', 'the token is wrong'],
    [5, 'secret', "--id: expected a node from 0 to 1, as in the monitor's scenario, got 5"],
  ]) {
    const { stderr, exitCode } = await startNode(id, monitor, [], { env: { PTPEMU_TOKEN: token } }).done;
    expect(stderr).toContain(reason);
    expect(exitCode).toBe(2);
  }
  const twin = startNode(1, monitor, [], { env });
  await until(() => twin.log().includes('another process has nodes 0-1'));
  expect(monitor.log()).toMatch(/it is not a ptpemu node.*longer than the limit/s);
  expect(await monitor.status()).toMatchObject({ nodesUp: 2, nodesInSync: 1 });
});

test('a node says what to do when its UDP port is in use', async () => {
  const socket = await udpSocket();
  onTestFinished(() => void socket.close());
  const { port } = socket.address();
  const monitor = await startMonitor(['--hops', '1']);
  const { stderr, exitCode } = await startNode(0, monitor, ['--udp-port', `${port}`]).done;
  expect(stderr).toContain(`UDP port ${port} on 127.0.0.1 is in use. Choose another with --udp-port`);
  expect(exitCode).toBe(1);
});
