import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, test } from 'vitest';
import { findTool } from '../../../support/needs.ts';
import { startCapture, tsharkFields } from '../../../support/tshark.ts';
import { rigFor, WITHOUT_KOFFI } from './rig.ts';

async function cabledRig(context) {
  const rig = await rigFor(context);
  return { ...rig, near: await rig.cable('out0', '192.0.2'), other: await rig.cable('other0', '198.51.100') };
}

const scenarioWith = (...externalPorts) => ({ extends: 'external-receiver', hops: 1, externalPorts });
const OUT = { interface: 'out0' };
const ETHERNET = { ...OUT, transport: 'ethernet' };
const without = (capability) => [findTool('setpriv'), `--bounding-set=-${capability}`, `--inh-caps=-${capability}`];
const addPair = (rig) => rig.home.ip('link', 'add', 'bare0', 'type', 'veth', 'peer', 'name', 'bare1');

/** Runs a script with a UDP `socket`, and resolves once that is bound. */
async function withSocket(namespace, udpPort, script = '') {
  const code = `const socket = require('dgram').createSocket({ type: 'udp4', reuseAddr: true });
    socket.bind(${udpPort}, () => { ${script}; console.log('bound'); });`;
  const child = namespace.spawn(process.execPath, ['-e', code]);
  await new Promise((resolve) => child.stdout.once('data', resolve));
}

describe.concurrent('a run is refused before it starts', () => {
  test.for([
    { name: 'an unknown interface', ports: [{ interface: 'eth9' }], says: /\(lo, other0, out0\), but got "eth9"/ },
    {
      name: 'an interface that is down',
      ports: [{ interface: 'bare0' }],
      first: addPair,
      says: /ip link set bare0 up/,
    },
    {
      name: 'an interface with only IPv6',
      first: async ({ home }) => {
        await home.ip('address', 'add', '2001:db8::1/64', 'dev', 'out0', 'nodad');
        await home.ip('-4', 'address', 'flush', 'dev', 'out0');
      },
      says: /out0 has no IPv4 address.*ip address add/,
    },
    {
      name: 'a peer on another interface',
      ports: [{ ...OUT, peerAddress: '198.51.100.2' }],
      says: /198\.51\.100\.2 is not reached through out0/,
    },
    { name: 'a group as the peer', ports: [{ ...OUT, peerAddress: '224.0.1.129' }], says: /leave peerAddress out/ },
    {
      name: 'two ports in one subnet, without koffi',
      prefix: WITHOUT_KOFFI,
      ports: [OUT, { interface: 'other0' }],
      first: ({ home }) => home.ip('address', 'add', '192.0.2.9/24', 'dev', 'other0'),
      says: /out0 and other0 are both in 192\.0\.2\.1\/24/,
    },
    { name: 'another speed', args: ['--speed', '2'], says: /--speed: expected 1, .* got "2"/ },
    { name: 'a port in use', first: ({ home }) => withSocket(home, 320), exitCode: 1, says: /320 on out0 is in use/ },
    {
      name: 'UDP with no right to its ports',
      prefix: without('net_bind_service'),
      exitCode: 1,
      says: /319 on out0 needs root or CAP_NET_BIND/,
    },
    {
      name: 'Ethernet with no right to it',
      ports: [ETHERNET],
      prefix: without('net_raw'),
      exitCode: 1,
      says: /out0 needs root or CAP_NET_RAW. Run/,
    },
    {
      name: 'Ethernet without koffi',
      ports: [ETHERNET],
      prefix: WITHOUT_KOFFI,
      exitCode: 1,
      says: /koffi does not load.*UDP works without it/,
    },
    {
      name: 'Ethernet that is down',
      ports: [{ ...ETHERNET, interface: 'bare0' }],
      first: addPair,
      says: /ip link set bare0 up/,
    },
  ])('for $name', async ({ ports = [OUT], first, args = [], prefix, exitCode = 2, says }, context) => {
    const rig = await cabledRig(context);
    await first?.(rig);
    const out = join(rig.dir, 'out');
    const result = await rig.run(scenarioWith(...ports), [...args, '--duration', '1s', '--out', out], prefix).done;
    context.expect(result.stderr).toMatch(says);
    context.expect([result.exitCode, result.stderr.includes('\n'), existsSync(out)]).toEqual([exitCode, false, false]);
  });
});

test.concurrent.for([
  { name: 'with koffi', prefix: [] },
  { name: 'without koffi', prefix: WITHOUT_KOFFI },
])(
  'a port sends to the two groups on its interface, and neither sends nor listens on another: $name',
  async ({ prefix }, context) => {
    const { expect } = context;
    const rig = await cabledRig(context);
    const captures = await Promise.all([rig.near, rig.other].map((far) => startCapture(far, 'eth0', ['-f', 'udp'])));
    const run = rig.run(scenarioWith({ ...OUT, profile: 'default' }), ['--processes', '1'], prefix);
    await rig.until(() => /\b1\/\d in sync/.test(run.log()));

    // Linux now hands the other interface's multicast to every socket of the group.
    await withSocket(rig.home, 5000, "socket.addMembership('224.0.0.107', '198.51.100.1')");
    const request = (sequenceId) =>
      `Buffer.from('02020036${'00'.repeat(26)}000${sequenceId}${'00'.repeat(22)}', 'hex')`;
    const send = (from, bytes, to) => `socket.setMulticastInterface('${from}'); socket.send(${bytes}, 319, '${to}');`;
    await rig.other.ip('route', 'add', '192.0.2.0/24', 'dev', 'eth0');
    const viaOther = ['224.0.0.107', '198.51.100.1', '192.0.2.1'].map((to) => send('198.51.100.2', request(1), to));
    await withSocket(rig.other, 0, viaOther.join(''));
    await withSocket(
      rig.near,
      0,
      ["'junk'", request(2)].map((bytes) => send('192.0.2.2', bytes, '224.0.0.107')).join(''),
    );

    const framesOf = (index, from) => {
      const path = join(rig.dir, `${index}.pcapng`);
      writeFileSync(path, captures[index].bytes());
      const fields = ['ptp.v2.messagetype', 'ip.dst', 'udp.dstport', 'ip.ttl', 'ptp.v2.sequenceid'];
      return tsharkFields(path, fields, from).then((frames) => frames.map((frame) => fields.map((f) => frame[f][0])));
    };
    let frames = [];
    await rig.until(async () => {
      frames = await framesOf(0, 'ip.src == 192.0.2.1');
      return new Set(frames.map(([type]) => type)).size === 6;
    });
    await rig.until(async () => /^ptpemu_junk_datagrams_total\{node="1"\} 1$/m.test(await rig.get('/metrics')));
    expect((await run.stop()).stderr).toMatch(/Datagrams dropped on out0: 1\. The last, from 192\.0\.2\.2/);
    await captures[1].stop();

    expect([...new Set(frames.map((frame) => frame.slice(0, 4).join(' ')))].sort()).toEqual([
      '0x00 224.0.1.129 319 1',
      '0x02 224.0.0.107 319 1',
      '0x03 224.0.0.107 319 1',
      '0x08 224.0.1.129 320 1',
      '0x0a 224.0.0.107 320 1',
      '0x0b 224.0.1.129 320 1',
    ]);
    expect(frames.filter(([type]) => type === '0x03').map((frame) => frame[4])).toEqual(['2']);
    expect(await framesOf(1, 'ip.src != 198.51.100.2')).toEqual([]);
    expect(await framesOf(1, 'ip.src == 198.51.100.2')).toHaveLength(3);
  },
);
