// Prints the table, notes and verdicts of a set of replications, a sweep or a search.

import { namesIn } from '../../results/limits/evidence.ts';
import { describeHop, describeShortOfCycle, describeVerdict } from '../../results/limits/verdict.ts';
import { hopRows } from '../../results/text/csv.ts';
import { differenceNotes, faultTitle, leftOutDomainNotes, notableHops } from '../../results/text/describe.ts';
import {
  describeFound,
  describeStudy,
  describeStudyDivergence,
  describeStudyFault,
  idleKeyWarnings,
  studyNotes,
  studyTable,
  sweepTable,
  worstOfStudy,
} from '../../study/replications/describe.ts';
import { pointsOf, type StudySummary, type SweepPoint, type SweepSummary } from '../../study/replications/summary.ts';
import { sweepRows } from '../../study/search/sweep-csv.ts';
import { describeShare, describeShareColumn } from '../../study/share.ts';
import { hasName, tableLines } from '../../support/text.ts';
import { isMet } from '../../verdict/judge.ts';
import { describeCovers } from '../../verdict/wording.ts';
import { conclude } from './conclude.ts';
import { casesOfVerdict, isQuiet, type Judged, printResult, type ResultOptions, warn } from './result.ts';

function studyLines(summary: StudySummary): string[] {
  const { nodes } = summary;
  const worst = worstOfStudy(summary.hops);
  const where = worst && (hasName(worst.node, nodes) ? describeHop(worst, nodes) : `hop ${worst.hop}`);
  return [
    `${summary.scenario.name}: ${describeStudy(summary, summary)}`,
    ...(worst ? ['', ...tableLines(studyTable(notableHops(summary.hops), nodes)), ''] : []),
    ...(worst ? [`The worst replication, at ${where}, runs alone with --seed ${worst.worstSeed}.`] : []),
    ...studyNotes(summary),
    ...differenceNotes(summary, nodes),
    ...leftOutDomainNotes(summary.scenario),
    ...summary.faults.flatMap((fault) => [`Fault ${faultTitle(fault)}`, `  ${describeStudyFault(fault, nodes)}`]),
    ...(summary.beyondLimit ? [describeShare(summary.beyondLimit, 'replication')] : []),
    ...(summary.limit ? [describeVerdict(summary.limit, nodes)] : []),
  ];
}

/** A note that holds for every point stands once, and each other one after its point's assignments. */
export function notesByPoint<Point extends Pick<SweepPoint, 'set'>>(
  points: readonly Point[],
  notesOf: (point: Point) => string[],
): string[] {
  const notes = points.map(notesOf);
  const common = (notes[0] ?? []).filter((note) => notes.every((others) => others.includes(note)));
  const own = (i: number) => (notes[i] ?? []).filter((note) => !common.includes(note));
  return [...common, ...points.flatMap(({ set }, i) => own(i).map((note) => `${set.join(' ')}: ${note}`))];
}

/** A verdict is spelt out where the table does not show its reason. */
export function verdictNotes(point: Judged): string[] {
  const { limit } = point;
  if (!limit) return [];
  const { result, splits, notJudged, judged, shortOfCycle, slowServos } = limit;
  const plain = isMet(result)
    ? notJudged.length === 0
    : result === 'missed' && splits.length === 0 && !slowServos && judged.every(({ during }) => !during);
  return [
    ...(shortOfCycle ? [describeShortOfCycle(shortOfCycle)] : []),
    ...(plain
      ? new Set(judged.map(({ covers }) => describeCovers(covers)))
      : [describeVerdict({ ...limit, shortOfCycle: null }, namesIn(point))]),
  ];
}

const sweepLines = (summary: SweepSummary): string[] => [
  ...tableLines(sweepTable(summary.points)),
  '',
  ...notesByPoint(summary.points, (point) => [
    describeStudy(summary, point),
    ...studyNotes(point),
    ...(point.beyondLimit ? [describeShareColumn(point.beyondLimit)] : []),
    ...point.faults.map((fault) => `fault ${faultTitle(fault)}. ${describeStudyFault(fault, point.nodes)}`),
    ...verdictNotes(point),
  ]),
  ...(summary.found ? ['', describeFound(summary.found)] : []),
];

/** Prints a study. The exit status is 1 if any point did not meet its limits or, after a search, if none did. */
export function printStudy(summary: StudySummary | SweepSummary, options: ResultOptions): void {
  if (summary.mode === 'sweep') printResult(summary, sweepLines(summary), sweepRows(summary.points), options);
  else printResult(summary, studyLines(summary), hopRows(summary), options);
  const points = pointsOf(summary);
  const found = summary.mode === 'sweep' ? summary.found : undefined;
  if (isQuiet(options)) for (const note of new Set(points.flatMap(studyNotes))) warn(note);
  if (summary.mode === 'sweep') for (const text of idleKeyWarnings(summary)) warn(text);
  for (const point of points) {
    const divergence = describeStudyDivergence(point);
    if (divergence) warn([...point.set, divergence].join(': '));
  }
  if (found && isQuiet(options) && (found.value === null || !found.monotonic)) warn(describeFound(found));
  // Of a search that has an answer, only that is judged.
  const counts = ({ set }: SweepPoint) => !found || found.value === null || set[0] === `${found.key}=${found.value}`;
  conclude(points.filter(counts).flatMap((point) => casesOfVerdict(point, options)));
}
