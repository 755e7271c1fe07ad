import uPlot from 'uplot';
import { unitFor } from '../monitor/format.ts';
import { html } from './dom.ts';

export interface PlotContent {
  readonly data: uPlot.AlignedData;
  readonly x: readonly [number, number];
  /** In ns. */
  readonly y: readonly [number, number];
  /** For series on the scale `right`. Without it, that axis is hidden. */
  readonly right?: readonly [number, number] | undefined;
  /** Says why the plot is empty, if it is. */
  readonly notice?: string | undefined;
}

interface PlotOptions {
  readonly xLabel: string;
  readonly wholeX?: boolean;
  tooltip(x: number): string;
  draw(plot: uPlot): void;
  click?(x: number): void;
}

export const FONT = 'system-ui, sans-serif';
const WHOLE_STEPS = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000];

/** A canvas cannot use the theme's variables, so they are looked up whenever it is drawn. */
export const colourOf = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/** The next round number above a value, so that an axis holds still while the data moves. */
export function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(Math.max(value, 1)));
  return decade * ([1, 1.5, 2, 3, 4, 6, 8].find((step) => step * decade >= value) ?? 10);
}

function withUnit(_plot: uPlot, ticks: number[]): string[] {
  const [size, unit] = unitFor(Math.max(...ticks.map(Math.abs)));
  return ticks.map((tick) => (tick === 0 ? '0' : `${Number((tick / size).toPrecision(6))} ${unit}`));
}

/** A uPlot that follows its container's size and the theme, with durations on its y axis and a tooltip. */
export class Plot {
  readonly #container: HTMLElement;
  readonly #options: PlotOptions;
  readonly #tooltip = html('div', { class: 'tooltip', hidden: '' });
  #plot: uPlot | undefined;
  #content: PlotContent = { data: [[]], x: [0, 1], y: [0, 1] };

  constructor(container: HTMLElement, options: PlotOptions) {
    this.#container = container;
    this.#options = options;
    new ResizeObserver(() => this.#plot?.setSize(this.#size())).observe(container);
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.#plot?.redraw(true, true));
  }

  setSeries(series: uPlot.Series[], bands: uPlot.Band[] = []): void {
    const { xLabel, wholeX, click } = this.#options;
    const axis: uPlot.Axis = {
      stroke: () => colourOf('muted'),
      font: `11px ${FONT}`,
      grid: { stroke: () => colourOf('grid'), width: 1 },
      ticks: { show: false },
    };
    const xAxis = { ...axis, size: 24, label: xLabel, labelSize: 16, labelFont: `11px ${FONT}` };
    const yAxis = { ...axis, size: 60, values: withUnit };
    const options: uPlot.Options = {
      ...this.#size(),
      padding: [12, 20, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
      scales: {
        x: { time: false, range: () => [...this.#content.x] },
        y: { range: () => [...this.#content.y] },
        right: { range: () => (this.#content.right ? [...this.#content.right] : [null, null]) },
      },
      axes: [
        wholeX ? { ...xAxis, incrs: WHOLE_STEPS } : xAxis,
        yAxis,
        { ...yAxis, scale: 'right', side: 1, grid: { show: false } },
      ],
      series: [{}, ...series.map((one) => ({ points: { show: false }, ...one }))],
      bands,
      hooks: { draw: [(plot) => this.#draw(plot)], setCursor: [(plot) => this.#point(plot)] },
    };
    this.#plot?.destroy();
    const plot = new uPlot(options, [[], ...series.map(() => [])], this.#container);
    plot.over.append(this.#tooltip);
    plot.over.onclick = ({ offsetX }) => click?.(plot.posToVal(offsetX, 'x'));
    this.#plot = plot;
  }

  show(content: PlotContent): void {
    this.#content = content;
    this.#plot?.setData(content.data);
  }

  #size() {
    return { width: this.#container.clientWidth, height: this.#container.clientHeight };
  }

  #draw(plot: uPlot): void {
    const { ctx, bbox } = plot;
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left - 4, bbox.top, bbox.width + 8, bbox.height);
    ctx.clip();
    this.#options.draw(plot);
    ctx.font = `${13 * devicePixelRatio}px ${FONT}`;
    ctx.fillStyle = colourOf('muted');
    ctx.textAlign = 'center';
    ctx.fillText(this.#content.notice ?? '', bbox.left + bbox.width / 2, bbox.top + bbox.height / 3);
    ctx.restore();
  }

  #point(plot: uPlot): void {
    const { left = -1 } = plot.cursor;
    const text = left >= 0 ? this.#options.tooltip(plot.posToVal(left, 'x')) : '';
    this.#tooltip.hidden = text === '';
    if (text === '') return;
    this.#tooltip.textContent = text;
    const onLeft = left > plot.over.clientWidth / 2;
    this.#tooltip.style.left = `${onLeft ? left - this.#tooltip.offsetWidth - 10 : left + 10}px`;
  }
}
