import type { Entry } from './entries.ts';
import { limitLines, timeAxis } from './hop-plots.ts';
import type { Markup } from './markup.ts';
import { plot } from './plot/plot.ts';
import { timeTick } from './plot/scale.ts';
import type { Point, Series } from './plot/series.ts';
import type { Measure } from './stability.ts';
import type { NodeTrace, Traces, Waveform } from './traces.ts';

const WAVEFORM_NAMES: Readonly<Record<Waveform, string>> = {
  teNs: 'TE',
  filteredTeNs: 'Filtered TE',
  clockErrorNs: 'Clock error',
  offsetNs: 'Offset',
  targetErrorNs: 'ClockTarget error',
};

function nodeLabel({ result }: Entry, node: number): string {
  const name = result.nodes.find((other) => other.node === node)?.name ?? `${node}`;
  const hops = result.hops.filter((hop) => hop.node === node).map(({ hop }) => hop);
  const details = [name !== `${node}` && name, hops.some((hop) => hop !== node) && `hop ${hops.join(', ')}`];
  const detail = details.filter(Boolean).join('; ');
  return `node ${node}${detail && ` (${detail})`}`;
}

function historyPlot(entry: Entry, { span, nodes, allNodes }: Traces, waveform: Waveform): Markup[] {
  const peaksNs = allNodes[waveform].peaks();
  if (peaksNs.length === 0) return [];
  const name = WAVEFORM_NAMES[waveform];
  const lines = nodes.map(
    ({ node, waveforms, intervalS }, colour): Series => ({
      label: nodeLabel(entry, node),
      style: 'thin',
      colour,
      points: waveforms[waveform].line(4 * intervalS),
    }),
  );
  const band: Series = {
    label: 'range of all nodes',
    style: 'band',
    colour: 'muted',
    points: allNodes[waveform].band(Math.min(...nodes.map(({ intervalS }) => intervalS).filter((s) => s > 0), 1)),
  };
  const marks = entry.result.faults.map(({ atS, endS, description }, i) => ({
    from: atS,
    to: endS ?? atS,
    label: `F${i + 1}`,
    detail: description,
  }));
  const limits = waveform === 'teNs' ? limitLines([entry]).flatMap((line) => [line, { ...line, y: -line.y }]) : [];
  const x = { label: 'model time (s)', range: [span.fromS, span.toS] as const };
  // Nearer nodes have smaller errors, so they go on top.
  const series = [band, ...lines.toReversed()];
  return [plot({ title: `${name} over time`, x, y: timeAxis(name, peaksNs), series, marks, limits })];
}

function densitySteps({ histogram }: NodeTrace): Point[] {
  const { start, width, counts } = histogram.toJSON();
  const total = counts.reduce((sum, count) => sum + count, 0);
  return counts.flatMap((count, i) => [i, i + 1].map((edge): Point => [start + edge * width, count / total / width]));
}

function histogramPlot(entry: Entry, { nodes }: Traces): Markup[] {
  const series = nodes.map((trace) => ({ label: nodeLabel(entry, trace.node), points: densitySteps(trace) }));
  if (series.every(({ points }) => points.length === 0)) return [];
  const y = { label: 'share of Syncs per ns', scale: 'log', format: powerTick } as const;
  return [plot({ title: 'Histogram of TE', x: { label: 'TE', format: timeTick }, y, series })];
}

const powerTick = (value: number) => (value >= 0.01 ? `${value}` : value.toExponential(0).replace('-', '−'));

function stabilityPlots(traces: readonly { label: string; trace: NodeTrace | undefined }[], subject: string): Markup[] {
  const measures: Measure[] = ['MTIE', 'TDEV', 'Allan deviation'];
  return measures.flatMap((measure) => {
    const series = traces.map(({ label, trace }) => ({
      label,
      points: (trace?.stability?.curves[measure] ?? []).map(({ tauNs, value }): Point => [tauNs, value]),
    }));
    if (!series.some(({ points }) => points.some(([, value]) => value))) return [];
    const x = { label: 'observation interval', scale: 'log', format: timeTick } as const;
    const y = { label: measure, scale: 'log', format: measure === 'Allan deviation' ? powerTick : timeTick } as const;
    return plot({ title: `${measure} of ${subject}`, x, y, series });
  });
}

export function samplePlots(entry: Entry): Markup[] {
  const { traces } = entry;
  if (!traces) return [];
  const hasTe = traces.allNodes.teNs.peaks().length > 0;
  const waveforms: Waveform[] = hasTe ? ['teNs', 'clockErrorNs', 'filteredTeNs', 'targetErrorNs'] : ['offsetNs'];
  const labelled = traces.nodes.map((trace) => ({ label: nodeLabel(entry, trace.node), trace }));
  return [
    ...waveforms.flatMap((waveform) => historyPlot(entry, traces, waveform)),
    ...histogramPlot(entry, traces),
    ...stabilityPlots(labelled, 'TE'),
  ];
}

/** Overlays the runs, each by the farthest of its plotted nodes. */
export function stabilityComparison(entries: readonly Entry[]): Markup[] {
  const traces = entries.map(({ label, result, traces }) => {
    const trace = result.hops.flatMap((hop) => traces?.nodes.find(({ node }) => node === hop.node) ?? []).at(-1);
    return { label: `${label}, node ${trace?.node}`, trace };
  });
  return traces.filter(({ trace }) => trace).length > 1 ? stabilityPlots(traces, 'TE, compared') : [];
}
