// Puts verdicts into words, in the same way for every command.
import type { Result } from './judge.ts';
import type { Doubt } from './ledger.ts';

/** The result of one claim, as every command prints it, exits on it and writes it to a JUnit file. */
export interface Ruling {
  /** What was claimed, such as "Limit of 1us on clock error". */
  readonly title: string;
  readonly result: Result;
  /** Follows the result: "first at hop 44". */
  readonly where?: string;
  /** The figure that decided it, as a clause: "max|TE| is 75.1 ns, at hop 19". */
  readonly found: string;
  /** The extent of the claim: "nodes 0-100 from 10 s to 360 s". */
  readonly covers: string;
  /** Why it is unknown. */
  readonly doubts: readonly Doubt[];
  /** Whole sentences that qualify the result. */
  readonly notes?: readonly string[];
}

/** The result "unknown", for a claim on which the input has nothing to say. */
export const unjudged = (title: string, doubt: Doubt): Ruling => ({
  title,
  result: 'unknown',
  found: '',
  covers: '',
  doubts: [doubt],
});

const MOST_DOUBTS = 3;

const distinct = (texts: readonly string[]): string[] => [...new Set(texts)];

function describeResult({ title, result, where, found, doubts }: Ruling): string {
  if (result !== 'unknown') return `${title} ${result}${where ? `, ${where}` : ''}: ${found}.`;
  const whys = distinct(doubts.map(({ why }) => why));
  const more = whys.length > MOST_DOUBTS ? '; and more' : '';
  return `${title} cannot be judged: ${whys.slice(0, MOST_DOUBTS).join('; ')}${more}.`;
}

export const describeCovers = (covers: string): string => `The verdict is on ${covers}.`;

/** The verdicts as one line, so that a caveat cannot be separated from its verdict. What several share is said once. */
export function describeRulings(rulings: readonly Ruling[]): string {
  const doubts = rulings.flatMap(({ result, doubts }) => (result === 'unknown' ? doubts.slice(0, MOST_DOUBTS) : []));
  return distinct([
    ...rulings.map(describeResult),
    ...doubts.map(({ remedy }) => `${remedy}.`),
    ...rulings.flatMap(({ notes = [] }) => notes),
    ...rulings.flatMap(({ covers }) => (covers ? describeCovers(covers) : [])),
  ]).join(' ');
}
