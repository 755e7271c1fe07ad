// What a report shows of Monte Carlo runs.

import { sort } from 'd3-array';
import { worstHop } from '../../../results/extremes.ts';
import { namesIn } from '../../../results/limits/evidence.ts';
import { limitsOf } from '../../../results/limits/limits.ts';
import { describeHop } from '../../../results/limits/verdict.ts';
import { DEFAULT_LIMITS, hasLimits, type Limits } from '../../../results/measures.ts';
import type { Verdict } from '../../../results/summary.ts';
import { describeMonteCarlo, monteCarloSweepTable, monteCarloTable } from '../../../study/montecarlo/describe.ts';
import type { MonteCarloSummary, MonteCarloSweep } from '../../../study/montecarlo/schema.ts';
import { monteCarloVerdict } from '../../../study/montecarlo/verdict.ts';
import { describeShare, recounted } from '../../../study/share.ts';
import { formatNs } from '../../../support/text.ts';
import type { PlotSeries } from '../../plot/spec.ts';
import { limitLines } from '../../plot/time-axis.ts';
import { histogramPlot } from '../plots/stability-plots.ts';
import { type Input, judgementOf, type Section } from '../section.ts';
import { byHop, deviationOverlay, hopPlot, maximumOverlay } from './hop-plots.ts';
import { frontOf } from './run-front.ts';
import { sweepPlots } from './sweep-plots.ts';

type MonteCarloPoint = MonteCarloSweep['points'][number];

/** Monte Carlo runs have no clocks, so the default holds TE alone. */
function limitsFor({ scenario }: MonteCarloPoint, given: Limits | undefined): Limits {
  const limits = { ...limitsOf(scenario), ...given };
  return hasLimits(limits) ? limits : { te: DEFAULT_LIMITS.te };
}

function sectionOf(name: string, point: MonteCarloPoint, interrupted: boolean, given: Limits | undefined): Section {
  const { hops, scenario, beyondLimit } = point;
  const limits = limitsFor(point, given);
  const nodes = namesIn(point);
  const worst = worstHop(hops);
  const [maxima, deviations] = [byHop(hops, (hop) => hop.maxAbsNs), byHop(hops, (hop) => hop.sdNs)];
  const quantiles: PlotSeries[] = [
    { label: 'largest of all', points: maxima },
    { label: '99.9% within', points: byHop(hops, (hop) => hop.abs999Ns) },
    { label: '99% within', points: byHop(hops, (hop) => hop.abs99Ns) },
    { label: '95% within', points: byHop(hops, (hop) => hop.abs95Ns) },
  ];
  const moments: PlotSeries[] = [
    { label: 'standard deviation', points: deviations },
    { label: 'mean', points: byHop(hops, (hop) => hop.meanNs) },
  ];
  const histograms = [...new Set([hops[0], hops[Math.floor((hops.length - 1) / 2)], hops.at(-1)])]
    .filter((hop) => hop !== undefined)
    .map(({ hop, histogram: { startNs, widthNs, counts } }) => ({
      label: `hop ${hop}`,
      bins: { start: startNs, width: widthNs, counts },
    }));
  const plots = hopPlot('Quantiles of TE against hop', '|TE|', quantiles, limitLines(limits.te));
  const worstHops = sort(hops, (hop) => -(hop.maxAbsNs ?? 0)).map((hop) => [
    `${hop.hop}`,
    formatNs(hop.maxAbsNs),
    formatNs(hop.sdNs),
  ]);
  return {
    label: [name, ...point.set].join(' '),
    title: point.set.join(', '),
    front: {
      ...frontOf(point.limit as Verdict, nodes, !hasLimits({ ...limitsOf(scenario), ...given })),
      picture: () => plots[0],
      worst: { title: 'The worst hops', table: [['hop', 'max|TE|', 'sd'], ...worstHops] },
    },
    description: `${scenario.name}: ${describeMonteCarlo(point)}${interrupted ? ' (interrupted)' : ''}`,
    headlines: worst
      ? [`max|TE| ${formatNs(worst.maxAbsNs)} at ${describeHop(worst, nodes)}`, `sd ${formatNs(worst.sdNs)}`]
      : [],
    judgements: [judgementOf(point.limit as Verdict, nodes, given !== undefined)],
    warnings: [],
    notes: [
      'Each run is a single Sync, so nothing is known of filtered TE or clock error.',
      ...(beyondLimit ? [describeShare(beyondLimit, 'run')] : []),
    ],
    plots: [...plots, ...hopPlot('Mean and deviation against hop', 'TE', moments), ...histogramPlot('TE', histograms)],
    overlays: [...maximumOverlay(maxima, limits.te), ...deviationOverlay(deviations)],
    tables: [{ title: 'Every hop', table: monteCarloTable(hops, nodes) }],
    scenario,
  };
}

export function monteCarloInput(label: string, summary: MonteCarloSummary | MonteCarloSweep, given?: Limits): Input {
  const points = (summary.mode === 'montecarlo' ? [{ ...summary, set: [] }] : summary.points).map((point) => {
    const limits = limitsFor(point, given);
    const { te = DEFAULT_LIMITS.te } = limits;
    const beyondLimit = recounted(point.beyondLimit, { te }, (worstHop(point.hops)?.maxAbsNs ?? Infinity) <= te);
    return { ...point, limit: monteCarloVerdict(point, summary.interrupted, limits), beyondLimit };
  });
  const table = { title: `Every point of ${label}`, table: monteCarloSweepTable(points) };
  return {
    label,
    sections: points.map((point) => sectionOf(label, point, summary.interrupted, given)),
    plots: sweepPlots(label, points, limitsFor(points[0] as MonteCarloPoint, given)),
    tables: summary.mode === 'montecarlo' ? [] : [table],
  };
}
