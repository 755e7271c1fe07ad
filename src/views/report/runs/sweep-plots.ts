// The plots of a sweep against the key that it varies.

import { greatest, sort } from 'd3-array';
import { type HopExtreme, worstHop, worstOf } from '../../../results/extremes.ts';
import { DEFAULT_LIMITS, type Limits, MEASURE_NAMES, MEASURES, type Measure } from '../../../results/measures.ts';
import type { Differences } from '../../../results/summary.ts';
import { amountOf, BANDWIDTH, DRIFT, FREQUENCY_OFFSET, HEATING_RATE, TIME } from '../../../scenario/units.ts';
import type { StudyHop, SweepPoint } from '../../../study/replications/summary.ts';
import { formatS, nameOf } from '../../../support/text.ts';
import type { Axis, PlotPoint, PlotSeries, PlotSpec } from '../../plot/spec.ts';
import { limitLines, timeAxis } from '../../plot/time-axis.ts';
import { type Bar, barPlot } from '../plots/bars.ts';
import { spread } from '../plots/comparison.ts';

/** The quantities that can be written in several units, by the unit that each is counted in. */
const DIMENSIONS = { ns: TIME, ppm: FREQUENCY_OFFSET, 'ppm/s': DRIFT, 'K/s': HEATING_RATE, Hz: BANDWIDTH };
/** Values that span this ratio get a logarithmic axis. */
const LOG_RATIO = 50;

/** Values whose names together are longer than this cannot be read under an axis, and become bars. */
const MAX_AXIS_TEXT = 60;
const MAX_BARS = 30;

function numbersOf(texts: readonly string[]): { unit: string | undefined; values: number[] } | undefined {
  const suffix = texts.map((text) => /[^\d.]*$/.exec(text)?.[0].trim()).find(Boolean);
  const plain = texts.map((text) =>
    text.endsWith(suffix ?? '') ? Number(text.slice(0, text.length - (suffix?.length ?? 0)) || Number.NaN) : Number.NaN,
  );
  const readings = Object.entries(DIMENSIONS).map(([unit, dimension]) => ({
    unit,
    values: texts.map((text) => amountOf(dimension, text)),
  }));
  return [...(suffix ? readings : []), { unit: suffix, values: plain }].find(({ values }) =>
    values.every(Number.isFinite),
  );
}

/** The axis for a swept key, and where each of its values lies. Values that are not numbers are evenly spaced. */
export function sweepAxis(label: string, texts: readonly string[]): { axis: Axis; places: number[] } {
  const numbers = numbersOf(texts);
  if (!numbers) return { axis: { label, names: texts }, places: [...texts.keys()] };
  const { unit, values } = numbers;
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const scale = low > 0 && high >= LOG_RATIO * low ? 'log' : 'linear';
  return { axis: { label, unit, scale, tight: true, whole: values.every(Number.isInteger) }, places: values };
}

/** A point of a sweep of studies, or of Monte Carlo runs. */
interface SweptResult extends Differences {
  readonly set: readonly string[];
  readonly hops: readonly (HopExtreme & Partial<Pick<StudyHop, 'quantile' | 'meanMaxAbsNs'>>)[];
}

const keyOf = (assignment = '') => assignment.replace(/=.*/s, '');
const textOf = (assignment = '') => assignment.replace(/^[^=]*=/, '');

/** A point's assignments with nodes by name. One that chooses a fault, or its place, has the fault in words as its value. */
export const inWords = ({ set, faults, nodes }: SweepPoint): string[] =>
  set.map((assignment) => {
    const [isFault, index] = /^faults(?:\.(\d+)(?:\.(?:link|node|type))?)?=/.exec(assignment) ?? [];
    if (isFault) {
      const chosen = faults.filter((_, i) => index === undefined || i === Number(index));
      return `fault=${chosen.map(({ description, atS }) => `${description} at ${formatS(atS)}`).join(', ') || 'no fault'}`;
    }
    const byName = (_: string, before: string, id: string) => before + nameOf(Number(id), nodes);
    return assignment.replace(/^(nodes\.|grandmaster=)(\d+)(?=\.|$)/, byName);
  });

