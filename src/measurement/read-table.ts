import { integrated } from '../analysis/integrate.ts';
import { Moments } from '../analysis/moments.ts';
import { SeriesBuilder } from '../analysis/series-builder.ts';
import { describeReading, tallyNotes } from '../capture/table/describe.ts';
import { unitNs } from '../capture/table/number-clock.ts';
import { clockOf, planOf } from '../capture/table/plan.ts';
import { readReadings } from '../capture/table/readings.ts';
import { placeOf, type ReadOptions, type Table } from '../capture/table/types.ts';
import { refuse } from '../refusal.ts';
import { READINGS_HEADING } from './column-choice.ts';
import { coverageOf, type Heard, handedOver, muteSourcesOf } from './coverage.ts';
import { figuresOf } from './figure.ts';
import { unwrapSeconds } from './second-wrap.ts';
import { type Column, dialectColumns, plainColumns } from './table-columns.ts';
import type { Measurement } from './types.ts';

const MAX_CHANNELS = 1000;
/** No oscillator is further than 1% from its nominal frequency. */
const MAX_OFFSET_PPM = 1e4;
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

  add(timeNs: number, value: number, isLocked: boolean): void {
    const { role } = this.column;
    if (role !== 'adjustment') this.builder.add(timeNs, value, isLocked ? 'locked' : 'unlocked');
    if (role !== 'adjustment' && role !== 'frequency') return;
    this.all.add(value);
    if (isLocked) this.locked.add(value);
  }

  /** With `isExpected`, a column of errors gives a series even if it has no reading, so that no mask is met without it. */
  finish(originNs: number, isExpected: boolean, notes: string[]): Pick<Measurement, 'series' | 'figures'> {
    const { name, builder } = this;
    const { role } = this.column;
    const figures = figuresOf(name, 'ppm', this.locked.count > 0 ? this.locked : this.all);
    if (builder.length === 0) {
      if (!isExpected || !['offset', 'phase', 'frequency'].includes(role)) return { series: [], figures };
      notes.push(`The file has no reading of "${name}".`);
    }
    if (role === 'frequency')
      return {
        series: [{ name: `phase from ${name}`, quantity: 'phase', ...integrated(builder, originNs) }],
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
    return {
      series: [
        {
          name,
          quantity,
          ...samples,
          ...(neverLocks && { unlocked: [] }),
          ...(role === 'max' && { summarized: true }),
          ...(this.table.dialect?.polls && { polled: true }),
        },
      ],
      figures,
    };
  }
}

/** Stable32 writes the interval above the data, as "Tau: 1.0e+00". */
function intervalNsIn({ titles }: Table): number | undefined {
  const stated = /\b(?:tau0?|sampl(?:e|ing) (?:interval|period))\s*[:=]\s*([\d.]+(?:e[-+]?\d+)?)\s*([num]?s)?$/i;
  const [, amount, unit = 's'] = titles.map((title) => stated.exec(title)).find(Boolean) ?? [];
  return Number(amount) > 0 ? Number(amount) * unitNs(unit.toLowerCase()) : undefined;
}

/** The series in a log or a table. */
export function measureTable(table: Table, given: ReadOptions): Measurement {
  const notes: string[] = [];
  const { path, dialect } = table;
  let options = given;
  const plan = planOf(table, READINGS_HEADING, options);
  if (!plan.clock && options.intervalNs === undefined) {
    options = { ...options, intervalNs: intervalNsIn(table) ?? 1e9 };
    if (!intervalNsIn(table))
      notes.push('The file has no times, so the readings were taken to be 1 s apart. If they are not, set --interval.');
  }
  const known = dialectColumns(table, options, options.column === undefined ? undefined : plan.values[0]);
  if (known.length === 0 && plan.values.length > 1 && table.headings.length === 0) {
    refuse(
      path,
      `several columns could hold the readings. Set --column to one of ${plan.values
        .slice(0, 20)
        .map((i) => i + 1)
        .join(', ')}`,
    );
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
    const source = { gatherers, firstNs: Infinity, lastNs: -Infinity, rows: 0 };
    channels.set(channel, source);
    return source;
  };
  const tally = readReadings(table, clock, fields, options, ({ row, timeNs, channel, isLocked, values }) => {
    if (inHz.some((i) => Math.abs(values[i] as number) > MAX_OFFSET_PPM))
      refuse(
        placeOf(table, row),
        'the reading is over 1% from the nominal frequency. Check --nominal-frequency and --unit',
      );
    const source = channels.get(channel) ?? open(channel);
    const { gatherers } = source;
    for (let i = 0; i < gatherers.length; i++) gatherers[i]?.add(timeNs, values[i] as number, isLocked);
    source.firstNs = Math.min(source.firstNs, timeNs);
    source.lastNs = Math.max(source.lastNs, timeNs);
    source.rows++;
  });
  const firstNs = Math.min(...[...channels.values()].map((source) => source.firstNs));
  const lastNs = Math.max(...[...channels.values()].map((source) => source.lastNs));
  if (tally.rows > 1 && firstNs === lastNs)
    refuse(path, `all ${tally.rows} readings have the same time. Set --time-column or --interval`);
  for (const channel of muteSourcesOf(tally, channels)) open(channel);
  if (channels.size === 0) refuse(path, 'expected readings, but every one is empty');
  const parts = [...channels].map(([channel, source]) => {
    // A program that logs summaries has no samples, and needs none.
    const isExpected = !source.gatherers.some(({ hasOffsets }) => hasOffsets);
    const own = source.gatherers.map((gatherer) => gatherer.finish(tally.startNs, isExpected, notes));
    const coverage = coverageOf(table, tally, channel, source);
    const series = own.flatMap((part) => part.series).map((each) => ({ ...each, ...coverage }));
    return { series: series.map((each) => handedOver(each, series)), figures: own.flatMap(({ figures }) => figures) };
  });
  return {
    path,
    description: describeReading(
      table,
      clock,
      dialect && known.length > 0 ? [] : fields,
      tally.rows,
      Math.max(0, lastNs - firstNs) / 1e9,
    ),
    series: parts.flatMap(({ series }) => series),
    figures: parts.flatMap(({ figures }) => figures),
    notes: [...tallyNotes(tally, options), ...new Set(notes)],
  };
}
