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
import { holesOf, MAX_SOURCES, muteSourcesOf, NO_TIMES, NO_TIMES_NOTE } from './coverage.ts';
import { figuresOf } from './figure.ts';
import { Findings } from './findings.ts';
import type { AnalyzeOptions } from './options.ts';
import { unwrapSeconds } from './second-wrap.ts';
import { type Column, plainColumns } from './table-columns.ts';
import type { Measurement } from './types.ts';

/** No oscillator is further than 1% from its nominal frequency. */
const MAX_OFFSET_PPM = 1e4;
/** Such as "about 5000", unlike an error's code or an event that is told in a sentence. */
const WORDED_NUMBER = /^(?!err)\p{L}[^\d\s]* ?[-+]?\d[\d.,]*(e[-+]?\d+)? ?\p{L}{0,3}$/iu;
const NO_TIME_UNIT = { why: 'the times have no unit, and seconds are only assumed', remedy: 'Set --time-unit' };
const NAME_IT = 'Head it as a TE with its unit, or set --column to the one that counts';

/** The readings of one column, from one source. */
class Gatherer {
  private readonly builder = new SeriesBuilder();
  private readonly frequencies = new Moments();
  private readonly name: string;

  constructor(
    private readonly column: Column,
    private readonly table: Table,
    channel: string,
  ) {
    this.name = `${channel} ${table.headings[column.field.column] || column.role}`.trim();
  }

  add(timeNs: number, value: number): void {
    const { role } = this.column;
    if (role !== 'adjustment') this.builder.add(timeNs, value);
    if (role === 'adjustment' || role === 'frequency') this.frequencies.add(value);
  }

  /** A column of errors gives a series even if it has no reading, so that no mask is met without it. */
  finish(originNs: number, notes: string[], times?: Doubt): Pick<Measurement, 'series' | 'figures'> {
    const { name, builder } = this;
    const { role, doubt, field } = this.column;
    const assumed = { times, values: doubt ?? (role === 'frequency' ? times : undefined) };
    const figures = figuresOf(name, 'ppm', this.frequencies);
    if (role === 'adjustment' || (role === 'delay' && builder.length === 0)) return { series: [], figures };
    if (builder.length === 0) notes.push(`The file has no reading of "${name}".`);
    const samples = role === 'frequency' ? integrated(builder, originNs) : builder.finish(originNs);
    if (role === 'phase') notes.push(...unwrapSeconds(samples.valuesNs, this.table, field.column, name));
    const quantity = role === 'delay' ? role : 'phase';
    return {
      series: [{ name: role === 'frequency' ? `phase from ${name}` : name, quantity, ...samples, assumed }],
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

/** The series in a table. */
export function measureTable(table: Table, given: ReadOptions & AnalyzeOptions): Measurement {
  const notes: string[] = [];
  const { path } = table;
  let options = given;
  const plan = planOf(table, READINGS_HEADING, options);
  const isUntimed = !plan.clock && options.intervalNs === undefined && !intervalNsIn(table);
  if (!plan.clock && options.intervalNs === undefined) options = { ...options, intervalNs: intervalNsIn(table) ?? 1e9 };
  if (isUntimed) notes.push(NO_TIMES_NOTE);
  if (plan.values.length > 1 && table.headings.length === 0) {
    const numbers = plan.values.slice(0, 20).map((i) => i + 1);
    refuse(path, `several columns could hold the readings. Set --column to one of ${numbers.join(', ')}`);
  }
  const columns = plainColumns(table, plan, options, notes);
  const fields = columns.map(({ field }) => field);
  const clock = clockOf(plan, fields[0]?.column ?? 0, options);
  const inHz = fields.flatMap(({ unit }, i) => (unit.endsWith('Hz') ? [i] : []));
  const channels = new Map<string, { gatherers: Gatherer[]; rows: number }>();
  const open = (channel: string) => {
    if (channels.size === MAX_SOURCES) refuse(path, `more than ${MAX_SOURCES} sources. Choose one with --channel`);
    const source = { gatherers: columns.map((column) => new Gatherer(column, table, channel)), rows: 0 };
    channels.set(channel, source);
    return source;
  };
  let [firstNs, lastNs] = [Infinity, -Infinity];
  const tally = readReadings(table, clock, fields, options, ({ row, timeNs, channel, values }) => {
    if (inHz.some((i) => Math.abs(values[i] as number) > MAX_OFFSET_PPM))
      refuse(
        placeOf(table, row),
        'the reading is over 1% from the nominal frequency. Check --nominal-frequency and --unit',
      );
    const source = channels.get(channel) ?? open(channel);
    const { gatherers } = source;
    for (let i = 0; i < gatherers.length; i++) gatherers[i]?.add(timeNs, values[i] as number);
    firstNs = Math.min(firstNs, timeNs);
    lastNs = Math.max(lastNs, timeNs);
    source.rows++;
  });
  const worded = tally.unread.find(({ text, column }) => column !== undefined && WORDED_NUMBER.test(text));
  if (worded) refuse(`${path}, line ${worded.line}`, mismatch('a value as a number such as 1.5', worded.text));
  const times = isUntimed ? NO_TIMES : clock.isUnitAssumed ? NO_TIME_UNIT : undefined;
  if (tally.rows > 1 && firstNs === lastNs)
    refuse(path, `all ${tally.rows} readings have the same time. Set --time-column or --interval`);
  for (const channel of muteSourcesOf(tally, channels)) open(channel);
  if (channels.size === 0) refuse(path, 'expected readings, but every one is empty');
  const parts = [...channels.values()].flatMap(({ gatherers }) =>
    gatherers.map((each, i) => ({ column: fields[i]?.column ?? 0, ...each.finish(tally.startNs, notes, times) })),
  );
  const extent = { startNs: 0, endNs: tally.endNs - tally.startNs };
  const series = parts.flatMap((part) => part.series).map((each) => ({ ...each, ...extent }));
  const spanS = Math.max(0, lastNs - firstNs) / 1e9;
  const passedOver = (options.column !== undefined ? [] : plan.candidates).filter(
    (column) =>
      !fields.some((field) => field.column === column) && mayBePhase(table, column) && !isStatus(table, column),
  );
  // Which rows a span holds depends on their times.
  const isSpanned = (given.fromS ?? given.toS) !== undefined;
  return {
    path,
    description: describeReading(table, clock, fields, tally.rows, spanS),
    ledger: [...holesOf(tally, parts, given), ...(times && isSpanned ? [{ kind: 'unknown', ...times } as const] : [])],
    ownRulings: passedOver.map((column) =>
      unjudged(`Column ${labelOf(table, column)}`, { why: 'it may be an error of time', remedy: NAME_IT }),
    ),
    series,
    findings: new Findings().finish(series),
    figures: parts.flatMap(({ figures }) => figures),
    notes: [...tallyNotes(tally, options), ...new Set(notes)],
  };
}
