// The report's plots of a measured series: its values over time, and their histogram.
import { describeEvent } from '../../../analyze/describe.ts';
import type { AnalyzedSeries, Finding } from '../../../analyze/types.ts';
import { capitalized } from '../../../hosts/live/state/format.ts';
import { Histogram } from '../../../stats/histogram.ts';
import type { SeriesEvent, Span } from '../../../stats/series.ts';
import { divide } from '../../../stats/stretches.ts';
import type { AxisRange, Mark, PlotSeries, PlotSpec } from '../../plot/spec.ts';
import { timeAxis } from '../../plot/time-axis.ts';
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

function traceOf(series: AnalyzedSeries, fromS: number, toS: number, span: Span) {
  const { timesNs, valuesNs } = series;
  const { steady, spacing } = divide(series, span);
  const [kept, leftOut, histogram] = [new Envelope(fromS, toS), new Envelope(fromS, toS), new Histogram(80)];
  for (let i = 0, next = 0; i < timesNs.length && (timesNs[i] as number) / 1e9 <= toS; i++) {
    while (i >= (steady[next]?.end ?? Infinity)) next++;
    const isSteady = i >= (steady[next]?.start ?? Infinity);
    (isSteady ? kept : leftOut).add((timesNs[i] as number) / 1e9, valuesNs[i] as number);
    if (isSteady) histogram.add(valuesNs[i] as number);
  }
  return { label: series.name, kept, leftOut, bins: histogram.toJSON(), gapS: (spacing?.gapAboveNs ?? 0) / 1e9 };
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
  const traces = all.map((series) => traceOf(series, fromS, toS, span));
  const kept = traces.map(({ label, kept, gapS }): PlotSeries => ({ label, style: 'thin', points: kept.line(gapS) }));
  const leftOut = traces.map(
    ({ leftOut, gapS }): PlotSeries => ({
      label: 'left out of the statistics',
      style: 'thin',
      colour: 'muted',
      points: leftOut.line(gapS),
    }),
  );
  const events = first.statistics.events.filter(({ type }) => type !== 'gap');
  const history: PlotSpec = {
    title: `${capitalized(name)} over time`,
    x: { label: 'time from the start (s)', range: reachingFindings([fromS, toS], span, findings) },
    y: { ...timeAxis(name, kept[0]?.points ?? []), tight: true },
    series: [...kept, ...leftOut],
    marks: events.slice(0, MAX_MARKS).map(markOf),
    markRows: findings.map(({ label, timesS, count }) => ({ label, at: timesS, count })),
    limits: levelLines(first),
    caption: thinningCaption(traces.flatMap(({ kept, leftOut }) => [kept, leftOut])),
  };
  return [history, ...histogramPlot(name, traces)];
}
