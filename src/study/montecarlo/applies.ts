import { maxOf, minOf } from '../../physics/distribution.ts';
import type { OscillatorSpec } from '../../physics/specs.ts';
import { type Need, needing, requireAll, requirePlainChain } from '../../scenario/assumptions.ts';
import type { Network } from '../../scenario/model.ts';

export const MONTE_CARLO = { name: 'Monte Carlo', advice: 'Use `ptpemu simulate --replications` for this scenario' };

/** A run steers no clock, so it needs no servo. */
export const METHOD_KINDS = ['rateEstimators', 'linkDelayFilters'] as const;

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
  ({ protocol: { linkDelayOutlierNs } }) =>
    typeof linkDelayOutlierNs === 'number' && ['linkDelayOutlier', 'auto or off', 'a time'],
  ({ id, servoOscillator }) =>
    id === 0 &&
    servoOscillator !== undefined && [
      'servo.oscillator',
      "a grandmaster that serves its local clock's time",
      'another oscillator',
    ],
  ({ oscillator }) => {
    const unsteady = oscillator.find((spec) => !isSteady(spec));
    const found = unsteady?.type === 'temperature-cycle' ? 'a fixed position in the cycle' : `a ${unsteady?.type} term`;
    return unsteady !== undefined && ['oscillator', 'oscillators in a steady state, at a random position', found];
  },
];

/** Throws an InputError for a scenario whose TE does not follow from McCall's equations and the last few Syncs. */
export function requireSteadyState(network: Network): void {
  requirePlainChain(network, MONTE_CARLO);
  const longestLinkNs = network.links.reduce((most, { delayNs }) => Math.max(most, maxOf(delayNs)), 0);
  const acceptsLinks: Need = ({ protocol, timestampErrorNs, timestampGranularityNs }) =>
    (protocol.meanLinkDelayThreshNs ?? Infinity) <
      longestLinkNs + timestampGranularityNs + maxOf(timestampErrorNs) - minOf(timestampErrorNs) && [
      'meanLinkDelayThresh',
      'a threshold that no link can pass',
      'one that a link may',
    ];
  requireAll(network, [...NEEDS, acceptsLinks], MONTE_CARLO);
}
