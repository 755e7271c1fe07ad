// Turns a written list of links, lines and rings into single links between numbered nodes.

import leven from 'leven';
import type * as z from 'zod';
import { mismatch, plainText, refuse, shown } from '../../support/refusal.ts';
import { type NamedNodes, nameOf } from '../../support/text.ts';
import { type ListedLink, linksByNode, linksOf, reachedFrom } from '../compile/topology.ts';
import { linkKey } from '../fault-ends.ts';
import { LIMITS } from '../limits.ts';
import { plainName, spelledOut } from '../names.ts';
import { parseWith } from '../schema/parse.ts';
import type { Scenario } from '../schema/scenario.ts';
import { writtenLinks } from '../schema/topology.ts';
import { amountOf, formatDuration, LENGTH } from '../units.ts';

/** Light in fibre and a signal in twisted pair both travel at about two thirds of c. */
const NS_PER_METRE = 5;

type Written = Exclude<z.output<typeof writtenLinks>[number], unknown[]>;

interface Row extends Omit<ListedLink, 'link'> {
  readonly key: string;
  /** As written, so a range is one item. */
  readonly items: readonly string[];
  /** Each is linked to the next. */
  readonly stops: readonly string[];
}

function rowOf({ link, line, ring, length, ...cable }: Written, key: string): Row {
  const [given, other] = [link, line, ring].filter((each) => each !== undefined);
  if (!given || other) refuse(key, 'expected one of link, line and ring');
  if (length !== undefined && cable.delay !== undefined) refuse(key, 'expected length or delay, but got both');
  const items = given.map((item) => plainName(String(item)));
  const stops = items.flatMap((item) => spelledOut(item, key));
  if (link && stops.length > 2) refuse(key, `${mismatch('two nodes', link)}. For more, write line`);
  if (stops.length < (ring ? 3 : 2)) refuse(key, mismatch(`at least ${ring ? 3 : 2} nodes`, given));
  const odd = stops.find((name) => /^(|last|(\d+|last) ?[-–] ?(\d+|last))$|\*|\.\.|…/.test(name));
  if (odd !== undefined) refuse(key, mismatch("a node's name, or a range such as sw-1..6", odd));
  const delay = length === undefined ? {} : { delay: formatDuration(amountOf(LENGTH, length) * NS_PER_METRE) };
  return { key, items, stops: ring ? [...stops, stops[0] as string] : stops, ...cable, ...delay };
}

const isNumber = (stop: string): boolean => /^\d+$/.test(stop);

/** Numbers the names in order of first mention. */
function numbersOf(rows: readonly Row[]): Map<string, number> {
  const numbers = new Map<string, number>();
  const spellings = new Map<string, string>();
  for (const { key, stops } of rows) {
    for (const name of stops) {
      if (isNumber(name)) refuse(key, `expected a name for every node or for none, but got the number ${name}`);
      const folded = plainText(name.toLowerCase()).replace(/[\p{Pd}_ ]/gu, '-');
      const earlier = spellings.get(folded) ?? name;
      if (earlier !== name)
        refuse(key, `${shown(name)} would be a second node beside ${shown(earlier)}. Spell them alike`);
      spellings.set(folded, name);
      if (!numbers.has(name)) numbers.set(name, numbers.size);
    }
    if (numbers.size > LIMITS.hops + 1) refuse(key, `there are more than the limit of ${LIMITS.hops + 1} nodes`);
  }
  return numbers;
}

/** A misspelt name is a new node. It stands only once, and is close to a name in another part of the network. */
function checkConnected(links: readonly ListedLink[], rows: readonly Row[], names: readonly string[]): void {
  const reached = reachedFrom(links, linksByNode(links), 0);
  const cutOff = new Set(names.filter((_, id) => !reached.has(id)));
  if (cutOff.size === 0) return;
  const mentions = rows.flatMap(({ stops }) => [...new Set(stops)]);
  const guesses = rows
    .flatMap(({ key, items }) => items.map((name) => ({ key, name })))
    .slice(0, 1000)
    .filter(({ name }) => mentions.includes(name) && mentions.indexOf(name) === mentions.lastIndexOf(name))
    .flatMap((suspect) =>
      names
        .filter((other) => cutOff.has(other) !== cutOff.has(suspect.name))
        .map((other) => ({ ...suspect, other, distance: leven(suspect.name, other) }))
        .filter(({ distance }) => distance <= Math.max(2, suspect.name.length / 3)),
    );
  const [guess] = guesses.sort((a, b) => a.distance - b.distance || +cutOff.has(b.name) - +cutOff.has(a.name));
  const reason = `no links lead from ${shown(names[0])} to ${shown([...cutOff][0])}`;
  if (!guess) refuse('topology', `${reason}; expected one network`);
  refuse(
    guess.key,
    `${reason}, and ${shown(guess.name)} stands only here. Did you mean ${shown(guess.other).slice(1, -1)}?`,
  );
}

/**
 * The links, and the names that they bring, by node. `known` are the names that `nodes` gives to numbers: a list may
 * mix those with numbers.
 */
export function cablesOf(topology: unknown, known: ReadonlyMap<string, number>) {
  const written = parseWith(writtenLinks, topology, 'topology');
  const rows = written.map((item, index) => rowOf(Array.isArray(item) ? { link: item } : item, `topology.${index}`));
  const isNumbered = rows.every(({ stops }) => stops.every((stop) => isNumber(stop) || known.has(stop)));
  const numbers = isNumbered ? known : numbersOf(rows);
  const names = isNumbered ? [] : [...numbers.keys()];
  const nodes: NamedNodes = names.map((name) => ({ name }));
  const seen = new Set<string>();
  const links = rows.flatMap(({ key, stops, items: _, ...cable }, index) => {
    const ids = stops.map((stop) => (isNumber(stop) ? Number(stop) : (numbers.get(stop) as number)));
    return ids.slice(1).map((b, i) => {
      const a = ids[i] as number;
      const [low, high] = [Math.min(a, b), Math.max(a, b)].map((id) => nameOf(id, nodes));
      if (a === b) refuse(key, `expected two different nodes, but got [${low}, ${high}]`);
      if (seen.has(linkKey([a, b])))
        refuse(key, `nodes ${low} and ${high} are already linked; expected each link once`);
      if (seen.add(linkKey([a, b])).size > LIMITS.links)
        refuse(key, `there are more than the limit of ${LIMITS.links} links`);
      return Array.isArray(written[index]) ? [a, b] : { link: [a, b], ...cable };
    });
  });
  checkConnected(linksOf({ topology: links as Scenario['topology'], hops: 0 }), rows, names);
  return { links, names };
}
