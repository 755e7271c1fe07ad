import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, test } from 'vitest';
import { startCapture, tsharkFields } from '../../../support/tshark.ts';
import { rigFor } from './rig.ts';

const ETHERNET = { interface: 'out0', transport: 'ethernet' };
const FRONT = { ...ETHERNET, role: 'receiver', profile: 'automotive' };
const E2E = { interface: 'out0', role: 'receiver', profile: 'default', delayMechanism: 'e2e' };

async function cabledRig(context) {
  const rig = await rigFor(context);
  const far = await rig.cable('out0', '192.0.2');
  /** One node, with this port. */
  const start = (port, namespace = rig.home, scenario = {}) => {
    const preset = port.role === 'receiver' ? 'external-grandmaster' : 'external-receiver';
    return rig.run({ extends: preset, hops: 0, ...scenario, externalPorts: [port] }, [], [], namespace);
  };
  const says = (run, pattern) => rig.until(() => pattern.test(run.log()));
  const isInSync = async () => /^ptp_in_sync\{node="0"\} 1$/m.test(await rig.get('/metrics'));
  return { ...rig, far, start, says, isInSync };
}

describe.concurrent('a port with a peer that does not work with it names the cause', () => {
  test.for([
    {
      port: E2E,
      ptp4l: { config: 'gPTP.cfg' },
      says: /out0: nothing heard yet.*"transport: ethernet" in place of udp4/,
    },
    { port: E2E, ptp4l: { network_transport: 'UDPv6' }, says: /"transport: udp6" in place of udp4/ },
    {
      port: { ...ETHERNET, ingressLatency: '-5us', egressLatency: '-5us' },
      ptp4l: { config: 'gPTP.cfg' },
      says: /the link measures .* over 800ns/,
    },
  ])('$says', async ({ port, ptp4l, says }, context) => {
    const rig = await cabledRig(context);
    rig.ptp4l(rig.far, ptp4l);
    await rig.says(rig.start(port), says);
  });

  test('a second run with the same clock identities', async (context) => {
    const rig = await cabledRig(context);
    rig.start({ ...ETHERNET, interface: 'eth0' }, rig.far);
    await rig.says(
      rig.start({ ...ETHERNET, role: 'receiver' }),
      /020000fffe000000, which is a clock.*clockIdentityPrefix/,
    );
  });
});

test.concurrent('two runs meet in a VLAN, in frames that tshark reads', async (context) => {
  const rig = await cabledRig(context);
  const capture = await startCapture(rig.far, 'eth0');
  const tagged = { ...ETHERNET, vlan: 5, vlanPriority: 6 };
  rig.start({ ...tagged, interface: 'eth0' }, rig.far, { clockIdentityPrefix: '020001.fffe' });
  rig.start({ ...tagged, role: 'receiver' });
  await rig.until(rig.isInSync, 1000);
  const path = join(rig.dir, 'tagged.pcapng');
  writeFileSync(path, await capture.stop());
  const frames = await tsharkFields(path, ['eth.dst', 'vlan.id', 'vlan.priority', 'vlan.etype']);
  const forms = new Set(frames.map((frame) => Object.values(frame).join(' ')));
  context.expect(forms).toEqual(new Set(['01:80:c2:00:00:0e 5 6 0x88f7']));
});

test.concurrent.for(['is unplugged', 'is removed and made again'])(
  'a port carries on after its cable %s',
  async (how, context) => {
    const rig = await cabledRig(context);
    const startGrandmaster = () => rig.ptp4l(rig.far, { config: 'automotive-master.cfg' });
    const grandmaster = startGrandmaster();
    const run = rig.start(FRONT);
    await rig.until(rig.isInSync, 1000);
    await grandmaster.stop();
    const unplugged = how === 'is unplugged';
    await rig.far.ip('link', ...(unplugged ? ['set', 'eth0', 'down'] : ['delete', 'eth0']));
    await rig.says(run, /out0 is down\. Check the cable.*ip link set out0 up/);
    await rig.until(async () => !(await rig.isInSync()), 1000);
    if (unplugged) await rig.far.ip('link', 'set', 'eth0', 'up');
    else await rig.wire({ namespace: rig.home, interface: 'out0' }, { namespace: rig.far, interface: 'eth0' });
    await rig.says(run, /out0 is up again/);
    startGrandmaster();
    await rig.until(rig.isInSync, 1000);
    context.expect((await run.stop()).stderr).not.toMatch(/lost|restart/i);
  },
);

test('a node outlasts a flood of damaged frames, and comes into sync after it', async (context) => {
  const rig = await cabledRig(context);
  const run = rig.start(FRONT);
  await rig.says(run, /in sync/);
  const flood = await rig.far.spawn(process.execPath, [
    '--import',
    'tsx',
    resolve(import.meta.dirname, 'flood.ts'),
    'eth0',
    '100000',
  ]);
  context.expect(flood.exitCode, flood.stderr).toBe(0);
  rig.ptp4l(rig.far, { config: 'automotive-master.cfg' });
  await rig.until(rig.isInSync, 1000);
  const { stderr } = await run.stop();
  context.expect(stderr).toMatch(/Frames dropped on out0: 1000\./);
  context.expect(stderr).not.toMatch(/restart|Error/);
  context.expect(stderr.split('\n').filter((line) => line.includes('out0')).length).toBeLessThan(20);
});
