// Any other program's log is read by a regular expression from the user, as a table of its named groups.
import { messageOf } from '../../support/errors.ts';
import { escaped, mismatch, plainText, refuse, shown } from '../../support/refusal.ts';
import { tableOf } from '../table/columns.ts';
import { firstOf, type Lines } from '../table/rows.ts';
import type { ReadOptions, Row, Table } from '../table/types.ts';
import { isNumber, splitUnit } from '../table/values/numbers.ts';
import { FREQUENCY_OFFSET_UNITS, PHASE_UNITS, unitIn } from '../table/values/units.ts';
import { linesOf } from './lines.ts';

const GROUPS = ['time', 'source', 'value'];
const SAMPLE_ROWS = 1000;
export const VALUE = '[-+]?\\d[\\d.]*(?:[eE][-+]?\\d+)?';

export function patternOf(text: string): RegExp {
  // Python and PCRE spell a named group with a P.
  const source = text.replaceAll('(?P<', '(?<');
  let names: string[];
  try {
    names = Object.keys(new RegExp(`${source}|`).exec('')?.groups ?? {});
    new RegExp(source);
  } catch (error) {
    refuse('--pattern', `not a regular expression: ${escaped(messageOf(error).split(': ').at(-1) ?? '')}`);
  }
  if (!names.includes('value')) refuse('--pattern', `expected a group named value, such as (?<value>-?\\d+)`);
  const other = names.find((name) => !GROUPS.includes(name));
  if (other) refuse('--pattern', mismatch('only groups named value, time and source', other));
  return new RegExp(source, 'd');
}

const UNITS = { ...PHASE_UNITS, ...FREQUENCY_OFFSET_UNITS };

/** The unit that follows a value, as in "2.5 sec", or that ends its name, as in "offset_us=". */
export function unitAround(before: string, after: string): string | undefined {
  const words = [
    /^ ?([a-z]+)\b(?![:=])/i.exec(after),
    /(?:[_([]|(?<=[a-z])(?=[A-Z]))([A-Za-z][a-z]*)[^\w.-]*$/.exec(before.slice(-40)),
  ];
  return words.map((match) => match?.[1] && unitIn(match[1], UNITS)).find(Boolean) || undefined;
}

/** The value in a line with its unit, if the line gives one. It is refused if the pattern has only part of it. */
function valueIn(match: RegExpExecArray, [start, end]: [number, number], place: string, { unit }: ReadOptions): string {
  const { input: text } = match;
  const [before, value, after] = [text.slice(0, start), text.slice(start, end), text.slice(end)];
  // A comma that the pattern goes on to match is no decimal mark.
  const rest = match.index + match[0].length > end ? /^(\.?\d|e[-+]?\d)/i : /^([.,]?\d|e[-+]?\d)/i;
  const isPart =
    (/^[\d.]/.test(value) && /[-\d]$|\d\.$/.test(before.slice(-2))) || (/\d$/.test(value) && rest.test(after));
  const word = () => shown(`${/\S*$/.exec(before)?.[0]}${value}${/^\S*/.exec(after)?.[0]}`);
  if (isPart) refuse(place, `--pattern takes only ${shown(value)} of ${word()}. Write its value as (?<value>${VALUE})`);
  const [digits, within] = splitUnit(value.trim());
  const own = within || unitAround(before, after);
  if (own && unit && own !== unit) refuse(place, `the value is in ${own}, but --unit is ${unit}. Leave --unit out`);
  if (!own && !unit && isNumber(digits)) refuse(place, `${shown(value)} has no unit. Set --unit, such as ns`);
  return own && !unit ? `${digits} ${own}` : digits;
}

/** The table of the lines that match, and the options that read it. Undefined if none does. */
export function patternTable(source: Lines, pattern: RegExp, options: ReadOptions): [Table, ReadOptions] | undefined {
  const { path } = source;
  const headings = GROUPS.filter((name) => pattern.source.includes(`(?<${name}>`));
  /** The word before the value in a line that matched, and the word that held the value. */
  let example: { lead: string; word: string } | undefined;
  function* rows(): Generator<Row> {
    for (const { line, text: written, unfinished } of linesOf(source)) {
      const text =
        /[^\t -~]/.test(written) && !pattern.test(written) ? plainText(written) : written.replace(/[µμ]s/, 'us');
      const match = pattern.exec(text);
      const at = match?.indices?.groups?.value;
      if (!match || !at) {
        // A line that would match with another value is a sample that the pattern cannot read.
        const [before = '', ...rest] = example ? text.split(example.lead) : [];
        const mended = `${before}${example?.lead}${rest.join(example?.lead).replace(/^\s*\S+/, () => example?.word ?? '')}`;
        yield { line, cells: [], ...(rest.length > 0 && !unfinished && pattern.test(mended) && { unread: text }) };
        continue;
      }
      example ??= {
        lead: /[A-Za-z_]+[^\w\s]*(?=\s*$)/.exec(text.slice(0, at[0]))?.[0] ?? '\n',
        word: `${/\s*$/.exec(text.slice(0, at[0]))?.[0]}${/^\S*/.exec(text.slice(at[0]))?.[0]}`,
      };
      const value = valueIn(match, at, `${path}, line ${line}`, options);
      // Zephyr puts a comma between milliseconds and microseconds.
      const time = match.groups?.time?.replace(/(?<=\.\d{3}),(?=\d{3})/, '');
      const cells: Record<string, string | undefined> = { ...match.groups, time, value };
      yield { line, cells: headings.map((name) => cells[name]?.replace(/\s+/g, ' ').trim() ?? '') };
    }
  }
  function* matches() {
    for (const row of rows()) if (row.cells.length > 0) yield row;
  }
  const sample = firstOf(matches(), SAMPLE_ROWS);
  if (sample.length === 0) return undefined;
  const timeColumn = headings.includes('time') ? 'time' : undefined;
  return [
    tableOf({ path, delimiter: '\t', headings, titles: [], sample, rows }),
    { ...options, column: 'value', timeColumn },
  ];
}
