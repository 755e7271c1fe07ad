import { integrated } from '../analysis/integrate.ts';
import { Moments } from '../analysis/moments.ts';
import { SeriesBuilder } from '../analysis/series-builder.ts';
import { labelOf } from '../formats/table/columns.ts';
import { describeReading, tallyNotes } from '../formats/table/describe.ts';
import { unitNs } from '../formats/table/number-clock.ts';
import { clockOf, planOf } from '../formats/table/plan.ts';
import { readReadings } from '../formats/table/readings.ts';
import { placeOf, type ReadOptions, type Table } from '../formats/table/types.ts';
import { mismatch, refuse } from '../refusal.ts';
import type { Doubt } from '../verdict/ledger.ts';
import { unjudged } from '../verdict/wording.ts';
import { isStatus, mayBePhase, READINGS_HEADING } from './column-choice.ts';
import { coverageOf, type Heard, handedOver, holesOf, muteSourcesOf } from './coverage.ts';
import { figuresOf } from './figure.ts';
import type { AnalyzeOptions } from './options.ts';
import { unwrapSeconds } from './second-wrap.ts';
import { type Column, dialectColumns, plainColumns } from './table-columns.ts';
import type { Measurement } from './types.ts';

const MAX_CHANNELS = 1000;
/** No oscillator is further than 1% from its nominal frequency. */
const MAX_OFFSET_PPM = 1e4;
/** Such as "about 5000", unlike an error's code or an event that is told in a sentence. */
const WORDED_NUMBER = /^(?!err)\p{L}[^\d\s]* ?[-+]?\d[\d.,]*(e[-+]?\d+)? ?\p{L}{0,3}$/iu;
const NO_TIMES = { why: 'the file has no times, and an interval of 1 s is only assumed', remedy: 'Set --interval' };
const NO_TIME_UNIT = { why: 'the times have no unit, and seconds are only assumed', remedy: 'Set --time-unit' };
const ALL_ZERO = {
  why: 'every offset is exactly 0, as a program logs when it measures nothing',
  remedy: 'Give it a source of time, or choose another with --channel',
};
const NAME_IT = 'Head it as a TE with its unit, or set --column to the one that counts';
const NAMES = {
  offset: 'own offset',
  max: 'largest own offset',
  delay: 'path delay',
  adjustment: 'frequency adjustment',
};

/** The readings of one column, from one source. */
class Gatherer {
  private readonly locked = new Moments();
  private readonly all = new Moments();
  private readonly name: string;
  private readonly pollsNs: number[] = [];
  private readonly uncorrectedNs: number[] = [];

  constructor(
    private readonly column: Column,
    private readonly builder: SeriesBuilder,
    private readonly table: Table,
    channel: string,
  ) {
    const { role, field } = column;
    const own = table.dialect && role !== 'phase' && role !== 'frequency' ? NAMES[role] : table.headings[field.column];
    this.name = `${channel} ${own || role}`.trim();
  }

  get hasOffsets(): boolean {
    return this.builder.length > 0 && (this.column.role === 'offset' || this.column.role === 'max');
  }

  add(timeNs: number, value: number, isLocked: boolean, pollNs?: number, pendingNs?: number): void {
    const { role } = this.column;
    if (pollNs && role === 'offset' && !Number.isNaN(value)) this.pollsNs.push(pollNs);
    if (pendingNs !== undefined && role === 'offset' && !Number.isNaN(value))
      this.uncorrectedNs.push(value + pendingNs);
    if (role !== 'adjustment') this.builder.add(timeNs, value, isLocked ? 'locked' : 'unlocked');
    if (role !== 'adjustment' && role !== 'frequency') return;
    this.all.add(value);
    if (isLocked) this.locked.add(value);
  }

