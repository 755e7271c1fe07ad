// Logs, tables and captures whose every sample is known, ways to damage them, and what a verdict claims of them.
import fc from 'fast-check';
import { overallResult } from '../../src/analyze/output.ts';
import { rulingsOf } from '../../src/analyze/rulings.ts';
import { InputError } from '../../src/support/errors.ts';
import { blocksOf, MS, syncs } from '../analyze/capture/frames.ts';
import { analyzed, times } from '../analyze/support.ts';

const [SAMPLES, LIMIT_NS, GOOD_NS, BAD_NS] = [80, 1000, 100, 5100];

const stamp = (s) => new Date(Date.UTC(2025, 0, 10, 8, 0, s)).toISOString();
const utc = (s) => stamp(s).slice(0, 19).replace('T', ' ');
const fixed = (ns) => (ns / 1e9).toFixed(9);
const scientific = (ns) => (ns / 1e9).toExponential(3).replace('e-', 'e-0');
const servo = (ns) => `offset ${ns} s2 freq -1000`;

/** Each sample is one record, and `head` is what stands above them. */
const text = (lineOf, ...head) => ({
  intervalS: 1,
  make: (valuesNs) => ({
    head: Buffer.from(head.map((line) => `${line}\n`).join('')),
    records: valuesNs.map((ns, s) => Buffer.from(`${lineOf(s, ns)}\n`)),
  }),
});

const capture = (oneStep) => ({
  intervalS: 0.125,
  isBinary: true,
  make(valuesNs) {
    const frames = syncs({ delayNs: 0, oneStep }).map((frame) => ({
      ...frame,
      ns: frame.ns + valuesNs[Math.floor(frame.ns / (125 * MS))],
    }));
    const [blocks, each] = [blocksOf([frames]), oneStep ? 1 : 2];
    return {
      head: Buffer.concat(blocks.slice(0, 5)),
      records: times(SAMPLES, (i) => Buffer.concat(blocks.slice(5 + each * i, 5 + each * (i + 1)))),
    };
  },
});

export const FILE_KINDS = {
  ptp4l: text((s, ns) => `ptp4l[${100 + s}.000]: master ${servo(ns)} path delay 500`),
  'ptp4l summaries': text((s, ns) => `ptp4l[${100 + s}.000]: rms 3 max ${ns} freq -5651 +/- 296 delay 234 +/- 0`),
  'phc2sys in syslog': text(
    (s, ns) => `Jan 10 ${utc(s).slice(11)} a phc2sys[87]: [${100 + s}.000] CLOCK_REALTIME phc ${servo(ns)} delay 900`,
  ),
  'ts2phc in Docker': text((s, ns) =>
    JSON.stringify({ log: `ts2phc[${100 + s}.000]: eth1 ${servo(ns)}\n`, time: stamp(s) }),
  ),
  'chrony tracking': text((s, ns) => `${utc(s)} 192.0.2.1 2 -3.541 0.075 ${scientific(ns)} N 2 2.940e-06`),
  'chrony measurements': text(
    (s, ns) => `${utc(s)} 192.0.2.1 N 2 111 111 1111 0 0 1.0 ${scientific(ns)} 2.296e-07 1.5e-07`,
  ),
  'chrony statistics': text(
    (s, ns) => `${utc(s)} 192.0.2.1 1.387e-07 ${scientific(ns)} 1.556e-07 -1.306e-07 1.143e-03 6.5e-05 3 0 3 0.00`,
  ),
  'chrony refclocks': text((s, ns) => `${utc(s)}.000000 PPS0 1 N 1 ${scientific(ns)} ${scientific(ns)} 1.000e-09`),
  loopstats: text((s, ns) => `60000 ${100 + s}.000 ${fixed(ns)} -30.0 0.000000119 0.002 3`),
  peerstats: text((s, ns) => `60000 ${100 + s}.000 198.51.100.1 b014 ${fixed(ns)} 0.000000107 0.000000120 0.000000075`),
  ptpd: text(
    (s, ns) => `${utc(s)}.299886, slv, 3ce4b0fffec7abc2(unknown)/1, 0.000000310, ${fixed(ns)}, 0.0, 0.0, -161.5, S, 7`,
  ),
  'a CSV table': text((s, ns) => `${s},${ns}`, 'time_s,TE (ns)'),
  'a table with dates': text((s, ns) => `${utc(s)};${ns},0;25,5`, 'Bench 4', 'Time;TE (ns);Temp (C)'),
  'a wide table': text((s, ns) => `${s},25.5,31.5,${ns},80`, 'time_s,Temp A (C),Temp B (C),TE (ns),RTT (us)'),
  'a table with spaces': text((s, ns) => `${s} ${fixed(ns)}`, 'time_s phase_s'),
  'a capture of two-step Syncs': capture(false),
  'a capture of one-step Syncs': capture(true),
};

