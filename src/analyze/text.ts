// The tables that `analyze` prints on a terminal.
import { counted, formatS, paddingOf, type TextTable, tableLines, widthOf } from '../support/text.ts';
import { describeEvent, describeTimes, formatFineNs } from './describe.ts';
import { MAX_DETAILED, verdictLines } from './rulings.ts';
import type { Analysis, AnalyzedSeries, Figure } from './types.ts';

const MAX_EVENTS = 6;

/** The first column is of names, and so is set to the left. */
function namedTable(rows: TextTable): string[] {
  const width = rows.reduce((most, [name = '']) => Math.max(most, widthOf(name)), 0);
  return rows.length < 2
    ? []
    : ['', ...tableLines(rows.map(([name = '', ...rest]) => [name + paddingOf(name, width), ...rest]))];
}

export function levelTable(series: readonly AnalyzedSeries[]): TextTable {
  const isTe = series.every(({ quantity }) => quantity === 'te');
  const spread = isTe ? ['cTE', 'dTE sd', 'dTE p-p'] : ['mean', 'sd', 'p-p'];
  const rows = series.map(({ name, statistics: { samples, meanNs, sdNs, peakToPeakNs, minNs, maxNs } }) => [
    name,
    `${samples}`,
    ...[meanNs, sdNs, peakToPeakNs, minNs, maxNs].map(formatFineNs),
  ]);
  return [['', 'samples', ...spread, 'min', 'max'], ...rows];
}

/** A count of zero has no row. */
export function figureTable(figures: readonly Figure[]): TextTable {
  const text = (value: number | undefined, digits: number, unit: string) =>
    value === undefined ? '' : `${Number(value.toPrecision(digits))} ${unit}`;
  const rows = figures
    .filter(({ count }) => count > 0)
    .map(({ name, unit, count, mean, sd, min, max }) => [
      name,
      `${count}`,
      text(mean, 6, unit),
      text(sd, 3, unit),
      text(min, 6, unit),
      text(max, 6, unit),
    ]);
  return [['', 'count', 'mean', 'sd', 'min', 'max'], ...rows];
}

function figureLines(figures: readonly Figure[]): string[] {
  const losses = figures.filter(({ unit }) => unit === 'messages');
  const isWhole = losses.length > 0 && losses.every(({ count }) => count === 0);
  return [
    ...namedTable(figureTable(figures)).map((line) => line.trimEnd()),
    ...(isWhole ? ['No message is missing.'] : []),
  ];
}

function curveLines({ name, statistics }: AnalyzedSeries): string[] {
  const { mtie, tdev, adev, fromS, toS, notes } = statistics;
  const rows = mtie.map(({ tauS, ns }) => [
    `${Number(tauS.toPrecision(4))} s`,
    formatFineNs(ns),
    formatFineNs(tdev.find((point) => point.tauS === tauS)?.ns ?? null),
    adev.find((point) => point.tauS === tauS)?.value.toExponential(3) ?? '-',
  ]);
  if (rows.length + notes.length === 0) return [];
  const table = rows.length > 0 ? tableLines([['tau', 'MTIE', 'TDEV', 'Allan deviation'], ...rows]) : [];
  return [
    '',
    `${name}${fromS === null || toS === null ? '' : `, from ${formatS(fromS)} to ${formatS(toS)}`}:`,
    ...table,
    ...notes,
  ];
}

export function eventLines({ name, statistics: { events, gaps, missingSamples } }: AnalyzedSeries): string[] {
  const upsets = events.filter(({ type }) => type !== 'gap');
  const gapEvents = events.filter(({ type }) => type === 'gap');
  const longestS = Math.max(...gapEvents.map(({ fromS, toS }) => toS - fromS));
  const parts = [
    ...upsets.slice(0, MAX_EVENTS).map(describeEvent),
    ...(upsets.length > MAX_EVENTS ? [`${upsets.length - MAX_EVENTS} more`] : []),
    ...(gaps > 2
      ? [`${gaps} gaps of up to ${formatS(longestS)}, with ${counted(missingSamples, 'sample')} missing`]
      : gapEvents.map(describeEvent)),
  ];
  return parts.length === 0 ? [] : [`Left out of ${name}: ${parts.join('; ')}.`];
}

export const findingLines = ({ findings = [] }: Analysis): string[] =>
  findings.map((finding) => `Found: ${finding.label}, ${describeTimes(finding)}. ${finding.text}`);

/** An analysis for a terminal. */
export function analysisLines(analysis: Analysis): string[] {
  const { path, description, series, figures, notes } = analysis;
  const curved = series.filter(
    ({ quantity, summarized, timesNs }) => quantity !== 'delay' && !summarized && timesNs.length > 0,
  );
  const largestNs = ({ statistics }: AnalyzedSeries) => statistics.maxAbsNs ?? 0;
  const detailed =
    curved.length > MAX_DETAILED ? curved.toSorted((a, b) => largestNs(b) - largestNs(a)).slice(0, 1) : curved;
  const paragraph = (lines: readonly string[]) => (lines.length > 0 ? ['', ...lines] : []);
  return [
    `${path}: ${description}`,
    ...findingLines(analysis),
    ...notes,
    ...namedTable(levelTable(series)),
    ...figureLines(figures),
    ...paragraph(series.flatMap(eventLines)),
    ...detailed.flatMap(curveLines),
    ...(detailed.length < curved.length
      ? ['That is the series with the largest magnitude. --json and --csv give the curves of all.']
      : []),
    ...paragraph(verdictLines(analysis)),
  ];
}
