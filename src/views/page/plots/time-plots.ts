// The live page's plots against time.
import type { LagRow } from '../../../hosts/live/state/api-types.ts';
import type { NetworkInfo } from '../../../hosts/live/state/status.ts';
import { numberList } from '../../../support/text.ts';
import { find, html, setText } from '../../plot/dom.ts';
import { PlotView } from '../../plot/plot-view.ts';
import type { Mark, PlotSeries, PlotSpec } from '../../plot/spec.ts';
import { limitLines, onBothSides, steadyAxis } from '../../plot/time-axis.ts';
import type { Store } from '../store.ts';
import { lineOf, type PlottedQuantity, QUANTITIES, traceOf } from './traces.ts';

type TimePlotSpec = Omit<PlotSpec, 'x' | 'marks'>;

const isEmpty = (series: readonly PlotSeries[]) => series.every(({ points }) => points.length === 0);

/** These rows come once in a second of wall time, which is `speed` seconds of model time at most. */
const lagLine = (rows: readonly LagRow[], { speed }: NetworkInfo, value: (row: LagRow) => number | null | undefined) =>
  lineOf(rows, 2.5 * speed, value);

function lagContent(network: NetworkInfo, rows: readonly LagRow[]): TimePlotSpec {
  const points = lagLine(rows, network, ([, lagS]) => (lagS === null ? null : Math.max(0, lagS) * 1e9));
  const series = [{ colour: 'muted', points }] as const;
  const { range } = steadyAxis('lag', [...series, { points: [[0, 1e7]] }], [], false);
  return { title: 'Host lag', y: { label: 'lag', unit: 'ns', range }, series };
}

/** The plots against model time: the chosen nodes, the worst of all clocks, and the host's lag. */
export class TimePlots {
  private readonly quantity = find<HTMLSelectElement>('#quantity');
  private readonly span = find<HTMLSelectElement>('#span');
  private readonly nodePlot = new PlotView(find('#time-plot'), { height: 210, titled: false });
  private readonly clockPlot = new PlotView(find('#clock-plot'), { height: 120, titled: false });
  private readonly lagPlot = new PlotView(find('#lag-plot'), { height: 70, titled: false });
  private paused = false;
  private nowS = 0;
  private isFresh = true;

  constructor(private readonly store: Store) {
    this.quantity.append(...Object.keys(QUANTITIES).map((name) => html('option', {}, name)));
    this.quantity.onchange = this.span.onchange = () => {
      for (const plot of this.plots) plot.setZoom(undefined);
      this.render();
    };
    const pause = find('#pause');
    pause.onclick = () => {
      this.paused = !this.paused;
      pause.setAttribute('aria-pressed', String(this.paused));
      this.render();
    };
  }

  private get plots(): PlotView[] {
    return [this.nodePlot, this.clockPlot, this.lagPlot];
  }

  render(): void {
    const { network, timeS = 0, faults, lag } = this.store;
    if (!network) return;
    if (this.isFresh && network.mainMeasure === 'clock') this.quantity.value = 'Clock error' satisfies PlottedQuantity;
    this.isFresh = false;
    // What a user has zoomed into must not slide away.
    if (!this.paused && !this.plots.some(({ isZoomed }) => isZoomed)) this.nowS = timeS;
    const spanS = Number(this.span.value);
    const fromS = Math.max(0, this.nowS - spanS);
    const inSpan = ([rowS]: readonly [number, ...unknown[]]) => rowS >= fromS && rowS <= this.nowS;
    const marks = faults
      .filter(({ atS }) => atS <= this.nowS)
      .map(({ id, type, description, atS, endS = Infinity }): Mark => {
        return { from: atS, to: Math.min(endS, this.nowS), label: `#${id} ${type}`, detail: `#${id} ${description}` };
      });
    const shared = { x: { label: 'model time (s)', range: [fromS, fromS + spanS] as const }, marks };
    const nodes = this.nodeContent(network, inSpan);
    setText(find('#time-title'), nodes.title);
    this.nodePlot.show({ ...shared, ...nodes });
    this.clockPlot.show({ ...shared, ...this.clockContent(network, lag.filter(inSpan)) });
    this.lagPlot.show({ ...shared, ...lagContent(network, lag.filter(inSpan)) });
  }

  private nodeContent(
    { limitsNs }: NetworkInfo,
    inSpan: (row: readonly [number, ...unknown[]]) => boolean,
  ): TimePlotSpec {
    const { chosen, end } = this.store;
    const quantity = this.quantity.value as PlottedQuantity;
    const traces = [...chosen].map(([node, colour]) => ({
      name: this.store.nameOf(node),
      colour,
      ...traceOf(this.store.samplesOf(node)?.filter(inSpan) ?? [], quantity),
    }));
    const series = traces.flatMap(({ name, colour, synced, holdover }): PlotSeries[] => [
      { label: name, style: 'thin', colour, points: synced },
      { label: `${name}: holdover clock error`, style: 'dashed', colour, points: holdover },
    ]);
    const usual = traces.flatMap(({ synced }) => synced);
    const holdsOver = traces.some(({ holdover }) => holdover.length > 0);
    const measure = holdsOver ? 'clock' : QUANTITIES[quantity].measure;
    const whyEmpty = this.store.whyNoData(`No ${quantity} is known for these nodes`);
    const unsent = [...chosen.keys()].filter((node) => !this.store.samplesOf(node)).sort((a, b) => a - b);
    const whyNot = end ? 'the run has ended' : 'waiting for the monitor';
    const whyUnsent = unsent.length > 0 ? `No samples of ${numberList('node', unsent)}: ${whyNot}` : undefined;
    return {
      title: `${quantity} over time`,
      y: steadyAxis(holdsOver ? 'error' : quantity, series, usual),
      series,
      limits: onBothSides(limitLines(measure && limitsNs[measure])),
      notice: chosen.size === 0 ? 'Click a node to plot it' : (whyUnsent ?? (isEmpty(series) ? whyEmpty : undefined)),
    };
  }

  private clockContent(network: NetworkInfo, rows: readonly LagRow[]): TimePlotSpec {
    const worst = lagLine(rows, network, ([, , clockErrorNs]) => clockErrorNs);
    const series: PlotSeries[] = [
      { label: 'worst clock error', colour: 'warn', points: worst },
      {
        label: 'largest difference of two clocks',
        colour: 'muted',
        points: lagLine(rows, network, ([, , , ns]) => ns),
      },
    ];
    const absolute = lagLine(rows, network, ([, , , , ns]) => ns);
    if (network.hasTrueTime) series.push({ label: 'worst error against true time', colour: 0, points: absolute });
    const { clock: limitNs, absolute: absoluteNs = limitNs } = network.limitsNs;
    return {
      title: 'All clocks',
      y: steadyAxis('error', [...series, { points: [[0, 1.01 * limitNs]] }], [[0, limitNs / 2]], false),
      series,
      limits: [...limitLines(limitNs), ...(absoluteNs === limitNs ? [] : limitLines(absoluteNs, 'absolute limit'))],
      notice: isEmpty(series) ? this.store.whyNoData('No clock error is known') : undefined,
    };
  }
}