const index = fc.nat(SAMPLES - 1);
const run = fc.record({
  start: index,
  count: fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 30 })),
});
const isIn = ({ start, count }, i) => i >= start && i < start + count;

/** A file of this kind with one run of samples beyond the limit, or with none. Each value tells its own index. */
export function fileWith(kind, excess = { start: 0, count: 0 }) {
  const { make, ...rest } = FILE_KINDS[kind];
  const valuesNs = times(SAMPLES, (i) => (isIn(excess, i) ? BAD_NS : GOOD_NS) + i);
  return { ...rest, ...make(valuesNs), excess };
}

/** The run of samples that misses, and up to three kinds of damage. The first is aimed at that run, as chance would seldom hit it. */
export const excessAndDamage = run.chain((excess) => {
  const damage = (where) =>
    fc.record({
      type: fc.constantFrom('delete', 'truncate', 'behead', 'overwrite', 'insert', 'cut'),
      where,
      at: fc.nat(999),
      junk: fc.constantFrom('x', '?', '#', '~', '"', 'about ', 'OVF', ' us ', '\ntime_s,a,b\n', 'NaN', '\ufffd', '\0'),
    });
  const aimed = fc
    .tuple(fc.nat(2), fc.nat(2))
    .map(([before, after]) => ({ start: excess.start - before, count: excess.count + before + after }));
  const all = fc.tuple(damage(aimed), fc.array(damage(run), { maxLength: 2 }));
  return all.map(([first, rest]) => ({ excess, damages: [first, ...rest] }));
});

/** In a pcapng block: its length, the EtherType, and the message's type, version and length. */
const FRAME_BYTES = [4, 40, 42, 43, 44];

function spoiled(record, { type, at, junk }, isBinary) {
  if (isBinary) {
    const copy = Buffer.from(record);
    if (copy.length > 0) copy[FRAME_BYTES[at % FRAME_BYTES.length]] ^= 0x55;
    return copy;
  }
  const line = record.toString().slice(0, -1);
  const i = at % (line.length || 1);
  return Buffer.from(
    `${type === 'cut' ? shortened(line, i) : line.slice(0, i) + junk + line.slice(type === 'insert' ? i : i + 1)}\n`,
  );
}

/** A number that is cut is another number, so all of it goes. */
const shortened = (line, length) => line.slice(0, length).replace(/[-+\d.e]+$/, '');

export function damaged({ head, records, isBinary }, damages) {
  const none = Buffer.alloc(0);
  const apply = (all, damage) =>
    all.map((record, i) => {
      const { type, where, at } = damage;
      if (type === 'behead') return i < where.start + where.count ? none : record;
      if (type !== 'truncate')
        return !isIn(where, i) ? record : type === 'delete' ? none : spoiled(record, damage, isBinary);
      if (i !== where.start) return i < where.start ? record : none;
      const length = at % (record.length || 1);
      return isBinary ? record.subarray(0, length) : Buffer.from(shortened(record.toString(), length));
    });
  return Buffer.concat([head, ...damages.reduce(apply, records)]);
}

/** Whether the printed words claim the sample at this time, on the axis of the verdict. */
function isClaimed(covers, timeS, intervalS) {
  const [[fromS, toS], ...gaps] = [...covers.matchAll(/from (\S+) s to (\S+) s/g)].map((match) =>
    match.slice(1).map(Number),
  );
  const isThinned = Number(/up to (\S+) s apart/.exec(covers)?.[1] ?? Infinity) > 1.5 * intervalS;
  const isWithin = (lowS, highS) => timeS > lowS - intervalS / 4 && timeS < highS + intervalS / 4;
  return isWithin(fromS, toS) && !isThinned && !gaps.some((gap) => isWithin(...gap)) && !/\d more$/.test(covers);
}

/** The result, or `refused`. With `met`, `claimed` lists the samples of the whole file that the printed verdict speaks for. */
export async function verdictOn(bytes, { intervalS }) {
  const analysis = await analyzed(bytes, { limits: { te: LIMIT_NS } }).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
  if (!analysis) return { result: 'refused', claimed: [] };
  const [result, rulings] = [overallResult([analysis]), rulingsOf(analysis)];
  if (result !== 'met') return { result, claimed: [] };
  // Times count from the first row that is left.
  const { timesNs, valuesNs } = analysis.series.find(({ verdicts }) => verdicts.length > 0);
  const originS = Math.round(valuesNs[0] - GOOD_NS) * intervalS - timesNs[0] / 1e9;
  const claimed = times(SAMPLES, (i) => i).filter((i) =>
    rulings.some(({ covers }) => isClaimed(covers, i * intervalS - originS, intervalS)),
  );
  return { result, claimed };
}

/** The samples beyond the limit that a verdict of `met` speaks for. There must be none. */
export const falselyClaimed = ({ excess }, { claimed }) => claimed.filter((i) => isIn(excess, i));
