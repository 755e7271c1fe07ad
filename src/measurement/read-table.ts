import { Moments } from '../analysis/moments.ts';
import type { Series } from '../analysis/series.ts';
import { SeriesBuilder } from '../analysis/series-builder.ts';
import { spacingOf } from '../analysis/spacing.ts';
import { describeReading, tallyNotes } from '../capture/table/describe.ts';
import { unitNs } from '../capture/table/number-clock.ts';
import { clockOf, planOf } from '../capture/table/plan.ts';
import { readReadings } from '../capture/table/readings.ts';
import { placeOf, type ReadOptions, type Table } from '../capture/table/types.ts';
import { refuse } from '../refusal.ts';
import { READINGS_HEADING } from './column-choice.ts';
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

/** Turns readings in ppm into the phase before each, in place. What a missing reading would have added is unknown. */
function integrated(builder: SeriesBuilder, originNs: number): Pick<Series, 'timesNs' | 'valuesNs' | 'breaks'> {
  const read = builder.finish(originNs);
  const spacing = spacingOf(read.timesNs, read.valuesNs);
  if (!spacing) return { timesNs: new Float64Array(), valuesNs: new Float64Array() };
  builder.add((read.timesNs.at(-1) as number) + spacing.intervalNs, 0);
  const { timesNs, valuesNs } = builder.finish();
  const breaks: number[] = [];
  for (let i = 0, phaseNs = 0; i < valuesNs.length; i++) {
    if ((timesNs[i] as number) - (timesNs[i - 1] as number) > spacing.gapAboveNs) breaks.push(i);
    const gainNs = ((valuesNs[i] as number) * spacing.intervalNs) / 1e6;
    valuesNs[i] = phaseNs;
    phaseNs += gainNs;
  }
  return { timesNs, valuesNs, breaks };
}

/** The readings of one column, from one source. */
class Gatherer {
  private readonly locked = new Moments();
  private readonly all = new Moments();
  private readonly name: string;
  /** Of any row of its source, even one that lacks this column. */
  latestNs = -Infinity;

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

  add(timeNs: number, value: number, isLocked: boolean): void {
    const { role } = this.column;
    this.latestNs = timeNs;
    if (role !== 'adjustment') this.builder.add(timeNs, value, isLocked ? 'locked' : 'unlocked');
    if (role !== 'adjustment' && role !== 'frequency') return;
    this.all.add(value);
    if (isLocked) this.locked.add(value);
  }

  finish(originNs: number, endNs: number, notes: string[]): Pick<Measurement, 'series' | 'figures'> {
    const { name, builder } = this;
    const { role } = this.column;
    const figures = figuresOf(name, 'ppm', this.locked.count > 0 ? this.locked : this.all);
    if (builder.length === 0) return { series: [], figures };
    if (role === 'frequency')
      return {
        series: [{ name: `phase from ${name}`, quantity: 'phase', endNs, ...integrated(builder, originNs) }],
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
          endNs,
          ...(neverLocks && { unlocked: [] }),
          ...(role === 'max' && { summarized: true }),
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
  const channels = new Map<string, Gatherer[]>();
  let [firstNs, lastNs] = [Infinity, -Infinity];
  const tally = readReadings(table, clock, fields, options, ({ row, timeNs, channel, isLocked, values }) => {
    if (inHz.some((i) => Math.abs(values[i] as number) > MAX_OFFSET_PPM))
      refuse(
        placeOf(table, row),
        'the reading is over 1% from the nominal frequency. Check --nominal-frequency and --unit',
      );
    let gatherers = channels.get(channel);
    if (!gatherers) {
      if (channels.size === MAX_CHANNELS) refuse(path, `more than ${MAX_CHANNELS} sources. Choose one with --channel`);
      const first = new SeriesBuilder();
      const builderOf = (i: number) => (i === 0 ? first : new SeriesBuilder(dialect && first));
      gatherers = columns.map((column, i) => new Gatherer(column, builderOf(i), table, channel));
      channels.set(channel, gatherers);
    }
    for (let i = 0; i < gatherers.length; i++) gatherers[i]?.add(timeNs, values[i] as number, isLocked);
    firstNs = Math.min(firstNs, timeNs);
    lastNs = Math.max(lastNs, timeNs);
  });
  if (tally.rows === 0) refuse(path, 'expected readings, but every one is empty');
  if (tally.rows > 1 && firstNs === lastNs)
    refuse(path, `all ${tally.rows} readings have the same time. Set --time-column or --interval`);
  const parts = [...channels].flatMap(([channel, gatherers]) =>
    gatherers.map((gatherer) => {
      // A program may go on from samples to summaries, which is no silence.
      const endNs = tally.silentToNs.get(channel) ?? (dialect ? firstNs : gatherer.latestNs);
      return gatherer.finish(firstNs, endNs - firstNs, notes);
    }),
  );
  return {
    path,
    description: describeReading(
      table,
      clock,
      dialect && known.length > 0 ? [] : fields,
      tally.rows,
      (lastNs - firstNs) / 1e9,
    ),
    series: parts.flatMap(({ series }) => series),
    figures: parts.flatMap(({ figures }) => figures),
    notes: [...tallyNotes(tally, options), ...new Set(notes)],
  };
}
