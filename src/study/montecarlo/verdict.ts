// Judges Monte Carlo results against a limit on TE.
import { FOREIGN, networkOf } from '../../results/limits/evidence.ts';
import { verdictOf } from '../../results/limits/verdict.ts';
import type { Limits } from '../../results/measures.ts';
import type { Verdict } from '../../results/summary.ts';
import { counted, numberList } from '../../support/text.ts';
import type { Segment } from '../../verdict/ledger.ts';
import { doubtOfDraws, peakBoundsOf } from '../../verdict/sampled.ts';
import { MONTE_CARLO } from './applies.ts';
import type { MonteCarloResult } from './schema.ts';

type Runs = Pick<MonteCarloResult, 'scenario' | 'runs' | 'hops' | 'unsteady'>;

const STOPPED = { kind: 'unknown', why: 'the runs were interrupted', remedy: 'Let them all finish' } as const;

/** Only a run beyond the limit misses it. To meet it, the bound on each hop's peak must be within it too. */
export function monteCarloVerdict(
  { scenario, runs, hops, unsteady }: Runs,
  interrupted: boolean,
  limits: Limits,
): Verdict | null {
  const network = networkOf(scenario);
  const subjects = network?.links.map((_, index) => index + 1) ?? hops.map(({ hop }) => hop);
  const measured = hops
    .filter(({ samples }) => samples === runs)
    .map(({ hop, meanNs, sdNs, maxAbsNs }) => {
      const draws = { count: runs, mean: meanNs ?? NaN, sd: sdNs ?? NaN, maxAbs: maxAbsNs ?? NaN };
      return { hop, draws, highNs: peakBoundsOf(draws).highNs };
    });
  const [highest] = measured.toSorted((a, b) => b.highNs - a.highNs || 0);
  const ledgerOf = (limitNs: number) =>
    measured.map(({ hop, draws, highNs }): Segment<number> => {
      const bounds = { lowNs: draws.maxAbs, highNs, ...doubtOfDraws(highest?.draws ?? draws, limitNs, '--runs') };
      return { subject: hop, kind: 'measured', valueNs: draws.maxAbs, bounds };
    });
  return verdictOf(
    {
      hops,
      claimOn: () => ({
        subjects,
        covers: `${counted(runs, 'single Sync')} in steady state, at ${numberList('hop', subjects)}`,
      }),
      ledgerOf: (measure, limitNs) => [
        ...(measure === 'te' ? ledgerOf(limitNs) : []),
        ...(interrupted ? [STOPPED] : []),
        ...(unsteady ? [{ kind: 'unknown', why: unsteady, remedy: MONTE_CARLO.advice } as const] : []),
        ...(network ? [] : [{ kind: 'unknown', ...FOREIGN } as const]),
      ],
      explain: ({ nodes }, measure) =>
        measure === 'te'
          ? { why: `runs are missing at ${numberList('hop', nodes)}`, remedy: 'Make the runs again' }
          : { why: 'Monte Carlo runs know only TE', remedy: 'Use `ptpemu simulate --replications`' },
    },
    limits,
  );
}
