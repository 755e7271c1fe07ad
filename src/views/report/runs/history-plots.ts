// The plots of a run against model time.
import type { Measure } from '../../../results/measures.ts';
import { hasName, nameOf } from '../../../support/text.ts';
import type { PlotSeries, PlotSpec } from '../../plot/spec.ts';
import { limitLines, onBothSides, timeAxis } from '../../plot/time-axis.ts';
import { thinningCaption } from '../plots/envelope.ts';
import type { ReportEntry } from './entries.ts';
import type { NodeTrace, Traces, Waveform } from './traces.ts';

/** Each waveform's name, and the measure whose limit holds it. */
const WAVEFORMS: Readonly<Record<Waveform, readonly [string, Measure?]>> = {
  teNs: ['TE', 'te'],
  filteredTeNs: ['Filtered TE', 'filtered'],
  clockErrorNs: ['Clock error', 'clock'],
  offsetNs: ['Offset'],
  targetErrorNs: ['ClockTarget error'],
};

/** For the band, when no plotted node has samples to tell the Sync interval by. */
const FALLBACK_GAP_S = 1.5;

export function traceLabel({ result }: ReportEntry, { node, domain }: NodeTrace): string {
  const name = nameOf(node, result.nodes);
  const isNamed = hasName(node, result.nodes);
  const hops = [...new Set(result.hops.filter((hop) => hop.node === node).map(({ hop }) => hop))];
  const details = [
    result.hops.find((hop) => hop.node === node)?.stack,
    domain === undefined ? hops.some((hop) => isNamed || hop !== node) && `hop ${hops.join(', ')}` : `domain ${domain}`,
  ];
  const detail = details.filter(Boolean).join('; ');
  return `${isNamed ? '' : 'node '}${name}${detail && ` (${detail})`}`;
}

function historyPlot(entry: ReportEntry, { span, nodes, allNodes }: Traces, waveform: Waveform): PlotSpec[] {
  const gapsS = nodes.map(({ gapS }) => gapS).filter((gapS) => gapS > 0);
  const range = allNodes[waveform].band(gapsS.length > 0 ? Math.max(...gapsS) : FALLBACK_GAP_S);
  if (range.length === 0) return [];
  const [name, measure] = WAVEFORMS[waveform];
  const lines = nodes.map(
    (trace, colour): PlotSeries => ({
      label: traceLabel(entry, trace),
      style: 'thin',
      colour,
      points: trace.waveforms[waveform].line(trace.gapS),
    }),
  );
  const marks = entry.result.faults.map(({ atS, endS, description }, i) => ({
    from: atS,
    to: endS ?? atS,
    label: `F${i + 1}`,
    detail: `F${i + 1}: ${description}`,
  }));
  const settling = { from: span.fromS, to: span.settledS, label: '', detail: 'Settling time: not judged', muted: true };
  return [
    {
      title: `${name} over time`,
      x: { label: 'model time (s)', range: [span.fromS, span.toS] },
      y: timeAxis(name, range),
      // Nearer nodes have smaller errors, so they go on top.
      series: [{ label: 'range of all nodes', style: 'band', colour: 'muted', points: range }, ...lines.toReversed()],
      marks: span.fromS < span.settledS ? [settling, ...marks] : marks,
      limits: onBothSides(limitLines(measure && entry.limitsNs[measure])),
      caption: thinningCaption(nodes.map(({ waveforms }) => waveforms[waveform])),
    },
  ];
}

export function historyPlots(entry: ReportEntry, traces: Traces): PlotSpec[] {
  const known: Waveform[] = ['teNs', 'clockErrorNs', 'filteredTeNs', 'targetErrorNs'];
  // A daemon's own offset is what its user would see, so it goes beside the truth.
  if (entry.measure === 'clock') known.push('offsetNs');
  const plots = known.flatMap((waveform) => historyPlot(entry, traces, waveform));
  return plots.length > 0 ? plots : historyPlot(entry, traces, 'offsetNs');
}
