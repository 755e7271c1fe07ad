// Numbers, lists and tables as text for people.
import { eastAsianWidth } from 'get-east-asian-width';

/** A number with its noun, such as "1 node" or "3 nodes". */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** A time error for people: ns up to 10 µs, so that the figures of one chain compare at a glance. */
export function formatNs(ns: number | null): string {
  if (ns === null) return '-';
  const size = Math.abs(ns);
  if (size < 1e4) return `${ns.toFixed(size < 0.05 && size > 0 ? 3 : 1)} ns`;
  if (size < 1e6) return `${(ns / 1e3).toFixed(2)} µs`;
  return size < 1e9 ? `${(ns / 1e6).toFixed(3)} ms` : `${Number((ns / 1e9).toPrecision(6))} s`;
}

export const andList = (items: readonly string[]): string => new Intl.ListFormat('en-GB').format(items);

export const formatS = (s: number): string => `${Number(s.toFixed(3))} s`;

/** Such as `nodes 1-3, 7`, from sorted numbers. */
export const numberList = (noun: string, numbers: readonly number[]): string => nodeList(numbers, undefined, noun);

/** Such as `nodes plc, drive-1..6`, from sorted numbers. A node with no name of its own is given by its number. */
export function nodeList(ids: readonly number[], nodes: NamedNodes | undefined, noun = 'node'): string {
  const runs: { stem: string; first: string; last: string }[] = [];
  for (const id of ids) {
    const [, stem = '', digits = ''] = /^(.*?)(\d{0,9})$/s.exec(nameOf(id, nodes)) ?? [];
    const run = runs.at(-1);
    const next = run?.last && String(Number(run.last) + 1).padStart(run.first.length, '0');
    if (run?.stem === stem && digits !== '' && digits === next) run.last = digits;
    else runs.push({ stem, first: digits, last: digits });
  }
  const texts = runs.map(({ stem, first, last }) => stem + first + (first === last ? '' : (stem ? '..' : '-') + last));
  return `${noun}${ids.length === 1 ? '' : 's'} ${texts.slice(0, 12).join(', ')}${texts.length > 12 ? ', ...' : ''}`;
}

/** Indexed by node number, as the nodes of a network and of a summary are. */
export type NamedNodes = readonly { readonly name?: string }[];

const nameCounts = new WeakMap<NamedNodes, Map<string | undefined, number>>();

/** A name that several nodes share is followed by the node's number, as in `drive#7`. */
export function nameOf(id: number, nodes: NamedNodes | undefined): string {
  const name = nodes?.[id]?.name;
  if (!name || name === String(id)) return String(id);
  const counts = nameCounts.get(nodes) ?? new Map<string | undefined, number>();
  if (counts.size === 0) for (const node of nodes) counts.set(node.name, 1 + (counts.get(node.name) ?? 0));
  nameCounts.set(nodes, counts);
  return printable(counts.get(name) === 1 ? name : `${name}#${id}`);
}

export const hasName = (id: number, nodes: NamedNodes | undefined): boolean => nameOf(id, nodes) !== String(id);

/** Such as `49-50`, or `plc-1 – sw-2` where a hyphen would be lost among those of the names. */
export function linkName(link: readonly number[], nodes: NamedNodes | undefined): string {
  const names = link.map((id) => nameOf(id, nodes));
  return names.join(names.every((name) => /^\d+$/.test(name)) ? '-' : ' – ');
}

/** Keeps users' text from steering a terminal. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, '\ufffd');

/** The columns that text takes on a terminal: two for a wide character, and none for an accent or a joiner. */
export function widthOf(text: string): number {
  let width = 0;
  for (const character of text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, ''))
    width += eastAsianWidth(character.codePointAt(0) as number);
  return width;
}

/** As much of the text as fits in so many columns. */
export function cutTo(text: string, columns: number): string {
  let width = 0;
  return [...text]
    .filter((character) => {
      width += widthOf(character);
      return width <= columns;
    })
    .join('');
}

/** The spaces that fill a cell of this width beside its text. */
export const paddingOf = (text: string, width: number): string => ' '.repeat(Math.max(0, width - widthOf(text)));

/** The first row is the header. */
export type TextTable = readonly (readonly string[])[];

export function tableLines(table: TextTable): string[] {
  const widths = (table[0] ?? []).map((_, i) => Math.max(...table.map((row) => widthOf(row[i] ?? ''))));
  return table.map((row) => row.map((cell, i) => paddingOf(cell, widths[i] ?? 0) + cell).join('  '));
}
