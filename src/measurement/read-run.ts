import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Series } from '../analysis/series.ts';
import { SeriesBuilder } from '../analysis/series-builder.ts';
import { counted } from '../counted.ts';
import type { Sample } from '../device/contract.ts';
import { refuse } from '../refusal.ts';
import { describeVerdict } from '../results/describe-verdict.ts';
import { SAMPLES_FILE, SUMMARY_FILE } from '../results/files.ts';
import { isHoldover, MEASURES } from '../results/measures.ts';
import { readVersioned } from '../results/read-versioned.ts';
import { readSamples } from '../results/samples-reader.ts';
import type { Episode, Summary } from '../results/summary.ts';
import { summarySchema } from '../results/summary-schema.ts';
import { formatS, numberList } from '../results/text.ts';
import { evidenceOfRun, verdictOf } from '../results/verdict.ts';
import { QUANTITY_NAMES } from './describe.ts';
import type { AnalyzeOptions } from './options.ts';
import type { Measurement } from './types.ts';

const VALUES = {
  // Where a node has no Syncs, its clock error stands in for TE.
  te: (sample: Sample) => (isHoldover(sample) ? sample.clockErrorNs : sample.teNs),
  filtered: (sample: Sample) => sample.filteredTeNs,
  clock: (sample: Sample) => sample.clockErrorNs,
  offset: (sample: Sample) => sample.offsetNs,
  jump: (sample: Sample) => sample.stepNs ?? Number.NaN,
};

/** Why the samples cannot show that the network kept to any mask in this span. */
function flawOf(
  summary: Summary,
  { nodes, fromS = summary.settleS, toS = Infinity }: AnalyzeOptions,
): string | undefined {
  const { nodesWithoutTe, splits = [], unmeasured = [], incomplete } = evidenceOfRun(summary);
  const inSpan = (episode: Episode) => episode.toS - summary.startS > fromS && episode.fromS - summary.startS < toS;
  const unknown = [...new Set([...nodesWithoutTe, ...unmeasured.filter(inSpan).flatMap((episode) => episode.nodes)])]
    .filter((node) => nodes?.includes(node) ?? true)
    .sort((a, b) => a - b);
  if (splits.some(inSpan)) return 'the network was split between grandmasters';
  if (summary.hops.length === 0) return 'the run has not ended, or was killed';
  if (unknown.length > 0) return `for some of the time, the error of ${numberList('node', unknown)} is not known`;
  return incomplete ? 'the version that made this run did not look for a split between grandmasters' : undefined;
}

/** A series for each node of a run. */
export async function measureRun(dir: string, options: AnalyzeOptions): Promise<Measurement> {
  const path = join(dir, SAMPLES_FILE);
  if (!existsSync(path))
    refuse(dir, `expected the --out folder of one run, but it has no ${SAMPLES_FILE}. A study keeps no samples`);
  const summary = readVersioned(join(dir, SUMMARY_FILE), summarySchema);
  const { nodes, limits = {} } = options;
  const quantities = [
    ...new Set([options.measure ?? 'te', ...MEASURES.filter((measure) => limits[measure] !== undefined)]),
  ];
  const clocks = new Map<string, { node: number; builders: SeriesBuilder[] }>();
  const isCut = await readSamples(path, (sample) => {
    const { node, domain, selected } = sample;
    if ((nodes && !nodes.includes(node)) || selected === false) return;
    // Each domain has its own samples. Without hot standby to select one, they are judged apart.
    const name = selected || domain === undefined ? `node ${node}` : `node ${node} domain ${domain}`;
    const clock = clocks.get(name) ?? { node, builders: quantities.map(() => new SeriesBuilder()) };
    clocks.set(name, clock);
    for (const [i, quantity] of quantities.entries()) {
      const state = quantity === 'te' && isHoldover(sample) ? 'holdover' : 'locked';
      clock.builders[i]?.add(sample.timeNs, VALUES[quantity](sample), state);
    }
    options.onProgress?.(Math.min(1, (sample.timeNs / 1e9 - summary.startS) / summary.durationS));
  });
  const sampled = new Set([...clocks.values()].map(({ node }) => node));
  const absent = nodes?.filter((node) => !sampled.has(node)).sort((a, b) => a - b) ?? [];
  if (absent.length > 0) refuse('--nodes', `${dir} has no samples of ${numberList('node', absent)}`);
  const inOrder = [...clocks].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
  const series = quantities.flatMap((quantity, i) =>
    inOrder.map(
      ([name, { builders }]): Series => ({
        name: `${name} ${QUANTITY_NAMES[quantity]}`,
        quantity,
        ...(builders[i] as SeriesBuilder).finish(Math.round(summary.startS * 1e9)),
        settled: true,
        summarized: quantity === 'jump',
      }),
    ),
  );
  const whole = verdictOf(evidenceOfRun(summary), limits);
  const notes = [
    ...(options.fromS === undefined && summary.settleS > 0
      ? [`The settling time of ${formatS(summary.settleS)} is left out.`]
      : []),
    ...(isCut ? ['The last row of samples is cut short, and was skipped.'] : []),
    ...(whole && (whole.notJudged.length > 0 || whole.shortOfCycle)
      ? [`For the whole run: ${describeVerdict(whole)}`]
      : []),
  ];
  const description = `a run of ${summary.scenario.name}, with ${counted(sampled.size, 'node')} over ${formatS(summary.durationS)}`;
  const why = flawOf(summary, options);
  const ledger = [
    ...(why ? [{ kind: 'unknown', why, remedy: 'Choose another span or other nodes, or run it again' } as const] : []),
    // The summary says where a silence is a flaw.
    ...series.map(({ name }) => ({ subject: name, kind: 'excused', why: 'stopped' }) as const),
  ];
  const span = { fromS: options.fromS ?? summary.settleS, toS: options.toS ?? Infinity };
  return { path: dir, description, series, figures: [], notes, ledger, span };
}
