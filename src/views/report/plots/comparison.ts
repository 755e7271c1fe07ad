// The report's plots that compare several inputs on the same axes.
import { groups, range } from 'd3-array';
import type { PlotSeries, PlotSpec } from '../../plot/spec.ts';
import { COLOUR_COUNT } from '../../plot/style.ts';
import { timeAxis } from '../../plot/time-axis.ts';
import { gradeOfSection, type Section, WORST_FEW, worstFirst } from '../section.ts';

/**
 * Picks as many items as there are colours, in their order. First come the `worst`, which are ranked. If they are too many
 * only a few are taken, so that the rest can be evenly spread from the first to the last.
 */
export function spread<Item>(items: readonly Item[], worst: readonly Item[]): readonly Item[] {
  if (items.length <= COLOUR_COUNT) return items;
  const picked = worst.length > COLOUR_COUNT ? worst.slice(0, WORST_FEW) : worst;
  const [rest, places] = [items.filter((item) => !picked.includes(item)), COLOUR_COUNT - picked.length];
  const even = range(places).map((i) => rest[Math.round((i * (rest.length - 1)) / Math.max(1, places - 1))]);
  return items.filter((item) => picked.includes(item) || even.includes(item));
}

/** The sections that there is room for, with the worst and those that missed or could not be judged. */
export const notable = (sections: readonly Section[]): readonly Section[] =>
  spread(
    sections,
    worstFirst(sections).filter((one, i) => i === 0 || ['missed', 'unknown'].includes(gradeOfSection(one) ?? '')),
  );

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
