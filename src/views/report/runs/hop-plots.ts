// The plots of a run or a study against hop number.
import { worstOf } from '../../../results/extremes.ts';
import { hasMeasure, type Measure } from '../../../results/measures.ts';
import type { HopSummary } from '../../../results/summary.ts';
import type { StudyHop } from '../../../study/replications/summary.ts';
import type { Limit, PlotPoint, PlotSeries, PlotSpec } from '../../plot/spec.ts';
import { limitLines, timeAxis } from '../../plot/time-axis.ts';
import { isStudy, type ReportEntry } from './entries.ts';

type Value<Hop> = (hop: Hop) => number | null | undefined;

/** Where several nodes share a hop, the value that is largest in magnitude is shown. A hop with none is a gap. */
export function byHop<Hop extends { readonly hop: number }>(hops: readonly Hop[], value: Value<Hop>): PlotPoint[] {
  const worst = new Map<number, number>();
  for (const hop of hops) {
    const ns = value(hop) ?? Number.NaN;
    if (Math.abs(ns) >= Math.abs(worst.get(hop.hop) ?? 0)) worst.set(hop.hop, ns);
  }
  return [...worst]
    .sort(([a], [b]) => a - b)
    .flatMap((point, i, all): PlotPoint[] =>
      point[0] - (all[i - 1]?.[0] ?? Infinity) > 1 ? [[point[0] - 1, null], point] : [point],
    );
}

/** What a limit on the measure judges, holdover included. */
const judged = (measure: Measure) => (hop: HopSummary) => worstOf({ hops: [hop] }, measure).maxAbsNs;

/** Leaves out the hops that a node only passed through while paths changed, as the mean of a few Syncs is not cTE. */
function lasting<Hop extends HopSummary>(hops: readonly Hop[]): Hop[] {
  const most = new Map<number, number>();
  for (const { node, samples } of hops) most.set(node, Math.max(samples, most.get(node) ?? 0));
  return hops.filter(({ node, samples }) => samples >= (most.get(node) ?? 0) / 20);
}

/** No plot, if no series has a point. The first series says what size is usual. */
export function hopPlot(title: string, label: string, all: readonly PlotSeries[], limits: Limit[] = []): PlotSpec[] {
  const series = all
    .map((one, colour): PlotSeries => ({ colour, style: one.points.length <= 30 ? 'marked' : 'line', ...one }))
    .filter(({ points }) => points.length > 0);
  if (!series[0]) return [];
  return [{ title, x: { label: 'hop', whole: true }, y: timeAxis(label, series[0].points), series, limits }];
}

export const maximumOverlay = (points: PlotPoint[], limitNs: number | undefined): PlotSpec[] =>
  hopPlot('Largest TE against hop', 'max|TE|', [{ points }], limitLines(limitNs));

export const deviationOverlay = (points: PlotPoint[]): PlotSpec[] =>
  hopPlot('Deviation of TE against hop', 'standard deviation', [{ points }]);

function spreadSeries(hops: readonly StudyHop[], filtered: boolean): PlotSeries[] {
  const quantile = (hop: StudyHop) => (filtered ? hop.filteredQuantile : hop.quantile);
  const highs = new Map(byHop(hops, (hop) => quantile(hop)?.highNs).map(([hop, ns]) => [hop, ns]));
  const interval = byHop(hops, (hop) => quantile(hop)?.lowNs).map(
    ([hop, ns]): PlotPoint => (highs.get(hop) ? [hop, ns, highs.get(hop)] : [hop, null]),
  );
  return [
    { label: 'largest of all', points: byHop(hops, (hop) => (filtered ? judged('filtered')(hop) : hop.maxAbsNs)) },
    { label: '0.95 quantile', style: 'dashed', points: byHop(hops, (hop) => quantile(hop)?.valueNs) },
    { label: 'mean', points: byHop(hops, (hop) => (filtered ? hop.meanFilteredMaxAbsNs : hop.meanMaxAbsNs)) },
    { label: '99% interval', style: 'band', colour: 1, points: interval },
  ];
}

