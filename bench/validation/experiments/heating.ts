import { compile } from '../../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../../src/scenario/load/load.ts';
import { analyticTe } from '../../../src/study/analytic.ts';
import { momentsOf, NOISELESS, record } from '../samples.ts';

/** What the derivation of Scheiterer et al. assumes. */
export const NO_AVERAGING = { rateRatio: { window: 1, jumping: false, average: 1 }, linkDelayFilter: { window: 1 } };

/** Each hop's formula beside its mean TE with exact timestamps, from 36.1 s to 40 s, when a whole Pdelay interval has lain in the ramp. */
export async function besideFormula(document: object) {
  const shortened = { ...document, ...NOISELESS, duration: '40s' };
  const samples = await record(shortened);
  return analyticTe(compile(loadScenario(shortened))).map((formula) => ({
    ...formula,
    runNs: momentsOf(samples(formula.hop, 36.1, 40), 'teNs').mean,
  }));
}
