import { InputError } from '../../support/errors.ts';

/** The parser of a repeatable option that takes known names, with commas between them. */
export const nameList =
  (flag: string, known: readonly string[]) =>
  (text: string, earlier: readonly string[] = []): string[] => {
    const names = text.split(',').map((name) => name.trim());
    const unknown = names.find((name) => !known.includes(name));
    if (unknown === undefined) return [...earlier, ...names];
    throw new InputError(`${flag} has ${JSON.stringify(unknown)}; expected one of ${known.join(', ')}`);
  };
