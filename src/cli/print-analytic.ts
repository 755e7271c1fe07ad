import type { AnalyticHop } from '../results/analytic.ts';
import { notableHops, tableOf } from '../results/describe.ts';
import type { HopSummary, Summary } from '../results/summary.ts';
import { formatNs, tableLines } from '../results/text.ts';
import { printLines } from './result-options.ts';

const extremeNs = ({ minNs, maxNs }: HopSummary) => (-(minNs ?? 0) > (maxNs ?? 0) ? minNs : maxNs);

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
  ]);
}