  /** With `isExpected`, a column of errors gives a series even if it has no reading, so that no mask is met without it. */
  finish(
    originNs: number,
    isExpected: boolean,
    notes: string[],
    times?: Doubt,
  ): Pick<Measurement, 'series' | 'figures'> {
    const { name, builder, uncorrectedNs } = this;
    const { role, doubt } = this.column;
    const assumed = { times, values: doubt ?? (role === 'frequency' ? times : undefined) };
    const figures = figuresOf(name, 'ppm', this.locked.count > 0 ? this.locked : this.all);
    if (builder.length === 0) {
      if (!isExpected || !['offset', 'phase', 'frequency'].includes(role)) return { series: [], figures };
      notes.push(`The file has no reading of "${name}".`);
    }
    if (role === 'frequency')
      return {
        series: [{ name: `phase from ${name}`, quantity: 'phase', assumed, ...integrated(builder, originNs) }],
        figures,
      };
    const samples = builder.finish(originNs);
    if (role === 'phase') notes.push(...unwrapSeconds(samples.valuesNs, this.table, this.column.field.column, name));
    const neverLocks = samples.unlocked?.[0]?.start === 0 && samples.unlocked[0].end === builder.length;
    if (neverLocks && role === 'offset')
      notes.push(`The servo behind "${name}" never reports a lock, as when it runs free, so every sample counts.`);
    if (role === 'max')
      notes.push(
        `"${name}" has only the largest magnitude in each of the log's summaries. For every sample, set linuxptp's summary_interval to logSyncInterval.`,
      );
    const quantity = role === 'delay' || role === 'phase' ? role : 'offset';
    if (quantity === 'offset' && builder.length > 0 && !samples.valuesNs.some(Boolean)) assumed.values = ALL_ZERO;
    const kind = { summarized: role === 'max', polled: this.table.dialect?.polls, pollsNs: this.pollsNs, assumed };
    const more = { ...(neverLocks && { unlocked: [] }), ...(uncorrectedNs.length > 0 && { uncorrectedNs }) };
    return { series: [{ name, quantity, ...samples, ...more, ...kind }], figures };
  }
}

/** Stable32 writes the interval above the data, as "Tau: 1.0e+00". */
function intervalNsIn({ titles }: Table): number | undefined {
  const stated = /\b(?:tau0?|sampl(?:e|ing) (?:interval|period))\s*[:=]\s*([\d.]+(?:e[-+]?\d+)?)\s*([num]?s)?$/i;
  const [, amount, unit = 's'] = titles.map((title) => stated.exec(title)).find(Boolean) ?? [];
  return Number(amount) > 0 ? Number(amount) * unitNs(unit.toLowerCase()) : undefined;
}

