// Computes a series' mean, deviation, extremes, MTIE, TDEV and Allan deviation, and lists its gaps and steps.
import { bridgeDoubtNs } from './integrate.ts';
import { Moments } from './moments.ts';
import { type CurveName, type Grids, gridsOf, longestLag, pooledCurve, tauSOf } from './pooled.ts';
import type { Series, SeriesEvent, SeriesStatistics, Span, Stretch } from './series.ts';
import { nearbySpacingNs } from './spacing.ts';
import { type Division, divide } from './stretches.ts';

export interface StatisticsOptions extends Span {
  /** The observation intervals. By default 1, 2 and 5 in each decade. */
  readonly tausS?: readonly number[];
  /** Called with the part done, from 0 to 1. */
  readonly onProgress?: (done: number) => void;
}

const MAX_GAP_EVENTS = 100;
const CURVE_NAMES = { mtie: 'MTIE', tdev: 'TDEV', adev: 'Allan deviation' };

const known = (value: number): number | null => (Number.isFinite(value) ? value + 0 : null);

/** Round numbers of seconds, and the powers of ten in samples, at which test data have their published values. */
function defaultLags({ intervalNs, longest }: Grids): number[] {
  const decades = Array.from({ length: 20 }, (_, i) => 10 ** i);
  const round = decades.flatMap((ns) => [1, 2, 5].map((step) => Math.round((step * ns) / intervalNs)));
  const isNew = (lag: number) => round.every((other) => Math.abs(other - lag) > 0.05 * lag);
  return [...round, ...decades.filter(isNew)].filter((lag) => lag >= 1 && lag < longest);
}

function gapsIn({ timesNs, quantity, polled }: Series, { started, spacing: usual }: Division) {
  // Delay requests are sent at random times.
  const spacing = quantity === 'delay' ? undefined : usual;
  let longest: SeriesEvent[] = [];
  let [gaps, missingSamples] = [0, 0];
  const keepLongest = () => longest.sort((a, b) => b.toS - b.fromS - (a.toS - a.fromS)).slice(0, MAX_GAP_EVENTS);
  for (let i = started.start + 1; spacing && i < started.end; i++) {
    const spacingNs = (timesNs[i] as number) - (timesNs[i - 1] as number);
    if (spacingNs <= spacing.gapAboveNs) continue;
    const intervalNs = polled ? Math.max(spacing.intervalNs, nearbySpacingNs(timesNs, i)) : spacing.intervalNs;
    if (polled && spacingNs <= 1.5 * intervalNs) continue;
    gaps++;
    missingSamples += Math.max(1, Math.round(spacingNs / intervalNs) - 1);
    const gap = { type: 'gap', fromS: (timesNs[i - 1] as number) / 1e9, toS: (timesNs[i] as number) / 1e9 } as const;
    if (longest.push(gap) > 10 * MAX_GAP_EVENTS) longest = keepLongest();
  }
  return { gaps, missingSamples, events: keepLongest() };
}

const ns = (value: number): string => `${Number(value.toPrecision(3))} ns`;

const paceNotes = ({ paceDoubtNs }: Series): string[] =>
  paceDoubtNs
    ? [
        `The readings change their pace, and each was taken to last for the mean interval. The phase may be out by ${ns(paceDoubtNs)}.`,
      ]
    : [];

/** A gap before the span moves all of the phase in it, and one within the span changes its shape too. */
function bridgeNotes(series: Series, started: Stretch): string[] {
  if (!series.bridged) return [];
  const [allNs, withinNs] = [bridgeDoubtNs(series, { ...started, start: 0 }), bridgeDoubtNs(series, started)];
  return [
    `Each gap was bridged with the frequency before it. If the missing readings lay within the range of the rest, the phase is right to ${ns(allNs)}, and MTIE to ${ns(withinNs)}.`,
  ];
}

