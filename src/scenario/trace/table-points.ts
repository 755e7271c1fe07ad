// Reads an oscillator's measured frequency or temperature from a CSV or similar table.
import { describeReading, tallyNotes, unusedNotes } from '../../formats/table/describe.ts';
import { planOf, timesOf } from '../../formats/table/plan.ts';
import { readReadings } from '../../formats/table/readings/readings.ts';
import { firstReleaseKeys, firstReleaseUnit, relayedSources } from '../../formats/table/released/first-traces.ts';
import type { ReadOptions, Table } from '../../formats/table/types.ts';
import { fieldOf, UNITS_OF } from '../../formats/table/values/fields.ts';
import { refuse } from '../../support/refusal.ts';
import type { TraceTerm } from '../schema/oscillator.ts';
import { type PointsRead, type TracePoint, VALUES } from './points.ts';
import { valueColumnOf } from './value-column.ts';

export function readTablePoints(
  table: Table,
  term: TraceTerm,
  given: ReadOptions,
  add: (point: TracePoint) => void,
): PointsRead {
  const { kind, apt } = VALUES[term.type];
  const options = { ...given, ...firstReleaseKeys(table, given) };
  const plan = planOf(table, apt, options);
  if (!plan.times && options.intervalNs === undefined) {
    const inHz =
      kind === 'frequency' && !options.nominalFrequencyHz ? ', and its nominalFrequency if they are in Hz' : '';
    const keys = `Set the trace's interval to the time between readings${inHz}. If a column does hold times, set timeColumn`;
    refuse(table.place, `found no column of times. ${keys}`);
  }
  const column = valueColumnOf(table, plan, kind, options);
  const unit = options.unit ?? firstReleaseUnit(table, column, UNITS_OF[kind]);
  const field = fieldOf(table, column, kind, { ...options, unit }, kind === 'temperature' ? 'C' : undefined);
  const times = timesOf(plan, column, options);
  const sourceOf = relayedSources();
  const tally = readReadings(table, times, [field], options, (row, timeNs, channel, [read = 0]) => {
    // Taking a nominal frequency away leaves noise in more than the last digits.
    const value = field.unit.endsWith('Hz') ? Number(read.toFixed(9)) : read;
    add({ line: row.line, timeNs, source: sourceOf(channel, timeNs), value, isLocked: true });
  });
  return {
    skipped: tally.empty + tally.other,
    newestFirst: tally.newestFirst,
    notes: [...tallyNotes(tally, options), ...unusedNotes(table, tally.used, apt, options)],
    describe: (points, spanS) => describeReading(times, [field], points, spanS),
  };
}
