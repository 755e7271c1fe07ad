// The scenario keys for rate ratio measurement, link delay filters, packet selection and servos.
import * as z from 'zod';
import { gainsFrom } from '../../physics/loop-gains.ts';
import type { LoopGains } from '../../physics/specs.ts';
import type { LoopResponse, PiGains } from '../../ptp/methods/method-config.ts';
import { LINK_DELAY_FILTERS, SERVOS } from '../../ptp/methods/methods.ts';
import { oneOf } from '../../support/refusal.ts';
import { DAY_NS, LIMITS } from '../limits.ts';
import { amountOf, BANDWIDTH, DRIFT, FREQUENCY_OFFSET, PEAKING } from '../units.ts';
import { expecting, flag, integer, mapping, number, quantity, time, variants, word } from './fields.ts';
import { MAX_PPM, oscillatorOr } from './oscillator.ts';

const count = (fallback: number) => integer(1, LIMITS.window).prefault(fallback);

/** A built-in method, or one that a plug-in gives. Whether it exists is known only when the plug-ins are. */
const methodName = (builtIn: readonly string[]) =>
  z
    .string(expecting(oneOf([...builtIn, "the name of a plug-in's method"])))
    .regex(/^[A-Za-z][\w.-]{0,63}$/)
    .meta({ examples: builtIn });

const options = z
  .record(
    z.string(),
    z.union([z.string(), z.number(), z.boolean()], expecting('a number, text, true or false')),
    expecting('keys and their values'),
  )
  .optional()
  .describe("Passed to a plug-in's method as they are.");

/** Refuses a key that the chosen type would ignore. `readers` gives the built-in types that read each key. */
const onlyWhereRead =
  (builtIn: readonly string[], readers: Readonly<Record<string, readonly string[]>>) =>
  (given: { type: string } & Record<string, unknown>, context: z.RefinementCtx): void => {
    for (const [key, types] of Object.entries(readers)) {
      if (given[key] === undefined || given[key] === 'auto' || types.includes(given.type)) continue;
      const message = `only type ${oneOf(types)} reads it, but type is ${given.type}`;
      context.addIssue({ code: 'custom', path: [key], message });
    }
    if (given.options === undefined || !builtIn.includes(given.type)) return;
    context.addIssue({
      code: 'custom',
      path: ['options'],
      message: `only for a plug-in, but ${given.type} is built in`,
    });
  };

const ownEstimator = {
  estimator: methodName([]).optional().describe("A plug-in's rate estimator, in place of the method's own."),
  options,
};

export const rateRatio = variants('method', [
  mapping({
    method: word('sync-nrr', 'pdelay-nrr', 'none').describe(
      'Accumulates neighbor rate ratios measured from Syncs or from Pdelay, or takes the ratio as 1.',
    ),
    ...ownEstimator,
  }),
  mapping({
    method: word('successive-syncs').describe("Compares the grandmaster's time in two Syncs with the local clock."),
    window: count(1).describe('A Sync is compared with the one this many before it.'),
    minSpan: time(0, 3600e9).prefault('0s').describe('An earlier Sync is taken if needed to span this much.'),
    jumping: flag().prefault(false).describe('Gives a result once a window, rather than with each Sync.'),
    maxOffset: z
      .union(
        [word('any'), quantity(FREQUENCY_OFFSET, 1e-3, 10 * MAX_PPM)],
        expecting('any, or an offset such as 250ppm'),
      )
      .prefault('any')
      .describe('Results beyond this are dropped.'),
    median: count(1).describe('Takes the median of this many results.'),
    average: count(1).describe('Then takes the mean of this many medians.'),
    ...ownEstimator,
  }),
]).superRefine(({ method, estimator, options }, context) => {
  const refuse = (key: string, message: string) => context.addIssue({ code: 'custom', path: [key], message });
  if (estimator && method === 'none') refuse('estimator', 'method none measures no rate. Choose another method');
  if (options && !estimator) refuse('options', 'only for a plug-in, but no estimator is named');
});

export const pdelayRate = mapping({
  window: count(1).describe('An exchange is compared with the one this many before it.'),
  median: count(1).describe('Takes the median of this many results.'),
  timestamps: word('response', 'request').prefault('response').describe('Uses t3 and t4, or t1 and t2.'),
});

const percentile = number(0, 100);

