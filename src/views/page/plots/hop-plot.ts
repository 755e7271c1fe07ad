// The live page's plot of time error against hop number.
import type { NetworkInfo, NodeStatus } from '../../../hosts/live/state/status.ts';
import { find } from '../../plot/dom.ts';
import { PlotView } from '../../plot/plot-view.ts';
import type { Mark, PlotPoint, PlotSeries } from '../../plot/spec.ts';
import { limitLines, onBothSides, steadyAxis } from '../../plot/time-axis.ts';
import type { Store } from '../store.ts';

type Value = (node: NodeStatus) => number | undefined;

const highest = ({ maxTeNs = NaN, cteNs = NaN }: NodeStatus) => maxTeNs - cteNs;
const lowest = ({ minTeNs = NaN, cteNs = NaN }: NodeStatus) => minTeNs - cteNs;

const dots = (nodes: readonly NodeStatus[], value: Value): PlotPoint[] =>
  nodes.map((node): PlotPoint => [node.hop ?? 0, value(node) ?? null]).sort(([a], [b]) => a - b);

/** Covers all the nodes of each hop. A grandmaster's TE is zero by definition. */
function band(byHop: readonly NodeStatus[][], low: (node: NodeStatus) => number, high: typeof low): PlotPoint[] {
  return byHop.map((nodes, hop): PlotPoint => {
    if (nodes.length > 0) return [hop, Math.min(...nodes.map(low)), Math.max(...nodes.map(high))];
    return hop === 0 && byHop[1]?.length ? [0, 0, 0] : [hop, null];
  });
}

const TROUBLED = new Set(['holdover', 'out-of-sync', 'stopped', 'down']);

/** The stretches of hops in which a node gets no Syncs. At first its clock error is as small as its dTE was. */
function marksOfNoSyncs(nodes: readonly NodeStatus[], network: NetworkInfo): Mark[] {
  const lacking = nodes.filter(({ state, offsetNs }) => offsetNs === undefined && TROUBLED.has(state));
  const hops = new Set(lacking.flatMap(({ node, hop }) => hop ?? network.nodes[node]?.hop ?? []));
  const firsts = [...hops].filter((hop) => hop > 0 && (hop === 1 || !hops.has(hop - 1)));
  return firsts.map((first) => {
    let last = first;
    while (hops.has(last + 1)) last++;
    return { from: first - 0.5, to: last + 0.5, label: 'no Syncs', detail: 'Nodes here get no Syncs, so have no dTE' };
  });
}

/** dTE against the active hop, and on the same axis the clock error of each node that has lost sync. */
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
    const measured = nodes.filter(({ sdNs }) => sdNs !== undefined);
    const unsynced = nodes.filter(({ state, clockErrorNs }) => state !== 'in-sync' && clockErrorNs !== undefined);
    const lastHop = Math.max(1, ...[...network.nodes, ...measured, ...unsynced].map(({ hop }) => hop ?? 0));
    const byHop = Array.from({ length: lastHop + 1 }, (): NodeStatus[] => []);
    for (const node of measured) byHop[node.hop ?? -1]?.push(node);
    const deviation = ({ sdNs = 0 }: NodeStatus) => sdNs;
    const extremes = band(byHop, lowest, highest);
    const series: PlotSeries[] = [
      { label: 'latest Sync', style: 'dots', colour: 'good', points: dots(measured, ({ dteNs }) => dteNs) },
      { label: '±1 deviation', style: 'band', colour: 'good', points: band(byHop, (at) => -deviation(at), deviation) },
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
    const outside = nodes.some(({ offsetNs, teNs }) => offsetNs !== undefined && teNs === undefined);
    const whyEmpty = outside ? 'TE is unknown with an outside grandmaster' : this.store.whyNoData('Waiting for Syncs');
    this.plot.show({
      title: 'dTE against hop',
      x: { label: 'hop', whole: true, range: [0, lastHop] },
      y: steadyAxis(unsynced.length > 0 ? 'error' : 'dTE', series, extremes),
      series,
      marks: status?.modelTimeS === undefined ? [] : marksOfNoSyncs(nodes, network),
      limits: unsynced.length > 0 ? onBothSides(limitLines(network.limitsNs.clock)) : [],
      notice: measured.length + unsynced.length > 0 ? undefined : whyEmpty,
    });
  }
}
