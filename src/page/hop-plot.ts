import type uPlot from 'uplot';
import type { NodeStatus } from '../monitor/api-types.ts';
import { formatNs } from '../monitor/format.ts';
import { CTE_WINDOW_S } from '../monitor/metric-catalog.ts';
import { find, html, swatch } from './dom.ts';
import { colourOf, Plot, roundUp } from './plot.ts';
import type { Store } from './store.ts';

const MAX_TOOLTIP_NODES = 6;

const highest = ({ maxTeNs = NaN, cteNs = NaN }: NodeStatus) => maxTeNs - cteNs;
const lowest = ({ minTeNs = NaN, cteNs = NaN }: NodeStatus) => minTeNs - cteNs;

/** dTE against the active hop. Where a hop has several nodes, each has a dot and the bands cover them all. */
export class HopPlot {
  readonly #store: Store;
  readonly #plot: Plot;
  #byHop: NodeStatus[][] = [];

  constructor(store: Store, onNode: (node: number) => void) {
    this.#store = store;
    this.#plot = new Plot(find('#hop-plot'), {
      xLabel: 'Hop',
      wholeX: true,
      tooltip: (hop) => this.#tooltip(Math.round(hop)),
      draw: (plot) => this.#drawDots(plot),
      click: (hop) => {
        const [first] = this.#byHop[Math.round(hop)] ?? [];
        if (first) onNode(first.node);
      },
    });
    const edge = { stroke: () => colourOf('band-strong'), width: 1 };
    this.#plot.setSeries(
      [edge, edge, edge, edge],
      [
        { series: [1, 2], fill: () => colourOf('band') },
        { series: [3, 4], fill: () => colourOf('band-strong') },
      ],
    );
    find('#hop-key').append(
      html('li', {}, swatch('dot', 'good'), 'latest Sync'),
      html('li', {}, swatch('band', 'band-strong'), '±1 standard deviation'),
      html('li', {}, swatch('band', 'band'), `lowest to highest, over up to ${CTE_WINDOW_S} s`),
    );
  }

  render(): void {
    const { network, status } = this.#store;
    if (!network || !status) return;
    const measured = status.nodes.filter(({ dteNs }) => dteNs !== undefined);
    const lastHop = Math.max(1, ...[...network.nodes, ...measured].map(({ hop }) => hop ?? 0));
    this.#byHop = Array.from({ length: lastHop + 1 }, () => []);
    for (const node of measured) this.#byHop[node.hop ?? -1]?.push(node);
    // A grandmaster's TE is zero by definition.
    const atSource = measured.length > 0 ? 0 : null;
    const edge = (pick: (...values: number[]) => number, value: (node: NodeStatus) => number) =>
      this.#byHop.map((nodes, hop) => (nodes.length > 0 ? pick(...nodes.map(value)) : hop === 0 ? atSource : null));
    const sd = edge(Math.max, ({ sdNs }) => sdNs ?? 0);
    const topNs = roundUp(Math.max(1, ...measured.flatMap((node) => [highest(node), -lowest(node)])));
    const outside = status.nodes.some(({ offsetNs }) => offsetNs !== undefined);
    this.#plot.show({
      data: [[...this.#byHop.keys()], edge(Math.max, highest), edge(Math.min, lowest), sd, sd.map((ns) => ns && -ns)],
      x: [0, lastHop],
      y: [-topNs, topNs],
      notice:
        measured.length > 0 ? undefined : outside ? 'TE is unknown with an outside grandmaster' : 'No node has a Sync',
    });
  }

  #drawDots(plot: uPlot): void {
    const { ctx } = plot;
    const dot = ({ hop = 0, dteNs }: NodeStatus, radius: number) => {
      if (dteNs === undefined) return;
      ctx.beginPath();
      ctx.arc(
        plot.valToPos(hop, 'x', true),
        plot.valToPos(dteNs, 'y', true),
        radius * devicePixelRatio,
        0,
        2 * Math.PI,
      );
      ctx.fill();
    };
    ctx.fillStyle = colourOf('good');
    for (const node of this.#byHop.flat()) dot(node, this.#byHop.length > 300 ? 1 : 2);
    for (const [node, colour] of this.#store.chosen) {
      const status = this.#store.status?.nodes[node];
      ctx.fillStyle = colourOf(colour);
      if (status) dot(status, 4);
    }
  }

  #tooltip(hop: number): string {
    const lines = (this.#byHop[hop] ?? [])
      .slice(0, MAX_TOOLTIP_NODES)
      .map(({ node, dteNs, sdNs }) => `${this.#store.nameOf(node)}: ${formatNs(dteNs)}, deviation ${formatNs(sdNs)}`);
    return lines.length > 0 ? [`Hop ${hop}`, ...lines].join('\n') : '';
  }
}
