// Parses the numbers in table cells, with either decimal mark, and recognizes cells that mean "no reading".
import { refuse } from '../../../support/refusal.ts';
import { type Column, cellIn, type DecimalMark, placeOf, type ReadOptions, type Table } from '../types.ts';

const PLAIN = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?$/;
const NUMBERS = {
  point: /^[-+]?(\d+\.?\d*|\.\d+|[1-9]\d{0,2}([,'’ ]\d{3})+(\.\d*)?)([eE][-+]?\d+)?$/,
  comma: /^[-+]?(\d+,?\d*|,\d+|[1-9]\d{0,2}([.'’ ]\d{3})+(,\d*)?)([eE][-+]?\d+)?$/,
};
const WITH_UNIT = /^(.*[\d.]) ?(°? ?[CFK]|deg ?[CF]|[pnum]?s|min|h|d|pp[mbt]|[umkMG]?Hz)$/;

/** How loggers, counters and spreadsheets write that there is no reading. */
export const NO_READING = /^([-+]?(nan|inf(inity)?)|n\/?a|null|none|nil|err(or)?|-+|\?+|\*+|#[a-z/0]+[!?]?)?$/i;
/** What an instrument writes until it has a signal. */
const NO_SIGNAL =
  /^(OVL?D|OL|over\w*|LOS|lost|no[ _-]?(signal|data|sync|lock|pps)|time[ -]?out|unlock\w*|missing|invalid)$/i;

/** The cell stands where a reading would. */
export const isBlankCell = (cell: string): boolean => NO_READING.test(cell) || NO_SIGNAL.test(cell);

/** Parses a number with this decimal mark, or gives NaN. The other mark may group thousands. */
export function numberIn(text: string, mark: DecimalMark): number {
  if (mark === 'point' && PLAIN.test(text)) return Number(text) + 0;
  if (!NUMBERS[mark].test(text)) return Number.NaN;
  return Number(mark === 'point' ? text.replace(/[,'’ ]/g, '') : text.replace(/[.'’ ]/g, '').replace(',', '.')) + 0;
}

/** Splits "20.5 °C". The unit is empty if there is none. */
export function splitUnit(text: string): [digits: string, unit: string] {
  const [, digits = text, unit = ''] = WITH_UNIT.exec(text) ?? [];
  return [digits, unit];
}

/** Parses a number before the decimal mark is known, for judging what a column holds. */
export function roughNumberIn(text: string, mark: DecimalMark = 'point'): number {
  const [digits] = splitUnit(text);
  const number = numberIn(digits, mark);
  return Number.isNaN(number) ? numberIn(digits, mark === 'point' ? 'comma' : 'point') : number;
}

export const isNumber = (text: string): boolean => !Number.isNaN(roughNumberIn(text));

export const aNumber = (mark: DecimalMark): string => `a number such as ${mark === 'point' ? '1.5' : '1,5'}`;

const SEARCHED_ROWS = 250_000;

/** One cell such as 0,5 settles it for the file. 1,234 alone does not, unless the delimiter goes with that reading. */
export function decimalMarkOf(table: Table, columns: readonly Column[], options: ReadOptions): DecimalMark {
  if (options.decimal) return options.decimal;
  const [usual, other] = table.delimiter === ';' ? (['comma', '.'] as const) : (['point', ','] as const);
  let doubt: [place: string, text: string] | undefined;
  let rows = 0;
  for (const row of table.rows()) {
    for (const column of columns) {
      const [text] = splitUnit(cellIn(row, column));
      if (!/[.,]/.test(text)) continue;
      const [byPoint, byComma] = [NUMBERS.point.test(text), NUMBERS.comma.test(text)];
      if (byPoint !== byComma) return byPoint ? 'point' : 'comma';
      if (byPoint && text.includes(other)) doubt ??= [placeOf(table, row), text];
    }
    if (++rows > SEARCHED_ROWS) break;
  }
  if (!doubt) return usual;
  const reason = `"${doubt[1]}" could have a decimal mark or a thousands separator`;
  return refuse(doubt[0], `${reason}. Set ${options.nameOf('decimal')} to point or comma`);
}