function curvesOf(
  series: Series,
  { steady, started, spacing, room }: Division,
  { tausS, onProgress }: StatisticsOptions,
) {
  const curves = { mtie: [], tdev: [], adev: [] };
  if (series.summarized || series.quantity === 'delay') return { ...curves, notes: [] };
  if (!spacing)
    return {
      ...curves,
      notes: ['There are too few samples with times of their own for MTIE, TDEV or Allan deviation.'],
    };
  const grids = gridsOf(series, steady, spacing, room);
  const asked = tausS?.map((tauS) => Math.round((tauS * 1e9) / grids.intervalNs));
  const lags = [...new Set(asked ?? defaultLags(grids))].filter((lag) => lag >= 1).sort((a, b) => a - b);
  const lacking: string[] = [];
  const curve = (name: CurveName, done: number) => {
    // A deviation from fewer than four spans of τ says little.
    const fitting = lags.filter((lag) => asked || name === 'mtie' || lag <= Math.max(1, grids.longest / 4));
    const points = pooledCurve(name, grids, fitting);
    const missing = lags.find((lag) => !points.some(({ tauNs }) => tauNs === lag * grids.intervalNs));
    const cause =
      missing !== undefined && fitting.includes(missing) && missing <= longestLag(name, grids.longest)
        ? ' (between gaps)'
        : '';
    if (missing)
      lacking.push(
        `${CURVE_NAMES[name]} from ${Number(((missing * grids.intervalNs) / 1e9).toPrecision(4))} s${cause}`,
      );
    onProgress?.(done);
    return points.map((point) => ({ tauS: tauSOf(point), value: point.value }));
  };
  const inNs = (points: ReturnType<typeof curve>) => points.map(({ tauS, value }) => ({ tauS, ns: value }));
  const [mtie, tdev, adev] = [inNs(curve('mtie', 0.7)), inNs(curve('tdev', 0.9)), curve('adev', 1)];
  const notes = [
    ...(lacking.length > 0 ? [`The record is too short for ${lacking.join(' and ')}.`] : []),
    ...(asked?.includes(0) ? ['An interval shorter than the time between samples is left out.'] : []),
    ...(grids.leftOut > 0
      ? [`The curves leave out samples that crowd others, or lie beyond a very long gap: ${grids.leftOut} in all.`]
      : []),
    ...bridgeNotes(series, started),
    ...paceNotes(series),
  ];
  return { mtie, tdev, adev, notes };
}

/** The statistics of the steady stretches of a series, and what was found between them. */
export function statisticsOf(
  series: Series,
  options: StatisticsOptions,
  division = divide(series, options),
): SeriesStatistics {
  const { timesNs, valuesNs } = series;
  const { steady, spacing } = division;
  const all = new Moments();
  let [squares, freedom, lowNs, highNs] = [0, 0, Infinity, -Infinity];
  for (const { start, end } of steady) {
    const level = new Moments();
    for (let i = start; i < end; i++) level.add(valuesNs[i] as number);
    all.merge(level);
    squares += level.squares;
    freedom += Math.max(0, level.count - 1);
    lowNs = Math.min(lowNs, level.min - level.mean);
    highNs = Math.max(highNs, level.max - level.mean);
  }
  // With no step or upset, stretches that a loss of lock parts share one mean.
  const hasLevels = division.events.some(({ type }) => type === 'step' || type === 'upset');
  const { events, ...gaps } = gapsIn(series, division);
  return {
    samples: all.count,
    fromS: known((timesNs[steady[0]?.start ?? -1] ?? Number.NaN) / 1e9),
    toS: known((timesNs[(steady.at(-1)?.end ?? 0) - 1] ?? Number.NaN) / 1e9),
    intervalS: spacing ? tauSOf({ tauNs: spacing.intervalNs }) : null,
    meanNs: all.count > 0 ? all.mean : null,
    sdNs: known(hasLevels ? Math.sqrt(squares / freedom) : all.sd),
    peakToPeakNs: known(hasLevels ? highNs - lowNs : all.max - all.min),
    minNs: known(all.min),
    maxNs: known(all.max),
    maxAbsNs: known(all.maxAbs),
    ...curvesOf(series, division, options),
    events: [...division.events, ...events].sort((a, b) => a.fromS - b.fromS),
    ...gaps,
  };
}
