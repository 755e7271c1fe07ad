import { join } from 'node:path';
import { describe, test } from 'vitest';
import { needs } from '../../support/needs.ts';
import { GPTP_SETTINGS, PTP4L_NEEDS } from '../../support/ptp4l.ts';
import { FAULTY, tsharkFields } from '../../support/tshark.ts';
import { readSamples } from '../support/results.ts';
import { createRig, median } from './rig.ts';

const GPTP = { name: 'gPTP with peer delay', port: {}, ptp4l: GPTP_SETTINGS };
const E2E = { name: 'the default profile, end to end', port: { profile: 'default', delayMechanism: 'e2e' }, ptp4l: {} };
const P2P = {
  name: 'the default profile, peer delay',
  port: { profile: 'default' },
  ptp4l: { delay_mechanism: 'P2P' },
};
const UNICAST = { name: 'unicast', port: { ...E2E.port, peerAddress: '192.0.2.2' }, ptp4l: { hybrid_e2e: 1 } };

const MS = 1e6;
const OFFSETS = 9;
const COMPLAINTS = /bad message|ignoring|failed|multiple peer/i;
const selected = (ptp4l) => [...ptp4l.log().matchAll(/selected best master clock (\S+)/g)].at(-1)?.[1];

async function rigFor(context) {
  needs(context, { ...PTP4L_NEEDS, tools: [...PTP4L_NEEDS.tools, 'tshark'] });
  const rig = await createRig();
  context.onTestFinished(rig.remove);
  return rig;
}

// ptp4l reads the host's clock, with the kernel's timestamps. So does the grandmaster, and the right offset is known.
// Two run at a time. More would compete for two cores, and make each other's receive timestamps late.
describe.each([
  [
    { ...GPTP, aheadMs: 0 },
    { ...E2E, aheadMs: 0 },
  ],
  [
    { ...GPTP, aheadMs: 10 },
    { ...E2E, aheadMs: 10 },
  ],
  [
    { ...P2P, aheadMs: 10 },
    { ...UNICAST, aheadMs: 10 },
  ],
])('ptp4l behind 20 relays', (...pair) => {
  test.concurrent.for(pair)(
    'follows a grandmaster $aheadMs ms ahead: $name',
    async ({ port, ptp4l: settings, aheadMs }, context) => {
      const { expect } = context;
      const rig = await rigFor(context);
      const ptp4l = rig.ptp4l(await rig.cable('out0', '192.0.2'), settings);
      const pcap = join(rig.dir, 'out0.pcap');
      const run = rig.run({ extends: 'external-receiver', externalPorts: [{ interface: 'out0', ...port }] }, [
        '--hops',
        '20',
        '--set',
        `nodes.0.timeOffset=${aheadMs}ms`,
        '--processes',
        '2',
        '--pcap',
        pcap,
        '--pcap-links',
        'out0',
      ]);
      // ptp4l logs an offset each second, or with each Sync if those state no interval.
      await rig.until(() => ptp4l.offsetsNs().length >= OFFSETS * (port.peerAddress ? 8 : 1));
      const log = ptp4l.log();
      const { stderr } = await run.stop();

      expect(selected(ptp4l)).toBe('020000.fffe.000000');
      expect(log).not.toMatch(COMPLAINTS);
      expect(Math.abs(median(ptp4l.offsetsNs()) + aheadMs * MS), log).toBeLessThan(1 * MS);
      expect(stderr).not.toMatch(/dropped|failed/);

      const frames = await tsharkFields(pcap, [
        'eth.src',
        'ptp.v2.messagetype',
        'ptp.v2.flags.unicast',
        'ptp.v2.an.localstepsremoved',
      ]);
      const from = (mac) => frames.filter((frame) => frame['eth.src'][0] === mac);
      const valuesOf = (list, field) => [...new Set(list.flatMap((frame) => frame[field] ?? []).map(Number))];
      const [ours, theirs] = [from('02:00:00:14:00:02'), from('06:00:00:14:00:02')];
      expect(valuesOf(ours, 'ptp.v2.an.localstepsremoved')).toEqual([20]);
      expect(valuesOf(ours, 'ptp.v2.flags.unicast')).toEqual([port.peerAddress ? 1 : 0]);
      expect(valuesOf(theirs, 'ptp.v2.messagetype')).toContain(port.delayMechanism === 'e2e' ? 1 : 2);
      expect(await tsharkFields(pcap, ['frame.number'], FAULTY)).toEqual([]);
    },
  );
});

// The judge is a second ptp4l behind the chain. Node 20 is a boundary clock, so that sees the clock that it steers.
describe('ptp4l in front of 20 relays', () => {
  test.concurrent.for([GPTP, E2E])('is followed by the chain: $name', async ({ port, ptp4l: settings }, context) => {
    const { expect } = context;
    const rig = await rigFor(context);
    const grandmaster = rig.ptp4l(await rig.cable('in0', '192.0.2'), { ...settings, priority1: 10, masterOnly: 1 });
    const judge = rig.ptp4l(await rig.cable('out0', '198.51.100'), settings);
    const out = join(rig.dir, 'out');
    const externalPorts = [
      { interface: 'in0', role: 'receiver', ...port },
      { interface: 'out0', ...port },
    ];
    // A chain that served its own time would be an hour out.
    const scenario = {
      extends: 'external-grandmaster',
      timeOffset: '1h',
      nodes: { 20: { relay: 'boundary' } },
      externalPorts,
    };
    const run = rig.run(scenario, ['--hops', '20', '--processes', '3', '--settle', '0s', '--out', out, '--json']);
    await rig.until(() => / 21\/21 in sync/.test(run.log()));
    const earlier = judge.offsetsNs().length;
    await rig.until(() => judge.offsetsNs().length >= earlier + OFFSETS);
    const metrics = await rig.get('/metrics');
    const logs = grandmaster.log() + judge.log();
    const { stdout, stderr } = await run.stop();

    expect(selected(judge)).toBe(/selected local clock (\S+)/.exec(grandmaster.log())[1]);
    expect(Math.abs(median(judge.offsetsNs().slice(earlier))), judge.log()).toBeLessThan(1 * MS);
    expect(logs).not.toMatch(COMPLAINTS);
    expect(stderr).not.toMatch(/dropped|failed|syncThreshold/);

    expect(metrics).toMatch(/^ptp_offset_seconds\{node="20"\} /m);
    expect(metrics).not.toMatch(/^ptp_\w*(time|clock)_error\w*\{/m);
    const rows = readSamples(out);
    expect(rows.filter((row) => row.node === 20 && row.in_sync && !Number.isNaN(row.offset_ns))).not.toEqual([]);
    expect(rows.filter((row) => ![row.te_ns, row.filtered_te_ns, row.clock_error_ns].every(Number.isNaN))).toEqual([]);
    expect(JSON.parse(stdout).hops.map(({ hop, maxAbsNs }) => [hop, maxAbsNs])).toEqual(
      Array.from({ length: 21 }, (_, node) => [node + 1, null]),
    );
  });
});
