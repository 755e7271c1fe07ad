// Finds nodes by what users write for them: a number, a name, a range such as sw-1..6, or a pattern such as drive-*.
import { mismatch, refuse, shown, suggestion } from '../support/refusal.ts';
import type { NamedNodes } from '../support/text.ts';
import { LIMITS } from './limits.ts';

/** An accented letter is one name, whether an editor saves it as one code point or as two. */
export const plainName = (name: string): string => name.normalize('NFC').trim();

/** The names that `sw-1..3`, `sw-1..sw-3`, `sw-03..01` or `cell-1..3-plc` stands for. Other text stands for itself. */
export function spelledOut(text: string, key: string): string[] {
  const [, stem = '', from, to, tail = ''] = /^(.*?)(\d{1,9})\.\.(?:\1)?(\d{1,9})(.*)$/s.exec(text) ?? [];
  if (from === undefined || to === undefined) return [text];
  const [first, last] = [Number(from), Number(to)];
  const length = Math.abs(last - first) + 1;
  if (length > LIMITS.hops + 1) refuse(key, mismatch(`a range of at most ${LIMITS.hops + 1} nodes`, text));
  const width = [from, to].find((end) => /^0\d/.test(end))?.length ?? 0;
  return Array.from(
    { length },
    (_, i) => stem + String(first + Math.sign(last - first) * i).padStart(width, '0') + tail,
  );
}

function matches(pattern: string, name: string): boolean {
  const [head = '', ...parts] = pattern.split('*');
  const tail = parts.pop() ?? '';
  let at = head.length;
  for (const part of parts) {
    const found = name.indexOf(part, at);
    if (found < 0) return false;
    at = found + part.length;
  }
  return name.startsWith(head) && name.endsWith(tail) && at <= name.length - tail.length;
}

const indices = new WeakMap<NamedNodes, Map<string, number[]>>();

/** The nodes that have each name. A range of `nodes` can give several the same one. */
function byName(nodes: NamedNodes): Map<string, number[]> {
  const index = indices.get(nodes) ?? new Map<string, number[]>();
  if (indices.has(nodes)) return index;
  for (const [id, { name }] of nodes.entries()) {
    if (name && name !== String(id)) index.set(plainName(name), [...(index.get(plainName(name)) ?? []), id]);
  }
  indices.set(nodes, index);
  return index;
}

function idsOf(text: string, nodes: NamedNodes): number[] {
  if (/^\d{1,9}$/.test(text)) return Number(text) < nodes.length ? [Number(text)] : [];
  return text === 'last' ? [nodes.length - 1] : (byName(nodes).get(text) ?? []);
}

/** One node, by its number, its name or `last`. */
export function nodeIn(given: string | number, nodes: NamedNodes, key: string): number {
  const text = plainName(String(given));
  const [id, other] = idsOf(text, nodes);
  if (other !== undefined) refuse(key, `nodes ${id} and ${other} are both named ${shown(text)}. Give a number`);
  if (id !== undefined) return id;
  const names = [...byName(nodes).keys()];
  const expected = `a node from 0 to ${nodes.length - 1}`;
  if (/^\d+$/.test(text)) refuse(key, `expected ${expected}, but got ${text}`);
  if (names.length === 0) refuse(key, `${mismatch(expected, given)}, and no node has a name`);
  if (/\*|\d\.\.\d/.test(text)) refuse(key, mismatch('a single node', given));
  return refuse(key, `no node is named ${shown(text)}${suggestion(text, names)}`);
}

/** Any number of nodes, by one name, a range or a pattern. It is never empty. */
export function nodesIn(given: string | number, nodes: NamedNodes, key: string): number[] {
  const text = plainName(String(given));
  const own = idsOf(text, nodes);
  if (own.length > 0) return own;
  const named = [...byName(nodes)];
  const ids = spelledOut(text, key).flatMap((each) => {
    if (!each.includes('*')) return nodeIn(each, nodes, key);
    const found = named.flatMap(([name, ids]) => (matches(each, name) ? ids : []));
    if (found.length > 0) return found;
    const names = named.map(([name]) => name);
    const hint = names.length > 0 ? suggestion(each.replaceAll('*', ''), names, Infinity) : ', as no node has one';
    return refuse(key, `${shown(each)} matches no name${hint}`);
  });
  return [...new Set(ids)].sort((a, b) => a - b);
}

/** The two nodes in text such as `49-50` or `plc-1,sw-2`. A name may hold a dash, so every place to divide it is tried. */
export function linkIn(given: string, nodes: NamedNodes, key: string): [number, number] {
  const text = plainName(given).slice(0, 300);
  const halves = [...text.matchAll(/\s*[-–,:]\s*|\s+/g)].map(({ 0: gap, index }) => ({
    isComma: gap.includes(','),
    ends: [text.slice(0, index), text.slice(index + gap.length)],
    known: [text.slice(0, index), text.slice(index + gap.length)].filter((end) => idsOf(end, nodes).length > 0).length,
  }));
  const [best, next] = halves.sort((a, b) => b.known - a.known || Number(b.isComma) - Number(a.isComma));
  if (!best || (best.known === 0 && !best.isComma))
    refuse(key, mismatch("a link's two nodes, such as 49-50 or plc-1,sw-2", given));
  if (next?.known === 2 && !best.isComma)
    refuse(key, `${shown(text)} can be read as two links. Put a comma between the nodes`);
  return best.ends.map((end) => nodeIn(end, nodes, key)) as [number, number];
}

/** Where a fault, a domain or an external port has nodes, alone or in lists. */
const NODE_KEYS = ['node', 'link', 'grandmaster', 'blocked'];

export function numbersIn(value: unknown, nodes: NamedNodes, key: string): unknown {
  if (Array.isArray(value)) return value.map((item, index) => numbersIn(item, nodes, `${key}.${index}`));
  return typeof value === 'string' && value !== 'last' ? nodeIn(value, nodes, key) : value;
}

/** One fault, domain or external port. */
export function numberedItem(item: unknown, nodes: NamedNodes, key: string): unknown {
  if (typeof item !== 'object' || item === null || Array.isArray(item)) return item;
  const hasNodes = (each: string, value: unknown) =>
    NODE_KEYS.includes(each) && (each !== 'link' || Array.isArray(value));
  return Object.fromEntries(
    Object.entries(item).map(([each, value]) => [
      each,
      hasNodes(each, value) ? numbersIn(value, nodes, `${key}.${each}`) : value,
    ]),
  );
}

/** A node's name if that stands for it alone, and otherwise its number. */
export function refOf(id: number, nodes: NamedNodes): string | number {
  const name = nodes[id]?.name ?? '';
  return name !== String(id) && idsOf(plainName(name), nodes).join() === String(id) ? name : id;
}

/** The inverse of `numberedItem`, for a fault. */
export const namedFault = <Item extends object>(
  fault: Item & { node?: number; link?: readonly number[] },
  nodes: NamedNodes,
) => ({
  ...fault,
  ...(fault.node !== undefined && { node: refOf(fault.node, nodes) }),
  ...(fault.link && { link: fault.link.map((id) => refOf(id, nodes)) }),
});
