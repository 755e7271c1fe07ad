import { numbersOf } from '../formats/table/columns.ts';
import { type Field, fieldOf, type Kind, statedUnitOf, UNITS_OF } from '../formats/table/fields.ts';
import type { Plan } from '../formats/table/plan.ts';
import type { ReadOptions, Table } from '../formats/table/types.ts';
import { unitInTitles } from '../formats/table/units.ts';
import { labelsOf, unreadColumns, unreadNotes } from '../formats/table/unread.ts';
import { refuse, shown } from '../refusal.ts';
import type { Doubt } from '../verdict/ledger.ts';
import {
  chooseColumns,
  PHASE_HEADING,
  READINGS_HEADING,
  statedUnitIn,
  TEMPERATURE_HEADING,
  type Use,
} from './column-choice.ts';

/** What a column is to an analysis. */
export type Role = 'delay' | 'adjustment' | 'phase' | 'frequency';

export interface Column {
  readonly role: Role;
  readonly field: Field;
  /** Its unit is only assumed. */
  readonly doubt?: Doubt;
}

function kindOf(table: Table, column: number, options: ReadOptions): Kind {
  const heading = table.headings[column] ?? '';
  const unit = options.unit ?? statedUnitIn(table, column);
  if (unit) return unit in UNITS_OF.phase ? 'phase' : 'frequency';
  if (TEMPERATURE_HEADING.test(heading)) {
    refuse(
      table.path,
      `${shown(heading)} is a temperature. Expected a column of phase or frequency, chosen with --column`,
    );
  }
  // With no heading, steady readings in the millions are a counter's, in Hz.
  const numbers = numbersOf(table, column);
  if (heading === '' && numbers.every((n) => n > 1e4 && Math.abs(n / (numbers[0] as number) - 1) < 1e-5))
    return 'frequency';
  const named = [heading, ...table.titles.filter((title) => !/phase/i.test(title))].some((text) =>
    /freq|\bffo\b|^y$/i.test(text),
  );
  return (named && !PHASE_HEADING.test(heading)) || options.nominalFrequencyHz || /\.frq$/i.test(table.path)
    ? 'frequency'
    : 'phase';
}

/** With no unit given, Stable32 and allantools keep phase in seconds and frequency as a fraction. `notes` is told of that. */
function plainColumn(table: Table, column: number, use: Use, options: ReadOptions, notes: string[]): Column {
  const kind = use === 'delay' && options.unit === undefined ? 'phase' : kindOf(table, column, options);
  const heading = table.headings[column] ?? '';
  const sizes = numbersOf(table, column).map(Math.abs);
  const role = use === 'adjustment' ? use : kind === 'frequency' ? kind : use === 'delay' ? use : 'phase';
  if (sizes.length === 0 && options.unit === undefined && !statedUnitIn(table, column)) {
    // With no readings there is no unit to ask for.
    return { role, field: fieldOf(table, column, kind, { ...options, unit: kind === 'phase' ? 's' : 'fraction' }) };
  }
  const isPlausible =
    kind === 'phase'
      ? (sizes[0] ?? 0) < 1e3 && !sizes.every((size) => size % 1 === 0 && size < 1e6 && sizes.some(Boolean))
      : Math.max(...sizes) < 1e-3 || heading === '';
  const titled = heading === '' ? unitInTitles(table.titles, UNITS_OF[kind]) : undefined;
  const fallback = titled ?? (isPlausible ? (kind === 'phase' ? 's' : 'fraction') : undefined);
  const field = fieldOf(table, column, kind, options, fallback);
  if (!options.unit && !options.nominalFrequencyHz && !statedUnitOf(table, column, UNITS_OF[kind]).unit && !titled) {
    const assumed = kind === 'phase' ? 'phase in seconds' : 'fractional frequency';
    notes.push(`The file gives no unit, so the readings were taken for ${assumed}. If they are not, set --unit.`);
    const doubt = { why: `the file gives no unit, and ${assumed} is only assumed`, remedy: 'Set --unit' };
    // Stable32's header names its format, which fixes the unit.
    if (!table.titles.some((title) => /^Type: ?(Phase|Freq)/.test(title))) return { role, field, doubt };
  }
  return { role, field };
}

const NOT_JUDGED = [
  ['delay', 'a delay', 'as phase'],
  ['adjustment', "a servo's adjustment", 'as the phase that it adds up to'],
] as const;

/** The columns of a table of no known program. `notes` is told of each that is not read, or not judged. */
export function plainColumns(table: Table, plan: Plan, options: ReadOptions, notes: string[]): Column[] {
  const chosen = chooseColumns(table, plan, options);
  const lacksUnit = (column: number) => statedUnitIn(table, column) === undefined;
  // Where some readings lack a unit, the user's is meant for them, and those that have one keep it.
  const fillsIn = chosen.some(({ column }) => lacksUnit(column) && numbersOf(table, column).length > 0);
  const columns = chosen.map(({ column, use }) => {
    const keepsUnit = use === 'adjustment' || (fillsIn && !lacksUnit(column));
    return plainColumn(table, column, use, keepsUnit ? { ...options, unit: undefined } : options, notes);
  });
  if (options.column !== undefined) return columns;
  for (const [role, taken, judged] of NOT_JUDGED) {
    const these = columns.filter((each) => each.role === role).map(({ field }) => field.column);
    if (these.length === 0) continue;
    const advice = `To judge ${these.length === 1 ? 'it' : 'one'} ${judged}, set --column to its heading or number.`;
    notes.push(`Took ${labelsOf(table, these)} for ${taken}, which no limit or mask judges. ${advice}`);
  }
  const read = chosen.map(({ column }) => column);
  const unread = unreadColumns(table, plan.clock?.columns ?? [], read, READINGS_HEADING, options);
  notes.push(...unreadNotes(table, unread, options));
  return columns;
}
