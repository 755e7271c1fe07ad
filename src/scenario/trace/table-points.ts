import { describeReading, tallyNotes } from '../../formats/table/describe.ts';
import { fieldOf } from '../../formats/table/fields.ts';
import { clockOf, planOf } from '../../formats/table/plan.ts';
import { readReadings } from '../../formats/table/readings.ts';
import { placeOf, type ReadOptions, type Row, type Table } from '../../formats/table/types.ts';
import { unreadColumns, unreadNotes } from '../../formats/table/unread.ts';
import { refuse } from '../../refusal.ts';
import type { TraceTerm } from '../schema/oscillator.ts';
import { type Point, type PointsRead, VALUES } from './points.ts';
import { valueColumnOf } from './value-column.ts';

export function readTablePoints(
  table: Table,
  term: TraceTerm,
  options: ReadOptions,
  add: (point: Point) => void,
): PointsRead {
  const { kind, apt } = VALUES[term.type];
  const plan = planOf(table, apt, options);
  if (!plan.clock && options.intervalNs === undefined) {
    const inHz =
      kind === 'frequency' && !options.nominalFrequencyHz ? ', and its nominalFrequency if they are in Hz' : '';
    const keys = `Set the trace's interval to the time between readings${inHz}. If a column does hold times, set timeColumn`;
    refuse(placeOf(table, table.sample[0] as Row), `found no column of times. ${keys}`);
  }
  const column = valueColumnOf(table, plan, kind, options);
  const field = fieldOf(table, column, kind, options, kind === 'temperature' ? 'C' : undefined);
  const clock = clockOf(plan, column, options);
  const tally = readReadings(table, clock, [field], options, ({ row, timeNs, channel, values: [read = 0] }) => {
    // Taking a nominal frequency away leaves noise in more than the last digits.
    const value = field.unit.endsWith('Hz') ? Number(read.toFixed(9)) : read;
    add({ line: row.line, timeNs, source: channel, value, isLocked: true });
  });
  const unread = term.column === undefined ? unreadColumns(table, clock.columns, [column], apt, options) : [];
  return {
    skipped: tally.empty + tally.other,
    newestFirst: tally.newestFirst,
    notes: [...tallyNotes(tally, options), ...unreadNotes(table, unread, options)],
    describe: (points, spanS) => describeReading(table, clock, [field], points, spanS),
  };
}
