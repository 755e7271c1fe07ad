// Which times a file's readings do not account for: lines that were not understood, and sources with no reading.
import type { Tally } from '../../formats/table/readings/readings.ts';
import type { Series, Span } from '../../stats/series.ts';
import { spacingOf } from '../../stats/spacing.ts';
import { stretchIn } from '../../stats/stretches.ts';
import { shown } from '../../support/refusal.ts';
import type { Segment } from '../../verdict/ledger.ts';
import { COVERED_INTERVALS } from '../../verdict/masks/cover.ts';

export const MAX_SOURCES = 1000;
export const NO_TIMES = {
  why: 'the file has no times, and an interval of 1 s is only assumed',
  remedy: 'Set --interval',
};
export const NO_TIMES_NOTE =
  'The file has no times, so the readings were taken to be 1 s apart. If they are not, set --interval.';

/** Sources that the file names, and for which it has no reading. A few such rows are more likely events. */
export function muteSourcesOf({ silent }: Tally, heard: ReadonlyMap<string, { rows: number }>): string[] {
  const mostRows = Math.max(0, ...[...heard.values()].map(({ rows }) => rows));
  const isSource = (channel: string, rows: number) =>
    heard.size === 0 || (channel !== '' && rows > Math.min(COVERED_INTERVALS, mostRows / 2));
  return [...silent].flatMap(([channel, rows]) => (!heard.has(channel) && isSource(channel, rows) ? [channel] : []));
}

/** Tells whether a series lacks a sample at a time. If the time is NaN, the answer is yes. */
function lackOf(series: Series): (timeS: number) => boolean {
  const { timesNs, valuesNs } = series;
  const { gapAboveNs = -1 } = spacingOf(timesNs, valuesNs) ?? {};
  return (timeS) => {
    const { start } = stretchIn(series, { fromS: timeS });
    const [beforeNs, nextNs] = [timesNs[start - 1], timesNs[start]];
    const awayNs = Math.min(timeS * 1e9 - (beforeNs ?? -Infinity), (nextNs ?? Infinity) - timeS * 1e9);
    return !(2 * awayNs <= gapAboveNs);
  };
}

/**
 * The source of such a line is not known, so only the user's span leaves it out.
 * Words in a cell are a note if no sample is missing there, and may otherwise be an overload.
 */
export function holesOf(
  { unread, startNs }: Pick<Tally, 'unread' | 'startNs'>,
  read: readonly { column: number; series: readonly Series[] }[],
  { fromS = -Infinity, toS = Infinity }: Span,
): Segment<string>[] {
  const sources = (unread.length > 0 ? read : []).flatMap(({ column, series }) =>
    series.map((each) => ({ column, subject: each.name, lacks: lackOf(each) })),
  );
  return unread.flatMap(({ line, text, timeNs, lastNs, column, doubt }) => {
    const timesS = [timeNs, lastNs ?? timeNs].map((ns) => (ns - startNs) / 1e9);
    if (Math.max(...timesS) < fromS || Math.min(...timesS) > toS) return [];
    // One that stands for many lines has no one time.
    const timeS = lastNs === undefined ? (timesS[0] as number) : Number.NaN;
    const hole = {
      kind: 'unknown',
      ...(doubt && timeS >= 0 && { span: { fromS: timeS, toS: timeS } }),
      why: `line ${line} ${doubt ?? `may hold a reading that was not understood: ${shown(text)}`}`,
      remedy: Number.isNaN(timeNs)
        ? 'Split or mend the file'
        : 'Mend or delete such lines, or leave them out with --from and --to',
    } as const;
    if (column === undefined || /\d/.test(text)) return hole;
    return sources.flatMap(({ subject, ...own }) =>
      own.column === column && own.lacks(timeS) ? { ...hole, subject } : [],
    );
  });
}
