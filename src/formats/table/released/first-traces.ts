// Kept only so that files which a release read still give the same numbers. Add nothing to this folder.
// The first release took a trace's times from its first column, and its unit from the last word of the heading.
import { isIndex } from '../columns.ts';
import { isTimeHeading } from '../heading.ts';
import { epochUnitOf } from '../number-times.ts';
import { stampKindOf } from '../stamp.ts';
import type { Column, Table, TableKeys } from '../types.ts';
import { statedUnitOf } from '../values/fields.ts';
import { type Units, unitOfOneIn } from '../values/units.ts';

/** No oscillator works below 150 K, and none above 150 °C. */
const LEAST_KELVINS = 150;

/** The keys that find the columns which the first release found, where today's rules would find others or none. */
export function firstReleaseKeys({ columns, headings, delimiter }: Table, given: TableKeys): TableKeys {
  const [first, second] = columns;
  if (!first || !second || (given.timeColumn ?? given.intervalNs) !== undefined) return {};
  // Beside the times, "Min" or "H" is the reading.
  if (columns.length === 2 && isTimeHeading(first.heading) && /^(min|h)\b/i.test(second.heading))
    return { column: given.column ?? 2 };
  if (headings.length > 0) return {};
  // Times that count in ones are no row numbers, unless the next column starts as times do.
  const [[start], [text = '']] = [second.numbers, second.cells];
  const isReading = start && !epochUnitOf(start) && !stampKindOf(text);
  if (given.column !== undefined && isIndex(first) && isReading) return { timeColumn: 1 };
  // "0,20" and "0,80" are a step at the start, and have no decimal comma.
  const isProfile = first.cells[0] === '0' && first.steps.every((step) => step === 0 || step > 1);
  const hasTwoCells = delimiter === ',' && columns.length === 2 && second.cells.every((cell) => /^\d+$/.test(cell));
  return isProfile && hasTwoCells && !given.decimal ? { decimal: 'point' } : {};
}

/** The unit of "Sensor F", "Probe K" or "Temp 1F". The letter is a name if there is also a "Sensor E". */
export function firstReleaseUnit({ headings }: Table, column: Column, units: Units): string | undefined {
  if (statedUnitOf(column, units).unit) return undefined;
  const [, stem, letter = ''] = /^(.*(?:probe|sensor|channel|ch)[-_ ])([FK])$/i.exec(column.heading) ?? [];
  if (stem === undefined) return unitOfOneIn(column.heading, units);
  const isName = headings.some((each) => each.startsWith(stem) && /^[^CFK\d]$/i.test(each.slice(stem.length)));
  const unit = letter.toUpperCase();
  return unit in units && !isName && (unit === 'F' || column.numbers.every((n) => n > LEAST_KELVINS))
    ? unit
    : undefined;
}

/** Names that follow one another and never return, as "ramp" and "soak" do, count as the first of them. */
export function relayedSources(): (channel: string, timeNs: number) => string {
  const seen = new Set<string>();
  let [first, last, lastNs] = ['', '', -Infinity];
  return (channel, timeNs) => {
    if (seen.size === 0) first = channel;
    else if (channel !== last && (seen.has(channel) || timeNs <= lastNs)) return channel === first ? last : channel;
    seen.add(channel);
    [last, lastNs] = [channel, timeNs];
    return first;
  };
}
