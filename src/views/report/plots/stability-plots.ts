// The plots and tables of MTIE, TDEV and Allan deviation, and histograms.
import { sum } from 'd3-array';
import type { HistogramData } from '../../../stats/histogram.ts';
import { labelOf } from '../../plot/labels.ts';
import type { Axis, PlotPoint, PlotSeries, PlotSpec } from '../../plot/spec.ts';
import type { TitledTable } from '../section.ts';

export const STATISTICS = { mtie: 'MTIE', tdev: 'TDEV', allan: 'Allan deviation' } as const;
export type Statistic = keyof typeof STATISTICS;

export type Curves = Readonly<Record<Statistic, readonly (readonly [tauS: number, value: number])[]>>;

export interface LabelledCurves {
  readonly label: string;
  readonly curves: Curves | undefined;
}

const TAU: Axis = { label: 'observation interval', unit: 's', scale: 'log' };
const ALL = Object.keys(STATISTICS) as Statistic[];
const axisOf = (statistic: Statistic): Axis => ({
  label: STATISTICS[statistic],
  unit: statistic === 'allan' ? undefined : 'ns',
  scale: 'log',
});

export function stabilityPlot(statistic: Statistic, title: string, series: readonly PlotSeries[]): PlotSpec[] {
  const hasValue = series.some(({ points, colour }) => colour !== 'alarm' && points.some(([, value]) => value));
  return hasValue ? [{ title, x: TAU, y: axisOf(statistic), series }] : [];
}

/** Each title ends with `subject`. */
export const stabilityPlots = (subject: string, all: readonly LabelledCurves[]): PlotSpec[] =>
  ALL.flatMap((statistic) => {
    const series = all.map(({ label, curves }) => ({ label, points: curves?.[statistic] ?? [] }));
    return stabilityPlot(statistic, `${STATISTICS[statistic]}${subject}`, series);
  });

/** A table for each of `all`, as each has its own intervals. */
export const stabilityTables = (all: readonly LabelledCurves[]): TitledTable[] =>
  all.flatMap(({ label, curves }) => {
    const tausS = [...new Set(ALL.flatMap((statistic) => curves?.[statistic].map(([tauS]) => tauS) ?? []))];
    const cell = (statistic: Statistic, tauS: number) => {
      const point = curves?.[statistic].find(([at]) => at === tauS);
      return point ? labelOf(axisOf(statistic), point[1], 4) : '-';
    };
    const rows = tausS
      .sort((a, b) => a - b)
      .map((tauS) => [labelOf(TAU, tauS, 4), ...ALL.map((statistic) => cell(statistic, tauS))]);
    const table = [['interval', ...Object.values(STATISTICS)], ...rows];
    return rows.length > 0 ? { title: `MTIE, TDEV and Allan deviation: ${label}`, table } : [];
  });

type Bins = Pick<HistogramData, 'start' | 'width' | 'counts'>;

function densitySteps({ start, width, counts }: Bins): PlotPoint[] {
  const total = sum(counts);
  return [...counts].flatMap((count, i) =>
    [i, i + 1].map((edge): PlotPoint => [start + edge * width, count > 0 ? count / total / width : null]),
  );
}

export function histogramPlot(name: string, all: readonly { label: string; bins: Bins }[]): PlotSpec[] {
  const series = all.map(({ label, bins }) => ({ label, points: densitySteps(bins) }));
  if (series.every(({ points }) => points.length === 0)) return [];
  const y = { label: 'share of samples per ns', scale: 'log' } as const;
  return [{ title: `Histogram of ${name}`, x: { label: name, unit: 'ns', tight: true }, y, series }];
}
