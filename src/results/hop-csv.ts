import type { Cell } from './csv.ts';

export type Row = Readonly<Record<string, Cell>>;

const snakeCase = (key: string): string => key.replace(/(?<=[a-z\d])(?=[A-Z])/g, '_').toLowerCase();

/** The plain values of a part of a summary, under the names of samples.csv's style. Lists are left out. */
export function cellsOf(values: object, prefix = ''): Row {
  const cells = Object.entries(values).flatMap(([key, value]): [string, Cell][] => {
    const name = prefix + snakeCase(key);
    if (Array.isArray(value) || key === 'histogram') return [];
    return typeof value === 'object' && value !== null ? Object.entries(cellsOf(value, `${name}_`)) : [[name, value]];
  });
  return Object.fromEntries(cells);
}

/** A header and the rows under it. A column that is unknown in every row is left out. */
export function csvTable(rows: readonly Row[]): Cell[][] {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const known = names.filter((name) => rows.some((row) => (row[name] ?? null) !== null));
  return [known, ...rows.map((row) => known.map((name) => row[name]))];
}

interface Result {
  readonly hops: readonly { readonly hop: number; readonly node: number }[];
  readonly nodes?: readonly { readonly name: string }[];
}

/** Every hop, with all of its values and its node's name. */
export const hopRows = ({ hops, nodes }: Result): Row[] =>
  hops.map((hop) => ({ hop: hop.hop, node: hop.node, name: nodes?.[hop.node]?.name, ...cellsOf(hop) }));
