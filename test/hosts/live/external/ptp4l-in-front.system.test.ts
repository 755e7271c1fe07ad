import { join } from 'node:path';
import { describe, test } from 'vitest';
import { readSamples } from '../support/results.ts';
import { median, rigFor } from './rig.ts';
import { AUTOMOTIVE, COMPLAINTS, GPTP, spliceTransparentClock, TOLERANCE_NS, UDP6 } from './setups.ts';

const [US, MS] = [1e3, 1e6];

// The judge is a second ptp4l behind the chain. The last node is a boundary clock, so that sees the clock that it steers.
describe.concurrent('ptp4l in front of the chain', () => {
  test.for([
    { ...UDP6, hops: 2, scenario: { syncInterval: '1s' } },
    { ...GPTP, hops: 20 },
    { name: 'automotive-master.cfg', port: AUTOMOTIVE, ptp4l: { config: 'automotive-master.cfg' }, hops: 2 },
  ])('is followed by it: $name', async ({ port, ptp4l: settings, hops, scenario }, context) => {
    const { expect } = context;
    const rig = await rigFor(context);
    const grandmaster = rig.ptp4l(await rig.cable('in0'), settings);
    const judge = rig.ptp4l(await rig.cable('out0'), { config: 'automotive-slave.cfg' });
    const out = join(rig.dir, 'out');
    const externalPorts = [
      { interface: 'in0', role: 'receiver', ...port },
      { interface: 'out0', ...AUTOMOTIVE },
    ];
    // A chain that served its own time would be an hour out.
    const nodes = { [hops]: { relay: 'boundary' } };
    const document = { extends: 'external-grandmaster', hops, timeOffset: '1h', ...scenario, nodes, externalPorts };
    const run = rig.run(document, ['--processes', '1', '--settle', '0s', '--out', out, '--json']);
    await rig.until(() => run.log().includes(` ${hops + 1}/${hops + 1} in sync`));
    const latest = () => judge.offsetsNs().slice(-5);
    await rig.until(() => latest().length === 5 && Math.abs(median(latest())) < TOLERANCE_NS);
    const metrics = await rig.get('/metrics');
    const logs = grandmaster.log() + judge.log();
    const { stdout, stderr } = await run.stop();

    expect(logs).not.toMatch(COMPLAINTS);
    expect(stderr).not.toMatch(/dropped|failed|ignoring|syncThreshold/);
    expect(metrics).toMatch(new RegExp(`^ptp_offset_seconds\\{node="${hops}"\\} `, 'm'));
    expect(metrics).not.toMatch(/^ptp_\w*(time|clock)_error\w*\{/m);
    const rows = readSamples(out);
    expect(rows.filter((row) => row.node === hops && row.in_sync && !Number.isNaN(row.offset_ns))).not.toEqual([]);
    expect(rows.filter((row) => ![row.te_ns, row.filtered_te_ns, row.clock_error_ns].every(Number.isNaN))).toEqual([]);
    expect(JSON.parse(stdout).hops.map(({ hop, maxAbsNs }) => [hop, maxAbsNs])).toEqual(
      Array.from({ length: hops + 1 }, (_, node) => [node + 1, null]),
    );
  });
});

describe.concurrent('a ptp4l transparent clock in the middle of the chain', () => {
  // A receiver takes the delay to be the mean of the two directions, so its time is behind by half of what was added.
  test.for([
    { name: 'on plain cables', delayMs: 0, teNs: 0, toleranceNs: TOLERANCE_NS },
    { name: 'with 20 ms added to one direction of a cable', delayMs: 20, teNs: -10 * MS, toleranceNs: 2.5 * MS },
  ])('gives the nodes behind it a TE $name', async ({ delayMs, teNs, toleranceNs }, context) => {
    const { expect } = context;
    const rig = await rigFor(context);
    const scenario = await spliceTransparentClock(rig, delayMs);
    const out = join(rig.dir, 'out');
    const args = ['--processes', '2', '--duration', '20s', '--settle', '10s', '--out', out, '--json'];
    const { stdout, stderr } = await rig.run(scenario, args).done;

    const { hops, nodes, outsideRelays } = JSON.parse(stdout);
    // The slow cable is a process, so on a busy machine its delay scatters by more than the syncThreshold.
    if (!delayMs)
      expect(
        nodes.filter(({ lockS }) => lockS === null).map(({ node }) => node),
        stderr,
      ).toEqual([0]);
    expect(hops.map(({ hop, node }) => [hop, node])).toEqual(Array.from({ length: 10 }, (_, i) => [i + 1, i + 1]));
    const rows = readSamples(out).filter((row) => !Number.isNaN(row.te_ns));
    for (const { node, maxAbsNs } of hops) {
      const medianNs = median(rows.filter((row) => row.node === node).map((row) => row.te_ns));
      if (node <= 5) expect(maxAbsNs).toBeLessThan(1 * US);
      else expect(Math.abs(medianNs - teNs)).toBeLessThan(toleranceNs);
    }
    expect(outsideRelays).toMatchObject([{ fromNode: 5, toNode: 6, samples: expect.closeTo(hops[5].samples, -1) }]);
    expect(Math.abs(outsideRelays[0].meanNs - hops[5].meanNs)).toBeLessThan(1 * US);
    expect(stderr).not.toMatch(/came from outside|split/);
  });
});
