// Reads the samples.csv of an emulated run, so that `analyze` can treat it like a measurement.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Sample } from '../device/contract.ts';
import { union } from '../results/faults/recovery.ts';
import { SAMPLES_FILE, SUMMARY_FILE } from '../results/files/files.ts';
import { readVersioned } from '../results/files/read-versioned.ts';
import { readSamples } from '../results/files/samples-reader.ts';
import { networkOf } from '../results/limits/evidence.ts';
import { limitsOf } from '../results/limits/limits.ts';
import { obstaclesOf, rulingsOf, verdictOf } from '../results/limits/verdict.ts';
import { hasMeasure, isHoldover, mainMeasureOf, SAMPLE_MEASURES } from '../results/measures.ts';
import { RowCheck } from '../results/saved/row-check.ts';
import { savedRun } from '../results/saved/saved-run.ts';
import { sumS } from '../results/summary.ts';
import { summarySchema } from '../results/summary-schema.ts';
import { nodesIn } from '../scenario/names.ts';
import type { Series } from '../stats/series.ts';
import { SeriesBuilder } from '../stats/series-builder.ts';
import { refuse } from '../support/refusal.ts';
import { counted, formatS, nameOf, nodeList } from '../support/text.ts';
import type { Span } from '../verdict/ledger.ts';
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

/** A series for each node of a run. */
export async function measureRun(dir: string, options: AnalyzeOptions): Promise<Measurement> {
  const path = join(dir, SAMPLES_FILE);
  if (!existsSync(path))
    refuse(dir, `expected the --out folder of one run, but it has no ${SAMPLES_FILE}. A study keeps no samples`);
  const summary = readVersioned(join(dir, SUMMARY_FILE), summarySchema);
  const { nodeWords, limits = {} } = options;
  const network = networkOf(summary.scenario);
  const names = network?.nodes ?? summary.nodes;
  const nodes = nodeWords ? union(...nodeWords.map((word) => nodesIn(word, names, '--nodes'))) : options.nodes;
  const main = mainMeasureOf(network);
  const quantities = [
    ...new Set([options.measure ?? main, ...SAMPLE_MEASURES.filter((measure) => limits[measure] !== undefined)]),
  ];
  const clocks = new Map<string, { node: number; ofDomain: string; builders: SeriesBuilder[] }>();
  const { run, notes: rebuilt, evidence } = await savedRun(summary, path, { ...options, nodes });
  // Under hot standby, the selected samples stand for the first two domains.
  const furtherDomains = new Set(run.hops.map(({ domain }) => domain));
  const check = new RowCheck(run);
  const isCut = await readSamples(path, (sample) => {
    const { node, domain, selected } = sample;
    check.add(sample);
    if ((nodes && !nodes.includes(node)) || (selected === false && !furtherDomains.has(domain))) return;
    // Each domain has its own samples. Without hot standby to select one, they are judged apart.
    const ofDomain = selected || domain === undefined ? '' : ` domain ${domain}`;
    const clock = clocks.get(node + ofDomain) ?? {
      node,
      ofDomain,
      builders: quantities.map(() => new SeriesBuilder()),
    };
    clocks.set(node + ofDomain, clock);
    for (const [i, quantity] of quantities.entries()) {
      const state = quantity === 'te' && isHoldover(sample) ? 'holdover' : 'locked';
      clock.builders[i]?.add(sample.timeNs, VALUES[quantity](sample), state);
    }
    options.onProgress?.(Math.min(1, (sample.timeNs / 1e9 - summary.startS) / run.durationS));
  });
  const sampled = new Set([...clocks.values()].map(({ node }) => node));
  const absent = nodes?.filter((node) => !sampled.has(node)).sort((a, b) => a - b) ?? [];
  if (absent.length > 0) refuse('--nodes', `${dir} has no samples of ${nodeList(absent, names)}`);
  const inOrder = [...clocks].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
  const having = (quantity: keyof typeof VALUES) =>
    inOrder.filter(([, { node }]) => quantity === 'offset' || hasMeasure(run.nodes[node], quantity));
  const series = quantities.flatMap((quantity, i) =>
    having(quantity).map(
      ([, { node, ofDomain, builders }]): Series => ({
        name: `node ${nameOf(node, names)}${ofDomain} ${QUANTITY_NAMES[quantity]}`,
        quantity,
        ...(builders[i] as SeriesBuilder).finish(Math.round(summary.startS * 1e9)),
        settled: true,
        summarized: quantity === 'jump',
      }),
    ),
  );
  const claimed = evidence.claimOn('te').span as Span;
  const span = { fromS: sumS(claimed.fromS, -summary.startS), toS: sumS(claimed.toS, -summary.startS) };
  const notes = [
    ...rebuilt,
    ...(having('te').length < inOrder.length && quantities[0] !== 'offset'
      ? [
          `A node that a daemon runs has no TE, so ${quantities[0] === 'clock' ? 'this is the clock error' : 'it is left out. Use --measure clock'}.`,
        ]
      : []),
    ...(options.fromS === undefined && span.fromS > 0
      ? [`The settling time of ${formatS(span.fromS)} is left out.`]
      : []),
    ...(isCut ? ['The last row of samples is cut short, and was skipped.'] : []),
  ];
  const description = `a run of ${summary.scenario.name}, with ${counted(sampled.size, 'node')} over ${formatS(run.durationS)}`;
  // A stack's lack of TE is for the run's own ruling on that limit, and casts no doubt on its clock or its offset.
  const doubted = main === 'te' ? quantities : quantities.slice(0, 1);
  const ledger = [
    ...obstaclesOf(
      evidence,
      doubted.map((quantity) => (quantity === 'offset' ? main : quantity)),
    ),
    ...check.objections,
    // The run's own ledger accounts for a node's silences. But a node in holdover has an error, and no offset.
    ...series.flatMap(({ name, quantity }) =>
      quantity === 'offset' ? [] : ({ subject: name, kind: 'excused', why: 'stopped' } as const),
    ),
  ];
  const ownRulings = rulingsOf(
    verdictOf(evidence, options.limits ? { ...limitsOf(run.scenario), ...limits } : {}),
    names,
  );
  return { path: dir, description, series, figures: [], notes, ledger, span, ownRulings };
}
