import { refuse } from '../refusal.ts';

export type DecimalMark = 'point' | 'comma';

export interface Cell {
  /** The file and the line. */
  readonly place: string;
  readonly text: string;
}

const NUMBERS = {
  point: /^[-+]?(\d+\.?\d*|\.\d+|[1-9]\d{0,2}([,' ]\d{3})+(\.\d*)?)([eE][-+]?\d+)?$/,
  comma: /^[-+]?(\d+,?\d*|,\d+|[1-9]\d{0,2}([.' ]\d{3})+(,\d*)?)([eE][-+]?\d+)?$/,
};

/** NaN if the text is not a number with this decimal mark. The other mark may group thousands. */
export function numberIn(text: string, mark: DecimalMark): number {
  if (!NUMBERS[mark].test(text)) return Number.NaN;
  return Number(mark === 'point' ? text.replace(/[,' ]/g, '') : text.replace(/[.' ]/g, '').replace(',', '.')) + 0;
}

/** One cell such as 0,5 settles it for the file. 1,234 alone does not, unless the delimiter goes with that reading. */
export function decimalMarkOf(cells: readonly Cell[], delimiter: string): DecimalMark {
  const marked = cells.filter(
    ({ text }) => /[.,]/.test(text) && (NUMBERS.point.test(text) || NUMBERS.comma.test(text)),
  );
  const telling = marked.find(({ text }) => NUMBERS.point.test(text) !== NUMBERS.comma.test(text));
  if (telling) return NUMBERS.point.test(telling.text) ? 'point' : 'comma';
  const [usual, other] = delimiter === ';' ? (['comma', '.'] as const) : (['point', ','] as const);
  const doubtful = marked.find(({ text }) => text.includes(other));
  if (!doubtful) return usual;
  const reason = `"${doubtful.text}" could have a decimal mark or a thousands separator`;
  return refuse(doubtful.place, `${reason}. Set the trace's decimal to point or comma`);
}

const CLOCK = /^(?:(\d{4}-\d\d-\d\d)(?:[T ]|$))?(?:(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))? ?(Z|[-+]\d\d:?\d\d)?)?$/;

/** The seconds in h:mm:ss, or in an ISO 8601 date and time, or NaN. Without a date, 1:30 could be hours or minutes. */
export function clockSecondsIn(text: string): number {
  // With dots the day comes first everywhere. With slashes it may not, unless the year does.
  const iso = text.replace(/^(\d\d)\.(\d\d)\.(\d{4})/, '$3-$2-$1').replace(/^(\d{4})\/(\d\d)\/(\d\d)/, '$1-$2-$3');
  const [, date, hours = '0', minutes = '0', seconds, zone = 'Z'] = CLOCK.exec(iso) ?? [];
  if (date === undefined && seconds === undefined) return Number.NaN;
  const midnightS = date === undefined ? 0 : Date.parse(`${date}T00:00:00${zone}`) / 1000;
  return midnightS + Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds?.replace(',', '.') ?? 0);
}
