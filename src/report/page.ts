import { stringify } from 'yaml';
import {
  describeDivergence,
  describeFaultOutcome,
  describeVerdict,
  faultTitle,
  hopTable,
  runNotes,
} from '../results/describe.ts';
import { formatNs, type Table } from '../results/text.ts';
import { describeStudyDivergence, describeStudyFault, studyNotes, studyTable } from '../study/describe.ts';
import { type Entry, isStudy } from './entries.ts';
import { comparisonPlots, hopPlots, sweepPlot } from './hop-plots.ts';
import { Markup, markup } from './markup.ts';
import { PAGE_STYLE } from './page-style.ts';
import { COLOUR_COUNT } from './plot/style.ts';
import { samplePlots, stabilityComparison } from './sample-plots.ts';

export const GENERATOR = '<meta name="generator" content="ptpemu report">';

const TERMS = [
  ['TE', "The grandmaster's time as a node works it out from a Sync, minus the true one. Positive is ahead."],
  ['cTE and dTE', 'The mean of TE, and TE minus that mean. The limit is judged on TE, whole.'],
  ['Filtered TE', 'TE after the endpoint filter.'],
  ['Clock error', "The true error of the clock that the node's servo steers. It goes on through holdover."],
  ['Time histories', 'Each slice of time shows its lowest and highest value. F1, F2 and so on mark the faults.'],
  ['MTIE, TDEV, Allan deviation', 'Of TE after the settling time, with Syncs taken as evenly spaced.'],
];

const table = ([header = [], ...rows]: Table) => markup`<div class="scroll"><table>
<tr>${header.map((title) => markup`<th>${title}</th>`)}</tr>
${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`)}</table></div>`;

function overviewRow({ label, description, result, verdict }: Entry): Markup {
  const word = { met: '✓ met', missed: '✗ missed', unknown: '? unknown' }[verdict.result];
  return markup`<tr><td>${label}</td><td>${result.scenario.name}</td><td>${description}</td>
<td>${formatNs(verdict.maxAbsNs)}</td><td>${verdict.hop ?? '-'}</td><td>${formatNs(verdict.limitNs)}</td>
<td class="${verdict.result}">${word}</td></tr>\n`;
}

function traceNotes({ result, traces }: Entry): string[] {
  const stabilities = traces?.nodes.flatMap(({ stability }) => stability ?? []) ?? [];
  return [
    isStudy(result) &&
      traces &&
      `Plots over time, and those after them, show the replication with seed ${result.seed}.`,
    stabilities.some(({ gaps }) => gaps > 0) &&
      'TE has gaps where Syncs were missing. TDEV and Allan deviation leave them out, and MTIE is a lower bound.',
    stabilities.some(({ shortened }) => shortened) &&
      "MTIE, TDEV and Allan deviation use each node's first 1,048,576 Syncs after the settling time.",
  ].filter((note) => typeof note === 'string');
}

function section(entry: Entry): Markup {
  const { result, verdict } = entry;
  const divergence = isStudy(result)
    ? describeStudyDivergence(result)
    : result.divergence && describeDivergence(result.divergence);
  const outcomes = isStudy(result) ? result.faults.map(describeStudyFault) : result.faults.map(describeFaultOutcome);
  const notes = [...(isStudy(result) ? studyNotes(result) : runNotes(result)), ...traceNotes(entry)];
  const warnings = [divergence ?? [], entry.sampleNotes].flat();
  const scenarioLines = stringify(result.scenario).split('\n');
  return markup`<section><div><h2>${entry.label}</h2>
<p class="soft">${result.scenario.name}: ${entry.description}</p>
<p class="verdict ${verdict.result}">${describeVerdict(verdict)}</p>
${warnings.map((warning) => markup`<p class="warning">${warning}</p>`)}
<ul>${notes.map((note) => markup`<li>${note}</li>`)}
${result.faults.map((fault, i) => markup`<li><b>F${i + 1} ${faultTitle(fault)}.</b> ${outcomes[i]}</li>`)}</ul></div>
<div class="plots">${hopPlots(entry)}${samplePlots(entry)}</div>
<div><details><summary>Every hop</summary>${table(isStudy(result) ? studyTable(result.hops) : hopTable(result.hops))}</details>
<details><summary>Scenario</summary><pre>${scenarioLines.map((line) => markup`${line}\n`)}</pre></details></div>
</section>\n`;
}

/** As many as have a colour of their own, evenly spread from the first to the last. */
function spread(entries: readonly Entry[]): readonly Entry[] {
  if (entries.length <= COLOUR_COUNT) return entries;
  const step = (entries.length - 1) / (COLOUR_COUNT - 1);
  return Array.from({ length: COLOUR_COUNT }, (_, i) => entries[Math.round(i * step)] ?? []).flat();
}

/** One HTML file, with no script and nothing to load. */
export function reportPage(entries: readonly Entry[]): string {
  const folders = [...new Set(entries.map(({ folder }) => folder))];
  const groups = folders.map((folder) => entries.filter((entry) => entry.folder === folder));
  const sweeps = groups.filter(([first]) => first?.label !== first?.folder);
  const detailed = groups.flatMap(spread);
  const compared = spread(detailed);
  const comparison = markup`<h2>Side by side</h2>
${compared.length < entries.length && markup`<p class="soft">The overlays show ${compared.length} of the ${entries.length}.</p>`}
<div class="plots">${sweeps.map(sweepPlot)}${comparisonPlots(compared)}${stabilityComparison(compared)}</div>`;
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">${new Markup(GENERATOR)}
<meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Time error: ${folders.join(', ')}</title><style>${new Markup(PAGE_STYLE)}</style></head>
<body><h1>Time error report</h1>
<div class="scroll"><table class="overview">
<tr><th>results</th><th>scenario</th><th>run</th><th>max|TE|</th><th>at hop</th><th>limit</th><th>verdict</th></tr>
${entries.map(overviewRow)}</table></div>
${entries.length > 1 && comparison}
<div class="runs">${detailed.map(section)}</div>
<h2>Terms</h2><dl>${TERMS.map(([term, meaning]) => markup`<dt>${term}</dt><dd>${meaning}</dd>`)}</dl>
</body></html>
`.text;
}