function tePlots({ result, limitsNs }: ReportEntry): PlotSpec[] {
  const [te, filtered] = [limitLines(limitsNs.te), limitLines(limitsNs.filtered)];
  const held = byHop<HopSummary>(result.hops, (hop) => (hasMeasure(hop, 'te') ? hop.holdoverErrorMaxAbsNs : null));
  const holdover: PlotSeries = { label: 'clock error in holdover', style: 'dots', colour: 3, points: held };
  if (isStudy(result)) {
    const { hops } = result;
    return [
      ...hopPlot('TE against hop', "replications' max|TE|", [...spreadSeries(hops, false), holdover], te),
      ...hopPlot('Filtered TE against hop', "replications' max|filtered TE|", spreadSeries(hops, true), filtered),
    ];
  }
  const series: PlotSeries[] = [
    { label: 'TE', points: byHop(result.hops, (hop) => hop.maxAbsNs) },
    { label: 'filtered TE', style: 'dashed', points: byHop(result.hops, judged('filtered')) },
    holdover,
  ];
  const apart = [...limitLines(limitsNs.te, 'TE limit'), ...limitLines(limitsNs.filtered, 'filtered TE limit')];
  return hopPlot('TE against hop', 'largest magnitude', series, limitsNs.te === limitsNs.filtered ? te : apart);
}

function partsSeries({ result }: ReportEntry): PlotSeries[] {
  const [deviations, constants] = isStudy(result)
    ? [byHop(lasting(result.hops), (hop) => hop.dteSdNs), byHop(lasting(result.hops), (hop) => hop.cteMaxAbsNs)]
    : [byHop(lasting(result.hops), (hop) => hop.sdNs), byHop(lasting(result.hops), (hop) => hop.meanNs)];
  return [
    { label: 'max|dTE|', points: byHop(lasting<HopSummary>(result.hops), (hop) => hop.dteMaxAbsNs) },
    { label: 'deviation of dTE', style: 'dashed', points: deviations },
    { label: isStudy(result) ? 'max|cTE|' : 'cTE', points: constants },
  ];
}

/** Under hot standby the other plots show what each node had selected, and this one what there was to select from. */
function domainSeries({ result }: ReportEntry): PlotSeries[] {
  const hops: readonly HopSummary[] = (!isStudy(result) && result.domainHops) || result.hops;
  const domains = [...new Set(hops.flatMap(({ domain }) => domain ?? []))].sort((a, b) => a - b);
  return domains.map((domain) => ({
    label: `domain ${domain}`,
    points: byHop(hops, (hop) => (hop.domain === domain ? hop.maxAbsNs : null)),
  }));
}

export function hopPlots(entry: ReportEntry): PlotSpec[] {
  const hops: readonly HopSummary[] = entry.result.hops;
  const clocks: PlotSeries[] = [
    { label: 'clock error', points: byHop(hops, (hop) => hop.clockErrorMaxAbsNs) },
    { label: 'ClockTarget error', points: byHop(hops, (hop) => hop.targetErrorMaxAbsNs) },
    { label: 'offset', style: 'dashed', points: byHop(hops, (hop) => hop.offsetMaxAbsNs) },
    { label: 'clock error in start-up', style: 'dots', points: byHop(hops, (hop) => hop.startUpClockErrorMaxAbsNs) },
  ];
  const stacks: PlotSeries[] = [
    { label: 'deviation', points: byHop(lasting(hops), (hop) => hop.clockErrorSdNs) },
    { label: 'mean', points: byHop(lasting(hops), (hop) => hop.clockErrorMeanNs) },
    {
      label: "mean of the daemon's own offset",
      style: 'dashed',
      points: byHop(lasting(hops), (hop) => hop.offsetMeanNs),
    },
  ];
  const steps = hops.some((hop) => hop.stepMaxAbsNs) ? byHop(hops, judged('jump')) : [];
  return [
    ...tePlots(entry),
    ...hopPlot('TE against hop, in each domain', 'max|TE|', domainSeries(entry), limitLines(entry.limitsNs.te)),
    ...hopPlot('Clock error against hop', 'largest magnitude', clocks, limitLines(entry.limitsNs.clock)),
    ...hopPlot("The stacks' clock error against hop: mean and deviation", 'clock error', stacks),
    ...hopPlot('Clock steps against hop', 'largest step', [{ points: steps }], limitLines(entry.limitsNs.jump)),
    ...hopPlot('cTE and dTE against hop', 'time error', partsSeries(entry)),
  ];
}

export function hopOverlays({ result, limitsNs }: ReportEntry): PlotSpec[] {
  const over = (value: Value<HopSummary>) => byHop<HopSummary>(result.hops, value);
  const [maxima, deviations] = [over(judged('te')), over((hop) => hop.sdNs)];
  const clocks = [{ points: over(judged('clock')) }];
  return [
    ...maximumOverlay(maxima, limitsNs.te),
    ...deviationOverlay(deviations),
    ...hopPlot('Largest clock error against hop', 'max|clock error|', clocks, limitLines(limitsNs.clock)),
  ];
}
