// The core of `ptpemu analyze`: reads one input, computes each series' statistics, and judges it against the masks.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { counter } from '../formats/logs/counter.ts';
import { examplePattern } from '../formats/logs/example-pattern.ts';
import { findLog } from '../formats/logs/find-log.ts';
import { patternTable } from '../formats/logs/pattern.ts';
import { rowLogIn } from '../formats/logs/row-log.ts';
import { isPcap } from '../formats/pcap/pcap.ts';
import { isPcapng } from '../formats/pcap/pcapng.ts';
import { findTable } from '../formats/table/layout.ts';
import { firstOf } from '../formats/table/rows.ts';
import type { KeyName } from '../formats/table/types.ts';
import { TextSource } from '../formats/text/text-source.ts';
import { SAMPLES_FILE, SUMMARY_FILE } from '../results/files/files.ts';
import { MEASURES } from '../results/measures.ts';
import { formatDuration } from '../scenario/units.ts';
import type { Series } from '../stats/series.ts';
import { statisticsOf } from '../stats/statistics.ts';
import { divide, stretchIn } from '../stats/stretches.ts';
import { refuse } from '../support/refusal.ts';
import { claimedSpan, lastTimeS } from '../verdict/masks/claim.ts';
import { judgeMasks } from '../verdict/masks/judge-mask.ts';
import type { Mask } from '../verdict/masks/mask.ts';
import { unjudged } from '../verdict/wording.ts';
import { measureCapture } from './capture/read-capture.ts';
import type { AnalyzeOptions } from './options.ts';
import { measureRun } from './read-run.ts';
import { measureLog } from './readings/read-log.ts';
import { measureTable } from './readings/read-table.ts';
import type { Analysis, Measurement } from './types.ts';

/** The share of the progress bar that reading the file takes. */
const READING = 0.6;
const TRIED =
  'a pcap or pcapng capture; a log of ptp4l, phc2sys, ts2phc, chrony, ntpd or ptpd; a table of times and readings; and a column of numbers';
const NO_TIMESTAMPS =
  'expected rows of rising timestamps in seconds, with decimals. If a row has several such numbers, set --column';

const NOTHING = unjudged('The input', {
  why: 'it has no offset, phase or TE to hold to a mask or a bare --limit',
  remedy: 'Give another',
});

const flagOf = (key: KeyName): string => `--${key.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;

function runFolderOf(path: string): string | undefined {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return path;
  const isRunFile =
    [SAMPLES_FILE, SUMMARY_FILE].includes(basename(path)) && existsSync(join(dirname(path), SUMMARY_FILE));
  return isRunFile ? dirname(path) : undefined;
}

async function measureFile(path: string, options: AnalyzeOptions): Promise<Measurement> {
  const runOnly = MEASURES.find((measure) => measure !== 'te' && options.limits?.[measure] !== undefined);
  if (runOnly) refuse(path, `--limit ${runOnly}= judges only a run. For a measurement, give a bare time`);
  const source = new TextSource(path);
  source.onProgress = options.onProgress;
  const [start = Buffer.alloc(0)] = firstOf(source.pieces(), 1);
  if (start.length >= 8 && (isPcap(start) || isPcapng(start))) return measureCapture(source, options);
  const keys = { ...options, nameOf: flagOf };
  if (options.pattern) {
    const matched = patternTable(source, options.pattern, keys);
    return matched ? measureTable(...matched) : refuse(path, `no line matches --pattern${examplePattern(source)}`);
  }
  const timestamps = counter(path, keys);
  if (options.timestampPeriodNs !== undefined)
    return measureLog(rowLogIn(source, [timestamps], keys) ?? refuse(path, NO_TIMESTAMPS), keys);
  const log = findLog(source, keys, timestamps);
  if (log) return measureLog(log, keys);
  const table = findTable(source, keys);
  return table
    ? measureTable(table, keys)
    : refuse(path, `found nothing to analyze. Tried ${TRIED}${examplePattern(source)}`);
}

/** The masks that judge a series. Each `--limit` is a mask of one line. */
function masksFor(
  { quantity }: Series,
  { masks = [], limits = {} }: AnalyzeOptions,
  runMeasure: Series['quantity'] | undefined,
): Mask[] {
  if (quantity === 'delay') return [];
  const limitNs = limits[runMeasure ? (MEASURES.find((each) => each === quantity) ?? 'te') : 'te'];
  const own =
    limitNs === undefined
      ? []
      : [{ name: `limit of ${formatDuration(limitNs)}`, limits: [{ measure: 'maxAbs', ns: limitNs } as const] }];
  return [...own, ...(!runMeasure || quantity === runMeasure ? masks : [])];
}

/** Reads a log, a table, a capture or a run's folder, and gives the statistics and verdicts of each series in it. */
export async function analyzeInput(path: string, options: AnalyzeOptions = {}): Promise<Analysis> {
  const dir = runFolderOf(path);
  const reading = { ...options, onProgress: (done: number) => options.onProgress?.(READING * done) };
  const run = dir === undefined ? undefined : await measureRun(dir, reading);
  const measurement = run ?? (await measureFile(path, reading));
  const fileEndS = measurement.series.reduce((endS, each) => Math.max(endS, lastTimeS(each)), 0);
  // A run's first series are of the measure that it is analyzed by.
  const measure = options.measure ?? run?.series[0]?.quantity;
  const series = measurement.series.map((each, i, { length }) => {
    // A node that is stopped or is grandmaster gives no samples, and the run's own ledger excuses it.
    const { start = 0, end = 1 } = run?.span && each.quantity !== 'offset' ? stretchIn(each, run.span) : {};
    const masks = end > start ? masksFor(each, options, run && measure) : [];
    const share = masks.length > 0 ? 0.5 : 1;
    const onProgress = (done: number) => options.onProgress?.(READING + ((1 - READING) * (i + share * done)) / length);
    const division = divide(each, measurement.span ?? options);
    const statistics = statisticsOf(each, { tausS: options.tausS, onProgress }, division);
    const span = masks.length > 0 && (measurement.span ?? claimedSpan(each, fileEndS, options));
    return {
      ...each,
      statistics,
      verdicts: span ? judgeMasks(each, division, span, measurement.ledger ?? [], masks) : [],
    };
  });
  const isSpanned = options.fromS !== undefined || options.toS !== undefined;
  const isEmpty = series.every(({ statistics: { samples, events } }) => samples + events.length === 0);
  if (isSpanned && series.length > 0 && isEmpty)
    refuse(path, `no sample lies in the span of --from and --to. The times go from 0 s to ${fileEndS} s`);
  const own = measurement.ownRulings ?? [];
  const ownRulings = own.length > 0 || series.some(({ verdicts }) => verdicts.length > 0) ? own : [NOTHING];
  return { ...measurement, series, ownRulings: (options.masks ?? options.limits) ? ownRulings : [] };
}
