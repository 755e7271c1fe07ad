// Draws what stands over a plot's data: faults, findings and limits.
import { MARK_ROW_PX, type PlotFrame, round } from './frame.ts';
import { clipped, textWidth } from './labels.ts';
import { type Markup, markup } from './markup.ts';

/** Of marks that lie too close to label each, the first is labelled with a plus sign, and the others not. */
export function drawMarks({ spec, view, left, right, top, bottom, toX }: PlotFrame): Markup[] {
  const marks = (spec.marks ?? [])
    .map((mark) => ({ ...mark, x: Math.max(left, toX(mark.from)), end: Math.min(right, toX(mark.to ?? mark.from)) }))
    .filter(({ x, end }) => x <= end)
    .sort((a, b) => a.x - b.x);
  let freeFrom = -Infinity;
  return marks.map(({ x, end, label, muted }, i) => {
    const width = textWidth(`${label}+ `);
    const [labelX, hasRoom] = [Math.min(x, view.width - width), x >= freeFrom];
    if (hasRoom) freeFrom = x + width;
    const text = hasRoom && `${label}${(marks[i + 1]?.x ?? Infinity) < freeFrom ? '+' : ''}`;
    return markup`<g class="mark ${muted ? 'muted' : 'alarm'}"><rect class="span" x="${round(x)}" y="${top}" width="${round(end - x)}" height="${bottom - top}"/><path class="line thin" d="M${round(x)} ${top - 3}V${bottom}"/><text x="${round(labelX)}" y="${top - 6}">${text}</text></g>`;
  });
}

/** A row with more marks than this in view has no lines down through the data, which they would bury. */
const MAX_GUIDES = 20;

/** Each label starts at the first mark in view, and says how many of them are. */
export function drawMarkRows({ spec: { markRows = [] }, view, left, right, top, bottom, toX }: PlotFrame): Markup[] {
  return markRows.map(({ label, at, count }, i) => {
    const inView = at.map(toX).filter((x) => x >= left - 0.5 && x <= right + 0.5);
    const xs = [...new Set(inView.map(round))];
    const y = top - 18 - MARK_ROW_PX * (markRows.length - 1 - i);
    const tally = inView.length === count ? ` (${count})` : ` (${inView.length} of ${count})`;
    const text = clipped(label, view.width - 28 - textWidth(tally)) + tally;
    const textX = Math.min(xs.length > 0 ? Math.min(...xs) : left, view.width - 14 - textWidth(text));
    const lines = (from: number, to: number) => xs.map((x) => `M${x} ${from}V${to}`).join('');
    return markup`<g class="mark-row ${xs.length > 0 ? 'alarm' : 'muted'}"><path class="grid" d="M${round(left)} ${y}H${right}"/><path class="line ticks" d="${lines(y - 6, y)}"/>${xs.length <= MAX_GUIDES && markup`<path class="line thin dashed guides" d="${lines(top, bottom)}"/>`}<text x="${round(textX)}" y="${y - 10}">${text}</text></g>`;
  });
}

export function drawLimits({ spec, left, right, top, bottom, toY }: PlotFrame): Markup[] {
  const limits = (spec.limits ?? []).map((limit) => ({ ...limit, at: round(toY(limit.y)) }));
  const above = limits.filter(({ at }) => at < top).map(({ label }) => label);
  const lines = limits
    .filter(({ at }) => at >= top && at <= bottom)
    .map(
      ({ at, label }) =>
        markup`<g class="limit alarm"><path class="line thin dashed" d="M${round(left)} ${at}H${right}"/><text x="${round(left) + 4}" y="${at}" dy="${at < top + 14 ? 13 : -4}">${label}</text></g>`,
    );
  const beyond = markup`<g class="limit alarm"><text x="${round(left) + 4}" y="${top + 13}">↑ ${above.join(', ')}</text></g>`;
  return above.length > 0 ? [...lines, beyond] : lines;
}
