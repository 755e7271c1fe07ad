// Draws a plot's legend as SVG.
import { groups } from 'd3-array';
import { type ColouredSeries, coloured, type PlotFrame } from './frame.ts';
import { clipped, textWidth } from './labels.ts';
import { type Markup, markup } from './markup.ts';
import { drawSeries } from './series.ts';
import type { PlotPoint, PlotSpec } from './spec.ts';

const [MARGIN, ROW] = [14, 22];

/** The first series of each label that has something to show. */
export function legendSeries(spec: PlotSpec): (ColouredSeries & { readonly label: string })[] {
  const filled = coloured(spec).filter(({ points }) => points.some(([, y]) => y !== null));
  return groups(filled, ({ label }) => label).flatMap(([label, [first]]) =>
    label === undefined || !first ? [] : { ...first, label },
  );
}

/** Keys in rows from `top` down. `data-key` is the index into `legendSeries`. */
export function drawLegend({ spec, view }: PlotFrame, top: number): { keys: Markup[]; bottom: number } {
  let [x, y] = [MARGIN, top];
  const keys = legendSeries(spec).map((series, index) => {
    const label = clipped(series.label, view.width - 2 * MARGIN - 26);
    const width = Math.ceil(44 + textWidth(label));
    if (x > MARGIN && x + width > view.width) [x, y] = [MARGIN, y + ROW];
    const half = series.style === 'band' ? 5 : 0;
    const places = series.style === 'dots' || series.style === 'marked' ? [10] : [0, 20];
    const points = places.map((at): PlotPoint => [at, -half, half]);
    const sample = drawSeries({ ...series, points }, { toX: (at) => at, toY: (at) => ROW / 2 + at });
    const shown = !view.hidden?.has(series.label);
    x += width;
    return markup`<g class="legend${!shown && ' off'}" data-key="${index}" transform="translate(${x - width} ${y})"><rect width="${width - 6}" height="${ROW}"/>${sample}<text x="26" y="15">${label}</text></g>`;
  });
  return { keys, bottom: keys.length > 0 ? y + ROW : top };
}
