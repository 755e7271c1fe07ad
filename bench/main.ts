// npm run bench -- [PART...] [--minutes N] [--baseline COMMIT|FOLDER] [--pairs N]. Prints Markdown. Run it on Linux, with nothing else running.
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { missing } from '../test/support/needs.ts';
import { PTP4L_NEEDS } from '../test/support/ptp4l.ts';
import { measureBare } from './bare-chain.ts';
import { buildBaseline } from './baseline.ts';
import { decodeRows, type Row, simulateRows, studyRows } from './batch.ts';
import { measureLive, type Period } from './live-chain.ts';
import { measurePtp4l } from './ptp4l-chain.ts';
import { batchRatios, liveRatios, longChainRatios } from './ratios.ts';
import { soakRows } from './soak.ts';
import { stackRows } from './stacks.ts';

const BASELINE_S = 30;
const LATE_MS = 50;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    minutes: { type: 'string', default: '5' },
    baseline: { type: 'string', default: 'f5b37f8' },
    pairs: { type: 'string', default: '3' },
  },
});
const [minutes, pairs] = [Number(values.minutes), Number(values.pairs)];

const mean = (numbers: readonly number[]) => numbers.reduce((sum, value) => sum + value, 0) / numbers.length;
const quantile = (numbers: readonly number[], p: number) =>
  numbers.filter(Number.isFinite).sort((a, b) => a - b)[Math.ceil(p * numbers.filter(Number.isFinite).length) - 1] ??
  Number.NaN;
const percent = (flags: readonly boolean[]) => `${(100 * mean(flags.map(Number))).toFixed(1)}%`;
const usage = ({ cores, pssMb }: { cores: number; pssMb: number }) =>
  `${cores.toFixed(2)} cores, ${pssMb.toFixed(0)} MB`;

let ptp4lCores: number | undefined;

async function liveRows(name: string, plan: Parameters<typeof measureLive>[0]): Promise<Row[]> {
  const { toSyncS, periods } = await measureLive(plan);
  const scrapes = periods.flatMap((period) => period.scrapes);
  const cores = mean(periods.map((period) => period.cores));
  const versus = ptp4lCores ? `, ${(cores / ptp4lCores).toFixed(2)} times ptp4l` : '';
  const series = (of: (period: Period) => number, digits: number) =>
    periods.map((period) => of(period).toFixed(digits)).join(', ');
  const lagMs = (period: Period) => period.scrapes.map((scrape) => scrape.lagMs);
  const lateSeconds = percent(scrapes.map((scrape) => scrape.peakLagMs >= LATE_MS));
  const losses = (scrapes.at(-1)?.syncLosses ?? 0) - (scrapes[0]?.syncLosses ?? 0);
  return [
    [`${name}: start to all in sync`, `${toSyncS.toFixed(1)} s`],
    [
      `${name}: CPU`,
      `${cores.toFixed(2)} cores${versus}; the monitor has ${mean(periods.map((p) => p.monitorCores)).toFixed(2)}`,
    ],
    [`${name}: PSS after each ${plan.periodS} s`, `${series((period) => period.pssMb, 0)} MB`],
    [`${name}: median lag in each ${plan.periodS} s`, `${series((period) => quantile(lagMs(period), 0.5), 1)} ms`],
    [
      `${name}: Syncs under ${LATE_MS} ms late at the last hop`,
      `${percent(scrapes.map((scrape) => scrape.lagMs < LATE_MS))} of ${scrapes.length} sampled; ${lateSeconds} of seconds had a later one`,
    ],
    [
      `${name}: scrape, and sync losses`,
      `median ${quantile(
        scrapes.map((scrape) => scrape.tookMs),
        0.5,
      ).toFixed(0)} ms; ${losses} losses`,
    ],
  ];
}

