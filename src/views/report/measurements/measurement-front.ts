// What the first screen shows of a log, a table or a capture.
import { greatest, greatestIndex, range, sort } from 'd3-array';
import { formatFineNs } from '../../../analyze/describe.ts';
import type { AnalyzedSeries } from '../../../analyze/types.ts';
import type { Span } from '../../../stats/series.ts';
import { divide, stretchIn } from '../../../stats/stretches.ts';
import { formatS } from '../../../support/text.ts';
import type { Ruling } from '../../../verdict/wording.ts';
import type { PlotSpec } from '../../plot/spec.ts';
import { STATISTICS } from '../plots/stability-plots.ts';
import type { Front } from '../section.ts';
import { shareOfLimit } from './mask-plots.ts';

/** One peak is taken from each part, so that a single excursion does not fill the list. */
const PARTS = 20;

/** Among the samples that are judged or, with no limit, that follow the start-up. */
function peaksOf(series: AnalyzedSeries, span: Span) {
  const { name, timesNs, valuesNs, verdicts } = series;
  const { start, end } = verdicts[0] ? stretchIn(series, verdicts[0].span) : divide(series, span).started;
  const length = Math.max(1, Math.ceil((end - start) / PARTS));
  return range(start, end, length).map((from) => {
    const i = from + (greatestIndex(valuesNs.subarray(from, Math.min(end, from + length)), (ns) => Math.abs(ns)) ?? 0);
    return { name, atS: (timesNs[i] as number) / 1e9, ns: valuesNs[i] as number };
  });
}

/** `leading` are the series of the first plot over time. */
export function measurementFront(
  leading: readonly AnalyzedSeries[],
  all: readonly AnalyzedSeries[],
  span: Span,
  rulings: readonly Ruling[],
  plots: readonly PlotSpec[],
): Front {
  const judged = all.flatMap(({ name, verdicts }) =>
    verdicts.flatMap(({ mask, limits }) => limits.map((verdict) => ({ name, mask, verdict }))),
  );
  const nearest = greatest(judged, ({ verdict }) => shareOfLimit(verdict));
  const ruling = rulings.find(({ title }) => title === `${nearest?.name}: ${nearest?.mask}`);
  const limit = nearest?.verdict.limit;
  const curve = limit && 'ranges' in limit && `${STATISTICS[limit.measure]} against ${nearest?.mask}`;
  const peaks = sort(
    leading.flatMap((series) => peaksOf(series, span)),
    ({ ns }) => -Math.abs(ns),
  );
  const histories = plots.filter(({ markRows }) => markRows);
  const holdsPeak = ({ x }: PlotSpec) => (x.range?.[1] ?? 0) >= (peaks[0]?.atS ?? 0);
  const rows = peaks.map(({ name, atS, ns }) => [name, formatS(atS), formatFineNs(ns)]);
  return {
    deciding: ruling && { ...ruling, found: `for ${nearest?.name}, ${ruling.found}` },
    limits: nearest && [...new Set(judged.map(({ mask }) => mask.replace(/^limit of /, '')))],
    shareOfLimit: nearest && shareOfLimit(nearest.verdict),
    picture: () => plots.find(({ title }) => title === curve) ?? histories.find(holdsPeak),
    worst: rows.length > 0 ? { title: 'The largest peaks', table: [['series', 'at', 'value'], ...rows] } : undefined,
  };
}
