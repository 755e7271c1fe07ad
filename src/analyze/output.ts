// The JSON and CSV output of `analyze`.
import { type Cell, csvText } from '../results/text/csv.ts';
import { type Result, worstResult } from '../verdict/judge.ts';
import type { Doubt } from '../verdict/ledger.ts';
import { describeLimit } from './describe.ts';
import { rulingsOf } from './rulings.ts';
import type { Analysis } from './types.ts';

export const overallResult = (analyses: readonly Analysis[]): Result =>
  worstResult(analyses.flatMap(rulingsOf).map(({ result }) => result));

/** What `--json` prints. docs/reference/files.md defines each field. */
export const analysisJson = (analyses: readonly Analysis[], isJudged: boolean) => ({
  series: analyses.flatMap(({ path, series }) =>
    series.map(({ name, quantity, statistics, verdicts }) => ({ name, file: path, quantity, ...statistics, verdicts })),
  ),
  files: analyses.map(({ path, description, findings = [], figures, notes, ownRulings: verdicts }) => ({
    file: path,
    description,
    findings: findings.map(({ type, count, timesS, text }) => ({ type, count, firstS: timesS[0], text })),
    figures,
    notes,
    verdicts,
  })),
  result: isJudged ? overallResult(analyses) : null,
});

const LEVELS = ['mean', 'sd', 'min', 'max', 'maxAbs', 'peakToPeak'] as const;
const HEADINGS = ['file', 'series', 'statistic', 'tau_s', 'value', 'unit', 'result', 'covers', 'doubts'];

const describeDoubts = (doubts: readonly Doubt[]) => doubts.map(({ why, remedy }) => `${why}. ${remedy}.`).join(' ');

/** One number to a row, so that a spreadsheet can filter or pivot them. */
export function analysisCsv(analyses: readonly Analysis[]): string {
  const rows = analyses.flatMap(({ path, series, figures, findings = [], ownRulings = [] }): Cell[][] => [
    ...findings.flatMap(({ type, count, timesS }) => [
      [path, type, 'count', null, count],
      [path, type, 'first', null, timesS[0], 's'],
    ]),
    ...series.flatMap(({ name, statistics, verdicts }) =>
      [
        ['samples', null, statistics.samples, ''],
        ...LEVELS.map((level) => [level, null, statistics[`${level}Ns`], 'ns']),
        ...(['mtie', 'tdev'] as const).flatMap((curve) =>
          statistics[curve].map(({ tauS, ns }) => [curve, tauS, ns, 'ns']),
        ),
        ...statistics.adev.map(({ tauS, value }) => ['adev', tauS, value, '']),
        ...verdicts.flatMap(({ mask, limits, covers, doubts }) =>
          limits.map(({ limit, worst, result }) => [
            `margin to ${mask}, ${describeLimit(limit)}`,
            worst?.tauS,
            worst?.marginNs,
            'ns',
            result,
            covers,
            describeDoubts(doubts),
          ]),
        ),
      ].map((cells) => [path, name, ...(cells as Cell[])]),
    ),
    ...figures.flatMap(({ name, unit, ...numbers }) =>
      Object.entries(numbers).map(([key, value]) => [path, name, key, null, value, key === 'count' ? '' : unit]),
    ),
    ...ownRulings.map((each) => [
      path,
      '',
      each.title,
      null,
      null,
      '',
      each.result,
      each.covers,
      describeDoubts(each.doubts),
    ]),
  ]);
  return csvText([HEADINGS, ...rows.map((cells) => HEADINGS.map((_, i) => cells[i] ?? null))]);
}
