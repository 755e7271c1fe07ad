// Prints the time error that the closed formula of Scheiterer et al. 2008 predicts.
import type { HopSummary, Summary } from '../../results/summary.ts';
import { notableHops, tableOf } from '../../results/text/describe.ts';
import type { AnalyticHop } from '../../study/analytic.ts';
import { formatNs, tableLines } from '../../support/text.ts';
import { printLines } from './result.ts';

const extremeNs = ({ minNs, maxNs }: HopSummary) => (-(minNs ?? 0) > (maxNs ?? 0) ? minNs : maxNs);

export function analyticTermLines(analytic: readonly AnalyticHop[]): string[] {
  const hops = analytic.map((each) => ({ ...each, node: each.hop, maxAbsNs: Math.abs(each.teNs ?? 0) }));
  const table = tableOf(notableHops(hops), [
    ['hop', ({ hop }) => `${hop}`],
    ['handed down', ({ terms }) => formatNs(terms.handedDownNs)],
    ['line delay change', ({ terms }) => formatNs(terms.lineDelayNs)],
    ["predecessor's drift", ({ terms }) => formatNs(terms.predecessorDriftNs)],
    ['own drift', ({ terms }) => formatNs(terms.ownDriftNs)],
    ['sum', ({ terms }) => formatNs(Object.values(terms).reduce((sum: number, ns) => sum + (ns ?? 0), 0))],
  ]);
  return [
    'The four terms of equation 29 of Scheiterer et al. 2008, for a Sync as it leaves each node:',
    '',
    ...tableLines(table),
  ];
}

export function printAnalytic({ hops }: Summary, analytic: readonly AnalyticHop[]): void {
  const table = tableOf(notableHops(hops), [
    ['hop', ({ hop }) => `${hop}`],
    ['equation 29', ({ hop }) => formatNs(analytic[hop - 1]?.teNs ?? null)],
    ["with the rate's age", ({ hop }) => formatNs(analytic[hop - 1]?.averagedTeNs ?? null)],
    ["the run's extreme", (hop) => formatNs(extremeNs(hop))],
  ]);
  printLines([
    '',
    'TE during the heating, by the formula of Scheiterer et al. 2008:',
    '',
    ...tableLines(table),
    '',
    'The formula gives the mean once the ramp has filled every window. An extreme includes overshoot and jitter.',
    '',
    ...analyticTermLines(analytic),
  ]);
}
