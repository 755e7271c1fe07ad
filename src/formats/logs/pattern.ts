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
const VALUE = '[-+]?\\d[\\d.]*(?:[eE][-+]?\\d+)?';
const TIMESTAMP = /^\d{4,}\.\d{9,}$/;
const TIMES = [
  '\\d{4}-\\d\\d-\\d\\d[ T][\\d:.]+(?:,\\d+|Z)?',
  '[A-Z][a-z]{2} +\\d+ [\\d:.]+',
  '\\d+:\\d\\d:\\d\\d(?:\\.\\d+)?',
  '\\d+\\.\\d+',
];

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
function unitAround(before: string, after: string): string | undefined {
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

/** The table of the lines that match, and the options that read it. */
export function patternTable(source: Lines, pattern: RegExp, options: ReadOptions): [Table, ReadOptions] {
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
  if (sample.length === 0) refuse(path, `no line matches --pattern${examplePattern(source)}`);
  const timeColumn = headings.includes('time') ? 'time' : undefined;
  return [
    tableOf({ path, delimiter: '\t', headings, titles: [], sample, rows }),
    { ...options, column: 'value', timeColumn },
  ];
}

/** The end of a refusal: a pattern for a named number that changes from line to line, and is an offset if any is. */
export function examplePattern(source: Lines): string {
  const lines = firstOf(linesOf(source), SAMPLE_ROWS).map(({ line, text }) => ({
    line,
    text: plainText(text.slice(0, 500)),
  }));
  const valueAfter = (word: string) => `\\b${word}["\\s:=]+(?<value>${VALUE})`;
  const words = new Set(
    lines.flatMap(({ text }) => text.match(/\b[a-z]\w{0,40}(?="?[ :=]+[-+]?\d[\d.]*(?![\d.:]))/gi) ?? []),
  );
  const rankOf = (word: string) => {
    const pattern = new RegExp(valueAfter(word));
    const varies = new Set(lines.flatMap(({ text }) => pattern.exec(text)?.[1] ?? [])).size > 1;
    return (/(?<!utc_?)offset/i.test(word) ? 4 : /err|diff|phase|skew/i.test(word) ? 2 : 0) + (varies ? 3 : 0);
  };
  const [best] = [...words]
    .slice(0, 100)
    .map((word) => ({ word, rank: rankOf(word) }))
    .sort((a, b) => b.rank - a.rank);
  const value = valueAfter(best?.word ?? '');
  const example = lines.find(({ text }) => best?.rank && new RegExp(value).test(text));
  if (!example) return '';
  const [start, end] = new RegExp(value, 'd').exec(example.text)?.indices?.[1] ?? [];
  const unit = unitAround(example.text.slice(0, start), example.text.slice(end));
  const time = TIMES.map((each) => `^\\W*(?<time>${each})`).find((each) => new RegExp(each).test(example.text));
  // Words between the time and the value that take turns are the names of sources.
  const named = new RegExp(`${time ?? '^'}\\W*(?<source>.*?)\\W*${value}`);
  const names = lines.flatMap(({ text }) => named.exec(text)?.groups?.source ?? []);
  const kinds = new Set(names).size;
  const pattern = kinds > 1 && kinds <= names.length / 3 ? named.source : `${time ? `${time}.*?` : ''}${value}`;
  const advice = `. To read lines such as line ${example.line}, ${shown(example.text)}, give`;
  if (TIMESTAMP.test(example.text.slice(start, end))) return `${advice} --timestamps with the period of the pulses`;
  if (!/(?<!utc_?)offset/i.test(best?.word ?? ''))
    return `${advice} --pattern '${pattern}' and --unit, with the name of the offset in place of ${best?.word} if that is another`;
  return `${advice} --pattern '${pattern}' --unit ${unit ?? 'ns, if that is their unit'}`;
}
