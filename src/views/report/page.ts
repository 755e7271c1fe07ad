// Writes the report's HTML.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { stringify } from 'yaml';
import { describeTimes } from '../../analyze/describe.ts';
import type { Finding } from '../../analyze/types.ts';
import { packagePath } from '../../support/package-path.ts';
import { describeRulings } from '../../verdict/wording.ts';
import { Markup, markup } from '../plot/markup.ts';
import type { PlotSpec } from '../plot/spec.ts';
import { PLOT_STYLE, PLOT_VIEW_STYLE } from '../plot/style.ts';
import { differencesOf, few, settingsOf } from './differences.ts';
import { type Context, firstScreen, limitsIn } from './first-screen.ts';
import { PAGE_STYLE } from './page-style.ts';
import { describeFindings, figure, gradeCell, RESULT_WORDS, tableOf } from './parts.ts';
import { comparisonPlots, notable } from './plots/comparison.ts';
import { gradeOf, gradeOfSection, type Input, type Section, type TitledTable } from './section.ts';

export const GENERATOR = '<meta name="generator" content="ptpemu report">';

const TERMS = [
  ['TE', "The grandmaster's time as a node works it out from a Sync, minus the true one. Positive is ahead."],
  ['cTE and dTE', 'The mean of TE, and TE minus that mean. A limit is judged on TE, whole.'],
  ['Filtered TE', 'TE after the endpoint filter.'],
  ['Clock error', "The true error of the clock that the node's servo steers. It goes on through holdover."],
  [
    'Difference between clocks',
    "The most that two running clocks were apart: of the scenario's compared nodes, or of all.",
  ],
  ['Absolute error', "A clock's error against true time, the grandmaster's own included."],
  ['Offset', "A device's own estimate of its error. It cannot show an error that the device does not see."],
  ['Time histories', 'A line breaks where a sample is missing. F1, F2 and so on mark the faults.'],
  ['MTIE, TDEV, Allan deviation', 'Of the samples that are judged, each in its own place in time, with gaps left out.'],
];

function details({ title, table: [header = [], ...rows], open }: TitledTable): Markup {
  const cells = rows.map((row) => markup`${row.map((cell) => markup`<td>${cell}</td>`)}`);
  return markup`<details${open && ' open'}><summary>${title}</summary><div class="scroll">${tableOf(header, cells)}</div></details>`;
}

/** A row for each section. What they all share is said once. */
function overview(sections: readonly Section[], { differences, link }: Context): Markup {
  const varies = (textOf: (section: Section) => string) => new Set(sections.map(textOf)).size > 1;
  const [ownDescriptions, ownLimits] = [varies(({ description }) => description), varies(limitsIn)];
  const rows = sections.map((section) => {
    const { description, headlines, findings = [] } = section;
    return markup`<td>${link(section)}${ownDescriptions && markup`<div class="soft">${description}</div>`}
<div class="soft">${few(settingsOf(section, differences), 10)}</div></td>
<td>${findings.length > 0 && markup`<div class="warning">${describeFindings(findings)}</div>`}${headlines.map((line) => markup`<div>${line}</div>`)}</td>
${ownLimits && markup`<td>${limitsIn(section)}</td>`}${gradeCell(gradeOfSection(section))}`;
  });
  const header = ['case', 'in short', ...(ownLimits ? ['limits'] : []), 'verdict'];
  return markup`<h2>Every case</h2>${!ownDescriptions && markup`<p class="soft">${sections[0]?.description}</p>`}
${tableOf(header, rows, 'overview stacked')}`;
}

const findingItem = (finding: Finding): Markup =>
  markup`<li><span class="warning">${finding.label}</span>: ${describeTimes(finding)}. ${finding.text}</li>`;

function drawSection(section: Section, index: number): Markup {
  const { label, description, findings = [], judgements, warnings, notes, plots, tables, scenario } = section;
  const scenarioLines = scenario === undefined ? [] : stringify(scenario).replaceAll('\t', '  ').split('\n');
  return markup`<section><div><h2 id="input-${index}">${label}</h2><p class="soft">${description}</p>
${findings.length > 0 && markup`<ul class="findings" aria-label="Findings">${findings.map(findingItem)}</ul>`}
${judgements.map((one) => markup`<p data-word="${RESULT_WORDS[gradeOf(one)]}" class="verdict ${gradeOf(one)}">${describeRulings(one.rulings)}</p>`)}
${warnings.map((warning) => markup`<p class="warning">${warning}</p>`)}
<ul>${notes.map((note) => markup`<li>${note}</li>`)}</ul></div>
<div class="plots">${plots.map((plot) => figure({ ...plot, source: label }))}</div>
<div>${tables.map(details)}
${scenarioLines.length > 0 && markup`<details><summary>Scenario</summary><pre>${scenarioLines.map((line) => markup`${line}\n`)}</pre></details>`}</div>
</section>\n`;
}

function sideBySide(inputs: readonly Input[], overlays: readonly PlotSpec[], shown: number, total: number) {
  const plots = [...inputs.flatMap((input) => input.plots ?? []), ...overlays];
  return (
    plots.length > 0 &&
    markup`<h2>Side by side</h2>
${inputs.flatMap((input) => input.notes ?? []).map((note) => markup`<p>${note}</p>`)}
${shown < total && markup`<p class="soft">The overlays show ${shown} of the ${total}.</p>`}
<div class="plots">${plots.map(figure)}</div>${inputs.flatMap((input) => input.tables ?? []).map(details)}`
  );
}

/** One HTML file that loads nothing. Its policy lets no script run but its own. */
export function reportPage(given: readonly Input[]): string {
  const script = readFileSync(packagePath('dist', 'page', 'report.js'), 'utf8');
  const hash = createHash('sha256').update(script).digest('base64');
  const inputs = given.map((input) => {
    const prefix = given.length > 1 ? `${input.label}: ` : '';
    const named = (section: Section) => (section.title ? { ...section, label: prefix + section.title } : section);
    return { ...input, sections: input.sections.map(named) };
  });
  const sections = inputs.flatMap((input) => input.sections);
  const detailed = inputs.flatMap((input) => notable(input.sections));
  const compared = notable(detailed);
  const context: Context = {
    differences: differencesOf(sections),
    overlays: comparisonPlots(compared),
    link(section) {
      const index = detailed.indexOf(section);
      return index < 0 ? markup`${section.label}` : markup`<a href="#input-${index}">${section.label}</a>`;
    },
  };
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">${new Markup(GENERATOR)}
<meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<title>Time error: ${inputs.map(({ label }) => label).join(', ')}</title>
<style>${new Markup(PLOT_STYLE + PLOT_VIEW_STYLE + PAGE_STYLE)}</style></head>
<body>${firstScreen(inputs, context)}
${sections.length > 1 && overview(sections, context)}
<p id="hint" class="soft" hidden>Drag across a plot to zoom, point at it for values, and click a name in the legend to hide its series.</p>
${sideBySide(inputs, context.overlays, compared.length, sections.length)}
<div class="inputs">${detailed.map(drawSection)}</div>
<h2>Terms</h2><dl>${TERMS.map(([term, meaning]) => markup`<dt>${term}</dt><dd>${meaning}</dd>`)}</dl>
<script>${new Markup(script)}</script></body></html>
`.text;
}
