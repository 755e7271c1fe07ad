// Which scenarios Monte Carlo can model. All that is not listed here is refused, so a new key is never ignored.
import { isDeepStrictEqual } from 'node:util';
import { maxOf, minOf } from '../../physics/distribution.ts';
import type { OscillatorSpec } from '../../physics/specs.ts';
import { loadScenario, type Scenario } from '../../scenario/load/load.ts';
import type { Network } from '../../scenario/model.ts';
import { isMapping } from '../../scenario/schema/merge.ts';
import { overridesByNode } from '../../scenario/schema/overrides.ts';
import { shown } from '../../support/refusal.ts';
import { type Need, refuseFor, requireAll, requirePlainChain } from '../assumptions.ts';

export const MONTE_CARLO = { name: 'Monte Carlo', advice: 'Use `ptpemu simulate --replications` for this scenario' };

/** A run steers no clock, so it needs no servo. */
export const METHOD_KINDS = ['rateEstimators', 'linkDelayFilters'] as const;

/** The keys that may differ from their defaults. A mapping's keys are listed singly, a distribution as a whole. */
const FREE_KEYS = [
  // The equations use these.
  'seed hops syncInterval pdelayInterval residence turnaround linkDelay linkAsymmetry timestampGranularity',
  'granularityModel timestampError rateRatio.estimator rateRatio.options rateAccumulation driftTracking driftForms',
  'linkDelayFilter.type linkDelayFilter.window linkDelayFilter.percentile linkDelayFilter.options',
  // Only some values of these are modelled, which `requirePlainChain` and `NEEDS` check.
  'topology grandmaster domains domainNumber faults nodes oscillator servo.oscillator followUpProcessing',
  'linkDelayOutlier meanLinkDelayThresh stack',
  // These change nothing in the TE of a settled chain. `whyUnsteady` shows whether it settles.
  'name description start duration settle limit limits comparedNodes clockIdentityPrefix timeOffset twoStep',
  'pdelayRate.window pdelayRate.median pdelayRate.timestamps rateJumpThreshold allowedLostResponses firstSequenceId',
  'servo.type servo.gains servo.tick servo.stepThreshold servo.window servo.noise servo.drift servo.options',
  'servo.maxFrequency endpointFilter clockTarget syncReceiptTimeout syncThreshold standbyOffsetThreshold',
  'announce announceInterval announceReceiptTimeout priority1 clockClass priority2',
].flatMap((line) => line.split(' '));

const wordFor = (value: unknown): string => (typeof value === 'string' ? value : shown(value));

/** Refuses a key that is not free unless it has its default. A flag that is off counts as absent. */
function requireDefault(key: string, given: unknown, usual: unknown, node: number): void {
  if (FREE_KEYS.includes(key) || isDeepStrictEqual(given ?? false, usual ?? false)) return;
  if (!isMapping(given) || !isMapping(usual))
    refuseFor(MONTE_CARLO, [key, usual === undefined ? 'none' : wordFor(usual), wordFor(given)], `node ${node}`);
  for (const part of Object.keys({ ...Object(usual), ...Object(given) }))
    requireDefault(key ? `${key}.${part}` : part, Object(given)[part], Object(usual)[part], node);
}

const STEADY_TERMS = ['constant', 'sinusoid', 'white-noise', 'flicker-noise', 'random-walk-noise'];

const isSteady = (spec: OscillatorSpec): boolean =>
  spec.type === 'temperature-cycle' ? spec.positionNs === undefined : STEADY_TERMS.includes(spec.type);

const NEEDS: readonly Need[] = [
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
export function requireSteadyState(scenario: Scenario, network: Network): void {
  requirePlainChain(network, MONTE_CARLO);
  const [defaults, overrides] = [loadScenario({ hops: 1 }), overridesByNode(scenario)];
  for (const own of new Set(overrides)) requireDefault('', { ...scenario, ...own }, defaults, overrides.indexOf(own));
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
