// npm run bench:external. Prints Markdown, for the rows whose name holds the argument if there is one.
// Run it as root on Linux, with nothing else running.
// ptp4l and the ideal grandmaster both keep the host's time, so every right answer is zero.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'csv-parse/sync';
import { createRig, median, WITHOUT_KOFFI } from '../test/hosts/live/external/rig.ts';
import { AUTOMOTIVE, GPTP, spliceTransparentClock, UDP6 } from '../test/hosts/live/external/setups.ts';
import { missing } from '../test/support/needs.ts';
import { PTP4L_NEEDS } from '../test/support/ptp4l.ts';

const OFFSETS = 30;
/** Six time constants of the servo in the external-grandmaster preset. */
const SETTLE_MS = 15_000;
const TARGET_NS = 5000;

type Rig = Awaited<ReturnType<typeof createRig>>;

interface Setup {
  readonly name: string;
  readonly port: object;
  readonly ptp4l: { readonly config: string; readonly network_transport?: string };
  readonly prefix?: string[];
  /** With no Announce, ptp4l does not learn that the time is TAI. */
  readonly aheadNs?: number;
  readonly syncInterval?: string;
}

const automotive = (config: string): Setup => ({ name: config, port: AUTOMOTIVE, ptp4l: { config }, aheadNs: 37e9 });

async function nextOffsetsNs(rig: Rig, ptp4l: { offsetsNs(): number[] }): Promise<number[]> {
  const earlier = ptp4l.offsetsNs().length;
  await rig.until(() => ptp4l.offsetsNs().length >= earlier + OFFSETS);
  return ptp4l.offsetsNs().slice(earlier);
}

async function behind(rig: Rig, { port, ptp4l: settings, prefix, aheadNs = 0 }: Setup): Promise<number[]> {
  const ptp4l = rig.ptp4l(await rig.cable('out0', '192.0.2'), settings);
  rig.run({ extends: 'external-receiver', externalPorts: [{ interface: 'out0', ...port }] }, [], prefix);
  await rig.until(() => ptp4l.offsetsNs().length >= 3);
  return (await nextOffsetsNs(rig, ptp4l)).map((ns) => ns + aheadNs);
}

/** The last node is a boundary clock, so a second ptp4l behind it sees the clock that it steers. */
async function inFront(rig: Rig, { port, ptp4l: settings, syncInterval }: Setup): Promise<number[]> {
  rig.ptp4l(await rig.cable('in0'), settings);
  const judge = rig.ptp4l(await rig.cable('out0'), { config: 'automotive-slave.cfg' });
  const run = rig.run({
    extends: 'external-grandmaster',
    syncInterval,
    nodes: { 20: { relay: 'boundary' } },
    externalPorts: [
      { interface: 'in0', role: 'receiver', ...port },
      { interface: 'out0', ...AUTOMOTIVE },
    ],
  });
  await rig.until(() => run.log().includes(' 21/21 in sync'));
  await sleep(SETTLE_MS);
  return nextOffsetsNs(rig, judge);
}

/** The TE of the node behind the transparent clock. */
async function inTheMiddle(rig: Rig): Promise<number[]> {
  const out = join(rig.dir, 'out');
  await rig.run(await spliceTransparentClock(rig), ['--duration', '40s', '--out', out]).done;
  const rows: Record<string, string>[] = parse(readFileSync(join(out, 'samples.csv')), { columns: true });
  return rows.filter((row) => row.node === '6' && row.te_ns).map((row) => Number(row.te_ns));
}

function line(name: string, valuesNs: number[]): string {
  if (valuesNs.length === 0) throw new Error(`Nothing was measured for: ${name}`);
  const sizesNs = valuesNs.map(Math.abs);
  const cells = [median(valuesNs), median(sizesNs), Math.max(...sizesNs)].map((ns) => `${(ns / 1000).toFixed(2)} µs`);
  return `| ${name} | ${valuesNs.length} | ${cells.join(' | ')} | ${median(sizesNs) < TARGET_NS ? 'yes' : 'no'} |`;
}

const FALLBACK: Setup = { ...UDP6, name: `${UDP6.name}, without koffi`, prefix: WITHOUT_KOFFI };
const measurements = [
  ...[GPTP, automotive('automotive-slave.cfg'), UDP6, FALLBACK].map((setup) => ({
    name: `Behind 20 relays: ${setup.name}`,
    measure: (rig: Rig) => behind(rig, setup),
  })),
  ...[GPTP, automotive('automotive-master.cfg'), { ...UDP6, syncInterval: '1s' }].map((setup) => ({
    name: `In front of 20 relays: ${setup.name}`,
    measure: (rig: Rig) => inFront(rig, setup),
  })),
  { name: 'In the middle: P2P-TC.cfg', measure: inTheMiddle },
];

const reason = missing(PTP4L_NEEDS);
if (reason) throw new Error(`This benchmark ${reason}`);
const [only = ''] = process.argv.slice(2);
console.log(
  '| ptp4l | Samples | Median offset | Median size | Largest | Median under 5 µs |\n|---|---|---|---|---|---|',
);
for (const { name, measure } of measurements.filter((each) => each.name.includes(only))) {
  const rig = await createRig();
  try {
    console.log(line(name, await measure(rig)));
  } finally {
    await rig.remove();
  }
}
