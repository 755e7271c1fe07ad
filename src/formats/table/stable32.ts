// Stable32 and allantools keep readings with no times, below a header of settings.
import { cellIn, type Row, type Table } from './types.ts';
import { unitNs } from './values/units.ts';

const INTERVAL = /\b(?:tau0?|sampl(?:e|ing) (?:interval|period))\s*[:=]\s*([\d.]+(?:e[-+]?\d+)?)\s*([num]?s)?$/i;

/** What Stable32's header says that the readings are. That also fixes their unit. */
export const stable32TypeOf = ({ titles }: Table): string | undefined =>
  titles.map((title) => /^Type: ?(Phase|Freq)/.exec(title)?.[1]).find(Boolean);

/** From a title such as "Tau: 1.0e+00". */
export function titledIntervalNs({ titles }: Table): number | undefined {
  const [, amount, unit = 's'] = titles.map((title) => INTERVAL.exec(title)).find(Boolean) ?? [];
  return Number(amount) > 0 ? Number(amount) * unitNs(unit.toLowerCase()) : undefined;
}

/** Readings that count in whole steps to both sides of zero also land on it. */
function countsThroughZero(numbers: readonly number[]): boolean {
  const step = Math.min(...numbers.filter(Boolean).map(Math.abs));
  const isOnGrid = numbers.every((n) => Math.abs(n / step - Math.round(n / step)) < 1e-9);
  return isOnGrid && Math.min(...numbers) < 0 && Math.max(...numbers) > 0;
}

/** In Stable32's files an exact 0 is a gap, except at either end of a phase record, which may well be 0 there. */
export function withStable32Gaps(table: Table): Table {
  const type = stable32TypeOf(table) ?? /\.(phd|frq)$/i.exec(table.path.replace(/\.gz$/, ''))?.[1];
  const column = table.columns.findLast(({ numbers }) => numbers.length > 0);
  if (!type || !column || countsThroughZero(column.numbers)) return table;
  const isPhase = /^p/i.test(type);
  const isZero = (row?: Row) => row !== undefined && /^[-+]?0+([.,]0*)?(e[-+]?\d+)?$/i.test(cellIn(row, column));
  const marked = (above: Row | undefined, row: Row, below?: Row): Row => {
    const isEnd = isPhase && (!above || !below) && !isZero(above ?? below);
    return isZero(row) && !isEnd ? { ...row, cells: row.cells.with(column.index, 'NaN') } : row;
  };
  function* rows(): Generator<Row> {
    let [above, row]: (Row | undefined)[] = [];
    for (const below of table.rows()) {
      if (row) yield marked(above, row, below);
      [above, row] = [row, below];
    }
    if (row) yield marked(above, row);
  }
  return { ...table, rows };
}
