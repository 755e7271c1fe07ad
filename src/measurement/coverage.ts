import { OUTAGE_INTERVALS } from '../analysis/outage.ts';
import type { Series } from '../analysis/series.ts';
import type { Tally } from '../capture/table/readings.ts';
import type { Table } from '../capture/table/types.ts';

/** The times of a source's first and last readings, in any column, and how many rows have one. */
export interface Heard {
  firstNs: number;
  lastNs: number;
  rows: number;
}

/** Sources that the file names, and for which it has no reading. A few such rows are more likely events. */
export function muteSourcesOf({ silent }: Tally, heard: ReadonlyMap<string, Heard>): string[] {
  const mostRows = Math.max(0, ...[...heard.values()].map(({ rows }) => rows));
  const isSource = (channel: string, rows: number) =>
    heard.size === 0 || (channel !== '' && rows > Math.min(OUTAGE_INTERVALS, mostRows / 2));
  return [...silent].flatMap(([channel, { rows, isLost }]) =>
    !heard.has(channel) && (isLost || isSource(channel, rows)) ? [channel] : [],
  );
}

/** The time for which a source should have samples, counted from the start of the file. */
export function coverageOf(
  { dialect }: Table,
  { startNs, endNs, silent }: Tally,
  channel: string,
  { firstNs, lastNs }: Heard,
): Required<Pick<Series, 'endNs'>> & Pick<Series, 'startNs'> {
  const last = silent.get(channel);
  const silence = dialect?.silenceOf?.(channel);
  const ownEndNs = silence ? Math.max(lastNs + silence.afterS * 1e9, last?.timeNs ?? -Infinity) : endNs;
  // A program takes time to find its source, and that is its start-up.
  const ownStartNs = dialect ? firstNs - (silence?.beforeS ?? 0) * 1e9 : startNs;
  return {
    ...((!dialect || ownStartNs < firstNs) && { startNs: ownStartNs - startNs }),
    endNs: last?.isLost ? Infinity : ownEndNs - startNs,
  };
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
