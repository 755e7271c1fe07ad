import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { dissect, PTP_UDP_PORTS } from '../../../src/formats/frames/dissect.ts';
import { readAll } from '../../formats/pcap/files.ts';
import { ptpemu, scratchDir } from '../../support/cli.ts';
import { needs } from '../../support/needs.ts';
import { connect, createNamespace } from '../../support/netns.ts';
import { PTP4L_NEEDS, SHIPPED_CONFIGS, startPtp4l } from '../../support/ptp4l.ts';
import { startCapture } from '../../support/tshark.ts';

const E2E = ['Announce', 'Sync', 'Follow_Up', 'Delay_Req', 'Delay_Resp'];
const P2P = ['Sync', 'Follow_Up', 'Pdelay_Req', 'Pdelay_Resp', 'Pdelay_Resp_Follow_Up'];
const UNICAST = [...E2E, 'Signaling'];
/** Software timestamps make a link look longer than the shipped limit of 800 ns. */
const LONG_LINK = { neighborPropDelayThresh: 1e9 };
const L2 = { network_transport: 'L2' };
const L2_P2P = { ...L2, delay_mechanism: 'P2P' };
const FIRST = { priority1: 1 };
const ASYMMETRIC = { ...LONG_LINK, delayAsymmetry: 50, domainNumber: 1 };

/** The shipped unicast clients name no server that exists here, so each gets a table with ours. */
const CLIENT_TABLE =
  '[unicast_master_table]\ntable_id 9\nlogQueryInterval 0\nUDPv4 192.0.2.1\n[left]\nunicast_master_table 9\n';
const client = (file) => [file, { slaveOnly: 1 }, CLIENT_TABLE];

// Each is a line of clocks, given as [file, settings, more lines]. It is captured at the second clock's ports.
const LINES = [
  { wanted: E2E, clocks: [['default.cfg', FIRST], ['default.cfg']] },
  {
    wanted: [...P2P, 'Announce'],
    clocks: [
      ['gPTP.cfg', { ...LONG_LINK, ...FIRST }],
      ['gPTP.cfg', LONG_LINK],
      ['gPTP.cfg', LONG_LINK],
    ],
  },
  {
    wanted: [...P2P, 'Announce'],
    clocks: [
      ['gPTP.cfg', ASYMMETRIC],
      ['gPTP.cfg', ASYMMETRIC],
    ],
  },
  { wanted: P2P, profile: 'automotive', clocks: [['automotive-master.cfg'], ['automotive-slave.cfg']] },
  { wanted: E2E, profile: 'g8275.1', clocks: [['G.8275.1.cfg'], ['G.8275.1.cfg']] },
  { wanted: UNICAST, clocks: [['G.8275.2.cfg'], client('G.8275.2.cfg')] },
  { wanted: UNICAST, clocks: [['G.8265.1.cfg'], client('G.8265.1.cfg')] },
  { wanted: UNICAST, clocks: [['UNICAST-MASTER.cfg'], client('UNICAST-SLAVE.cfg')] },
  { wanted: E2E, clocks: [['default.cfg', { ...L2, ...FIRST }], ['E2E-TC.cfg'], ['default.cfg', L2]] },
  {
    wanted: [...P2P, 'Announce'],
    clocks: [['default.cfg', { ...L2_P2P, ...FIRST }], ['P2P-TC.cfg'], ['default.cfg', L2_P2P]],
  },
];

function configFile(file, more) {
  const path = join(scratchDir(), file);
  // A section of the file names a port, and this machine has no such interfaces.
  const text = readFileSync(join(SHIPPED_CONFIGS, file), 'utf8').replace(/^\[eth\d\][^[]*/gm, '');
  writeFileSync(path, `${text}\n${more}`);
  return path;
}

async function captureOf({ wanted, clocks }) {
  const namespaces = await Promise.all(clocks.map(createNamespace));
  onTestFinished(() => Promise.all(namespaces.map((namespace) => namespace.remove())));
  for (let i = 1; i < clocks.length; i++) {
    const end = (at, name) => ({ namespace: namespaces[at], interface: name, ipv4: i === 1 && `192.0.2.${at + 1}` });
    await connect(end(i - 1, 'right'), end(i, 'left'));
  }
  const capture = await startCapture(namespaces[1], 'left', clocks.length > 2 ? ['-i', 'right'] : []);
  const peers = clocks.map(([file, settings, more = ''], i) => {
    const ports = [...(i > 0 ? ['left'] : []), ...(i < clocks.length - 1 ? ['right'] : [])];
    return startPtp4l(namespaces[i], ports, { tx_timestamp_timeout: 1000, ...settings }, configFile(file, more));
  });
  // Enough of each for the rules across messages to have their say.
  const sawEnough = async () => {
    const { frames } = await readAll(capture.bytes());
    const types = frames.map((frame) => dissect(frame, PTP_UDP_PORTS)?.message?.messageType);
    const scarce = wanted.filter((type) => types.filter((seen) => seen === type).length < (type === 'Sync' ? 10 : 4));
    expect(scarce, `${clocks}\n${peers.map((peer) => peer.log()).join('\n')}`).toEqual([]);
  };
  await vi.waitFor(sawEnough, { timeout: 90_000, interval: 1000 });
  const path = join(scratchDir(), 'ptp4l.pcapng');
  writeFileSync(path, await capture.stop());
  await Promise.all(peers.map((peer) => peer.stop()));
  return path;
}

test('--check finds no error in ptp4l under any configuration that it ships', async (context) => {
  needs(context, { ...PTP4L_NEEDS, tools: [...PTP4L_NEEDS.tools, 'dumpcap'] });
  const shipped = readdirSync(SHIPPED_CONFIGS).filter((file) => file.endsWith('.cfg') && !file.startsWith('ts2phc'));
  expect(new Set(LINES.flatMap(({ clocks }) => clocks.map(([file]) => file)))).toEqual(new Set(shipped));
  const paths = await Promise.all(LINES.map(captureOf));
  for (const [index, { clocks, profile }] of LINES.entries()) {
    for (const args of profile ? [['--check'], ['--profile', profile]] : [['--check']]) {
      const { stdout, stderr, exitCode } = await ptpemu(['decode', ...args, paths[index]]);
      expect.soft(exitCode, `${clocks[1][0]} ${args}\n${stdout}\n${stderr}`).toBe(0);
    }
  }
});
