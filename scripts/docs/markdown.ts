// The pieces of Markdown that the generated tables are made of.

export const code = (text: string): string => `\`${text}\``;

export const codes = (texts: Iterable<string>): string => [...texts].map(code).join(', ');

const row = (cells: readonly string[]) =>
  `|${cells.map((cell) => (cell ? ` ${cell.replaceAll('|', '\\|')} ` : ' ')).join('|')}|`;

export const table = (headings: readonly string[], rows: readonly (readonly string[])[]): string =>
  [row(headings), `|${'---|'.repeat(headings.length)}`, ...rows.map(row)].join('\n');
