// Draws a whole plot as SVG text, in Node and in a browser alike.
import { drawLimits, drawMarkRows, drawMarks } from './annotations.ts';
import { frameOf, type PlotFrame, round } from './frame.ts';
import { clipped, labelOf, textWidth, wrapped } from './labels.ts';
import { drawLegend } from './legend.ts';
import { Markup, markup } from './markup.ts';
import { drawSeries } from './series.ts';
import type { PlotSpec, View } from './spec.ts';
import { PLOT_STYLE } from './style.ts';

export const STANDARD_VIEW: View = { width: 640, height: 240, titled: true };

/** The room beside the x axis's label that `PlotView` takes for its buttons. */
const TOOLS_PX = 80;

function drawAxes({ spec: { x, y }, view, left, right, top, bottom, xScale, yScale, toX, toY }: PlotFrame): Markup {
  const xTicks = xScale.ticks.map((tick) => {
    const at = round(toX(tick));
    const text = clipped(labelOf(x, tick), x.names ? (right - left) / xScale.ticks.length : Infinity);
    return markup`<path class="grid" d="M${at} ${top}V${bottom + 4}"/><text class="x-tick" x="${at}" dx="${round(Math.min(0, view.width - 3 - at - textWidth(text) / 2))}" y="${bottom + 17}" text-anchor="middle">${text}</text>`;
  });
  const yTicks = yScale.ticks.map((tick) => {
    const at = round(toY(tick));
    return markup`<path class="grid" d="M${round(left) - 4} ${at}H${right}"/><text class="y-tick" x="${round(left) - 7}" y="${at}" dy="4" text-anchor="end">${clipped(labelOf(y, tick), left - 12)}</text>`;
  });
  const yLabel = yScale.isSymlog ? `${y.label} (log away from 0)` : y.label;
  const xLabel = clipped(x.label, right - TOOLS_PX);
  const xLabelPx = Math.min((left + right) / 2, right - TOOLS_PX - textWidth(xLabel) / 2);
  return markup`${xTicks}${yTicks}
<text x="${round(xLabelPx)}" y="${bottom + 37}" text-anchor="middle">${xLabel}</text>
<text transform="translate(15 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">${clipped(yLabel, bottom - top + 70)}</text>`;
}

/** An SVG for a page that has `PLOT_STYLE`, or with `style` for a file of its own. */
export function drawPlot(frame: PlotFrame, style?: Markup): Markup {
  const { spec, view, left, right, top, bottom } = frame;
  const legend = drawLegend(frame, bottom + 46);
  const caption = wrapped(spec.caption ?? '', view.width - 28);
  const height = legend.bottom + 15 * caption.length + 6;
  // An inner SVG cuts off what lies outside it. It is a little larger than the axes, to keep the dots on them whole.
  const [x, y, width, tall] = [round(left) - 3, top - 3, round(right - left) + 6, bottom - top + 6];
  return markup`<svg xmlns="http://www.w3.org/2000/svg" class="plot" viewBox="0 0 ${view.width} ${height}" role="img" aria-label="${spec.title}">${style}
<rect class="paper" width="${view.width}" height="${height}" rx="6"/>
${frame.titleLines.map((line, i) => markup`<text class="title" x="14" y="${22 + 18 * i}">${line}</text>`)}
${drawAxes(frame)}${drawMarks(frame)}${drawMarkRows(frame)}
<svg class="data" x="${x}" y="${y}" width="${width}" height="${tall}" viewBox="${x} ${y} ${width} ${tall}">${frame.shown.map((one) => drawSeries(one, frame))}</svg>
${drawLimits(frame)}${legend.keys}
${spec.notice && markup`<text class="notice" x="${round((left + right) / 2)}" y="${top + round(0.6 * view.height)}" text-anchor="middle">${spec.notice}</text>`}
${caption.map((line, i) => markup`<text class="caption" x="14" y="${legend.bottom + 12 + 15 * i}">${line}</text>`)}
</svg>
`;
}

/** The text of an SVG file, which follows its reader's light or dark scheme. */
export const svgFile = (spec: PlotSpec, view = STANDARD_VIEW): string =>
  drawPlot(frameOf(spec, view), new Markup(`<style>${PLOT_STYLE}</style>`)).text;
