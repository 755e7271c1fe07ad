// Writes the report's HTML.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { stringify } from 'yaml';
import { describeTimes } from '../../analyze/describe.ts';
import type { Finding } from '../../analyze/types.ts';
import { packagePath } from '../../support/package-path.ts';
import { counted } from '../../support/text.ts';
import { describeRulings } from '../../verdict/wording.ts';
import { frameOf } from '../plot/frame.ts';
import { Markup, markup } from '../plot/markup.ts';
import { drawPlot, STANDARD_VIEW } from '../plot/plot.ts';
import type { PlotSpec } from '../plot/spec.ts';
import { PLOT_STYLE, PLOT_VIEW_STYLE } from '../plot/style.ts';
import { PAGE_STYLE } from './page-style.ts';
import { comparisonPlots, spread } from './plots/comparison.ts';
import { gradeOf, type Input, type Section, type TitledTable } from './section.ts';

export const GENERATOR = '<meta name="generator" content="ptpemu report">';

const RESULT_WORDS = { met: '✓ met', qualified: '! met, with a warning', missed: '✗ missed', unknown: '? unknown' };

const TERMS = [
  ['TE', "The grandmaster's time as a node works it out from a Sync, minus the true one. Positive is ahead."],
  ['cTE and dTE', 'The mean of TE, and TE minus that mean. A limit is judged on TE, whole.'],
  ['Filtered TE', 'TE after the endpoint filter.'],
  ['Clock error', "The true error of the clock that the node's servo steers. It goes on through holdover."],
  ['Offset', "A device's own estimate of its error. It cannot show an error that the device does not see."],
  ['Time histories', 'A line breaks where a sample is missing. F1, F2 and so on mark the faults.'],
  ['MTIE, TDEV, Allan deviation', 'Of the samples that are judged, each in its own place in time, with gaps left out.'],
];

/** The plot is drawn here, for a reader that runs no script. The script draws it again from its data. */
function figure(spec: PlotSpec): Markup {
  const short = (_key: string, value: unknown) => (typeof value === 'number' ? Number(value.toPrecision(11)) : value);
  const json = JSON.stringify(spec, short).replaceAll('<', '\\u003c');
  return markup`<figure>${drawPlot(frameOf(spec, STANDARD_VIEW))}<script type="application/json">${new Markup(json)}</script></figure>\n`;
}

function details({ title, table: [header = [], ...rows], open }: TitledTable): Markup {
  return markup`<details${open && ' open'}><summary>${title}</summary><div class="scroll"><table>
<thead><tr>${header.map((heading) => markup`<th>${heading}</th>`)}</tr></thead>
${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`)}</table></div></details>`;
}

/** `index` is that of the section's heading, or -1 if the report does not show it. */
function overviewRow(section: Section, index: number): Markup {
  const { label, description, headlines, findings = [] } = section;
  const found = `${counted(findings.length, 'finding')}: ${findings.map(({ label }) => label).join('; ')}`;
  const result = section.judgements.length > 0 ? gradeOf(...section.judgements) : undefined;
  return markup`<tr><td>${index < 0 ? label : markup`<a href="#input-${index}">${label}</a>`}</td>
<td class="soft">${description}</td><td>${findings.length > 0 && markup`<div class="warning">${found}</div>`}${headlines.map((line) => markup`<div>${line}</div>`)}</td>
<td class="${result ?? 'soft'}">${result ? RESULT_WORDS[result] : 'not judged'}</td></tr>\n`;
}

const findingItem = (finding: Finding): Markup =>
  markup`<li><span class="warning">${finding.label}</span>: ${describeTimes(finding)}. ${finding.text}</li>`;

function drawSection(section: Section, index: number): Markup {
  const { label, description, findings = [], judgements, warnings, notes, plots, tables, scenario } = section;
  const scenarioLines = scenario === undefined ? [] : stringify(scenario).split('\n');
  return markup`<section><div><h2 id="input-${index}">${label}</h2><p class="soft">${description}</p>
${findings.length > 0 && markup`<ul class="findings" aria-label="Findings">${findings.map(findingItem)}</ul>`}
${judgements.map((one) => markup`<p data-word="${RESULT_WORDS[gradeOf(one)]}" class="verdict ${gradeOf(one)}">${describeRulings(one.rulings)}</p>`)}
${warnings.map((warning) => markup`<p class="warning">${warning}</p>`)}
<ul>${notes.map((note) => markup`<li>${note}</li>`)}</ul></div>
<div class="plots">${plots.map(figure)}</div>
<div>${tables.map(details)}
${scenarioLines.length > 0 && markup`<details><summary>Scenario</summary><pre>${scenarioLines.map((line) => markup`${line}\n`)}</pre></details>`}</div>
</section>\n`;
}

function sideBySide(inputs: readonly Input[], detailed: readonly Section[], total: number): Markup | false {
  const compared = spread(detailed);
  const plots = [...inputs.flatMap((input) => input.plots ?? []), ...comparisonPlots(compared)];
  return (
    plots.length > 0 &&
    markup`<h2>Side by side</h2>
${inputs.flatMap((input) => input.notes ?? []).map((note) => markup`<p>${note}</p>`)}
${compared.length < total && markup`<p class="soft">The overlays show ${compared.length} of the ${total}.</p>`}
<div class="plots">${plots.map(figure)}</div>${inputs.flatMap((input) => input.tables ?? []).map(details)}`
  );
}

/** One HTML file that loads nothing. Its policy lets no script run but its own. */
export function reportPage(inputs: readonly Input[]): string {
  const script = readFileSync(packagePath('dist', 'page', 'report.js'), 'utf8');
  const hash = createHash('sha256').update(script).digest('base64');
  const sections = inputs.flatMap((input) => input.sections);
  const detailed = inputs.flatMap((input) => spread(input.sections));
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">${new Markup(GENERATOR)}
<meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<title>Time error: ${inputs.map(({ label }) => label).join(', ')}</title>
<style>${new Markup(PLOT_STYLE + PLOT_VIEW_STYLE + PAGE_STYLE)}</style></head>
<body><h1>Time error report</h1>
<table class="overview"><thead><tr><th>input</th><th>what it is</th><th>in short</th><th>verdict</th></tr></thead>
${sections.map((section) => overviewRow(section, detailed.indexOf(section)))}</table>
<p id="hint" class="soft" hidden>Drag across a plot to zoom, point at it for values, and click a name in the legend to hide its series.</p>
${sideBySide(inputs, detailed, sections.length)}
<div class="inputs">${detailed.map(drawSection)}</div>
<h2>Terms</h2><dl>${TERMS.map(([term, meaning]) => markup`<dt>${term}</dt><dd>${meaning}</dd>`)}</dl>
<script>${new Markup(script)}</script></body></html>
`.text;
}
