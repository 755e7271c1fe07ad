// Finds the unit of a column of readings, and converts its values to ns, ppm or °C.
import { oneOf, refuse, shown } from '../../../support/refusal.ts';
import type { Column, ReadOptions, Table } from '../types.ts';
import { splitUnit } from './numbers.ts';
import {
  FREQUENCY_OFFSET_UNITS,
  FREQUENCY_UNITS,
  hasStrangeUnit,
  lackOfUnit,
  mayHaveOtherUnit,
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

export const ALL_UNITS: Units = { ...UNITS_OF.phase, ...UNITS_OF.frequency, ...UNITS_OF.temperature };

/** A column of readings, and how to convert them. */
export interface Field {
  readonly column: Column;
  readonly unit: string;
  /** The unit stands in a neighbouring cell of each row, and may change from row to row. */
  readonly unitColumn: number | undefined;
  /** NaN for a unit of another kind. */
  toBase(value: number, unit: string): number;
}

/** The unit that stands beside the readings, or in their heading. */
export function statedUnitOf({ heading, cells, beside }: Column, units: Units): { unit?: string; unitColumn?: number } {
  const isUnit = (cell: string) => /^(°|deg ?)?[a-z]{1,3}$/i.test(cell) && unitIn(cell, units) !== undefined;
  const [headed, next] = [unitIn(heading, units), beside.cells[0]];
  if (!headed && next && beside.cells.every(isUnit)) return { unit: unitIn(next, units), unitColumn: beside.index };
  return { unit: unitIn(splitUnit(cells[0] ?? '')[1], units) ?? headed };
}

const OFFSET_HEADING = /offset|dev|err|delta|diff|Δ/i;

/** Two units that a heading could mean, where a wrong guess would give a plausible number. */
function rivalUnitsIn(heading: string, kind: Kind): string[] {
  const named = [...new Set(unitsIn(heading, UNITS_OF[kind]))];
  if (kind === 'phase') return named;
  // A frequency in "mhz" is in MHz, but an offset may well be in mHz.
  return named.at(-1) === 'MHz' && OFFSET_HEADING.test(heading) && !/MHz|mega/.test(heading) ? ['mHz', 'MHz'] : [];
}

/** Converts readings in Hz or the like to an offset from the nominal frequency, in ppm. */
function hertzConverter({ place }: Table, column: Column, unit: string, options: ReadOptions): Field['toBase'] {
  const keys = `Set ${options.nameOf('nominalFrequency')}, such as 10MHz, or ${options.nameOf('unit')} if they are not`;
  const nominalHz = options.nominalFrequencyHz ?? refuse(place, `the readings are in ${unit}. ${keys}`);
  const isOffset = OFFSET_HEADING.test(column.heading) && Math.abs(column.numbers[0] ?? 0) < nominalHz / 2;
  const fromHz = isOffset ? 0 : nominalHz;
  return (value, own) => (((FREQUENCY_UNITS[own]?.[1](value) ?? Number.NaN) - fromHz) / nominalHz) * 1e6;
}

/** For a column whose heading and cells give none. `fallback` holds only if nothing hints at another, and '' is none. */
function unstatedUnitOf(table: Table, column: Column, kind: Kind, options: ReadOptions, fallback = ''): string {
  const [{ heading, numbers }, units] = [column, UNITS_OF[kind]];
  if (hasStrangeUnit(heading) || unitIn(heading, UNITS_OF.frequency)) return '';
  if (kind === 'frequency' && (options.nominalFrequencyHz || (numbers[0] ?? 0) > 1e4)) return 'Hz';
  const isTitledOtherwise = (unitInTitles(table.titles, units) ?? fallback) !== fallback;
  return isTitledOtherwise || mayHaveOtherUnit(heading, units, fallback) ? '' : fallback;
}

/** The user's unit wins over the file's. */
export function fieldOf(table: Table, column: Column, kind: Kind, options: ReadOptions, fallback?: string): Field {
  const [{ heading }, units, key] = [column, UNITS_OF[kind], options.nameOf('unit')];
  const rivals = options.unit === undefined ? rivalUnitsIn(heading, kind) : [];
  if (rivals.length > 1) refuse(table.place, `the heading ${shown(heading)} could mean ${oneOf(rivals)}. Set ${key}`);
  const { unit: stated, unitColumn } = statedUnitOf(column, units);
  const unit = options.unit ?? stated ?? unstatedUnitOf(table, column, kind, options, fallback);
  const names = kind === 'frequency' ? ['Hz', 'ppm', 'ppb', 'fraction'] : Object.keys(units);
  if (!(unit in units)) refuse(table.place, `${lackOfUnit(heading)}. Set ${key} to ${oneOf(names)}`);
  if (unit in FREQUENCY_UNITS)
    return { column, unit, unitColumn, toBase: hertzConverter(table, column, unit, options) };
  const toBase = (value: number, own: string) =>
    (own in FREQUENCY_UNITS ? undefined : units[own]?.[1](value)) ?? Number.NaN;
  return { column, unit, unitColumn, toBase };
}
