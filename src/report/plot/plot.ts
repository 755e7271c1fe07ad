import { Markup, markup } from '../markup.ts';
import { type Axis, plainTick, scaleOf } from './scale.ts';
import { drawSeries, round, type Series } from './series.ts';
import { PLOT_STYLE } from './style.ts';

/** An event, or a stretch of the x axis if it has a `to`. */
export interface Mark {
  readonly from: number;
  readonly to?: number;
  readonly label: string;
  /** Shown under the pointer. */
  readonly detail: string;
}

export interface PlotSpec {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly Series[];
  readonly marks?: readonly Mark[];
  /** Level lines, drawn if the data come near enough for them to fit. */
  readonly limits?: readonly { readonly y: number; readonly label: string }[];
}

const [WIDTH, LEFT, RIGHT, TOP, BOTTOM] = [640, 82, 616, 46, 286];
const LEGEND_TOP = BOTTOM + 56;
const CHARACTER_PX = 6.8;

const clipped = (text: string, length: number) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

function legendOf(all: readonly Series[]): { legend: Markup[]; bottom: number } {
  let [x, y] = [LEFT, LEGEND_TOP];
  const legend = all.flatMap((series, index) => {
    if (series.label === undefined || series.points.length === 0) return [];
    const label = clipped(series.label, 72);
    const width = Math.ceil(38 + CHARACTER_PX * label.length);
    if (x > LEFT && x + width > WIDTH) [x, y] = [LEFT, y + 18];
    const height = series.style === 'band' ? 5 : 0;
    const points = (series.style === 'dots' ? [10] : [0, 20]).map((at) => [at, -height, height] as const);
    const key = drawSeries(
      { ...series, points },
      index,
      (at) => x + at,
      (at) => y - 4 + at,
    );
    x += width;
    return markup`${key}<text x="${x - width + 26}" y="${y}">${label}</text>`;
  });
  return { legend, bottom: legend.length > 0 ? y + 12 : LEGEND_TOP - 12 };
}

/** Of marks that lie too close to label each, the first is labelled with a plus sign, and the others not. */
function unclutter(marks: readonly Mark[], toX: (x: number) => number): Mark[] {
  const sorted = marks.toSorted((a, b) => a.from - b.from);
  let freeFrom = -Infinity;
  return sorted.map((mark, i) => {
    if (toX(mark.from) < freeFrom) return { ...mark, label: '' };
    freeFrom = toX(mark.from) + CHARACTER_PX * (mark.label.length + 2);
    return toX(sorted[i + 1]?.from ?? Infinity) < freeFrom ? { ...mark, label: `${mark.label}+` } : mark;
  });
}

function drawMark({ from, to = from, label, detail }: Mark, toX: (x: number) => number): Markup {
  if (toX(to) < LEFT || toX(from) > RIGHT) return markup``;
  const [x, end] = [round(Math.max(LEFT, toX(from))), round(Math.min(RIGHT, toX(to)))];
  return markup`<g class="mark alarm"><title>${detail}</title><rect class="span" x="${x}" y="${TOP}" width="${round(end - x)}" height="${BOTTOM - TOP}"/><path class="line thin" d="M${x} ${TOP - 3}V${BOTTOM}"/><text class="alarm" x="${x}" y="${TOP - 6}" text-anchor="middle">${label}</text></g>`;
}

/** A static SVG, for a page or as a file of its own (its `text`), that follows the reader's light or dark scheme. */
export function plot({ title, x, y, series, marks = [], limits = [] }: PlotSpec): Markup {
  const points = series.flatMap((one) => one.points);
  const ys = points.flatMap(([, low, high]) => [low ?? Number.NaN, high ?? Number.NaN]);
  const reach = ys.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  const levels = limits.filter((limit) => Math.abs(limit.y) <= 3 * reach);
  const xScale = scaleOf(
    x,
    points.map(([at]) => at),
  );
  const yScale = scaleOf(y, [...ys, ...levels.map((limit) => limit.y)]);
  const toX = (value: number) => LEFT + xScale.position(value) * (RIGHT - LEFT);
  const toY = (value: number) => BOTTOM - yScale.position(value) * (BOTTOM - TOP);
  const { legend, bottom } = legendOf(series);

  const xTicks = xScale.ticks.map((tick) => {
    const [at, text] = [round(toX(tick)), (x.format ?? plainTick)(tick)];
    const room = Math.max(4, Math.floor((RIGHT - LEFT) / xScale.ticks.length / CHARACTER_PX));
    return markup`<path class="grid" d="M${at} ${TOP}V${BOTTOM + 4}"/><text class="x-tick" x="${at}" y="${BOTTOM + 17}" text-anchor="middle">${x.ticks ? clipped(text, room) : text}</text>`;
  });
  const yTicks = yScale.ticks.map((tick) => {
    const at = round(toY(tick));
    return markup`<path class="grid" d="M${LEFT - 4} ${at}H${RIGHT}"/><text class="y-tick" x="${LEFT - 7}" y="${at}" dy="4" text-anchor="end">${(y.format ?? plainTick)(tick)}</text>`;
  });
  const levelLines = levels.map((limit) => {
    const at = round(toY(limit.y));
    return markup`<path class="line thin dashed alarm" d="M${LEFT} ${at}H${RIGHT}"/><text class="alarm" x="${LEFT + 4}" y="${at}" dy="${at < TOP + 14 ? 13 : -4}">${limit.label}</text>`;
  });
  return markup`<svg xmlns="http://www.w3.org/2000/svg" class="plot" viewBox="0 0 ${WIDTH} ${bottom}" role="img" aria-label="${title}">
<style>${new Markup(PLOT_STYLE)}</style>
<rect class="paper" width="${WIDTH}" height="${bottom}" rx="6"/>
<text class="title" x="14" y="22">${clipped(title, 76)}</text>
${xTicks}${yTicks}
<text x="${(LEFT + RIGHT) / 2}" y="${BOTTOM + 35}" text-anchor="middle">${x.label}</text>
<text transform="translate(15 ${(TOP + BOTTOM) / 2}) rotate(-90)" text-anchor="middle">${y.label}</text>
${unclutter(marks, toX).map((mark) => drawMark(mark, toX))}
<g class="data">${series.map((one, index) => drawSeries(one, index, toX, toY))}</g>
${levelLines}${legend}
</svg>
`;
}
