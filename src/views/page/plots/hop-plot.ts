// The live page's plot of time error against hop number.
import { capitalized } from '../../../hosts/live/state/format.ts';
import type { NetworkInfo, NodeStatus } from '../../../hosts/live/state/status.ts';
import { find, setText } from '../../plot/dom.ts';
import { PlotView } from '../../plot/plot-view.ts';
import type { Mark, PlotPoint, PlotSeries } from '../../plot/spec.ts';
import { limitLines, onBothSides, steadyAxis } from '../../plot/time-axis.ts';
import type { Spread, Store } from '../store.ts';

const dots = <Node extends { readonly hop?: number }>(
  nodes: readonly Node[],
  value: (node: Node) => number | undefined,
) => nodes.map((node): PlotPoint => [node.hop ?? 0, value(node) ?? null]).sort(([a], [b]) => a - b);

/** Covers all the nodes of each hop. A grandmaster's error is zero by definition. */
function band(byHop: readonly Spread[][], low: (node: Spread) => number, high: typeof low): PlotPoint[] {
  return byHop.map((nodes, hop): PlotPoint => {
    if (nodes.length > 0) return [hop, Math.min(...nodes.map(low)), Math.max(...nodes.map(high))];
    return hop === 0 && byHop[1]?.length ? [0, 0, 0] : [hop, null];
  });
}

/** A node that is out of sync may still get Syncs, and then has an offset or a clock error. */
const lacksSyncs = ({ state, offsetNs, clockErrorNs }: NodeStatus) =>
  ['holdover', 'stopped', 'down'].includes(state) ||
  (state === 'out-of-sync' && (offsetNs ?? clockErrorNs) === undefined);

/** The stretches of hops in which a node gets no Syncs. At first its clock error is as small as its dTE was. */
function marksOfNoSyncs(nodes: readonly NodeStatus[], network: NetworkInfo): Mark[] {
  const lacking = nodes.filter(lacksSyncs);
  const hops = new Set(lacking.flatMap(({ node, hop }) => hop ?? network.nodes[node]?.hop ?? []));
  const firsts = [...hops].filter((hop) => hop > 0 && (hop === 1 || !hops.has(hop - 1)));
  return firsts.map((first) => {
    let last = first;
    while (hops.has(last + 1)) last++;
    return { from: first - 0.5, to: last + 0.5, label: 'no Syncs', detail: 'Nodes here get no Syncs, so have no dTE' };
  });
}

/** dTE, or the clock error where daemons follow, against the active hop, and on the same axis the clock error of each node that has lost sync. */
export class HopPlot {
  private readonly plot: PlotView;

  constructor(
    private readonly store: Store,
    onNode: (node: number) => void,
  ) {
    const onTap = (x: number) => {
      const first = store.nodes.find(({ hop }) => hop === Math.round(x));
      if (first) onNode(first.node);
    };
    this.plot = new PlotView(find('#hop-plot'), { height: 210, titled: false, onTap });
  }

  render(): void {
    const { network, nodes, status } = this.store;
    if (!network) return;
    const measured = this.store.spreads;
    const name = network.mainMeasure === 'clock' ? 'clock error' : 'dTE';
    const title = `${name === 'dTE' ? name : capitalized(name)} against hop`;
    setText(find('#hop-title'), title);
    const unsynced = nodes.filter(({ state, clockErrorNs }) => state !== 'in-sync' && clockErrorNs !== undefined);
    const lastHop = Math.max(1, ...[...network.nodes, ...measured, ...unsynced].map(({ hop }) => hop ?? 0));
    const byHop = Array.from({ length: lastHop + 1 }, (): Spread[] => []);
    for (const node of measured) byHop[node.hop]?.push(node);
    const deviations = band(
      byHop,
      (at) => at.centreNs - at.sdNs,
      (at) => at.centreNs + at.sdNs,
    );
    const extremes = band(
      byHop,
      (at) => at.minNs,
      (at) => at.maxNs,
    );
    const series: PlotSeries[] = [
      { label: 'latest Sync', style: 'dots', colour: 'good', points: dots(measured, ({ latestNs }) => latestNs) },
      { label: '±1 deviation', style: 'band', colour: 'good', points: deviations },
      {
        label: `range in ${network.cteWindowS} s${this.store.lessPastFaults}`,
        style: 'band',
        colour: 'muted',
        points: extremes,
      },
      {
        label: 'clock error, not in sync',
        style: 'dots',
        colour: 'warn',
        points: dots(unsynced, (at) => at.clockErrorNs),
      },
    ];
    const outside = nodes.some(({ offsetNs, clockErrorNs }) => offsetNs !== undefined && clockErrorNs === undefined);
    const whyEmpty = outside ? 'TE is unknown with an outside grandmaster' : this.store.whyNoData('Waiting for Syncs');
    this.plot.show({
      title,
      x: { label: 'hop', whole: true, range: [0, lastHop] },
      y: steadyAxis(unsynced.length > 0 ? 'error' : name, series, extremes),
      series,
      marks: status?.modelTimeS === undefined ? [] : marksOfNoSyncs(nodes, network),
      limits: unsynced.length > 0 ? onBothSides(limitLines(network.limitsNs.clock)) : [],
      notice: measured.length + unsynced.length > 0 ? undefined : whyEmpty,
    });
  }
}
