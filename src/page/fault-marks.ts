import type uPlot from 'uplot';
import type { FaultStatus } from '../monitor/api-types.ts';
import { colourOf, FONT } from './plot.ts';

const LABEL_ROWS = 3;

/** Marks each fault's start on a plot against model time, and shades it for as long as it lasts. */
export function drawFaults(plot: uPlot, faults: readonly FaultStatus[], nowS: number): void {
  const { ctx, bbox } = plot;
  const { min = 0, max = 0 } = plot.scales.x ?? {};
  const scale = devicePixelRatio;
  const [band, line] = [colourOf('fault-band'), colourOf('bad')];
  ctx.font = `${11 * scale}px ${FONT}`;
  ctx.textAlign = 'left';
  ctx.textBaseline = 'top';
  const visible = faults.filter(({ state, atS, endS = Infinity }) => state !== 'pending' && atS <= max && endS >= min);
  for (const [index, { id, type, atS, endS = Infinity }] of visible.entries()) {
    const from = plot.valToPos(Math.max(atS, min), 'x', true);
    ctx.fillStyle = band;
    ctx.fillRect(from, bbox.top, plot.valToPos(Math.min(endS, max, nowS), 'x', true) - from, bbox.height);
    ctx.fillStyle = line;
    if (atS >= min) ctx.fillRect(Math.round(from), bbox.top, scale, bbox.height);
    const label = `#${id} ${type}`;
    const left = Math.min(from + 4 * scale, bbox.left + bbox.width - ctx.measureText(label).width);
    ctx.fillText(label, left, bbox.top + (2 + 13 * (index % LABEL_ROWS)) * scale);
  }
}
