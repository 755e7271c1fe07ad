// Kept only so that files which a release read still give the same numbers. Add nothing to this folder.
import { refuse, shown } from '../../../support/refusal.ts';
import { stepsOf } from '../columns.ts';
import type { Lines } from '../rows.ts';
import type { ReadOptions, Row } from '../types.ts';

/**
 * A number with commas among its decimals, as the 53131A prints 10.000,000,010 MHz and 0.051,0 us. Only readings in Hz
 * reach the thousands, so 5,100.123,4 us is two cells.
 */
const GROUPED =
  /(?<=^|[\s;|",])([-+]?\d{1,3}(?:(?:,\d{3})+(?![\d.,]* ?(?:[pnum]?s|[mkMG]Hz)))?\.\d{3})((?:,\d{3})*,\d{1,3})(?= ?([pnum]?s|[mkMG]?Hz)?(?:$|[\s;|"]))/gm;

/** Whether a file's commas group digits. They could also separate a time from a reading, or be decimal marks. */
function isGrouped(path: string, head: readonly Row[], options: ReadOptions): boolean {
  if (options.decimal === 'comma') return false;
  const lines = head.map(({ line, cells: [text = ''] }) => ({ line, text }));
  const found = lines.flatMap(({ line, text }, i) =>
    [...text.matchAll(GROUPED)].slice(0, 1).map(({ 0: all, 1: start = '', 2: rest = '', 3: unit, index }) => {
      return { line, all, start, rest, unit, index, above: lines[i - 1]?.text ?? '', text };
    }),
  );
  const [first] = found;
  if (!first || found.length < lines.filter(({ text }) => /^[^a-z#]*\d.*,/i.test(text)).length * 0.9) return false;
  const hasUnit = found.every(({ unit }) => unit);
  // A whole number in a cell of its own is seldom written as 010, and with no unit it takes a group such as ",000,".
  const isPadded = found.some(({ rest }) => (hasUnit ? /,0\d\d/ : /,0\d\d,/).test(rest));
  if (!hasUnit && !isPadded) return false;
  const commasIn = (text: string) => text.split(',').length - 1;
  const commasAbove = commasIn(first.above);
  if (first.text[first.index - 1] === ',')
    return hasUnit && commasAbove < commasIn(first.text) && (isPadded || commasAbove > 0);
  const place = `${path}, line ${first.line}`;
  const trend = stepsOf(found.map(({ start }) => Number(start))).reduce((sum, step) => sum + Math.sign(step), 0);
  if (first.index === 0 && Math.abs(trend) > (found.length - 1) / 2) {
    if (commasAbove === commasIn(first.text) || options.timeColumn !== undefined) return false;
    if (!hasUnit && options.intervalNs === undefined) return false;
    const keys = `Set ${options.nameOf('interval')} if it is one reading, or ${options.nameOf('timeColumn')} to 1`;
    if (options.intervalNs === undefined)
      refuse(place, `${shown(first.all)} could be one reading, or a time and a reading. ${keys}`);
  }
  if (options.decimal === undefined && found.every(({ all }) => /^[-+]?[1-9]\d*\.\d{3},\d+$/.test(all))) {
    const reason = `${shown(first.all)} could have a decimal point or a decimal comma`;
    // Where semicolons part the cells, the comma is the usual mark.
    if (first.text.includes(';')) return false;
    refuse(place, `${reason}. Set ${options.nameOf('decimal')} to point or comma`);
  }
  return true;
}

/** The text of a file, without the commas that a counter puts among the digits of its readings. */
export function withoutDigitGroups(source: Lines, firstLines: readonly Row[], options: ReadOptions): Lines {
  if (!isGrouped(source.path, firstLines, options)) return source;
  return {
    path: source.path,
    *blocks() {
      for (const block of source.blocks()) yield block.replace(GROUPED, (number) => number.replaceAll(',', ''));
    },
  };
}
