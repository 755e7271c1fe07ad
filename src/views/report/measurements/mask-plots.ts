// The plots of a measurement against its masks.
import type { AnalyzedSeries } from '../../../analyze/types.ts';
import { type CurveLimit, type LimitVerdict, limitAtNs, type MaskLimit } from '../../../verdict/masks/mask.ts';
import type { Limit, PlotPoint, PlotSeries, PlotSpec } from '../../plot/spec.ts';
import { COLOUR_COUNT } from '../../plot/style.ts';
import { limitLines, onBothSides } from '../../plot/time-axis.ts';
import { STATISTICS, stabilityPlot } from '../plots/stability-plots.ts';

const POINTS_PER_RANGE = 24;

/** A range with no end is drawn as far as the data go. */
function maskLine(limit: CurveLimit, tausS: readonly number[]): PlotPoint[] {
  return limit.ranges.flatMap((range, i, all): PlotPoint[] => {
    const fromS = range.fromS > 0 ? range.fromS : Math.min(range.toS / 10, ...tausS);
    const toS = Number.isFinite(range.toS) ? range.toS : Math.max(10 * fromS, ...tausS);
    const points = Array.from({ length: POINTS_PER_RANGE + 1 }, (_, step): PlotPoint => {
      const tauS = Math.min(toS, fromS * (toS / fromS) ** (step / POINTS_PER_RANGE));
      return [tauS, limitAtNs({ ...limit, ranges: [range] }, tauS)];
    });
    return fromS > (all[i - 1]?.toS ?? Infinity) ? [[fromS, null], ...points] : points;
  });
}

const filterText = ({ filter }: MaskLimit) =>
  filter ? `After the mask's ${filter.type === 'lowPass' ? 'low' : 'high'}-pass filter of ${filter.hz} Hz.` : undefined;

export const shareOfLimit = ({ worst }: LimitVerdict) => (worst ? worst.valueNs / worst.limitNs : 0);

/** A plot for each curve of each mask, with the series that come nearest to it. */
export function maskPlots(all: readonly AnalyzedSeries[]): PlotSpec[] {
  const judged = all.filter(({ verdicts }) => verdicts.length > 0);
  return (judged[0]?.verdicts ?? []).flatMap(({ mask, limits }, maskIndex) =>
    limits.flatMap(({ limit }, limitIndex) => {
      if (!('ranges' in limit)) return [];
      const measured = judged
        .flatMap(({ name, verdicts }) => {
          const verdict = verdicts[maskIndex]?.limits[limitIndex];
          return verdict ? { name, verdict } : [];
        })
        .sort((a, b) => shareOfLimit(b.verdict) - shareOfLimit(a.verdict))
        .slice(0, COLOUR_COUNT)
        .map(
          ({ name, verdict }): PlotSeries => ({
            label: name,
            points: (verdict.curve ?? []).map(({ tauS, ns }) => [tauS, ns]),
          }),
        );
      const tausS = measured.flatMap(({ points }) => points.map(([tauS]) => tauS));
      const line: PlotSeries = { label: mask, style: 'dashed', colour: 'alarm', points: maskLine(limit, tausS) };
      const title = `${STATISTICS[limit.measure]} against ${mask}`;
      return stabilityPlot(limit.measure, title, [...measured, line]).map((plot) => ({
        ...plot,
        caption: filterText(limit),
      }));
    }),
  );
}

/** The limits that hold each sample as it is, and so can be drawn over a history. */
export const levelLines = (series: AnalyzedSeries | undefined): Limit[] =>
  (series?.verdicts ?? []).flatMap(({ mask, limits }) =>
    limits.flatMap(({ limit }) =>
      limit.measure === 'maxAbs' && !limit.filter
        ? onBothSides(limitLines(limit.ns, mask.startsWith('limit of ') ? 'limit' : `${mask}:`))
        : [],
    ),
  );
