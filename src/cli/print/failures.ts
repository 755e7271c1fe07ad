// Prints the conclusion, the worst cases and the replay of `ptpemu failures`.
import { MEASURE_NAMES } from '../../results/measures.ts';
import type { CsvRow } from '../../results/text/csv.ts';
import { type FailuresSummary, failureTitle, idOf, type NodeRef, type Outcome } from '../../study/failures/summary.ts';
import { formatNs, nodeList, tableLines } from '../../support/text.ts';
import { isMet } from '../../verdict/judge.ts';
import { conclude } from './conclude.ts';
import { isQuiet, printResult, type ResultOptions, warn } from './result.ts';

const MOST_ROWS = 10;

type Titled = Outcome & { readonly title: string };

function linesOf(summary: FailuresSummary, [intact, ...failures]: readonly [Titled, ...Titled[]]): string[] {
  const { conclusion, notes, replay, limitsNs, nodes } = summary;
  const list = (refs: readonly NodeRef[]) => {
    const ids = refs.map((ref) => idOf(ref, summary));
    const text = nodeList(ids, nodes);
    return ids.length === 0 ? '-' : text.length > 32 ? `${ids.length} nodes` : text;
  };
  const ran = failures.filter((each) => each.ran);
  const [worst] = ran;
  const rows = [...ran.slice(0, MOST_ROWS), ...(intact.ran ? [intact] : [])].map((each) => {
    const of = each.measure && Object.keys(limitsNs).length > 1 ? ` (${MEASURE_NAMES[each.measure]})` : '';
    return [each.title, each.result, formatNs(each.worstNs ?? null) + of, list(each.stranded), list(each.isolated)];
  });
  return [
    conclusion,
    ...(rows.length > 0 ? ['', ...tableLines([['failure', 'result', 'worst', 'stranded', 'isolated'], ...rows])] : []),
    '',
    ...(ran.length > MOST_ROWS
      ? [`These are the worst ${MOST_ROWS} of ${ran.length}. --csv and --json give all.`]
      : []),
    ...notes,
    ...(intact.ran && !isMet(intact.result) ? [`With no failure: ${intact.verdict}`] : []),
    ...(worst ? [`With "${worst.title}": ${worst.verdict}`, '', 'This command replays that case:', `  ${replay}`] : []),
  ];
}

const rowOf = (each: Titled): CsvRow => ({
  failure: each.title,
  result: each.result,
  measure: each.measure,
  worst_ns: each.worstNs,
  worst_nodes: each.worstNodes.join(', '),
  stranded: each.stranded.join(', '),
  isolated: each.isolated.join(', '),
  excused: String(each.excused),
  verdict: each.verdict,
});

/** The exit status is 1 unless every case is met. As in any study, a shard answers only for its own. */
export function printFailures(summary: FailuresSummary, options: ResultOptions): void {
  const intact = { ...summary.intact, title: 'none' };
  const failures = summary.failures.map((each) => ({ ...each, title: failureTitle(each) }));
  const all = [...failures, intact];
  printResult(summary, linesOf(summary, [intact, ...failures]), all.map(rowOf), options);
  if (isQuiet(options) && !isMet(summary.result)) warn(summary.conclusion);
  conclude(
    all
      .filter(({ ran }) => ran || summary.interrupted || !summary.shard)
      .map((each) => ({
        name: each === intact ? 'no failure' : each.title,
        result: each.result,
        message: each.verdict,
      })),
  );
}
