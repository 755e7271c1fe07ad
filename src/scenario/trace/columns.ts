import { escaped, mismatch, oneOf, refuse, shown, suggestion } from '../refusal.ts';
import type { TraceTerm } from '../schema/oscillator.ts';
import { plainText } from '../units.ts';
import type { Table } from './table.ts';

/** A capital T is a temperature. */
const isTimeHeading = (heading = ''): boolean =>
  /^t(?![a-z])/.test(heading) || /^(s|ms|seconds?)(?![a-z])|time|date|elapsed|zeit/i.test(heading);
const VALUE_HEADING = {
  'frequency-trace': /freq|offset|pp[mb]|ffo/i,
  'temperature-trace': /temp(?![so])|°|celsius|kelvin/i,
};

export interface Columns {
  readonly time: number;
  readonly value: number;
}

function chosenColumn(column: string | number, { headings }: Table, path: string): number {
  if (typeof column === 'number') return column - 1;
  const index = headings.findIndex((heading) => heading.toLowerCase() === plainText(column).toLowerCase());
  if (index >= 0) return index;
  const expected =
    headings.length > 0 ? `column to be ${oneOf(headings.map(shown))}` : "a column's number, as there is no heading";
  return refuse(path, mismatch(expected, column) + escaped(suggestion(column, headings)));
}

/** Time is the column with such a heading, or the first. The values are the only other column, or the only apt one. */
export function columnsOf(table: Table, { type, column }: TraceTerm, path: string): Columns {
  const { headings, rows } = table;
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.findLastIndex((cell) => cell !== '') + 1), 0);
  const long = rows.find(
    ({ cells }) => headings.length > 0 && cells.slice(headings.length).some((cell) => cell !== ''),
  );
  if (long) {
    const hint = table.delimiter === ',' ? '. Decimal commas need quotes, or semicolons between the cells' : '';
    refuse(
      `${path}, line ${long.line}`,
      `expected ${headings.length} cells, as in the heading, but got ${long.cells.length}${hint}`,
    );
  }
  const used = Array.from({ length: width }, (_, i) => i).filter((i) => rows.some(({ cells }) => cells[i]));
  const isApt = (i: number) => VALUE_HEADING[type].test(headings[i] ?? '');
  const times = used.filter((i) => isTimeHeading(headings[i]) && !isApt(i));
  const time = times.find((i) => !/^date$/i.test(headings[i] ?? '')) ?? times[0] ?? used.find((i) => !isApt(i)) ?? 0;
  const others = used.filter((i) => i !== time);
  const apt = others.length > 1 ? others.filter(isApt) : others;
  const value = column === undefined ? (apt.length === 1 ? apt[0] : undefined) : chosenColumn(column, table, path);
  if (value !== undefined && others.includes(value)) return { time, value };
  if (others.length === 0) refuse(path, 'expected a column of times and a column of values, but found only one column');
  const names = others.slice(0, 20).map((i) => (headings[i] ? shown(headings[i]) : String(i + 1)));
  return refuse(path, `expected the trace's column to name the values: set it to ${oneOf(names)}`);
}
