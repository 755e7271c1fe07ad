import type { HopSummary } from '../results/summary.ts';
import { worstHop } from '../results/verdict.ts';
import type { StudyHop } from '../study/summary.ts';
import { type Entry, isStudy } from './entries.ts';
import type { Markup } from './markup.ts';
import { type PlotSpec, plot } from './plot/plot.ts';
import { type Axis, timeTick } from './plot/scale.ts';
import type { Point, Series } from './plot/series.ts';

type Value<Hop> = (hop: Hop) => number | null | undefined;

/** Where several nodes share a hop, the value that is largest in magnitude stands for it. */
function byHop<Hop extends HopSummary>(hops: readonly Hop[], value: Value<Hop>): Point[] {
  const worst = new Map<number, number>();
  for (const hop of hops) {
    const ns = value(hop) ?? Number.NaN;
    if (Math.abs(ns) >= Math.abs(worst.get(hop.hop) ?? 0)) worst.set(hop.hop, ns);
  }
  return [...worst];
}

/** Leaves out the hops that a node only passed through while paths changed, as the mean of a few Syncs is not cTE. */
function lasting<Hop extends HopSummary>(hops: readonly Hop[]): Hop[] {
  const most = new Map<number, number>();
  for (const { node, samples } of hops) most.set(node, Math.max(samples, most.get(node) ?? 0));
  return hops.filter(({ node, samples }) => samples >= (most.get(node) ?? 0) / 20);
}

/** Linear, unless the peak dwarfs the usual `sizesNs`, which are ascending. */
export function timeAxis(label: string, sizesNs: readonly number[]): Axis {
  const usualNs = Math.max(1, sizesNs[Math.floor(sizesNs.length / 10)] ?? 0);
  if ((sizesNs.at(-1) ?? 0) < 200 * usualNs) return { label, format: timeTick };
  return { label: `${label} (log away from 0)`, format: timeTick, scale: 'symlog', knee: usualNs };
}

export const limitLines = (entries: readonly Entry[]): NonNullable<PlotSpec['limits']> =>
  [...new Set(entries.map(({ verdict }) => verdict.limitNs))].map((y) => ({ y, label: `limit ${timeTick(y)}` }));

function hopPlot(title: string, label: string, all: readonly Series[], limits: PlotSpec['limits'] = []): Markup[] {
  const series = all
    .map((one, colour): Series => ({ colour, style: one.points.length <= 30 ? 'marked' : 'line', ...one }))
    .filter(({ points }) => points.length > 0);
  if (series.length === 0) return [];
  // cTE is near zero in most runs, and must not make the scale logarithmic.
  const points = series.filter((one) => !one.label?.match(/^(max\|)?cTE/)).flatMap((one) => one.points);
  const y = timeAxis(
    label,
    points.map(([, ns]) => Math.abs(ns ?? 0)).sort((a, b) => a - b),
  );
  return [plot({ title, x: { label: 'hop', whole: true }, y, series, limits })];
}

function spreadSeries(hops: readonly StudyHop[], filtered: boolean): Series[] {
  const quantile = (hop: StudyHop) => (filtered ? hop.filteredQuantile : hop.quantile);
  const highs = byHop(hops, (hop) => quantile(hop)?.highNs);
  const interval = byHop(hops, (hop) => quantile(hop)?.lowNs).map(([x, y], i): Point => [x, y, highs[i]?.[1]]);
  return [
    { label: 'largest of all', points: byHop(hops, (hop) => (filtered ? hop.filteredMaxAbsNs : hop.maxAbsNs)) },
    { label: '0.95 quantile', style: 'dashed', points: byHop(hops, (hop) => quantile(hop)?.valueNs) },
    { label: 'mean', points: byHop(hops, (hop) => (filtered ? hop.meanFilteredMaxAbsNs : hop.meanMaxAbsNs)) },
    { label: '99% interval', style: 'band', colour: 1, points: interval },
  ];
}

