import { Histogram } from '../analysis/histogram.ts';
import type { Sample } from '../device/contract.ts';
import { HopStatistics } from '../results/hop-statistics.ts';
import { readSamples } from '../results/samples-reader.ts';
import { byHopAndNode, type Summary } from '../results/summary.ts';
import { Envelope } from './envelope.ts';
import { type Stability, stabilityOf } from './stability.ts';

/** For MTIE, TDEV and Allan deviation: 36 hours of Syncs at 125 ms. */
const MAX_SERIES = 2 ** 20;

export interface Span {
  readonly fromS: number;
  readonly settledS: number;
  readonly toS: number;
}

export type Waveform = 'teNs' | 'filteredTeNs' | 'clockErrorNs' | 'offsetNs' | 'targetErrorNs';
export type Waveforms = Readonly<Record<Waveform, Envelope>>;

export interface NodeTrace {
  readonly node: number;
  readonly waveforms: Waveforms;
  /** Of TE after the settling time, as is `stability`. */
  readonly histogram: Histogram;
  readonly stability: Stability | undefined;
  /** The mean time between the node's rows. */
  readonly intervalS: number;
}

/** What a report shows of a samples.csv. Its size does not depend on the file's. */
export interface Traces {
  readonly span: Span;
  readonly nodes: readonly NodeTrace[];
  readonly allNodes: Waveforms;
  readonly settledRows: number;
  readonly cutShort: boolean;
}

function waveformsOver({ fromS, toS }: Span): Waveforms {
  const next = () => new Envelope(fromS, toS);
  return { teNs: next(), filteredTeNs: next(), clockErrorNs: next(), offsetNs: next(), targetErrorNs: next() };
}

function addTo(waveforms: Waveforms, timeS: number, sample: Sample): void {
  waveforms.teNs.add(timeS, sample.teNs);
  waveforms.filteredTeNs.add(timeS, sample.filteredTeNs);
  waveforms.clockErrorNs.add(timeS, sample.clockErrorNs);
  waveforms.offsetNs.add(timeS, sample.offsetNs);
  waveforms.targetErrorNs.add(timeS, sample.targetErrorNs);
}

class NodeTracer {
  private readonly waveforms: Waveforms;
  private readonly histogram = new Histogram(80);
  private readonly timesNs: number[] = [];
  private readonly valuesNs: number[] = [];
  private rows = 0;
  private firstS = Infinity;
  private lastS = -Infinity;

  constructor(
    private readonly node: number,
    private readonly span: Span,
  ) {
    this.waveforms = waveformsOver(span);
  }

  add(timeS: number, sample: Sample): void {
    this.rows++;
    this.firstS = Math.min(this.firstS, timeS);
    this.lastS = Math.max(this.lastS, timeS);
    addTo(this.waveforms, timeS, sample);
    if (timeS < this.span.settledS || Number.isNaN(sample.teNs)) return;
    this.histogram.add(sample.teNs);
    if (this.timesNs.length === MAX_SERIES) return;
    this.timesNs.push(sample.timeNs);
    this.valuesNs.push(sample.teNs);
  }

  finish(): NodeTrace {
    const { node, waveforms, histogram, timesNs, valuesNs } = this;
    const stability = stabilityOf(timesNs, valuesNs, timesNs.length === MAX_SERIES);
    return { node, waveforms, histogram, stability, intervalS: (this.lastS - this.firstS) / (this.rows - 1) };
  }
}

export async function readTraces(path: string, span: Span, nodes: readonly number[]): Promise<Traces> {
  const tracers = new Map(nodes.map((node) => [node, new NodeTracer(node, span)]));
  const allNodes = waveformsOver(span);
  let settledRows = 0;
  const cutShort = await readSamples(path, (sample) => {
    const timeS = sample.timeNs / 1e9;
    if (timeS >= span.settledS) settledRows++;
    addTo(allNodes, timeS, sample);
    tracers.get(sample.node)?.add(timeS, sample);
  });
  return { span, nodes: [...tracers.values()].map((tracer) => tracer.finish()), allNodes, settledRows, cutShort };
}

/** A run that was killed, or is still going, has only its opening summary. Its samples give the hops. */
export async function completeSummary(path: string, summary: Summary): Promise<Summary> {
  const statistics = new Map<string, HopStatistics>();
  const grandmasters = new Set<number>();
  let endS = summary.startS;
  await readSamples(path, (sample) => {
    endS = Math.max(endS, sample.timeNs / 1e9);
    if (sample.timeNs / 1e9 < summary.startS + summary.settleS) return;
    grandmasters.add(Number.isNaN(sample.grandmaster) ? summary.scenario.grandmaster : sample.grandmaster);
    const key = `${sample.hop} ${sample.node}`;
    if (!statistics.has(key)) statistics.set(key, new HopStatistics(sample.node, sample.hop));
    statistics.get(key)?.add(sample);
  });
  const hops = [...statistics.values()].map((hop) => hop.summary()).sort(byHopAndNode);
  const measured = new Set(hops.map(({ node }) => node));
  // Only a grandmaster is excused from having samples. Any other node stays, and keeps a limit from being met.
  const nodes = summary.nodes.filter(({ node }) => measured.has(node) || !grandmasters.has(node));
  return { ...summary, durationS: endS - summary.startS, hops, nodes, faults: [] };
}
