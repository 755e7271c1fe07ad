import { maxOf } from '../physics/distribution.ts';
import type { OscillatorSpec } from '../physics/specs.ts';
import { type Need, needing, requireAll, requirePlainChain } from '../scenario/assumptions.ts';
import type { Network } from '../scenario/model.ts';

export const MONTE_CARLO = { name: 'Monte Carlo', advice: 'Use `ptpemu simulate --replications` for this scenario' };

const isSteady = (spec: OscillatorSpec): boolean =>
  spec.type === 'temperature-cycle' ? spec.positionNs === undefined : spec.type !== 'heating' && spec.type !== 'trace';

const NEEDS: readonly Need[] = [
  needing('rateRatio.method', 'sync-nrr', ({ protocol }) => protocol.rateRatio.method),
  needing('relay', 'bridge', ({ protocol }) => protocol.relay),
  needing('forwarding', 'hold', ({ protocol }) => protocol.forwarding),
  needing('residenceClock', 'local', ({ protocol }) => protocol.residenceClock),
  needing('sendDriftTrackingTlv', true, ({ protocol }) => protocol.sendDriftTrackingTlv),
  ({ followUpProcessingNs }) =>
    maxOf(followUpProcessingNs) > 0 && ['followUpProcessing', 'a Follow_Up that takes no time', 'one that does'],
  ({ oscillator }) => {
    const unsteady = oscillator.find((spec) => !isSteady(spec));
    const found = unsteady?.type === 'temperature-cycle' ? 'a fixed position in the cycle' : `a ${unsteady?.type} term`;
    return unsteady !== undefined && ['oscillator', 'oscillators in a steady state, at a random position', found];
  },
];

/** Throws an InputError for a scenario whose TE does not follow from McCall's equations and the last few Syncs. */
export function requireSteadyState(network: Network): void {
  requirePlainChain(network, MONTE_CARLO);
  requireAll(network, NEEDS, MONTE_CARLO);
}
