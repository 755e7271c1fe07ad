// Reads a table for `analyze`: a series for each column of readings and each source.
import { describeReading, tallyNotes, unusedNotes } from '../../formats/table/describe.ts';
import { planOf, timesOf } from '../../formats/table/plan.ts';
import { readReadings } from '../../formats/table/readings/readings.ts';
import { titledIntervalNs } from '../../formats/table/stable32.ts';
import type { TimeParser } from '../../formats/table/time-parser.ts';
import { placeOf, type ReadOptions, type Table } from '../../formats/table/types.ts';
import { Moments } from '../../stats/moments.ts';
import { SeriesBuilder } from '../../stats/series-builder.ts';
import { mismatch, refuse } from '../../support/refusal.ts';
import type { Doubt } from '../../verdict/ledger.ts';
import { unjudged } from '../../verdict/wording.ts';
import { figuresOf } from '../figure.ts';
import type { AnalyzeOptions } from '../options.ts';
import type { Measurement } from '../types.ts';
import { mayBePhase, READINGS_HEADING } from './column-choice.ts';
import { holesOf, MAX_SOURCES, muteSourcesOf, NO_TIMES, NO_TIMES_NOTE } from './coverage.ts';
import { FindingsBuilder } from './findings.ts';
import { phaseFromFrequency } from './from-frequency.ts';
import { unwrapSeconds } from './second-wrap.ts';
import { type AnalyzedField, analyzedFields } from './table-columns.ts';

/** No oscillator is further than 1% from its nominal frequency. */
const MAX_OFFSET_PPM = 1e4;
const FAR_OFF = 'the reading is over 1% from the nominal frequency. Check --nominal-frequency and --unit';
/** Such as "about 5000", unlike an error's code or an event that is told in a sentence. */
const WORDED_NUMBER = /^(?!err)\p{L}[^\d\s]* ?[-+]?\d[\d.,]*(e[-+]?\d+)? ?\p{L}{0,3}$/iu;
const NO_TIME_UNIT = { why: 'the times have no unit, and seconds are only assumed', remedy: 'Set --time-unit' };
const MAY_BE_PHASE = {
  why: 'it may be an error of time',
  remedy: 'Head it as a TE with its unit, or set --column to the one that counts',
};

/** The readings of one column, from one source. */
class Gatherer {
  private readonly builder = new SeriesBuilder();
  private readonly frequencies = new Moments();
  private readonly name: string;

  constructor(
    readonly field: AnalyzedField,
    private readonly titles: readonly string[],
    channel: string,
  ) {
    this.name = `${channel} ${field.column.heading || field.role}`.trim();
  }

  add(timeNs: number, value: number): void {
    const { role } = this.field;
    if (role !== 'adjustment') this.builder.add(timeNs, value);
    if (role === 'adjustment' || role === 'frequency') this.frequencies.add(value);
  }

  /** A column of errors gives a series even if it has no reading, so that no mask is met without it. */
  finish(originNs: number, notes: string[], times?: Doubt): Pick<Measurement, 'series' | 'figures'> {
    const { name, builder } = this;
    const { role, doubt, column } = this.field;
    const assumed = { times, values: doubt };
    const figures = figuresOf(name, 'ppm', this.frequencies);
    if (role === 'adjustment' || (role === 'delay' && builder.length === 0)) return { series: [], figures };
    if (builder.length === 0) notes.push(`The file has no reading of "${name}".`);
    if (role === 'frequency') return { series: [phaseFromFrequency(name, builder, originNs, assumed)], figures };
    const samples = builder.finish(originNs);
    if (role === 'phase') notes.push(...unwrapSeconds(samples.valuesNs, this.titles, column.heading, name));
    return { series: [{ name, quantity: role, ...samples, assumed }], figures };
  }
}

