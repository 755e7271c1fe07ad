import type { Series, Span } from '../analysis/series.ts';
import { spacingOf } from '../analysis/spacing.ts';
import { stretchIn } from '../analysis/stretches.ts';
import type { Tally } from '../formats/table/readings.ts';
import type { Table } from '../formats/table/types.ts';
import { shown } from '../refusal.ts';
import type { Segment } from '../verdict/ledger.ts';
import { COVERED_INTERVALS } from '../verdict/masks/cover.ts';

/** The times of a source's first and last readings, in any column, and how many rows have one. */
export interface Heard {
  firstNs: number;
  lastNs: number;
  rows: number;
  /** Of its first reading in lock. */
  lockedNs: number;
  /** Before its first reading, the program said that it had no source of time. */
  wasLost: boolean;
}

/** Sources that the file names, and for which it has no reading. A few such rows are more likely events. */
export function muteSourcesOf({ silent }: Tally, heard: ReadonlyMap<string, Heard>): string[] {
  const mostRows = Math.max(0, ...[...heard.values()].map(({ rows }) => rows));
  const isSource = (channel: string, rows: number) =>
    heard.size === 0 || (channel !== '' && rows > Math.min(COVERED_INTERVALS, mostRows / 2));
  return [...silent].flatMap(([channel, { rows, isLost }]) =>
    !heard.has(channel) && (isLost || isSource(channel, rows)) ? [channel] : [],
  );
}

/** The time for which a source should have samples, counted from the start of the file. */
export function coverageOf(
  { dialect }: Table,
  { startNs, endNs, silent }: Tally,
  channel: string,
  { firstNs, lastNs, lockedNs, wasLost }: Heard,
): Pick<Series, 'startNs' | 'endNs' | 'lock'> {
  const last = silent.get(channel);
  const silence = dialect?.silenceOf?.(channel);
  const ownEndNs = silence ? Math.max(lastNs + silence.afterS * 1e9, last?.timeNs ?? -Infinity) : endNs;
  // A program takes time to find its source, and that is its start-up.
  const lostNs = firstNs + (silence?.lostS ?? Infinity) * 1e9;
  const ownStartNs = dialect ? Math.min(firstNs, lostNs) : startNs;
  // A lock that follows a loss is not the first.
  const showsLock =
    ownStartNs === firstNs && lockedNs < lostNs && (lockedNs > firstNs || wasLost || dialect?.startsUp?.(channel));
  return {
    ...(showsLock && { lock: { atS: (lockedNs - startNs) / 1e9, lastS: (lastNs - startNs) / 1e9 } }),
    ...((!dialect || ownStartNs < firstNs) && { startNs: ownStartNs - startNs }),
    endNs: last?.isLost ? Infinity : ownEndNs - startNs,
  };
}

/** Tells whether a series lacks a sample at a time, which it may at an unknown one. */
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
  { unread, startNs }: Tally,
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

/** A program may go on from samples to summaries, or back, which is no silence. So one series hands over to the next. */
export function handedOver(series: Series, all: readonly Series[]): Series {
  const other = all.find((each) => each !== series && each.quantity === 'offset');
  if (series.quantity !== 'offset' || !other) return series;
  const { timesNs } = other;
  const [firstNs = 0, lastNs = 0] = [series.timesNs[0], series.timesNs.at(-1)];
  const next = timesNs.findIndex((timeNs) => timeNs > lastNs);
  // A summary stands for the time before it, which is as long as the time to the next.
  const takenOverNs = 2 * (timesNs[next] as number) - (timesNs[next + 1] ?? Infinity);
  return {
    ...series,
    ...((timesNs[0] as number) < firstNs && { startNs: undefined }),
    ...(next >= 0 && { endNs: Math.max(lastNs, takenOverNs) }),
  };
}
