import { join } from 'node:path';
import { describe, test } from 'vitest';
import { ptpemu } from '../../../support/cli.ts';
import { findTool } from '../../../support/needs.ts';
import { FAULTY, tsharkFields } from '../../../support/tshark.ts';
import { median, rigFor, WITHOUT_KOFFI } from './rig.ts';
import { AUTOMOTIVE, COMPLAINTS, E2E, ETHERNET, GPTP, TOLERANCE_NS, UDP6 } from './setups.ts';

const [MS, S] = [1e6, 1e9];
const OFFSETS = 5;
const selected = (ptp4l) => [...ptp4l.log().matchAll(/selected best master clock (\S+)/g)].at(-1)?.[1];

// ptp4l reads the host's clock, and the grandmaster is set 10 ms ahead of that, so the right offset is known.
describe.concurrent('ptp4l behind the chain', () => {
  const inDomain1 = { ...GPTP.ptp4l, domainNumber: 1 };
  test.for([
    { ...GPTP, scenario: { hops: 20 } },
    UDP6,
    // With no Announce, ptp4l does not learn that the time is TAI.
    { name: 'automotive-slave.cfg', port: AUTOMOTIVE, ptp4l: { config: 'automotive-slave.cfg' }, aheadNs: 37 * S },
    { name: 'gPTP.cfg over UDPv4', port: {}, ptp4l: { ...GPTP.ptp4l, network_transport: 'UDPv4' } },
    { name: 'gPTP in domain 1', port: ETHERNET, ptp4l: inDomain1, scenario: { domainNumber: 1 } },
    {
      name: 'the second of two domains',
      port: { ...ETHERNET, domainNumber: 1 },
      ptp4l: inDomain1,
      scenario: { domains: [{}, {}] },
    },
    { name: 'the default profile with peer delay', port: { profile: 'default' }, ptp4l: { delay_mechanism: 'P2P' } },
    { name: 'unicast', port: { ...E2E, peerAddress: '192.0.2.2' }, ptp4l: { hybrid_e2e: 1 }, unicast: [0, 8, 9, 11] },
    { name: 'a unicast Delay_Req to a multicast port', port: E2E, ptp4l: { hybrid_e2e: 1 }, unicast: [9] },
    {
      name: 'UDPv6 without koffi',
      port: UDP6.port,
      ptp4l: { network_transport: 'UDPv6' },
      prefix: WITHOUT_KOFFI,
      toleranceNs: 3 * MS,
    },
  ])('follows it: $name', async ({ port, scenario, aheadNs = 0, unicast = [], prefix, ...rest }, context) => {
    const { expect } = context;
    const rig = await rigFor(context);
    const far = await rig.cable('out0', '192.0.2');
    const pcap = join(rig.dir, 'out0.pcap');
    const document = {
      extends: 'external-receiver',
      hops: 2,
      ...scenario,
      externalPorts: [{ interface: 'out0', ...port }],
    };
    const args = ['--set', 'nodes.0.timeOffset=10ms', '--processes', '1', '--pcap', pcap, '--pcap-links', 'out0'];
    const run = rig.run(document, args, prefix);
    await rig.until(() => /in sync/.test(run.log()));
    const ptp4l = rig.ptp4l(far, rest.ptp4l);
    // Where Syncs state no interval, ptp4l logs an offset for each.
    await rig.until(() => ptp4l.offsetsNs().length >= OFFSETS * (port.peerAddress ? 8 : 1));
    const log = ptp4l.log();
    const { stderr } = await run.stop();

    if (port.profile !== 'automotive') expect(selected(ptp4l)).toBe('020000.fffe.000000');
    expect(log).not.toMatch(COMPLAINTS);
    expect(Math.abs(median(ptp4l.offsetsNs()) + 10 * MS + aheadNs), log).toBeLessThan(rest.toleranceNs ?? TOLERANCE_NS);
    const warnings = stderr.split('\n').filter((line) => /out0: [a-zA-Z]|on out0/.test(line));
    expect(warnings).toEqual(prefix ? [expect.stringMatching(/taken by the process.*koffi/)] : []);

    const fields = ['ptp.v2.messagetype', 'ptp.v2.flags.unicast', 'ptp.v2.an.localstepsremoved'];
    const ours = await tsharkFields(pcap, fields, 'eth.src[0] == 02');
    const valuesOf = (list, field) => new Set(list.flatMap((frame) => frame[field] ?? []).map(Number));
    expect(valuesOf(ours, fields[2])).toEqual(new Set(port.profile === 'automotive' ? [] : [document.hops]));
    expect(
      valuesOf(
        ours.filter((frame) => Number(frame[fields[1]]) === 1),
        fields[0],
      ),
    ).toEqual(new Set(unicast));
    expect(await tsharkFields(pcap, ['frame.number'], FAULTY)).toEqual([]);
    if (port.peerAddress) return;
    const check = await ptpemu([
      'decode',
      '--check',
      ...(port.profile === 'automotive' ? ['--profile', 'automotive'] : []),
      pcap,
    ]);
    expect(check.exitCode, check.stdout.slice(-1000) + check.stderr).toBe(0);
  });

  test('pmc reads the five data sets, and its SET is refused', async (context) => {
    const { expect } = context;
    const rig = await rigFor(context);
    const far = await rig.cable('out0');
    const externalPorts = [{ interface: 'out0', ...ETHERNET, delayMechanism: 'none' }];
    const scenario = { extends: 'external-receiver', hops: 2, clockIdentityPrefix: '0A1B2C.FFFE', externalPorts };
    const run = rig.run({ ...scenario, nodes: { 2: { priority1: 201 } } }, ['--processes', '1']);
    const pmc = async (...commands) =>
      (await far.spawn(findTool('pmc'), ['-2', '-i', 'eth0', '-b', '0', '-t', '1', ...commands])).stdout.replace(
        /\s+/g,
        ' ',
      );
    await rig.until(
      async () => /2\/2 in sync/.test(run.log()) && /stepsRemoved 2/.test(await pmc('GET CURRENT_DATA_SET')),
    );
    const read = async (name, pattern) => rig.until(async () => pattern.test(await pmc(name)));

    await read('SET PRIORITY1 1', /0a1b2c\.fffe\.000002-2 seq 0 RESPONSE MANAGEMENT_ERROR_STATUS/);
    await read(
      'GET DEFAULT_DATA_SET',
      /numberPorts 2 priority1 201 .* clockIdentity 0a1b2c\.fffe\.000002 domainNumber 0/,
    );
    await read('GET PARENT_DATA_SET', /0a1b2c\.fffe\.000001-2 .* grandmasterPriority1 100 .* 0a1b2c\.fffe\.000000/);
    await read('GET TIME_PROPERTIES_DATA_SET', /currentUtcOffset 37 .* ptpTimescale 1 .* timeSource 0xa0/);
    await read('GET PORT_DATA_SET', /000002-2 portState MASTER .* logSyncInterval -3/);
    expect((await run.stop()).stderr).not.toMatch(/ignoring|dropped/);
  });
});
