// The wording of errors about bad input: what was expected, what was given, and a likely spelling.
import leven from 'leven';
import { InputError } from './errors.ts';

export const badFlag = (flag: string, expected: string, given: unknown): InputError =>
  new InputError(`${flag}: expected ${expected}, got ${JSON.stringify(String(given))}`);

export function parseWhole(given: string | number, flag: string, min: number, max: number): number {
  const value = /^\d+$/.test(String(given).trim()) ? Number(given) : Number.NaN;
  if (value >= min && value <= max) return value;
  throw badFlag(flag, `a whole number from ${min} to ${max}`, given);
}

/** Control characters in a user's text could drive the terminal. */
export const escaped = (text: string): string =>
  text.replace(
    /[\p{Cc}\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** A value as a message quotes it: on one line, and short. */
export function shown(value: unknown): string {
  if (value === undefined) return 'nothing';
  const text = typeof value === 'number' ? String(value) : String(JSON.stringify(value));
  return escaped(text.length > 80 ? `${text.slice(0, 77)}...` : text);
}

export const mismatch = (expected: string, given: unknown): string => `expected ${expected}, but got ${shown(given)}`;

export function refuse(key: string, reason: string): never {
  throw new InputError(`${escaped(key)}: ${reason}`);
}

export const oneOf = (words: readonly string[]): string =>
  words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : words.join('');

/** The known word that is closest to a mistyped one, if any is close. */
function nearest(word: string, known: readonly string[], maxEdits?: number): string | undefined {
  const plain = (text: string) => text.toLowerCase().replace(/[-_ ]/g, '');
  const given = plain(word.slice(0, 100));
  const close = Math.max(2, given.length / 3);
  const scored = known.map((candidate) => {
    const other = plain(candidate);
    const contained = Math.min(given.length, other.length) >= 3 && (other.includes(given) || given.includes(other));
    const distance = leven(given, other);
    return { candidate, score: contained ? Math.min(distance, close - 1 / (distance + 1)) : distance };
  });
  return scored
    .filter(({ score }) => (maxEdits ? score <= maxEdits : score <= close && score < given.length))
    .sort((a, b) => a.score - b.score)[0]?.candidate;
}

/** The end of a message about an unknown word, or nothing. */
export function suggestion(word: unknown, known: readonly string[], maxEdits?: number): string {
  const guess = typeof word === 'string' ? nearest(word, known, maxEdits) : undefined;
  return guess === undefined ? '' : `. Did you mean ${escaped(guess)}?`;
}

/** Folds the ways to type µ, ℃, a minus sign and a space. */
export const plainText = (text: string): string =>
  text.normalize('NFKC').replaceAll('μ', 'u').replaceAll('−', '-').replace(/\s+/g, ' ').trim();
