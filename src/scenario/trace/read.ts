import { textIn } from '../../formats/table/clock.ts';
import { describeReading, tallyNotes } from '../../formats/table/describe.ts';
import { fieldOf } from '../../formats/table/fields.ts';
import { findTable } from '../../formats/table/layout.ts';
import { clockOf, planOf } from '../../formats/table/plan.ts';
import { readReadings } from '../../formats/table/readings.ts';
import { placeOf, type ReadOptions, type Row, type Table } from '../../formats/table/types.ts';
import { unreadColumns, unreadNotes } from '../../formats/table/unread.ts';
import { TextSource } from '../../formats/text/text-source.ts';
import { mismatch, oneOf, refuse, shown } from '../../refusal.ts';
import { LIMITS, MAX_MODEL_NS } from '../limits.ts';
import { FREQUENCY, MAX_PPM, TEMPERATURE_RANGE_C, type TraceTerm } from '../schema/oscillator.ts';
import { amountOf, formatDuration, nsOf } from '../units.ts';
import { valueColumnOf } from './value-column.ts';

const VALUES = {
  'frequency-trace': {
    kind: 'frequency',
    apt: /freq|offset|pp[mb]|ffo|hz\b/i,
    range: [-MAX_PPM, MAX_PPM],
    base: 'ppm',
  },
  'temperature-trace': {
    kind: 'temperature',
    apt: /temp(?![so])|°|celsius|kelvin/i,
    range: TEMPERATURE_RANGE_C,
    base: '°C',
  },
} as const;

export interface Trace {
  /** From the first reading. */
  readonly timesS: number[];
  /** In ppm or °C. */
  readonly values: number[];
  /** What was read, and what was skipped. */
  readonly note: string;
}

const optionsOf = ({
  interval,
  nominalFrequency,
  ...term
}: TraceTerm & { nominalFrequency?: string }): ReadOptions => ({
  ...term,
  intervalNs: interval === undefined ? undefined : nsOf(interval),
  nominalFrequencyHz: nominalFrequency === undefined ? undefined : amountOf(FREQUENCY, nominalFrequency),
  nameOf: (key) => `the trace's ${key}`,
});

function columnsFor(table: Table, term: TraceTerm, options: ReadOptions) {
  const { kind, apt } = VALUES[term.type];
  const plan = planOf(table, apt, options);
  const known = term.column === undefined && kind === 'frequency' ? table.dialect?.frequency : undefined;
  if (!plan.clock && options.intervalNs === undefined) {
    const inHz =
      kind === 'frequency' && !options.nominalFrequencyHz ? ', and its nominalFrequency if they are in Hz' : '';
    const keys = `Set the trace's interval to the time between readings${inHz}. If a column does hold times, set timeColumn`;
    refuse(placeOf(table, table.sample[0] as Row), `found no column of times. ${keys}`);
  }
  const column = known ?? valueColumnOf(table, plan, kind, options);
  const field = fieldOf(table, column, kind, options, kind === 'temperature' ? 'C' : undefined);
  const clock = clockOf(plan, column, options);
  const isGuessed = term.column === undefined && !table.dialect;
  return { field, clock, unread: isGuessed ? unreadColumns(table, clock.columns, [column], apt, options) : [] };
}

/** Two rows at one time are a step. Any more, in most of a file, and the times are not what they seem. */
function checkLength(timesS: readonly number[], skipped: number, place: string): void {
  // A file that is one point is a constant, as one point in the scenario is.
  if (timesS.length === 1 && skipped === 0) return;
  const instants = new Set(timesS).size;
  const keys = "Set the trace's timeColumn to the column of times, or its interval to the time between readings";
  if (timesS.length < 2) refuse(place, 'a trace of one reading has zero length. Add another, or use a constant term');
  if (instants === 1)
    refuse(place, `all ${timesS.length} readings have the same time, so the trace has zero length. ${keys}`);
  if (instants < timesS.length / 2) refuse(place, `${timesS.length} readings share only ${instants} times. ${keys}`);
}

/** The points in a trace's file. */
export function readTrace(path: string, term: TraceTerm): Trace {
  const options = optionsOf(term);
  const table = findTable(new TextSource(path), options);
  if (!table) refuse(path, 'expected rows with a time and a value, such as "0,1.5", but found none');
  const { field, clock, unread } = columnsFor(table, term, options);
  const { range, base } = VALUES[term.type];
  const all: { timeNs: number; value: number; isLocked: boolean }[] = [];
  const channels = new Set<string>();
  const tally = readReadings(
    table,
    clock,
    [field],
    options,
    ({ row, timeNs, channel, isLocked, values: [value = 0] }) => {
      const place = placeOf(table, row);
      if (channels.add(channel).size > 1) {
        refuse(
          place,
          `the file mixes several sources. Set the trace's channel to ${oneOf([...channels].map(shown))}, or another`,
        );
      }
      if (all.length === LIMITS.tracePoints) refuse(path, `more than the limit of ${LIMITS.tracePoints} points`);
      if (value < range[0] || value > range[1]) {
        const keys = field.unit.endsWith('Hz') ? 'unit and nominalFrequency' : 'unit and column';
        refuse(
          place,
          `${mismatch(`a value from ${range.join(' to ')} ${base}`, row.cells[field.column])}. Check ${keys}`,
        );
      }
      if (Math.abs(timeNs) > MAX_MODEL_NS) {
        const expected = `a time within ${formatDuration(MAX_MODEL_NS)} of the first`;
        refuse(place, `${mismatch(expected, textIn(row, clock.columns))}. Check timeUnit and dateOrder`);
      }
      // A change of unit leaves noise in the last digits, and far more of it where a nominal frequency was taken away.
      all.push({
        timeNs,
        isLocked,
        value: Number(field.unit.endsWith('Hz') ? value.toFixed(9) : value.toPrecision(14)) + 0,
      });
    },
  );
  if (all.length === 0) refuse(path, 'expected readings, but every one is empty');
  // Until a servo has locked, its frequency says nothing of the oscillator. One that runs free never locks.
  const locked = all.filter(({ isLocked }) => isLocked);
  const points = locked.length > 1 ? locked : all;
  if (tally.newestFirst) points.reverse();
  const timesS = points.map(({ timeNs }) => (timeNs - (points[0]?.timeNs ?? 0)) / 1e9);
  checkLength(timesS, tally.empty + tally.other, placeOf(table, table.sample[0] as Row));
  const { dialect } = table;
  const notes = [
    `read ${describeReading(table, clock, [field], points.length, timesS.at(-1) ?? 0)}.`,
    ...(points.length === 1 ? ['Its one value holds throughout.'] : []),
    ...tallyNotes(tally, options),
    ...unreadNotes(table, unread, options),
    ...(points.length < all.length
      ? [`Skipped ${all.length - points.length} more where the servo was not locked.`]
      : []),
    ...(dialect?.frequencyNote && field.column === dialect.frequency ? [`${dialect.frequencyNote}.`] : []),
  ];
  return { timesS, values: points.map(({ value }) => value), note: `${path}: ${notes.join(' ')}` };
}