export const linkDelayFilter = mapping({
  type: methodName(Object.keys(LINK_DELAY_FILTERS))
    .prefault('running')
    .describe(
      'running weighs a new value by 1/n, with n capped at the window. sliding, minimum and percentile take that of the last window.',
    ),
  window: count(1000).describe('A number of measurements.'),
  percentile: percentile.optional().describe('For type percentile. By default 50, the median.'),
  options,
}).superRefine(onlyWhereRead(Object.keys(LINK_DELAY_FILTERS), { percentile: ['percentile'] }));

const selectionWindow = count(16).describe('A number of messages.');

export const packetSelection = variants('type', [
  mapping({ type: word('minimum').describe('Believes the least delayed message.'), window: selectionWindow }),
  mapping({
    type: word('percentile').describe('Believes the message at a percentile of delay.'),
    window: selectionWindow,
    percentile: percentile.prefault(10).describe('This share of the window, in per cent, was quicker.'),
  }),
]);

export const GAIN_FORMS = [
  ['kpKo', 'kiKo'],
  ['bandwidth', 'peaking'],
] as const;

export const loopGains = mapping({
  kpKo: number(1e-6, 1e6).optional().describe('The proportional gain, in 1/s.'),
  kiKo: number(1e-12, 1e12).optional().describe('The integral gain, in 1/s².'),
  bandwidth: quantity(BANDWIDTH, 1e-4, 1e4).optional().describe('The 3 dB bandwidth, in place of the gains.'),
  peaking: quantity(PEAKING, 1e-3, 40).optional().describe('The gain peaking, with the bandwidth.'),
}).refine(
  (gains) => Object.keys(gains).length === 2 && GAIN_FORMS.some((keys) => keys.every((key) => key in gains)),
  expecting('both kpKo and kiKo, or both bandwidth and peaking'),
);

type GivenLoop = z.output<typeof loopGains>;

/** A servo works out its own gains from a response, as they depend on the Sync interval. */
export function toServoGains({ kpKo, kiKo, bandwidth = '', peaking = '' }: GivenLoop): PiGains | LoopResponse {
  return kpKo && kiKo
    ? { kpKo, kiKo }
    : { bandwidthHz: amountOf(BANDWIDTH, bandwidth), peakingDb: amountOf(PEAKING, peaking) };
}

/** The gains of the endpoint filter, which is a continuous loop and so needs no Sync interval. */
export function toLoopGains(given: GivenLoop): LoopGains {
  const loop = toServoGains(given);
  return 'kpKo' in loop ? loop : gainsFrom(loop.bandwidthHz, loop.peakingDb);
}

export const servo = mapping({
  type: methodName(Object.keys(SERVOS))
    .prefault('pi')
    .describe("pi, ticks, feed-forward, linreg, kalman, or a plug-in's servo."),
  gains: z
    .union([word('auto'), loopGains], expecting('auto, { kpKo, kiKo } or { bandwidth, peaking }'))
    .prefault('auto')
    .describe('auto is kpKo 4.23 and kiKo 9.62, scaled down for Sync intervals over 125 ms.'),
  tick: time(1e-3, 1e6).prefault('8ns').describe('The period of the counter that the ticks servo steers.'),
  oscillator: oscillatorOr('ideal', 'xo', 'tcxo', 'ocxo')
    .optional()
    .describe("Of the steered clock, if it does not share the node's."),
  stepThreshold: time(1, DAY_NS).prefault('100us').describe('A larger offset is stepped, not slewed.'),
  maxFrequency: quantity(FREQUENCY_OFFSET, 1e-3, MAX_PPM)
    .optional()
    .describe("The largest adjustment of the clock's rate, either way. By default 2000ppm."),
  window: integer(2, LIMITS.window).optional().describe('The number of offsets that linreg fits. By default 8.'),
  noise: time(1e-3, 1e9).optional().describe('The deviation of an offset that kalman expects. By default 50ns.'),
  drift: quantity(DRIFT, 1e-9, MAX_PPM)
    .optional()
    .describe('The deviation of the drift that kalman expects. By default 1ppm/s.'),
  options,
}).superRefine(
  onlyWhereRead(Object.keys(SERVOS), {
    gains: ['pi', 'ticks', 'feed-forward'],
    window: ['linreg'],
    noise: ['kalman'],
    drift: ['kalman'],
  }),
);

export const clockTarget = mapping({
  recouple: z
    .union(
      [word('always', 'never'), mapping({ maxJump: time(0, DAY_NS).describe('The largest jump that is accepted.') })],
      expecting('always, never or { maxJump: TIME }', ['always', 'never']),
    )
    .prefault('always')
    .describe('When the application lets a decoupled ClockTarget couple again.'),
  oscillator: oscillatorOr('shared', 'ideal').prefault('shared').describe("The node's oscillator, or one of its own."),
});
