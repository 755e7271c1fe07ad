// npm run bench:external. Prints Markdown. Run it as root on Linux, with nothing else running.
// The reference is the kernel's own timestamp of each frame, on the clock that the ideal grandmaster keeps too.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createRig } from '../test/live/external/rig.ts';
import { missing } from '../test/support/needs.ts';
import { PTP4L_NEEDS } from '../test/support/ptp4l.ts';
import { startCapture, tsharkFields } from '../test/support/tshark.ts';

const MEASURE_MS = 25_000;
/** Four time constants of the servo in the external-grandmaster preset. */
const SETTLE_MS = 10_000;
const UTC_OFFSET_S = 37;
const [SYNC, DELAY_REQ, FOLLOW_UP, DELAY_RESP] = [0, 1, 8, 9];
const PORT = { profile: 'default', delayMechanism: 'e2e' };

type Rig = Awaited<ReturnType<typeof createRig>>;
type Row = readonly [name: string, valuesNs: number[]];

/** ptp4l sends Syncs of its own whenever it misses ours. Our addresses end in 1. */
const OURS_AND_REQUESTS = `ptp && (ip.src == 192.0.2.1 || ip.src == 198.51.100.1 || ptp.v2.messagetype == ${DELAY_REQ})`;
const STAMPS = ['fu.preciseorigintimestamp', 'dr.receivetimestamp'].map((name) => `ptp.v2.${name}`);
const FIELDS = [
  'frame.time_epoch',
  ...['messagetype', 'sequenceid', 'correction.ns'].map((name) => `ptp.v2.${name}`),
  ...STAMPS.flatMap((stamp) => [`${stamp}.seconds`, `${stamp}.nanoseconds`]),
];

/** Captures for a while. `errorsNs` gives the time that each `general` message states, minus the kernel's for its `event`. */
async function watch(rig: Rig, name: string, aheadS: number) {
  const capture = await startCapture(rig.home, name, ['-f', 'udp']);
  await sleep(MEASURE_MS);
  const path = join(rig.dir, `${name}.pcapng`);
  writeFileSync(path, await capture.stop());
  const frames: Record<string, string[]>[] = await tsharkFields(path, FIELDS, OURS_AND_REQUESTS);
  const of = (type: number) => frames.filter((frame) => Number(frame['ptp.v2.messagetype']) === type);
  return (event: number, general: number): number[] => {
    const seen = new Map(of(event).map((frame) => [`${frame['ptp.v2.sequenceid']}`, `${frame['frame.time_epoch']}`]));
    const stamp = STAMPS[general === FOLLOW_UP ? 0 : 1];
    return of(general).flatMap((frame) => {
      const [s, ns] = seen.get(`${frame['ptp.v2.sequenceid']}`)?.split('.').map(Number) ?? [];
      if (s === undefined || ns === undefined) return [];
      // A Delay_Resp's correction is under a nanosecond.
      const correctionNs = general === FOLLOW_UP ? Number(frame['ptp.v2.correction.ns']) : 0;
      const statedS = Number(frame[`${stamp}.seconds`]) - aheadS;
      return [(statedS - s) * 1e9 + Number(frame[`${stamp}.nanoseconds`]) + correctionNs - ns];
    });
  };
}

async function behind(rig: Rig): Promise<Row[]> {
  const ptp4l = rig.ptp4l(await rig.cable('out0', '192.0.2'), {});
  rig.run({ extends: 'external-receiver', externalPorts: [{ interface: 'out0', ...PORT }] });
  await rig.until(() => ptp4l.offsetsNs().length > 0);
  const errorsNs = await watch(rig, 'out0', UTC_OFFSET_S);
  return [
    ["Send timestamp minus the kernel's", errorsNs(SYNC, FOLLOW_UP)],
    ["Receive timestamp minus the kernel's", errorsNs(DELAY_REQ, DELAY_RESP)],
    ["ptp4l's offset behind 20 relays", ptp4l.offsetsNs()],
  ];
}

/** The last node is a boundary clock, so its Syncs show its steered clock. ptp4l serves the host's UTC. */
async function inFront(rig: Rig): Promise<Row[]> {
  rig.ptp4l(await rig.cable('in0', '192.0.2'), { priority1: 10, masterOnly: 1 });
  await rig.cable('out0', '198.51.100');
  const run = rig.run({
    extends: 'external-grandmaster',
    nodes: { 20: { relay: 'boundary' } },
    externalPorts: [
      { interface: 'in0', role: 'receiver', ...PORT },
      { interface: 'out0', ...PORT },
    ],
  });
  await rig.until(() => run.log().includes(' 21/21 in sync'));
  await sleep(SETTLE_MS);
  const errorsNs = await watch(rig, 'out0', 0);
  return [["Node 20's clock minus ptp4l's in front, send error included", errorsNs(SYNC, FOLLOW_UP)]];
}

function line([name, valuesNs]: Row): string {
  if (valuesNs.length === 0) throw new Error(`Nothing was measured for: ${name}`);
  const sorted = valuesNs.toSorted((a, b) => a - b);
  const us = (p: number) => `${((sorted[Math.round(p * (sorted.length - 1))] as number) / 1000).toFixed(0)} µs`;
  return `| ${name} | ${sorted.length} | ${us(0.5)} | ${us(0.05)} to ${us(0.95)} | ${us(0)} to ${us(1)} |`;
}

const reason = missing({ ...PTP4L_NEEDS, tools: [...PTP4L_NEEDS.tools, 'dumpcap', 'tshark'] });
if (reason) throw new Error(`This benchmark ${reason}`);
console.log('| External port | Samples | Median | 5% to 95% | Range |\n|---|---|---|---|---|');
for (const measure of [behind, inFront]) {
  const rig = await createRig();
  try {
    for (const row of await measure(rig)) console.log(line(row));
  } finally {
    await rig.remove();
  }
}
