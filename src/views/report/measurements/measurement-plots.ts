// The report's plots of a measured series: its values over time, and their histogram.

import { max, min } from 'd3-array';
import { describeEvent } from '../../../analyze/describe.ts';
import type { AnalyzedSeries, Finding } from '../../../analyze/types.ts';
import { capitalized } from '../../../hosts/live/state/format.ts';
import type { SeriesEvent, Span } from '../../../stats/series.ts';
import { type Division, divide, stretchIn } from '../../../stats/stretches.ts';
import { formatS } from '../../../support/text.ts';
import type { AxisRange, Mark, PlotSeries, PlotSpec } from '../../plot/spec.ts';
import { timeAxis } from '../../plot/time-axis.ts';
import { Bins } from '../plots/bins.ts';
import { Envelope, thinningCaption } from '../plots/envelope.ts';
import { histogramPlot } from '../plots/stability-plots.ts';
import { levelLines } from './mask-plots.ts';

const MAX_MARKS = 200;
/** The time axis takes in findings that lie up to this many times the samples' own span before or after them. */
const FINDING_REACH = 4;

/** A log goes on after its last sample when a cable is pulled for good. The axis stays within `--from` and `--to`. */
function reachingFindings([fromS, toS]: AxisRange, span: Span, findings: readonly Finding[]): AxisRange {
  const reachS = FINDING_REACH * (toS - fromS);
  const earliestS = Math.max(span.fromS ?? -Infinity, fromS - reachS);
  const latestS = Math.min(span.toS ?? Infinity, toS + reachS);
  const timesS = findings.flatMap(({ timesS }) => timesS).filter((timeS) => timeS >= earliestS && timeS <= latestS);
  return [Math.min(fromS, ...timesS), Math.max(toS, ...timesS)];
}

/** What takes up this many times the room of all the rest would leave that a sliver of the plot. */
const DWARFING = { time: 4, size: 1e4 };

/** When the first lock came, if the log marks a start-up that would dwarf what follows, as a clock that starts in 1970 does. */
function afterDwarfingStartS(all: readonly AnalyzedSeries[], [fromS, toS]: AxisRange): number | undefined {
  const locksS = all.map(({ unlocked: [first] = [], timesNs }) => {
    const lockedAt = first?.start === 0 && first.type === 'unlocked' ? first.end : 0;
    return (timesNs[lockedAt] ?? Infinity) / 1e9;
  });
  const lockS = Math.min(...locksS);
  if (!(lockS > fromS && lockS < toS)) return undefined;
  const sizeIn = (span: Span) =>
    max(all, (series) => {
      const { start, end } = stretchIn(series, span);
      return max(series.valuesNs.subarray(start, end), Math.abs);
    }) ?? 0;
  const isLong = lockS - fromS > DWARFING.time * (toS - lockS);
  return isLong || sizeIn({ fromS, toS }) > DWARFING.size * Math.max(100, sizeIn({ fromS: lockS, toS }))
    ? lockS
    : undefined;
}

/** The times of the samples in a range, as one stretch, or as two if a gap would dwarf both. */
function periodsOf(all: readonly AnalyzedSeries[], [fromS, toS]: AxisRange): AxisRange[] {
  const middleS = (fromS + toS) / 2;
  // Such a gap holds the middle of the range.
  const [endS = fromS, startS = toS] = [
    max(all, (series) => series.timesNs[stretchIn(series, { toS: middleS }).end - 1]),
    min(all, (series) => series.timesNs[stretchIn(series, { toS: middleS }).end]),
  ].map((ns) => (ns === undefined ? undefined : ns / 1e9));
  const restS = endS - fromS + (toS - startS);
  if (restS <= 0 || startS - endS <= DWARFING.time * restS) return [[fromS, toS]];
  return [
    [fromS, endS],
    [startS, toS],
  ];
}

function traceOf(series: AnalyzedSeries, { steady, spacing }: Division, [fromS, toS]: AxisRange) {
  const { timesNs, valuesNs } = series;
  const [kept, leftOut] = [new Envelope(fromS, toS), new Envelope(fromS, toS)];
  for (let i = 0, next = 0; i < timesNs.length && (timesNs[i] as number) / 1e9 <= toS; i++) {
    while (i >= (steady[next]?.end ?? Infinity)) next++;
    (i >= (steady[next]?.start ?? Infinity) ? kept : leftOut).add((timesNs[i] as number) / 1e9, valuesNs[i] as number);
  }
  return { label: series.name, kept, leftOut, gapS: (spacing?.gapAboveNs ?? 0) / 1e9 };
}

function binsOf({ name, valuesNs }: AnalyzedSeries, { steady }: Division) {
  const bins = new Bins();
  for (const { start, end } of steady) for (const ns of valuesNs.subarray(start, end)) bins.add(ns);
  return { label: name, bins: bins.toJSON() };
}

const markOf = (event: SeriesEvent): Mark => ({
  from: event.fromS,
  to: event.toS,
  label: event.type.replace('-', ' '),
  detail: describeEvent(event),
  muted: event.type === 'before-lock',
});

/** The history and the histogram of series that are of one kind. The first one's events are marked, and the file's findings. */
export function measurementPlots(
  name: string,
  all: readonly AnalyzedSeries[],
  span: Span,
  findings: readonly Finding[],
): PlotSpec[] {
  const [first] = all;
  if (!first) return [];
  const fromS = Math.max(span.fromS ?? -Infinity, Math.min(...all.map(({ timesNs }) => timesNs[0] ?? 0)) / 1e9);
  const toS = Math.min(span.toS ?? Infinity, Math.max(...all.map(({ timesNs }) => timesNs.at(-1) ?? 0)) / 1e9);
  const lockS = afterDwarfingStartS(all, [fromS, toS]);
  const periods = periodsOf(all, [lockS ?? fromS, toS]);
  const divided = all.map((series) => [series, divide(series, span)] as const);
  const events = first.statistics.events.filter(({ type }) => type !== 'gap');
  const histories = periods.map((period, i): PlotSpec => {
    const traces = divided.map((each) => traceOf(...each, period));
    const kept = traces.map(({ label, kept, gapS }): PlotSeries => ({ label, style: 'thin', points: kept.line(gapS) }));
    const leftOut = traces.map(
      ({ leftOut, gapS }): PlotSeries => ({
        label: 'left out of the statistics',
        style: 'thin',
        colour: 'muted',
        points: leftOut.line(gapS),
      }),
    );
    const captions = [
      lockS !== undefined &&
        i === 0 &&
        `The samples before the lock at ${formatS(lockS)} would dwarf these, and are not shown.`,
      thinningCaption(traces.flatMap(({ kept, leftOut }) => [kept, leftOut])),
    ];
    return {
      title: `${capitalized(name)} over time${periods.length > 1 ? `, ${i === 0 ? 'before' : 'after'} a long gap` : ''}`,
      x: { label: 'time from the start (s)', range: reachingFindings(period, span, findings) },
      y: { ...timeAxis(name, kept[0]?.points ?? []), tight: true },
      series: [...kept, ...leftOut],
      marks: events.slice(0, MAX_MARKS).map(markOf),
      markRows: findings.map(({ label, timesS, count }) => ({ label, at: timesS, count })),
      limits: levelLines(first),
      caption: captions.filter(Boolean).join(' ') || undefined,
    };
  });
  return [
    ...histories,
    ...histogramPlot(
      name,
      divided.map((each) => binsOf(...each)),
    ),
  ];
}