/** Some hundreds of hops down, the model's own error keeps nodes out of sync, so this counts those that Syncs reach. */
async function longChainRows(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [hops, speed, periodS] of [
    [1000, '1', 60],
    [1000, '0.5', 15],
    [700, '1', 30],
  ] as const) {
    const flags = ['--processes', '2', '--speed', speed];
    const { periods } = await measureLive({ hops, flags, warmUpS: 30, periods: 3, periodS });
    const { cores, pssMb, scrapes } = periods[2] as Period;
    const worstS = periods.map((period) => Math.max(...period.scrapes.map((scrape) => scrape.worstLagMs)) / 1000);
    const scrapeMs = mean(scrapes.map((scrape) => scrape.tookMs));
    rows.push([
      `\`--hops ${hops} ${flags.join(' ')}\``,
      `${usage({ cores, pssMb })}; worst lag in each ${periodS} s ${worstS.map((s) => s.toFixed(1)).join(', ')} s; ` +
        `${scrapes.at(-1)?.reached} nodes reached; scrape ${scrapeMs.toFixed(0)} ms`,
    ]);
  }
  return rows;
}

/** One of each family of presets that sends more than iec60802 does. */
async function presetRows(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [preset, hops, speed] of [
    ['garner2020-case1', 99, '0.25'],
    ['garner2020-case4', 99, '0.2'],
    ['scheiterer2008-first', 49, '0.5'],
    ['garner2006-forward', 7, '1'],
  ] as const) {
    for (const flags of [
      [preset, '--speed', speed],
      [preset, '--processes', '2'],
    ]) {
      const { periods } = await measureLive({ hops, flags, warmUpS: 10, periods: 2, periodS: 6 });
      const { cores, scrapes } = periods[1] as Period;
      const lagMs = Math.max(...scrapes.map((scrape) => scrape.lagMs));
      rows.push([`\`${flags.join(' ')}\``, `${cores.toFixed(2)} cores, lag up to ${lagMs.toFixed(0)} ms`]);
    }
  }
  return rows;
}

const parts: Record<string, () => Promise<Row[]>> = {
  async ptp4l() {
    const lack = missing(PTP4L_NEEDS);
    if (lack) return [['101 ptp4l processes', `not measured: ${lack}`]];
    const { offsetsNs, ...used } = await measurePtp4l(BASELINE_S);
    ptp4lCores = used.cores;
    const meanNs = mean(offsetsNs);
    const sdUs = Math.sqrt(mean(offsetsNs.map((ns) => (ns - meanNs) ** 2))) / 1000;
    return [['101 ptp4l processes', `${usage(used)}; offset at hop 100 has a deviation of ${sdUs.toFixed(0)} µs`]];
  },
  bare: async () => [
    ['Bare Node loop, 101 processes', usage(await measureBare(100, 101, BASELINE_S))],
    ['Bare Node loop, one process', usage(await measureBare(100, 1, BASELINE_S))],
    ['Bare Node loop, 1,000 hops in two processes', usage(await measureBare(1000, 2, BASELINE_S))],
  ],
  'batch-ratios': async () => batchRatios(await buildBaseline(values.baseline), pairs),
  'live-ratios': async () => liveRatios(await buildBaseline(values.baseline), pairs),
  'long-ratios': async () => longChainRatios(await buildBaseline(values.baseline), pairs),
  async live() {
    const rows: Row[] = [];
    for (const batch of ['25ms', '500ms']) {
      const plan = { hops: 100, flags: ['--batch', batch], warmUpS: 60, periods: 5, periodS: Math.ceil(minutes * 12) };
      rows.push(...(await liveRows(`101 processes, \`--batch ${batch}\``, plan)));
    }
    return rows;
  },
  soak: () => soakRows(minutes),
  single: () =>
    liveRows('`--processes 1`', { hops: 100, flags: ['--processes', '1'], warmUpS: 20, periods: 2, periodS: 15 }),
  long: longChainRows,
  presets: presetRows,
  simulate: simulateRows,
  stacks: stackRows,
  study: studyRows,
  decode: decodeRows,
};

if (!(minutes > 0 && pairs >= 1) || positionals.some((name) => !Object.hasOwn(parts, name))) {
  console.error(
    `usage: npm run bench -- [${Object.keys(parts).join('] [')}] [--minutes N] [--baseline COMMIT|FOLDER] [--pairs N]`,
  );
  process.exit(2);
}
console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.versions.node}\n\n| Work | Measured |\n|---|---|`,
);
for (const [name, measure] of Object.entries(parts)) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  for (const row of await measure()) console.log(`| ${row.join(' | ')} |`);
}
