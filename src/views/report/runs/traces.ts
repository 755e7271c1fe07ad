// Reads a run's samples.csv into what the report plots of it.

import type { Sample } from '../../../device/contract.ts';
import { readSamples } from '../../../results/files/samples-reader.ts';
import { isHoldover } from '../../../results/measures.ts';
import { allanDeviation } from '../../../stats/allan.ts';
import { mtie } from '../../../stats/mtie.ts';
import { resample } from '../../../stats/resample.ts';
import { spacingOf } from '../../../stats/spacing.ts';
import { tdev } from '../../../stats/tdev.ts';
import { Bins } from '../plots/bins.ts';
import { Envelope } from '../plots/envelope.ts';
import type { Curves } from '../plots/stability-plots.ts';

/** For MTIE, TDEV and Allan deviation: 36 hours of Syncs at 125 ms. */
const MAX_SERIES = 2 ** 20;

export interface PlottedSpan {
  readonly fromS: number;
  readonly settledS: number;
  readonly toS: number;
}

export type Waveform = 'teNs' | 'filteredTeNs' | 'clockErrorNs' | 'offsetNs' | 'targetErrorNs';
type Waveforms = Readonly<Record<Waveform, Envelope>>;

export type NodeTrace = ReturnType<NodeTracer['finish']>;
/** What is kept of a run's samples for plotting. Its size does not depend on the file's. */
export type Traces = Awaited<ReturnType<typeof readTraces>>;

function waveformsOver({ fromS, toS }: PlottedSpan): Waveforms {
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

function stabilityOf(timesNs: Float64Array, valuesNs: Float64Array): (Curves & { readonly gaps: number }) | undefined {
  const even = resample(timesNs, valuesNs);
  if (!even) return undefined;
  const { values, intervalNs, gaps } = even;
  const curve = (statistic: typeof tdev) =>
    statistic(values, intervalNs).map(({ tauNs, value }) => [tauNs / 1e9, value] as const);
  return { mtie: curve(mtie), tdev: curve(tdev), allan: curve(allanDeviation), gaps };
}

class NodeTracer {
  private readonly waveforms: Waveforms;
  /** Of the error at each Sync after the settling time. */
  private readonly histogram = new Bins();
  private readonly timesNs: number[] = [];
  /** NaN where a row has none, or comes before the settling time. */
  private readonly errorsNs: number[] = [];
  private readonly offsetsNs: number[] = [];

  constructor(
    readonly node: number,
    readonly domain: number | undefined,
    private readonly span: PlottedSpan,
    private readonly measure: 'te' | 'clock',
  ) {
    this.waveforms = waveformsOver(span);
  }

  add(timeS: number, sample: Sample): void {
    addTo(this.waveforms, timeS, sample);
    const isLeftOut = timeS < this.span.settledS || isHoldover(sample);
    const errorNs = isLeftOut ? Number.NaN : this.measure === 'te' ? sample.teNs : sample.clockErrorNs;
    if (!Number.isNaN(errorNs)) this.histogram.add(errorNs);
    if (timeS < this.span.fromS || this.timesNs.length === MAX_SERIES) return;
    this.timesNs.push(sample.timeNs);
    this.errorsNs.push(errorNs);
    this.offsetsNs.push(timeS < this.span.settledS ? Number.NaN : sample.offsetNs);
  }

  finish() {
    const { node, domain, waveforms, histogram } = this;
    // A late Follow_Up puts its Sync's row after later ones.
    const order = Uint32Array.from(this.timesNs.keys()).sort((a, b) => (this.timesNs[a] ?? 0) - (this.timesNs[b] ?? 0));
    const sorted = (values: number[]) => Float64Array.from(order, (i) => values[i] ?? Number.NaN);
    const [timesNs, errorsNs] = [sorted(this.timesNs), sorted(this.errorsNs)];
    // Rows that are further apart than this have lost one between them.
    const gapS = ((spacingOf(timesNs, errorsNs) ?? spacingOf(timesNs, timesNs))?.gapAboveNs ?? 0) / 1e9;
    const [stability, reachedMaxSeries] = [stabilityOf(timesNs, errorsNs), timesNs.length === MAX_SERIES];
    // The offset is what the node itself would log, to set beside a real device's log.
    const offsetStability = stabilityOf(timesNs, sorted(this.offsetsNs));
    return { node, domain, waveforms, histogram, stability, offsetStability, reachedMaxSeries, gapS };
  }
}

/** Under hot standby a node has one trace, that of its application's clock. Otherwise it has one for each domain. */
export async function readTraces(
  path: string,
  span: PlottedSpan,
  nodes: readonly number[],
  measure: 'te' | 'clock' = 'te',
) {
  const tracers = new Map(nodes.map((node) => [node, new Map<number | undefined, NodeTracer>()]));
  const allNodes = waveformsOver(span);
  let settledRows = 0;
  const cutShort = await readSamples(path, (sample) => {
    if (sample.selected === false) return;
    const timeS = sample.timeNs / 1e9;
    if (timeS >= span.settledS) settledRows++;
    addTo(allNodes, timeS, sample);
    const [byDomain, domain] = [tracers.get(sample.node), sample.selected ? undefined : sample.domain];
    if (byDomain && !byDomain.has(domain)) byDomain.set(domain, new NodeTracer(sample.node, domain, span, measure));
    byDomain?.get(domain)?.add(timeS, sample);
  });
  const traces = [...tracers.values()].flatMap((byDomain) =>
    [...byDomain.values()].sort((a, b) => (a.domain ?? 0) - (b.domain ?? 0)).map((tracer) => tracer.finish()),
  );
  return { span, nodes: traces, allNodes, settledRows, cutShort };
}
