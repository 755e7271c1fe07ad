// What a report shows of a run, a study or a sweep.

import { MEASURE_NAMES } from '../../../results/measures.ts';
import {
  describeDivergence,
  describeFaultOutcome,
  faultTitle,
  hopTable,
  runNotes,
} from '../../../results/text/describe.ts';
import {
  describeStudyDivergence,
  describeStudyFault,
  studyNotes,
  studyTable,
  sweepTable,
} from '../../../study/replications/describe.ts';
import { describeShare } from '../../../study/share.ts';
import { histogramPlot, type LabelledCurves, stabilityPlots, stabilityTables } from '../plots/stability-plots.ts';
import { type Input, judgementOf, type Section } from '../section.ts';
import { isStudy, type ReportEntry } from './entries.ts';
import { historyPlots, traceLabel } from './history-plots.ts';
import { hopOverlays, hopPlots } from './hop-plots.ts';
import { headlinesOf, runFront } from './run-front.ts';
import { inWords, pointTitle, sweepPlots } from './sweep-plots.ts';
import type { NodeTrace } from './traces.ts';

function notesOf({ result, traces, measure }: ReportEntry): string[] {
  const nodes = traces?.nodes ?? [];
  const outcomes = isStudy(result)
    ? result.faults.map((fault) => describeStudyFault(fault, result.nodes))
    : result.faults.map((fault) => describeFaultOutcome(fault, result.nodes));
  return [
    ...(isStudy(result) ? studyNotes(result) : runNotes(result)),
    isStudy(result) && result.beyondLimit && describeShare(result.beyondLimit, 'replication'),
    isStudy(result) &&
      traces &&
      `Plots over time, and those after them, show the replication with seed ${result.seed}.`,
    nodes.some(({ stability }) => stability?.gaps) &&
      `${measure === 'te' ? 'TE' : 'The clock error'} has gaps where Syncs were missing. TDEV and Allan deviation leave them out, and MTIE is a lower bound.`,
    nodes.some(({ reachedMaxSeries }) => reachedMaxSeries) &&
      "MTIE, TDEV and Allan deviation use each node's first 1,048,576 Syncs after the settling time.",
    ...result.faults.map((fault, i) => `F${i + 1} ${faultTitle(fault)}. ${outcomes[i]}`),
  ].filter((note) => typeof note === 'string');
}

/** The curves of the plotted node that is farthest from its grandmaster. */
function farthestCurves(entry: ReportEntry, withOffset: boolean): LabelledCurves[] {
  const hopOf = ({ node }: NodeTrace) => entry.result.hops.findLast((hop) => hop.node === node)?.hop ?? 0;
  const trace = entry.traces?.nodes.toSorted((a, b) => hopOf(a) - hopOf(b)).at(-1);
  if (!trace) return [];
  const te = { label: `${MEASURE_NAMES[entry.measure]} of ${traceLabel(entry, trace)}`, curves: trace.stability };
  const offset = { label: `offset of ${traceLabel(entry, trace)}`, curves: trace.offsetStability };
  return !trace.stability ? [offset] : withOffset ? [te, offset] : [te];
}

function sectionOf(entry: ReportEntry, withOffset: boolean): Section {
  const { label, result, verdict, asked, traces } = entry;
  const divergence = isStudy(result)
    ? describeStudyDivergence(result)
    : result.divergence && describeDivergence(result.divergence, result.nodes);
  const nodes = (traces?.nodes ?? []).map((trace) => ({
    label: traceLabel(entry, trace),
    curves: trace.stability,
    bins: trace.histogram.toJSON(),
  }));
  return {
    label,
    title: isStudy(result) ? pointTitle(result) : undefined,
    description: `${result.scenario.name}: ${entry.description}`,
    front: runFront(entry),
    headlines: headlinesOf(entry),
    judgements: [judgementOf(verdict, result.nodes, asked)],
    warnings: [divergence ?? [], entry.sampleNotes].flat(),
    notes: notesOf(entry),
    plots: [
      ...hopPlots(entry),
      ...(traces ? historyPlots(entry, traces) : []),
      ...histogramPlot(MEASURE_NAMES[entry.measure], nodes),
      ...stabilityPlots(` of ${MEASURE_NAMES[entry.measure]}`, nodes),
    ],
    overlays: [...hopOverlays(entry), ...stabilityPlots('', farthestCurves(entry, withOffset))],
    tables: [
      {
        title: 'Every hop',
        table: isStudy(result) ? studyTable(result.hops, result.nodes) : hopTable(result.hops, result.nodes),
      },
      ...stabilityTables(nodes),
    ],
    scenario: result.scenario,
  };
}

/** A run, a study, or the points of a sweep. `withOffset` adds the offset to the overlays, for devices' logs to meet. */
export function runInput(label: string, entries: readonly ReportEntry[], withOffset: boolean): Input {
  const points = entries.map(({ result }) => result).filter(isStudy);
  const isSweep = points.some(({ set }) => set.length > 0);
  return {
    label,
    sections: entries.map((entry) => sectionOf(entry, withOffset)),
    // A search's answer is to its own limits, and must not stand for a verdict on others.
    sentence: entries[0]?.asked ? undefined : entries[0]?.found,
    notes: entries[0]?.found ? [`${label}: ${entries[0].found}`] : [],
    plots: sweepPlots(
      label,
      points.map((point) => ({ ...point, set: inWords(point) })),
      entries[0]?.limitsNs ?? {},
    ),
    tables: isSweep
      ? [
          {
            title: `Every point of ${label}`,
            table: sweepTable(points.map((point) => ({ ...point, set: [pointTitle(point)] }))),
          },
        ]
      : [],
  };
}
