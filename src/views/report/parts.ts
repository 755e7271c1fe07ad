// The pieces of HTML that the first screen and the rest of a report share.
import type { Finding } from '../../analyze/types.ts';
import { counted, type TextTable } from '../../support/text.ts';
import { frameOf } from '../plot/frame.ts';
import { Markup, markup } from '../plot/markup.ts';
import { drawPlot, STANDARD_VIEW } from '../plot/plot.ts';
import type { PlotSpec } from '../plot/spec.ts';
import type { Grade } from './section.ts';

export const RESULT_WORDS = {
  met: '✓ met',
  qualified: '! met, with a warning',
  missed: '✗ missed',
  unknown: '? unknown',
};

/** A log's times may be near 2e9 s, and need more figures to stay apart. */
const short = (_key: string, value: unknown) =>
  typeof value === 'number' ? Number(value.toPrecision(Math.abs(value) > 1e7 ? 14 : 11)) : value;

/** The plot is drawn here, for a reader that runs no script. The script draws it again from its data. */
export function figure(spec: PlotSpec): Markup {
  const json = JSON.stringify(spec, short).replaceAll('<', '\\u003c');
  return markup`<figure>${drawPlot(frameOf(spec, STANDARD_VIEW))}<script type="application/json">${new Markup(json)}</script></figure>\n`;
}

export const gradeCell = (grade: Grade | undefined): Markup =>
  markup`<td class="${grade ?? 'soft'}">${grade ? RESULT_WORDS[grade] : 'not judged'}</td>`;

export const tableOf = (header: TextTable[number], rows: readonly Markup[], kind = ''): Markup =>
  markup`<table class="${kind}"><thead><tr>${header.map((heading) => markup`<th>${heading}</th>`)}</tr></thead>
${rows.map((cells) => markup`<tr>${cells}</tr>\n`)}</table>`;

export const describeFindings = (findings: readonly Finding[]): string =>
  `${counted(findings.length, 'finding')}: ${findings.map(({ label }) => label).join('; ')}`;
