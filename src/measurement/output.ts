import { worstResult } from '../analysis/judge.ts';
import type { MaskResult } from '../analysis/mask.ts';
import { type Cell, csvText } from '../results/csv.ts';
import { describeLimit } from './describe.ts';
import type { Analysis } from './types.ts';

/** Of every mask on every series. An input with nothing to judge cannot meet one. */
export const overallResult = (analyses: readonly Analysis[]): MaskResult =>
  worstResult(
    analyses.map(({ series }) => worstResult(series.flatMap(({ verdicts }) => verdicts.map(({ result }) => result)))),
  );

/** What `--json` prints. docs/analyze.md defines each field. */
export const analysisJson = (analyses: readonly Analysis[], isJudged: boolean) => ({
  series: analyses.flatMap(({ path, series }) =>
    series.map(({ name, quantity, statistics, verdicts }) => ({ name, file: path, quantity, ...statistics, verdicts })),
  ),
  files: analyses.map(({ path, description, figures, notes }) => ({ file: path, description, figures, notes })),
  result: isJudged ? overallResult(analyses) : null,
});

const LEVELS = {
  meanNs: 'mean',
  sdNs: 'sd',
  minNs: 'min',
  maxNs: 'max',
  maxAbsNs: 'maxAbs',
  peakToPeakNs: 'peakToPeak',
};

/** One number to a row, so that a spreadsheet can filter or pivot them. */
export function analysisCsv(analyses: readonly Analysis[]): string {
  const rows = analyses.flatMap(({ path, series, figures }): Cell[][] => [
    ...series.flatMap(({ name, statistics, verdicts }) =>
      [
        ['samples', null, statistics.samples, ''],
        ...Object.entries(LEVELS).map(([key, label]) => [label, null, statistics[key as keyof typeof LEVELS], 'ns']),
        ...(['mtie', 'tdev'] as const).flatMap((curve) =>
          statistics[curve].map(({ tauS, ns }) => [curve, tauS, ns, 'ns']),
        ),
        ...statistics.adev.map(({ tauS, value }) => ['adev', tauS, value, '']),
        ...verdicts.flatMap(({ mask, limits, reason }) =>
          limits.map(({ limit, worst, result }) => [
            `margin to ${mask}, ${describeLimit(limit)}`,
            worst?.tauS,
            worst?.marginNs,
            'ns',
            reason && result === 'met' ? 'unknown' : result,
          ]),
        ),
      ].map(([statistic, tauS, value, unit, result]) => [path, name, statistic, tauS, value, unit, result]),
    ),
    ...figures.flatMap(({ name, unit, ...numbers }) =>
      Object.entries(numbers).map(([statistic, value]) => [
        path,
        name,
        statistic,
        null,
        value,
        statistic === 'count' ? '' : unit,
        null,
      ]),
    ),
  ]);
  return csvText([['file', 'series', 'statistic', 'tau_s', 'value', 'unit', 'result'], ...rows]);
}
