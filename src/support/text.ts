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
export function numberList(noun: string, numbers: readonly number[]): string {
  const firsts = numbers.filter((number, i) => numbers[i - 1] !== number - 1);
  const lasts = numbers.filter((number, i) => numbers[i + 1] !== number + 1);
  const runs = firsts.map((first, i) => (first === lasts[i] ? first : `${first}-${lasts[i]}`));
  return `${noun}${numbers.length === 1 ? '' : 's'} ${runs.slice(0, 12).join(', ')}${runs.length > 12 ? ', ...' : ''}`;
}

/** Keeps users' text from steering a terminal. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, '\ufffd');

/** The first row is the header. */
export type TextTable = readonly (readonly string[])[];

export function tableLines(table: TextTable): string[] {
  const widths = (table[0] ?? []).map((_, i) => Math.max(...table.map((row) => row[i]?.length ?? 0)));
  return table.map((row) => row.map((cell, i) => cell.padStart(widths[i] ?? 0)).join('  '));
}
