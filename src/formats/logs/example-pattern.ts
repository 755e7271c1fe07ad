// Makes up a --pattern for a log that is refused. It is only shown, so a wrong guess does no harm.
import { plainText, shown } from '../../support/refusal.ts';
import { firstOf, type Lines } from '../table/rows.ts';
import { linesOf } from './lines.ts';
import { unitAround, VALUE } from './pattern.ts';

const SURVEYED_LINES = 1000;
const OFFSET = /(?<!utc_?)offset/i;
const TIMESTAMP = /^\d{4,}\.\d{9,}$/;
const TIMES = [
  '\\d{4}-\\d\\d-\\d\\d[ T][\\d:.]+(?:,\\d+|Z)?',
  '[A-Z][a-z]{2} +\\d+ [\\d:.]+',
  '\\d+:\\d\\d:\\d\\d(?:\\.\\d+)?',
  '\\d+\\.\\d+',
];

/** The end of a refusal: a pattern for a named number that changes from line to line, and is an offset if any is. */
export function examplePattern(source: Lines): string {
  const lines = firstOf(linesOf(source), SURVEYED_LINES).map(({ line, text }) => ({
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
    return (OFFSET.test(word) ? 4 : /err|diff|phase|skew/i.test(word) ? 2 : 0) + (varies ? 3 : 0);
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
  if (!OFFSET.test(best?.word ?? ''))
    return `${advice} --pattern '${pattern}' and --unit, with the name of the offset in place of ${best?.word} if that is another`;
  return `${advice} --pattern '${pattern}' --unit ${unit ?? 'ns, if that is their unit'}`;
}
