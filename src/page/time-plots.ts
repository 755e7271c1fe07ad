import uPlot from 'uplot';
import type { LagRow } from '../monitor/api-types.ts';
import { formatNs, formatSeconds } from '../monitor/format.ts';
import { find, html, setText, swatch } from './dom.ts';
import { drawFaults } from './fault-marks.ts';
import { colourOf, Plot, roundUp } from './plot.ts';
import type { Store } from './store.ts';
import { QUANTITIES, type Quantity, type Trace, traceOf } from './traces.ts';

/** The index of the last time that is not after `timeS`, or -1. */
const indexAt = (timesS: readonly number[], timeS: number) => timesS.findLastIndex((time) => time <= timeS);

/** The two plots against model time: the chosen nodes, and the host's lag. */
export class TimePlots {
  readonly #store: Store;
  readonly #quantity = find<HTMLSelectElement>('#quantity');
  readonly #span = find<HTMLSelectElement>('#span');
  readonly #nodePlot: Plot;
  readonly #lagPlot: Plot;
  #chosen: Store['chosen'] | undefined;
  #traces = new Map<number, Trace>();
  #lag: LagRow[] = [];
  #pausedAtS: number | undefined;

  constructor(store: Store) {
    this.#store = store;
    const common = {
      xLabel: 'Model time (s)',
      draw: (plot: uPlot) => drawFaults(plot, store.faults, store.status?.modelTimeS ?? 0),
    };
    this.#nodePlot = new Plot(find('#time-plot'), { ...common, tooltip: (timeS) => this.#nodeTooltip(timeS) });
    this.#lagPlot = new Plot(find('#lag-plot'), { ...common, tooltip: (timeS) => this.#lagTooltip(timeS) });
    this.#lagPlot.setSeries([{ stroke: () => colourOf('muted'), fill: () => colourOf('grid'), width: 1.5 }]);
    this.#quantity.append(...Object.keys(QUANTITIES).map((name) => html('option', {}, name)));
    this.#quantity.onchange = this.#span.onchange = () => this.render();
    const pause = find('#pause');
    pause.onclick = () => {
      this.#pausedAtS = this.#pausedAtS === undefined ? store.status?.modelTimeS : undefined;
      pause.setAttribute('aria-pressed', String(this.#pausedAtS !== undefined));
      this.render();
    };
  }

  render(): void {
    const { status, chosen, samples, lag } = this.#store;
    if (chosen !== this.#chosen) this.#choose(chosen);
    const quantity = this.#quantity.value as Quantity;
    const spanS = Number(this.#span.value);
    const endS = Math.max(spanS, this.#pausedAtS ?? status?.modelTimeS ?? 0);
    const x = [endS - spanS, endS] as const;
    const upToEnd = <Row extends readonly [number, ...unknown[]]>(rows: Row[]) =>
      rows.filter(([timeS]) => timeS <= endS);
    setText(find('#time-title'), `${quantity} over time`);

    this.#traces = new Map(
      [...chosen.keys()].map((node) => [node, traceOf(upToEnd(samples.get(node) ?? []), quantity, x[0])]),
    );
    const traces = [...this.#traces.values()];
    // Holdover reaches microseconds in seconds, which would flatten dTE on a shared axis.
    const heldNs = Math.max(0, ...traces.map(({ holdoverPeakNs }) => holdoverPeakNs));
    const shared = quantity === 'Clock error';
    const topNs = roundUp(Math.max(shared ? heldNs : 0, ...traces.map(({ peakNs }) => peakNs)));
    const rightNs = shared ? topNs : roundUp(heldNs);
    const tables = traces.map(({ timesS, valuesNs, holdoverNs }): uPlot.AlignedData => [timesS, valuesNs, holdoverNs]);
    const empty = traces.every(({ valuesNs, holdoverNs }) => [...valuesNs, ...holdoverNs].every((ns) => ns === null));
    this.#nodePlot.show({
      data: tables.length > 0 ? uPlot.join(tables) : [[]],
      x,
      y: [-topNs, topNs],
      right: heldNs > 0 ? [-rightNs, rightNs] : undefined,
      notice:
        chosen.size === 0 ? 'Click a node to plot it' : empty ? `No ${quantity} is known for these nodes` : undefined,
    });

    this.#lag = upToEnd(lag).filter(([timeS]) => timeS >= x[0]);
    const lagNs = this.#lag.map(([, lagS]) => Math.max(0, lagS ?? 0) * 1e9);
    this.#lagPlot.show({
      data: [this.#lag.map(([timeS]) => timeS), lagNs],
      x,
      y: [0, roundUp(1.2 * Math.max(1e6, ...lagNs))],
    });
  }

  #choose(chosen: Store['chosen']): void {
    this.#chosen = chosen;
    const lines = [...chosen.values()].flatMap((colour) => [
      { stroke: () => colourOf(colour), width: 1.25 },
      { stroke: () => colourOf(colour), scale: 'right', width: 2, dash: [5 * devicePixelRatio, 4 * devicePixelRatio] },
    ]);
    this.#nodePlot.setSeries(lines);
    find('#time-key').replaceChildren(
      ...[...chosen].map(([node, colour]) => html('li', {}, swatch('line', colour), this.#store.nameOf(node))),
      html('li', {}, swatch('dashed', 'muted'), 'clock error in holdover (right axis)'),
    );
  }

  #nodeTooltip(timeS: number): string {
    const lines = [...this.#traces].map(([node, { timesS, valuesNs, holdoverNs }]) => {
      const index = timeS > (timesS.at(-1) ?? 0) + 1 ? -1 : indexAt(timesS, timeS);
      const heldNs = holdoverNs[index] ?? null;
      const value = heldNs === null ? formatNs(valuesNs[index]) : `holdover, clock error ${formatNs(heldNs)}`;
      return `${this.#store.nameOf(node)}: ${value}`;
    });
    const faults = this.#store.faults.filter(({ atS, endS = Infinity }) => atS <= timeS + 0.5 && timeS - 0.5 <= endS);
    return [
      `${timeS.toFixed(1)} s`,
      ...lines,
      ...faults.slice(-3).map(({ id, description }) => `#${id} ${description}`),
    ].join('\n');
  }

  #lagTooltip(timeS: number): string {
    const row = this.#lag.find(([rowS]) => rowS >= timeS);
    return row ? `${row[0].toFixed(0)} s: ${formatSeconds(row[1])}` : '';
  }
}