export function hopPlots(entry: Entry): Markup[] {
  const { result } = entry;
  const limits = limitLines([entry]);
  if (isStudy(result)) {
    const { hops } = result;
    return [
      ...hopPlot('TE against hop', "replications' max|TE|", spreadSeries(hops, false), limits),
      ...hopPlot('Filtered TE against hop', "replications' max|filtered TE|", spreadSeries(hops, true)),
      ...hopPlot('cTE and dTE against hop', 'time error', [
        { label: 'max|dTE|', points: byHop(lasting(hops), (hop) => hop.dteMaxAbsNs) },
        { label: 'deviation of dTE', style: 'dashed', points: byHop(lasting(hops), (hop) => hop.dteSdNs) },
        { label: 'max|cTE|', points: byHop(lasting(hops), (hop) => hop.cteMaxAbsNs) },
      ]),
    ];
  }
  const { hops } = result;
  const errors: Series[] = [
    { label: 'TE', points: byHop(hops, (hop) => hop.maxAbsNs) },
    { label: 'filtered TE', style: 'dashed', points: byHop(hops, (hop) => hop.filteredMaxAbsNs) },
  ];
  const clocks: Series[] = [
    { label: 'clock error', points: byHop(hops, (hop) => hop.clockErrorMaxAbsNs) },
    { label: 'ClockTarget error', points: byHop(hops, (hop) => hop.targetErrorMaxAbsNs) },
    { label: 'offset', style: 'dashed', points: byHop(hops, (hop) => hop.offsetMaxAbsNs) },
  ];
  return [
    ...hopPlot('TE against hop', 'largest magnitude', errors, limits),
    ...hopPlot('cTE and dTE against hop', 'time error', [
      { label: 'max|dTE|', points: byHop(lasting(hops), (hop) => hop.dteMaxAbsNs) },
      { label: 'deviation of dTE', style: 'dashed', points: byHop(lasting(hops), (hop) => hop.sdNs) },
      { label: 'cTE', points: byHop(lasting(hops), (hop) => hop.meanNs) },
    ]),
    ...hopPlot('Clock error against hop', 'largest magnitude', clocks),
  ];
}

export function comparisonPlots(entries: readonly Entry[]): Markup[] {
  const overlay = (value: Value<HopSummary>) =>
    entries.map(({ label, result }) => ({ label, points: byHop<HopSummary>(result.hops, value) }));
  const [maxima, deviations] = [overlay((hop) => hop.maxAbsNs), overlay((hop) => hop.sdNs)];
  return [
    ...hopPlot('Largest TE against hop', 'max|TE|', maxima, limitLines(entries)),
    ...hopPlot('Deviation of TE against hop', 'standard deviation', deviations),
  ];
}

/** The points of one sweep, each at its worst hop. They are evenly spaced, as a value need not be a number. */
export function sweepPlot(entries: readonly Entry[]): Markup {
  const points = entries.map(({ result }) => result).filter(isStudy);
  const values = (value: Value<StudyHop>) =>
    points.map(({ hops }, i): Point => [i, worstHop(hops) ? (value(worstHop(hops) as StudyHop) ?? null) : null]);
  const series: Series[] = [
    { label: 'largest of all', style: 'marked', points: values((hop) => hop.maxAbsNs) },
    { label: '0.95 quantile', style: 'dashed', points: values((hop) => hop.quantile?.valueNs) },
    { label: 'mean', style: 'marked', points: values((hop) => hop.meanMaxAbsNs) },
  ];
  const part = (i: number, pattern: RegExp) => points[i]?.set.map((set) => set.replace(pattern, '')).join(', ') ?? '';
  const x: Axis = {
    label: part(0, /=.*/s),
    range: [-0.5, points.length - 0.5],
    ticks: points.map((_, i) => i).filter((i) => i % Math.ceil(points.length / 8) === 0),
    format: (i) => part(i, /^[^=]*=/),
  };
  const sizesNs = entries.map(({ verdict }) => verdict.maxAbsNs ?? 0).sort((a, b) => a - b);
  const y = timeAxis("replications' max|TE|", sizesNs);
  return plot({ title: `TE over the sweep ${entries[0]?.folder}`, x, y, series, limits: limitLines(entries) });
}
