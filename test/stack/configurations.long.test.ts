import { join } from 'node:path';
import { beforeEach, describe, expect, test } from 'vitest';
import { e2e, momentsOf, ptp4l, roundingNs } from '../../bench/validation/experiments/ptp4l.ts';
import { scratchDir } from '../support/cli.ts';
import { needs } from '../support/needs.ts';
import { lacksDaemons } from '../support/stack.ts';
import { simulateStacks } from '../support/stack-run.ts';
import { tsharkFields } from '../support/tshark.ts';

const worstNs = (run, node, fromS) => momentsOf(run.column(node, 'clock_error_ns', fromS)).maxAbs;

/** Each multicast configuration, its Syncs a second once locked, and the seconds by which it has settled. */
const SHIPPED = [
  ['default.cfg', 1, 90],
  ['gPTP.cfg', 8, 45],
  ['G.8275.1.cfg', 16, 35],
  ['E2E-TC.cfg', 1, 90],
  ['P2P-TC.cfg', 1, 90],
  ['automotive-master.cfg', 8, 45],
  ['automotive-slave.cfg', 1, 90],
];

const VERSION_4 = process.env.PTPEMU_LINUXPTP4;

describe.each([
  { name: 'the installed ptp4l', root: '/', args: [], reason: lacksDaemons('ptp4l') },
  {
    name: 'ptp4l 4',
    root: VERSION_4,
    args: ['--program', `ptp4l=${VERSION_4?.replaceAll(' ', '\\ ')}/ptp4l`],
    reason: VERSION_4 ? lacksDaemons() : 'needs PTPEMU_LINUXPTP4, a folder that .ci/unpack-linuxptp4 has filled',
  },
])('$name', ({ root, args, reason }) => {
  beforeEach((context) => void (reason && context.skip(reason)));

  test.for(SHIPPED)('%s in place of a scenario is met, with only rounding left', async ([name, perS, settleS]) => {
    const run = await simulateStacks(scratchDir(), join(root, 'usr/share/doc/linuxptp/configs', name), [
      ...['--hops', '2', '--duration', `${settleS + 10}s`, '--settle', `${settleS}s`, ...args],
      ...['--set', 'timestampError=0ns', '--set', 'timestampGranularity=0ns'],
    ]);
    expect(run.exitCode, run.stdout).toBe(0);
    expect(worstNs(run, 2, settleS)).toBeLessThanOrEqual(roundingNs(1 / perS, 2));
    expect(Math.abs(run.column(2, 'offset_ns', settleS).length - 10 * perS)).toBeLessThanOrEqual(1);
    // Only version 4 names a port's interface.
    if (root !== '/') expect(run.log(2)).toContain('port 1 (eth0)');
  });

  test('UDPv6', async () => {
    const run = await simulateStacks(scratchDir(), e2e({ 1: ptp4l('default.cfg', ['-6']) }), args);
    expect(worstNs(run, 1, 140)).toBeLessThanOrEqual(roundingNs(1));
  });

  test('software timestamps steer the system clock, whose gains are far lower', async () => {
    const run = await simulateStacks(
      scratchDir(),
      e2e({ 1: ptp4l('default.cfg', ['-S']) }, { duration: '900s' }),
      args,
    );
    expect(run.log(1)).not.toContain('/dev/ptp0');
    expect(worstNs(run, 1, 800)).toBeLessThanOrEqual(roundingNs(1));
  });

  test('one-step Syncs, received and sent', async (context) => {
    needs(context, { tools: ['tshark'] });
    const scenario = e2e({ 1: { stack: 'ptp4l' } }, { hops: 2, twoStep: false });
    const run = await simulateStacks(scratchDir(), scenario, [...args, '--pcap', 'run.pcap']);
    for (const node of [1, 2]) expect(worstNs(run, node, 140)).toBeLessThanOrEqual(roundingNs(1));
    const frames = await tsharkFields(join(run.dir, 'run.pcap'), ['ptp.v2.messagetype']);
    const types = new Set(frames.map((frame) => Number(frame['ptp.v2.messagetype'])));
    expect([types.has(0), types.has(8)]).toEqual([true, false]);
  });

  test("a file's own sections set up the ports in order, whatever their names", async () => {
    const text = '[global]\n[eth1]\nnetwork_transport L2\n[enp3s0]\nnetwork_transport UDPv4\nlogSyncInterval -2\n';
    const scenario = e2e({ 1: { stack: { config: { name: 'my.cfg', text } } } }, { hops: 2 });
    const run = await simulateStacks(scratchDir(), scenario, args);
    expect([1, 2].map((node) => run.column(node, 'sequence_id', 140).length)).toEqual([60, 240]);
    expect(worstNs(run, 1, 140)).toBeLessThanOrEqual(roundingNs(1));
  });
});

describe('ptpd', () => {
  const reason = lacksDaemons('ptpd');
  beforeEach((context) => void (reason && context.skip(reason)));

  // Its delay filter sticks some 30 ns off, which it cannot see itself.
  test('as a follower, is off by its own offset and the error of its path delay', async () => {
    const run = await simulateStacks(scratchDir(), e2e({ 1: { stack: 'ptpd' } }, { duration: '1500s' }));
    const [errors, offsets, delays] = ['clock_error_ns', 'offset_ns', 'link_delay_ns'].map((name) =>
      run.column(1, name, 1400),
    );
    expect(momentsOf(offsets).maxAbs).toBeLessThanOrEqual(roundingNs(1));
    expect(momentsOf(errors.map((ns, i) => ns - offsets[i] - (delays[i] - 500))).maxAbs).toBeLessThanOrEqual(
      roundingNs(1),
    );
  });

  test('as the grandmaster, is followed by a node of ours', async () => {
    const run = await simulateStacks(scratchDir(), e2e({ 0: { stack: 'ptpd', oscillator: 'ideal' } }));
    expect(worstNs(run, 1, 140)).toBeLessThanOrEqual(roundingNs(1));
  });
});
