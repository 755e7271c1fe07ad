// Puts nodes' names into the sentences and tables of results, which know nodes by their numbers.
import { range } from 'd3-array';
import { type NamedNodes, nameOf, nodeList, type TextTable } from '../../support/text.ts';
import type { Ruling } from '../../verdict/wording.ts';
import type { Section } from './section.ts';

/** `describeHop` leaves out a node whose number is that of its hop. */
const PLACES = new RegExp(
  [
    /hop (?<hop>\d+) \(node (?<atHop>\d+)\)/,
    /(?<=(?:,|TE) at )hop (?<own>\d+)/,
    /\b(?:link|nodes(?= \d+ and \d)) (?<from>\d+)(?:-| and )(?<to>\d+)/,
    /\b(?<noun>node|grandmaster)s (?<list>\d+(?:-\d+)?(?:, \d+(?:-\d+)?)*)(?<isCut>, \.\.\.)?/,
    /\b[Nn]ode (?<node>\d+)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

/** The text must have no names in it yet, as one of them could be "node 7". */
export function named(text: string, nodes: NamedNodes | undefined): string {
  const name = (id: string | number) => nameOf(Number(id), nodes);
  const hasName = (id: string | number) => name(id) !== `${id}`;
  return text.replace(PLACES, (whole, ...rest) => {
    const {
      own,
      hop = own,
      atHop = own,
      from,
      to,
      noun,
      list,
      isCut,
      node,
    }: Partial<Record<string, string>> = rest.at(-1);
    if (atHop && hasName(atHop)) return `${name(atHop)} (hop ${hop})`;
    if (from && to && [from, to].some(hasName))
      return whole.startsWith('link') ? `link ${name(from)} – ${name(to)}` : `${name(from)} and ${name(to)}`;
    if (node && hasName(node)) return name(node);
    const ids = (list?.split(', ') ?? []).flatMap((run) => {
      const [first = 0, last = first] = run.split('-').map(Number);
      return range(first, Math.min(last + 1, nodes?.length ?? 0));
    });
    return ids.some(hasName) ? nodeList(ids, nodes, noun).replace(/(, \.\.\.)?$/, isCut ?? '$&') : whole;
  });
}

/** The section's words and tables. Its plots, headlines and worst cases are made with names. */
export function withNames(section: Section, nodes: NamedNodes | undefined): Section {
  const { description, front, judgements, warnings, notes, tables } = section;
  const text = (text: string) => named(text, nodes);
  const ruling = ({ found, covers, doubts, notes, ...rest }: Ruling): Ruling => ({
    ...rest,
    found: text(found),
    covers: text(covers),
    doubts: doubts.map(({ why, remedy }) => ({ why: text(why), remedy })),
    notes: notes?.map(text),
  });
  const column = (table: TextTable) =>
    table.map((row, i) =>
      row.map((cell, j) => (i > 0 && table[0]?.[j] === 'node' ? nameOf(Number(cell), nodes) : cell)),
    );
  return {
    ...section,
    description: text(description),
    front: { ...front, deciding: front?.deciding && ruling(front.deciding), faults: front?.faults?.map(text) },
    judgements: judgements.map((one) => ({ ...one, rulings: one.rulings.map(ruling) })),
    warnings: warnings.map(text),
    notes: notes.map(text),
    tables: tables.map((one) => ({ ...one, table: column(one.table) })),
  };
}
