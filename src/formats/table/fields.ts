import { oneOf, refuse, shown } from '../../refusal.ts';
import { numbersOf } from './columns.ts';
import { splitUnit } from './numbers.ts';
import { cellsOf, placeOf, type ReadOptions, type Row, type Table } from './types.ts';
import {
  FREQUENCY_OFFSET_UNITS,
  FREQUENCY_UNITS,
  hasStrangeUnit,
  hintsAtOtherUnit,
  PHASE_UNITS,
  TEMPERATURE_UNITS,
  type Units,
  unitIn,
  unitInTitles,
  unitsIn,
} from './units.ts';

/** Read as ppm, °C and ns. */
export type Kind = 'frequency' | 'temperature' | 'phase';

export const UNITS_OF: Readonly<Record<Kind, Units>> = {
  frequency: { ...FREQUENCY_OFFSET_UNITS, ...FREQUENCY_UNITS },
  temperature: TEMPERATURE_UNITS,
  phase: PHASE_UNITS,
};

/** A column of readings, and how to convert them. */
export interface Field {
  readonly column: number;
  readonly unit: string;
  /** The unit stands in a neighbouring cell of each row, and may change from row to row. */
  readonly unitColumn: number | undefined;
  /** NaN for a unit of another kind. */
  toBase(value: number, unit: string): number;
}

/** The unit that stands beside the readings, or in their heading. */
export function statedUnitOf(table: Table, column: number, units: Units): { unit?: string; unitColumn?: number } {
  const isUnitBefore =
    /^(units?|einheit)$/i.test(table.headings[column - 1] ?? '') &&
    !/^(units?|einheit)$/i.test(table.headings[column + 1] ?? '');
  const unitColumn = isUnitBefore ? column - 1 : column + 1;
  const next = cellsOf(table, unitColumn);
  const isUnit = (cell: string) => /^(°|deg ?)?[a-z]{1,3}$/i.test(cell) && unitIn(cell, units) !== undefined;
  const headed = unitIn(table.headings[column] ?? '', units);
  if (headed === undefined && next.length > 0 && next.every(isUnit)) {
    return { unit: unitIn(next[0] as string, units), unitColumn };
  }
  return { unit: unitIn(splitUnit(cellsOf(table, column)[0] ?? '')[1], units) ?? headed };
}

const OFFSET_HEADING = /offset|dev|err|delta|diff|Δ/i;

/** Two units that a heading could mean, where a wrong guess would give a plausible number. */
function rivalUnitsIn(heading: string, kind: Kind): string[] {
  const named = [...new Set(unitsIn(heading, UNITS_OF[kind]))];
  if (kind === 'phase') return named;
  // A frequency in "mhz" is in MHz, but an offset may well be in mHz.
  return named.at(-1) === 'MHz' && OFFSET_HEADING.test(heading) && !/MHz|mega/.test(heading) ? ['mHz', 'MHz'] : [];
}

function converterOf(table: Table, column: number, kind: Kind, unit: string, options: ReadOptions): Field['toBase'] {
  const units = UNITS_OF[kind];
  if (!(unit in FREQUENCY_UNITS))
    return (value, own) => (own in FREQUENCY_UNITS ? undefined : units[own]?.[1](value)) ?? Number.NaN;
  const nominalHz = options.nominalFrequencyHz;
  if (nominalHz === undefined) {
    refuse(
      placeOf(table, table.sample[0] as Row),
      `the readings are in ${unit}. Set ${options.nameOf('nominalFrequency')}, such as 10MHz, or ${options.nameOf('unit')} if they are not`,
    );
  }
  const isOffset = OFFSET_HEADING.test(table.headings[column] ?? '');
  const fromHz = isOffset && Math.abs(numbersOf(table, column)[0] ?? 0) < nominalHz / 2 ? 0 : nominalHz;
  return (value, own) => (((FREQUENCY_UNITS[own]?.[1](value) ?? Number.NaN) - fromHz) / nominalHz) * 1e6;
}

/** The user's unit wins over the file's. `fallback` holds where neither gives one, and nothing hints at another. */
export function fieldOf(table: Table, column: number, kind: Kind, options: ReadOptions, fallback?: string): Field {
  const units = UNITS_OF[kind];
  const heading = table.headings[column] ?? '';
  const stated = statedUnitOf(table, column, units);
  const isForeign = hasStrangeUnit(heading) || unitIn(heading, { ...UNITS_OF.frequency }) !== undefined;
  const titled = unitInTitles(table.titles, units);
  const isCount =
    kind === 'frequency' &&
    (options.nominalFrequencyHz !== undefined || (numbersOf(table, column)[0] ?? 0) > 1e4) &&
    !isForeign;
  const inHz = isCount && (options.nominalFrequencyHz !== undefined || /^(|f|freq\w*)$/i.test(heading));
  const rivals = options.unit === undefined ? rivalUnitsIn(heading, kind) : [];
  if (rivals.length > 1) {
    const reason = `the heading ${shown(heading)} could mean ${oneOf(rivals)}`;
    refuse(placeOf(table, table.sample[0] as Row), `${reason}. Set ${options.nameOf('unit')}`);
  }
  const isInDoubt = isForeign || (titled ?? fallback) !== fallback || hintsAtOtherUnit(heading, units, fallback);
  const unit = options.unit ?? stated.unit ?? (inHz ? 'Hz' : isInDoubt ? undefined : fallback);
  if (unit !== undefined && unit in units) {
    return { column, unit, unitColumn: stated.unitColumn, toBase: converterOf(table, column, kind, unit, options) };
  }
  const found =
    heading === '' ? 'there is no heading to give a unit' : `the heading ${shown(heading)} gives no known unit`;
  const names = kind === 'frequency' ? ['Hz', 'ppm', 'ppb', 'fraction'] : Object.keys(units);
  return refuse(placeOf(table, table.sample[0] as Row), `${found}. Set ${options.nameOf('unit')} to ${oneOf(names)}`);
}
