// The tables of --csv.

export type CsvRow = Readonly<Record<string, Cell>>;

const snakeCase = (key: string): string => key.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').toLowerCase();

/** The plain values of a part of a summary, under the names of samples.csv's style. Lists are left out. */
export function cellsOf(values: object, prefix = ''): CsvRow {
  const cells = Object.entries(values).flatMap(([key, value]): [string, Cell][] => {
    const name = prefix + snakeCase(key);
    if (Array.isArray(value) || key === 'histogram') return [];
    return typeof value === 'object' && value !== null ? Object.entries(cellsOf(value, `${name}_`)) : [[name, value]];
  });
  return Object.fromEntries(cells);
}

/** A header and the rows under it. A column that is unknown in every row is left out. */
export function csvTable(rows: readonly CsvRow[]): Cell[][] {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const known = names.filter((name) => rows.some((row) => (row[name] ?? null) !== null));
  return [known, ...rows.map((row) => known.map((name) => row[name]))];
}

interface Result {
  readonly hops: readonly { readonly hop: number; readonly node: number }[];
  readonly nodes?: readonly { readonly name: string }[];
}

/** Every hop, with all of its values and its node's name. */
export const hopRows = ({ hops, nodes }: Result): CsvRow[] =>
  hops.map((hop) => ({ hop: hop.hop, node: hop.node, name: nodes?.[hop.node]?.name, ...cellsOf(hop) }));

/** What is unknown is an empty cell. */
export type Cell = string | number | null | undefined;

function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return Number.isFinite(cell) ? `${cell}` : '';
  // A spreadsheet runs text that starts with one of these signs as a formula, unless an apostrophe comes first.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** CSV in which numbers stay numbers, and text stays text, in a spreadsheet. */
export const csvText = (rows: readonly (readonly Cell[])[]): string =>
  rows.map((row) => `${row.map(cellText).join(',')}\n`).join('');
