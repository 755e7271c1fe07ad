import { numbersOf } from '../capture/table/columns.ts';
import { type Field, fieldOf, type Kind, statedUnitOf, UNITS_OF } from '../capture/table/fields.ts';
import type { ReadOptions, Table } from '../capture/table/types.ts';
import { unitIn, unitInTitles } from '../capture/table/units.ts';
import { refuse, shown } from '../refusal.ts';

/** What a column is to an analysis. `max` is the largest offset in each of a program's summaries. */
export type Role = 'offset' | 'max' | 'delay' | 'adjustment' | 'phase' | 'frequency';

export interface Column {
  readonly role: Role;
  readonly field: Field;
}

export const READINGS_HEADING =
  /phase|offset|err|(?<![a-z])[cd]?(te|tie|ti)(?![a-z])|time.?(int|dev|diff)|freq|pp[mb]|ffo|hz\b|delay|delta|skew/i;

/** The columns of a known program's log. */
export function dialectColumns(table: Table, options: ReadOptions, only?: number): Column[] {
  const { offset, maxOffset, delay, frequency } = table.dialect ?? {};
  const columns = [
    ['offset', offset],
    ['max', maxOffset],
    ['delay', delay],
    ['adjustment', frequency],
  ] as const;
  return columns.flatMap(([role, column]) => {
    if (column === undefined || (only !== undefined && (column !== only || role === 'adjustment'))) return [];
    return [
      {
        role,
        field: fieldOf(table, column, role === 'adjustment' ? 'frequency' : 'phase', { ...options, unit: undefined }),
      },
    ];
  });
}

function kindOf(table: Table, column: number, options: ReadOptions): Kind {
  const heading = table.headings[column] ?? '';
  if (options.unit) return options.unit in UNITS_OF.phase ? 'phase' : 'frequency';
  if (statedUnitOf(table, column, UNITS_OF.frequency).unit) return 'frequency';
  if (statedUnitOf(table, column, UNITS_OF.phase).unit) return 'phase';
  if (/temp(?![so])|°/i.test(heading) && unitIn(heading, UNITS_OF.phase) === undefined) {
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
  return (named && !/phase/i.test(heading)) || options.nominalFrequencyHz || /\.frq$/i.test(table.path)
    ? 'frequency'
    : 'phase';
}

/** With no unit given, Stable32 and allantools keep phase in seconds and frequency as a fraction. `notes` is told of that. */
export function plainColumn(table: Table, column: number, options: ReadOptions, notes: string[]): Column {
  const kind = kindOf(table, column, options);
  const heading = table.headings[column] ?? '';
  const sizes = numbersOf(table, column).map(Math.abs);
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
  }
  return { role: kind === 'frequency' ? 'frequency' : /delay/i.test(heading) ? 'delay' : 'phase', field };
}
