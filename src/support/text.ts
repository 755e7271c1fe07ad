// Numbers, lists and tables as text for people.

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

export const nameOf = (id: number, nodes: NamedNodes | undefined): string => printable(nodes?.[id]?.name || String(id));

/** Such as `49-50`, or `plc-1 – sw-2` where a hyphen would be lost among those of the names. */
export function linkName(link: readonly number[], nodes: NamedNodes | undefined): string {
  const names = link.map((id) => nameOf(id, nodes));
  return names.join(names.every((name) => /^\d+$/.test(name)) ? '-' : ' – ');
}

/** Keeps users' text from steering a terminal. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, '\ufffd');

/** The first row is the header. */
export type TextTable = readonly (readonly string[])[];

export function tableLines(table: TextTable): string[] {
  const widths = (table[0] ?? []).map((_, i) => Math.max(...table.map((row) => row[i]?.length ?? 0)));
  return table.map((row) => row.map((cell, i) => cell.padStart(widths[i] ?? 0)).join('  '));
}