/** Reads the rows into a gatherer for each field of each source. */
function gather(table: Table, times: TimeParser, fields: readonly AnalyzedField[], options: ReadOptions) {
  const { path } = table;
  const inHz = fields.flatMap(({ unit }, i) => (unit.endsWith('Hz') ? [i] : []));
  const sources = new Map<string, { gatherers: Gatherer[]; rows: number }>();
  const open = (channel: string) => {
    if (sources.size === MAX_SOURCES) refuse(path, `more than ${MAX_SOURCES} sources. Choose one with --channel`);
    const source = { gatherers: fields.map((field) => new Gatherer(field, table.titles, channel)), rows: 0 };
    sources.set(channel, source);
    return source;
  };
  let [firstNs, lastNs] = [Infinity, -Infinity];
  const tally = readReadings(table, times, fields, options, (row, timeNs, channel, values) => {
    if (inHz.some((i) => Math.abs(values[i] as number) > MAX_OFFSET_PPM)) refuse(placeOf(table, row), FAR_OFF);
    const source = sources.get(channel) ?? open(channel);
    for (let i = 0; i < fields.length; i++) source.gatherers[i]?.add(timeNs, values[i] as number);
    firstNs = Math.min(firstNs, timeNs);
    lastNs = Math.max(lastNs, timeNs);
    source.rows++;
  });
  const worded = tally.unread.find(({ text, column }) => column !== undefined && WORDED_NUMBER.test(text));
  if (worded) refuse(`${path}, line ${worded.line}`, mismatch('a value as a number such as 1.5', worded.text));
  if (tally.rows > 1 && firstNs === lastNs)
    refuse(path, `all ${tally.rows} readings have the same time. Set --time-column or --interval`);
  for (const channel of muteSourcesOf(tally, sources)) open(channel);
  if (sources.size === 0) refuse(path, 'expected readings, but every one is empty');
  const gatherers = [...sources.values()].flatMap((source) => source.gatherers);
  return { tally, gatherers, spanS: Math.max(0, lastNs - firstNs) / 1e9 };
}

/** The series in a table. */
export function measureTable(table: Table, given: ReadOptions & AnalyzeOptions): Measurement {
  const plan = planOf(table, READINGS_HEADING, given);
  const intervalNs = given.intervalNs ?? (plan.times ? undefined : titledIntervalNs(table));
  const isUntimed = !plan.times && intervalNs === undefined;
  const options = { ...given, intervalNs: isUntimed ? 1e9 : intervalNs };
  const notes = isUntimed ? [NO_TIMES_NOTE] : [];
  const fields = analyzedFields(table, plan, options, notes);
  const times = timesOf(plan, (fields[0] as AnalyzedField).column, options);
  const { tally, gatherers, spanS } = gather(table, times, fields, options);
  notes.push(...unusedNotes(table, tally.used, READINGS_HEADING, options));
  const doubt = isUntimed ? NO_TIMES : times.isUnitAssumed ? NO_TIME_UNIT : undefined;
  const parts = gatherers.map((each) => ({
    column: each.field.column.index,
    ...each.finish(tally.startNs, notes, doubt),
  }));
  const extent = { startNs: 0, endNs: tally.endNs - tally.startNs };
  const series = parts.flatMap((part) => part.series).map((each) => ({ ...each, ...extent }));
  const passedOver = plan.candidates.filter(
    (column) => options.column === undefined && !fields.some((field) => field.column === column) && mayBePhase(column),
  );
  // Which rows a span holds depends on their times.
  const isSpanned = (given.fromS ?? given.toS) !== undefined;
  return {
    path: table.path,
    description: describeReading(times, fields, tally.rows, spanS),
    ledger: [...holesOf(tally, parts, given), ...(doubt && isSpanned ? [{ kind: 'unknown', ...doubt } as const] : [])],
    ownRulings: passedOver.map(({ label }) => unjudged(`Column ${label}`, MAY_BE_PHASE)),
    series,
    findings: new FindingsBuilder().finish(series),
    figures: parts.flatMap(({ figures }) => figures),
    notes: [...tallyNotes(tally, options), ...new Set(notes)],
  };
}