/** The series in a log or a table. */
export function measureTable(table: Table, given: ReadOptions & AnalyzeOptions): Measurement {
  const notes: string[] = [];
  const { path, dialect } = table;
  let options = given;
  const plan = planOf(table, READINGS_HEADING, options);
  const isUntimed = !plan.clock && options.intervalNs === undefined && !intervalNsIn(table);
  if (!plan.clock && options.intervalNs === undefined) options = { ...options, intervalNs: intervalNsIn(table) ?? 1e9 };
  if (isUntimed)
    notes.push('The file has no times, so the readings were taken to be 1 s apart. If they are not, set --interval.');
  const known = dialectColumns(table, options, options.column === undefined ? undefined : plan.values[0]);
  if (known.length === 0 && plan.values.length > 1 && table.headings.length === 0) {
    const numbers = plan.values.slice(0, 20).map((i) => i + 1);
    refuse(path, `several columns could hold the readings. Set --column to one of ${numbers.join(', ')}`);
  }
  const columns = known.length > 0 ? known : plainColumns(table, plan, options, notes);
  const fields = columns.map(({ field }) => field);
  const clock = clockOf(plan, fields[0]?.column ?? 0, options);
  const inHz = fields.flatMap(({ unit }, i) => (unit.endsWith('Hz') ? [i] : []));
  const channels = new Map<string, Heard & { gatherers: Gatherer[] }>();
  const open = (channel: string) => {
    if (channels.size === MAX_CHANNELS) refuse(path, `more than ${MAX_CHANNELS} sources. Choose one with --channel`);
    const first = new SeriesBuilder();
    const builderOf = (i: number) => (i === 0 ? first : new SeriesBuilder(dialect && first));
    const gatherers = columns.map((column, i) => new Gatherer(column, builderOf(i), table, channel));
    const source = { gatherers, firstNs: Infinity, lastNs: -Infinity, rows: 0, lockedNs: Infinity, wasLost: false };
    channels.set(channel, source);
    return source;
  };
  const tally = readReadings(table, clock, fields, options, ({ row, timeNs, channel, isLocked, wasLost, values }) => {
    if (inHz.some((i) => Math.abs(values[i] as number) > MAX_OFFSET_PPM))
      refuse(
        placeOf(table, row),
        'the reading is over 1% from the nominal frequency. Check --nominal-frequency and --unit',
      );
    const source = channels.get(channel) ?? open(channel);
    const { gatherers } = source;
    const pollNs = dialect?.pollNs?.(row.cells);
    const pendingNs = dialect?.pendingNs?.(row.cells);
    for (let i = 0; i < gatherers.length; i++)
      gatherers[i]?.add(timeNs, values[i] as number, isLocked, pollNs, pendingNs);
    source.firstNs = Math.min(source.firstNs, timeNs);
    source.lastNs = Math.max(source.lastNs, timeNs);
    if (isLocked || dialect?.isHoldover?.(row.cells)) source.lockedNs = Math.min(source.lockedNs, timeNs);
    if (source.rows++ === 0) source.wasLost = wasLost;
  });
  const worded = tally.unread.find(({ text, column }) => column !== undefined && WORDED_NUMBER.test(text));
  if (worded) refuse(`${path}, line ${worded.line}`, mismatch('a value as a number such as 1.5', worded.text));
  const times = isUntimed ? NO_TIMES : clock.isUnitAssumed ? NO_TIME_UNIT : undefined;
  const firstNs = Math.min(...[...channels.values()].map((source) => source.firstNs));
  const lastNs = Math.max(...[...channels.values()].map((source) => source.lastNs));
  if (tally.rows > 1 && firstNs === lastNs)
    refuse(path, `all ${tally.rows} readings have the same time. Set --time-column or --interval`);
  for (const channel of muteSourcesOf(tally, channels)) open(channel);
  if (channels.size === 0) refuse(path, 'expected readings, but every one is empty');
  const read: { column: number; series: Measurement['series'] }[] = [];
  const parts = [...channels].map(([channel, source]) => {
    // A program that logs summaries has no samples, and needs none.
    const isExpected = !source.gatherers.some(({ hasOffsets }) => hasOffsets);
    const own = source.gatherers.map((gatherer) => gatherer.finish(tally.startNs, isExpected, notes, times));
    read.push(...fields.map(({ column }, i) => ({ column, series: own[i]?.series ?? [] })));
    const coverage = coverageOf(table, tally, channel, source);
    const series = own.flatMap((part) => part.series).map((each) => ({ ...each, ...coverage }));
    return { series: series.map((each) => handedOver(each, series)), figures: own.flatMap(({ figures }) => figures) };
  });
  const spanS = Math.max(0, lastNs - firstNs) / 1e9;
  const passedOver = (dialect || options.column !== undefined ? [] : plan.candidates).filter(
    (column) =>
      !fields.some((field) => field.column === column) && mayBePhase(table, column) && !isStatus(table, column),
  );
  // Which rows a span holds depends on their times.
  const isSpanned = (given.fromS ?? given.toS) !== undefined;
  return {
    path,
    description: describeReading(table, clock, dialect && known.length > 0 ? [] : fields, tally.rows, spanS),
    ledger: [...holesOf(tally, read, given), ...(times && isSpanned ? [{ kind: 'unknown', ...times } as const] : [])],
    ownRulings: passedOver.map((column) =>
      unjudged(`Column ${labelOf(table, column)}`, { why: 'it may be an error of time', remedy: NAME_IT }),
    ),
    series: parts.flatMap(({ series }) => series),
    figures: parts.flatMap(({ figures }) => figures),
    notes: [...tallyNotes(tally, options), ...new Set(notes)],
  };
}
