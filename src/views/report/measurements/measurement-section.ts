// What a report shows of a log, a table or a capture.
import { groups } from 'd3-array';
import { formatFineNs, QUANTITY_NAMES } from '../../../analyze/describe.ts';
import { shownRulings } from '../../../analyze/rulings.ts';
import { eventLines, figureTable, levelTable } from '../../../analyze/text.ts';
import type { Analysis, AnalyzedSeries } from '../../../analyze/types.ts';
import type { Span } from '../../../stats/series.ts';
import { COLOUR_COUNT } from '../../plot/style.ts';
import { type LabelledCurves, stabilityPlots, stabilityTables } from '../plots/stability-plots.ts';
import type { Section } from '../section.ts';
import { maskPlots } from './mask-plots.ts';
import { measurementFront } from './measurement-front.ts';
import { measurementPlots } from './measurement-plots.ts';

/** What a relay adds is milliseconds, and would flatten a link's delay on the same plot. */
const kindOf = ({ name, quantity }: AnalyzedSeries): string =>
  (quantity === 'delay' && /(residence|correctionField)$/.exec(name)?.[0]) || QUANTITY_NAMES[quantity];

/** The series of each kind, and of many only the largest. Delays come last, as they are no error. */
function groupsOf(all: readonly AnalyzedSeries[]): { kind: string; group: AnalyzedSeries[] }[] {
  const sizeNs = ({ statistics }: AnalyzedSeries) => statistics.maxAbsNs ?? 0;
  const isDelay = ({ quantity }: AnalyzedSeries) => Number(quantity === 'delay');
  const sorted = all
    .filter(({ timesNs }) => timesNs.length > 0)
    .sort((a, b) => isDelay(a) - isDelay(b) || sizeNs(b) - sizeNs(a));
  return groups(sorted, kindOf).map(([kind, group]) => ({ kind, group: group.slice(0, COLOUR_COUNT) }));
}

function curvesOf({ name, statistics: { mtie, tdev, adev } }: AnalyzedSeries): LabelledCurves {
  const pairs = (curve: typeof mtie) => curve.map(({ tauS, ns }) => [tauS, ns] as const);
  const allan = adev.map(({ tauS, value }) => [tauS, value] as const);
  return { label: name, curves: { mtie: pairs(mtie), tdev: pairs(tdev), allan } };
}

function headlineOf({ name, quantity, statistics: { meanNs, sdNs, maxAbsNs, events } }: AnalyzedSeries): string {
  const level = quantity === 'delay' ? `mean ${formatFineNs(meanNs)}` : `max abs ${formatFineNs(maxAbsNs)}`;
  const upsets = events.filter(({ type }) => type !== 'gap' && type !== 'before-lock').length;
  const what = upsets === 1 ? 'a step, upset or loss' : `${upsets} steps, upsets or losses`;
  const without = upsets > 0 ? `, with ${what} of lock left out` : '';
  return `${name}: ${level}, sd ${formatFineNs(sdNs)}${without}`;
}

/** A log, a table, a capture, or the samples of a run. */
export function measurementSection(label: string, analysis: Analysis, span: Span, isJudged: boolean): Section {
  const { description, series, figures, notes, findings = [] } = analysis;
  const kinds = groupsOf(series);
  const judged = isJudged ? shownRulings(analysis) : [];
  const shown = kinds.flatMap(({ group }) => group);
  const leading = kinds.flatMap(({ group }) => group.slice(0, 1));
  const tables = [
    { title: 'Statistics', table: levelTable(series), open: series.length <= COLOUR_COUNT },
    { title: 'Messages', table: figureTable(figures), open: figures.length <= 2 * COLOUR_COUNT },
  ];
  const masked = maskPlots(series);
  const plotted = kinds.flatMap(({ kind, group }) => [
    ...measurementPlots(kind, group, span, findings),
    ...stabilityPlots(` of ${kind}`, group.map(curvesOf)),
  ]);
  return {
    label,
    description,
    front: measurementFront(
      kinds[0]?.group ?? [],
      series,
      span,
      judged.map(({ ruling }) => ruling),
      [...masked, ...plotted],
    ),
    findings,
    headlines: leading.length > 0 ? leading.map(headlineOf) : ['no samples'],
    judgements: judged.map(({ ruling }) => ({ rulings: [ruling], asked: true })),
    warnings: [],
    notes: [
      ...judged.flatMap(({ ruling, details }) => details.map((line) => `${ruling.title}: ${line}`)),
      ...notes,
      ...(shown.length < series.length
        ? [`The plots show the largest ${shown.length} of ${series.length} series.`]
        : []),
      ...shown.flatMap(eventLines),
      ...leading.flatMap(({ name, statistics }) => statistics.notes.map((note) => `${name}: ${note}`)),
    ],
    plots: [...masked, ...plotted],
    overlays: stabilityPlots('', leading.map(curvesOf)),
    tables: [...tables.filter(({ table }) => table.length > 1), ...stabilityTables(shown.map(curvesOf))],
  };
}
