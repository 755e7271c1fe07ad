// The interactive plot that the live page and the report both use.
import { plotCsv } from './csv.ts';
import { button, download, html } from './dom.ts';
import { frameOf, type PlotFrame } from './frame.ts';
import { watchGestures } from './gestures.ts';
import { legendSeries } from './legend.ts';
import { drawPlot, STANDARD_VIEW, svgFile } from './plot.ts';
import { cursorAfter, readoutAt } from './readout.ts';
import type { Pixel, PlotSpec, View } from './spec.ts';
import { colourClass } from './style.ts';
import { boxOf, zoomBy, zoomTo } from './zoom.ts';

interface PlotViewOptions extends Partial<Pick<View, 'height' | 'titled'>> {
  /** Called with the value of x where the user clicks. */
  readonly onTap?: (x: number) => void;
}

const KEYS = 'Arrow keys move the cursor, plus and minus zoom, Escape resets, and digits show or hide a series.';

const position = ({ style }: HTMLElement, box: Readonly<Record<string, number>>) => {
  for (const [side, px] of Object.entries(box)) style.setProperty(side, `${px}px`);
};

/** A plot in a browser. It fills its container's width, zooms, shows values, hides series and downloads. */
export class PlotView {
  private readonly canvas = html('div', { class: 'plot-canvas', tabindex: 0, 'aria-description': KEYS });
  private readonly cursor = html('div', { class: 'plot-cursor', hidden: '' });
  private readonly readout = html('div', { class: 'plot-readout', hidden: '' });
  private readonly reset = button('Reset zoom', () => this.setZoom(undefined), { class: 'plot-reset', hidden: '' });
  private readonly tools = html('div', { class: 'plot-tools' });
  private readonly hidden = new Set<string>();
  private zoom: View['zoom'];
  private fixedWidth: number | undefined;
  private frame: PlotFrame | undefined;
  private pointer: [to: Pixel | undefined, from?: Pixel | undefined] = [undefined];

  constructor(
    container: HTMLElement,
    private readonly options: PlotViewOptions = {},
  ) {
    for (const kind of ['svg', 'csv'] as const) {
      this.tools.append(button(kind.toUpperCase(), () => this.save(kind), { title: 'Download what is in view' }));
    }
    container.classList.add('plot-view');
    container.replaceChildren(this.canvas, this.cursor, this.readout, this.reset, this.tools);
    watchGestures(this.canvas, {
      point: (to, from) => this.point(to, from),
      select: (from, to) => this.frame && this.setZoom(zoomTo(this.frame, from, to)),
      tap: (place) => this.tap(place),
    });
    this.canvas.ondblclick = () => this.setZoom(undefined);
    this.canvas.onkeydown = (event) => this.press(event);
    new ResizeObserver(() => {
      if (this.canvas.clientWidth !== this.frame?.view.width) requestAnimationFrame(() => this.redraw());
    }).observe(this.canvas);
  }

  /** A caller that knows the width spares the browser a layout. */
  show(spec: PlotSpec, width = this.fixedWidth ?? (this.canvas.clientWidth || STANDARD_VIEW.width)): void {
    const { height = STANDARD_VIEW.height, titled = true } = this.options;
    this.frame = frameOf(spec, { width, height, titled, zoom: this.zoom, hidden: this.hidden });
    this.canvas.innerHTML = drawPlot(this.frame).text;
    position(this.reset, { top: this.frame.bottom - 28 });
    position(this.tools, { top: this.frame.bottom + 23 });
    this.point(...this.pointer);
  }

  /** Draws at this width and scales the picture to the container, or with none at the container's own. */
  fixWidth(width: number | undefined): void {
    this.fixedWidth = width;
    this.redraw();
  }

  get isZoomed(): boolean {
    return this.zoom !== undefined;
  }

  setZoom(zoom: View['zoom']): void {
    this.zoom = zoom;
    this.reset.hidden = zoom === undefined;
    this.redraw();
  }

  private redraw(): void {
    if (this.frame) this.show(this.frame.spec);
  }

  private toggle(key: number): void {
    const label = this.frame && legendSeries(this.frame.spec)[key]?.label;
    if (label !== undefined && !this.hidden.delete(label)) this.hidden.add(label);
    this.redraw();
  }

  private tap([xPx, yPx]: Pixel): void {
    const { left, top } = this.canvas.getBoundingClientRect();
    const key = document.elementFromPoint(left + xPx, top + yPx)?.closest<SVGElement>('[data-key]')?.dataset.key;
    if (key !== undefined) this.toggle(Number(key));
    else if (this.frame && yPx <= this.frame.bottom) this.options.onTap?.(this.frame.toX.invert(xPx));
  }

  private press(event: KeyboardEvent): void {
    if (!this.frame || event.ctrlKey || event.metaKey || event.altKey) return;
    const xPx = this.pointer[0]?.[0] ?? (this.frame.left + this.frame.right) / 2;
    const moved = cursorAfter(this.frame, this.pointer[0], event);
    if (moved) this.point(moved);
    else if (event.key === '+' || event.key === '=') this.setZoom(zoomBy(this.frame, xPx, 2));
    else if (event.key === '-') this.setZoom(zoomBy(this.frame, xPx, 0.5));
    else if (event.key === 'Escape') this.setZoom(undefined);
    else if (/^[1-9]$/.test(event.key)) this.toggle(Number(event.key) - 1);
    else return;
    event.preventDefault();
  }

  private point(to: Pixel | undefined, from?: Pixel): void {
    const { frame, cursor, readout } = this;
    this.pointer = [to, from];
    cursor.hidden = readout.hidden = true;
    if (!frame || !to) return;
    const { left, right, top, bottom, view } = frame;
    if (from) {
      cursor.hidden = false;
      position(cursor, boxOf(frame, from, to));
    } else if (to[0] >= left - 4 && to[0] <= right + 4 && to[1] >= top && to[1] <= bottom) {
      const { xPx, lines } = readoutAt(frame, ...to);
      const bullet = (colour: number | string | undefined) =>
        typeof colour === 'number' ? html('span', { class: colourClass(colour) }, '●') : '';
      readout.replaceChildren(...lines.map(({ text, colour }) => html('div', {}, bullet(colour), text)));
      cursor.hidden = readout.hidden = false;
      position(cursor, { left: xPx, top, width: 0, height: view.height });
      const beside = xPx > (left + right) / 2 ? xPx - readout.offsetWidth - 10 : xPx + 10;
      position(readout, { left: Math.max(0, Math.min(beside, view.width - readout.offsetWidth)), top: top + 4 });
    }
  }

  /** Both kinds of file hold what is in view. */
  private save(kind: 'svg' | 'csv'): void {
    if (!this.frame) return;
    const { spec } = this.frame;
    const view = { ...STANDARD_VIEW, zoom: this.zoom, hidden: this.hidden };
    const title = spec.source ? `${spec.source}: ${spec.title}` : spec.title;
    download(title, kind, kind === 'svg' ? svgFile({ ...spec, title }, view) : plotCsv(this.frame));
  }
}
