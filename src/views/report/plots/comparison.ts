// The report's plots that compare several inputs on the same axes.
import { groups } from 'd3-array';
import type { PlotSeries, PlotSpec } from '../../plot/spec.ts';
import { COLOUR_COUNT } from '../../plot/style.ts';
import { timeAxis } from '../../plot/time-axis.ts';
import type { Section } from '../section.ts';

/** Picks as many items as there are colours, evenly spread from the first to the last. */
export function spread<Item>(items: readonly Item[]): readonly Item[] {
  if (items.length <= COLOUR_COUNT) return items;
  const step = (items.length - 1) / (COLOUR_COUNT - 1);
  return Array.from({ length: COLOUR_COUNT }, (_, i) => items[Math.round(i * step)] as Item);
}

const unique = <Item>(items: readonly Item[]): Item[] => [
  ...new Map(items.map((item) => [JSON.stringify(item), item])).values(),
];

/** Draws together the overlays that share a title. A section has the same colour in each plot. */
export function comparisonPlots(sections: readonly Section[]): PlotSpec[] {
  const all = sections.flatMap(({ label, overlays }, colour) => overlays.map((plot) => ({ label, colour, plot })));
  return groups(all, ({ plot }) => plot.title).flatMap(([title, parts]) => {
    const [first, second] = parts;
    if (!first || !second) return [];
    const series = parts.flatMap(({ label, colour, plot }) =>
      plot.series.map(
        (one, i): PlotSeries => ({
          ...one,
          label: one.label ? `${label}: ${one.label}` : label,
          colour,
          style: i === 0 ? one.style : 'dashed',
        }),
      ),
    );
    const { x, y } = first.plot;
    const points = series.flatMap((one) => one.points);
    const limits = unique(parts.flatMap(({ plot }) => plot.limits ?? []));
    return { title, x, y: y.knee ? timeAxis(y.label, points) : y, series, limits };
  });
}
