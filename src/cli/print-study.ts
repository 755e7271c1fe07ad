import { describeVerdict, faultTitle, notableHops } from '../results/describe.ts';
import { toJson } from '../results/files.ts';
import { tableLines } from '../results/text.ts';
import { worstHop } from '../results/verdict.ts';
import {
  describeStudy,
  describeStudyDivergence,
  describeStudyFault,
  studyNotes,
  studyTable,
  sweepTable,
} from '../study/describe.ts';
import { pointsOf, type StudySummary, type SweepSummary } from '../study/summary.ts';
import { applyVerdict, printLines, type ResultOptions, warn } from './result-options.ts';

function studyLines(summary: StudySummary): string[] {
  const worst = worstHop(summary.hops);
  return [
    `${summary.scenario.name}: ${describeStudy(summary, summary)}`,
    ...(worst ? ['', ...tableLines(studyTable(notableHops(summary.hops))), ''] : []),
    ...(worst ? [`The worst replication, at hop ${worst.hop}, runs alone with --seed ${worst.worstSeed}.`] : []),
    ...studyNotes(summary),
    ...summary.faults.flatMap((fault) => [`Fault ${faultTitle(fault)}`, `  ${describeStudyFault(fault)}`]),
    ...(summary.limit ? [describeVerdict(summary.limit)] : []),
  ];
}

/** A note that holds for every point stands once. */
function sweepLines(summary: SweepSummary): string[] {
  const { points } = summary;
  const notes = points.map((point) => [describeStudy(summary, point), ...studyNotes(point)]);
  const common = (notes[0] ?? []).filter((note) => notes.every((others) => others.includes(note)));
  return [
    ...tableLines(sweepTable(points)),
    '',
    ...common,
    ...points.flatMap(({ set, faults }, i) =>
      [
        ...(notes[i] ?? []).filter((note) => !common.includes(note)),
        ...faults.map((fault) => `fault ${faultTitle(fault)}. ${describeStudyFault(fault)}`),
      ].map((note) => `${set.join(' ')}: ${note}`),
    ),
  ];
}

/** Prints a study on stdout, and sets the exit status to 1 if any point did not meet its limit. */
export function printStudy(summary: StudySummary | SweepSummary, options: ResultOptions): void {
  if (options.json) process.stdout.write(toJson(summary));
  else printLines(summary.mode === 'sweep' ? sweepLines(summary) : studyLines(summary));
  const points = pointsOf(summary);
  if (options.json) for (const note of new Set(points.flatMap(studyNotes))) warn(note);
  for (const point of points) {
    const divergence = describeStudyDivergence(point);
    if (divergence) warn([...point.set, divergence].join(': '));
    // A shard may get no share of a point.
    if (point.replications > 0) applyVerdict(point.limit, options);
  }
}
