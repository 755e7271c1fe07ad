// The result of all the failures, in one sentence.
import { counted, printable } from '../../support/text.ts';
import { isMet } from '../../verdict/judge.ts';
import { describeLimits } from '../share.ts';
import { effectOf, type FailuresSummary, failureTitle, type Outcome } from './summary.ts';

type Judged = Pick<FailuresSummary, 'result' | 'intact' | 'failures' | 'limitsNs' | 'scenario'>;

function claimOf({ result, intact, failures, limitsNs }: Judged): string {
  const limits = describeLimits(limitsNs);
  const count = (wanted: Outcome['result']) => failures.filter((each) => each.result === wanted).length;
  // A network has a link and two nodes, so a single case is that of --only.
  const under = (some: number) =>
    failures.length === 1
      ? 'under the one failure that was tried'
      : `under ${some === failures.length ? 'all' : `${some} of`} ${failures.length} single failures`;
  const notRun = [intact, ...failures].filter(({ ran }) => !ran).length;
  const lack = notRun > 0 ? ` (${counted(notRun, 'case')} not run)` : '';
  if (intact.result === 'missed') return `misses ${limits} even with no failure, where it ${effectOf(intact)}${lack}`;
  if (isMet(result)) return `meets ${limits} ${under(failures.length)}`;
  if (result === 'missed') {
    const others = count('unknown') > 0 ? `, and cannot be judged under ${count('unknown')} more` : '';
    return `misses ${limits} ${under(count('missed'))}${others}${lack}`;
  }
  return `cannot be judged against ${limits} ${count('unknown') > 0 ? under(count('unknown')) : 'when intact'}${lack}`;
}

function isolationOf({ failures, scenario }: Judged): string {
  const isolating = failures.filter(({ isolated }) => isolated.length > 0);
  if (isolating.length === 0) return '';
  const most = `${Math.max(...isolating.map(({ isolated }) => isolated.length))} of the ${scenario.hops + 1} nodes`;
  const excused = isolating.filter((each) => each.excused).length;
  const which = excused === 0 ? '' : excused === isolating.length ? ' (excused)' : ` (excused in ${excused} of them)`;
  return `; ${isolating.length === 1 ? '1 failure isolates' : `${isolating.length} failures isolate up to`} ${most}${which}`;
}

export function conclusionOf(summary: Judged): string {
  const { scenario, failures } = summary;
  const worst = failures.find(({ ran }) => ran);
  const which = failures.length === 1 ? '' : failures.every(({ ran }) => ran) ? 'the worst, ' : 'the worst so far, ';
  const named = worst ? `: ${which}${failureTitle(worst)}${which && ','} ${effectOf(worst)}` : '';
  return printable(`${scenario.name} ${claimOf(summary)}${named}${isolationOf(summary)}.`);
}