export const pointTitle = (point: SweepPoint): string =>
  [...new Set(inWords(point))].map((assignment) => assignment.replace(/^fault=/, '')).join(', ');

/** The worst points of a sweep, as bars. */
function rankedPlot(title: string, points: readonly SweptResult[], measure: Measure, limitNs?: number): PlotSpec[] {
  const all = points.map((point): Bar => [textOf(point.set[0]), worstOf(point, measure).maxAbsNs]);
  const bars = sort(all, ([, ns]) => -(ns ?? Infinity)).slice(0, MAX_BARS);
  const marks = limitLines(limitNs).map(({ y, label }) => ({ from: y, label, detail: label }));
  const caption = bars.length < all.length ? `The worst ${bars.length} of ${all.length}.` : undefined;
  const plot = barPlot(title, MEASURE_NAMES[measure], ['largest of all'], bars);
  return all.some(([, ns]) => ns !== null) ? [{ ...plot, marks, caption }] : [];
}

/** The swept key with the most values is the x axis. With other keys, each of their combinations is a line. */
export function sweepPlots(label: string, points: readonly SweptResult[], limitsNs: Limits): PlotSpec[] {
  const keys = (points[0]?.set ?? []).map((assignment, index) => ({
    index,
    key: keyOf(assignment),
    texts: [...new Set(points.map(({ set }) => textOf(set[index])))],
  }));
  const along = keys.toSorted((a, b) => a.texts.length - b.texts.length).at(-1);
  if (!along) return [];
  const { axis, places } = sweepAxis(along.key, along.texts);
  const othersOf = ({ set }: SweptResult) => set.toSpliced(along.index, 1).join(' ');
  const allLines = [...new Set(points.map(othersOf))];

  const seriesOf = (
    name: string,
    others: string,
    value: (point: SweptResult) => number | null | undefined,
  ): PlotSeries => ({
    label: others || name,
    style: axis.names ? 'dots' : 'marked',
    points: points
      .filter((point) => othersOf(point) === others)
      .map(
        (point): PlotPoint => [places[along.texts.indexOf(textOf(point.set[along.index]))] ?? 0, value(point) ?? null],
      )
      .sort(([a], [b]) => a - b),
  });
  const plotOf = (measure: Measure, more: PlotSeries[] = []) => {
    const name = MEASURE_NAMES[measure];
    const title = `${label}: largest ${name.replace(/^the /, '')} against ${along.key}`;
    if (keys.length === 1 && (axis.names?.join('').length ?? 0) > MAX_AXIS_TEXT)
      return rankedPlot(title, points, measure, limitsNs[measure]);
    const largestNs = (point: SweptResult) => worstOf(point, measure).maxAbsNs;
    const lines = spread(allLines, [othersOf(greatest(points, (point) => largestNs(point) ?? 0) as SweptResult)]);
    const caption = lines.length < allLines.length ? `${lines.length} of the ${allLines.length} lines.` : undefined;
    const worst = lines.map((others) => seriesOf('largest of all', others, largestNs));
    const all = worst.flatMap((series) => series.points);
    if (all.every(([, ns]) => ns === null)) return [];
    const [y, limits] = [timeAxis(`largest ${name.replace(/^the /, '')}`, all), limitLines(limitsNs[measure])];
    return {
      title,
      x: axis,
      y,
      series: [...worst, ...more],
      limits,
      caption,
    };
  };
  const quantile = seriesOf('0.95 quantile', '', ({ hops }) => worstHop(hops)?.quantile?.valueNs);
  const typical = [
    { ...quantile, style: axis.names ? ('dots' as const) : ('dashed' as const) },
    seriesOf('mean', '', ({ hops }) => worstHop(hops)?.meanMaxAbsNs),
  ];
  const measures = [
    ...MEASURES.filter((each) => each in limitsNs),
    ...MEASURES.filter((each) => each in DEFAULT_LIMITS),
  ];
  return [...new Set(measures)].flatMap((each) => plotOf(each, each === 'te' && keys.length === 1 ? typical : []));
}
