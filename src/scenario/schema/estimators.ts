import * as z from 'zod';
import { gainsFrom } from '../../physics/loop-gains.ts';
import type { LoopGains } from '../../physics/specs.ts';
import { DAY_NS, LIMITS } from '../limits.ts';
import { amountOf, BANDWIDTH, FREQUENCY_OFFSET, PEAKING } from '../units.ts';
import { expecting, flag, integer, mapping, number, quantity, time, variants, word } from './fields.ts';
import { MAX_PPM, oscillatorOr } from './oscillator.ts';

const count = (fallback: number) => integer(1, LIMITS.window).prefault(fallback);

export const rateRatio = variants('method', [
  mapping({
    method: word('sync-nrr', 'pdelay-nrr', 'none').describe(
      'Accumulates neighbor rate ratios measured from Syncs or from Pdelay, or takes the ratio as 1.',
    ),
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
  }),
]);

export const pdelayRate = mapping({
  window: count(1).describe('An exchange is compared with the one this many before it.'),
  median: count(1).describe('Takes the median of this many results.'),
  timestamps: word('response', 'request').prefault('response').describe('Uses t3 and t4, or t1 and t2.'),
});

export const linkDelayFilter = mapping({
  type: word('running', 'sliding')
    .prefault('running')
    .describe('Weighs a new value by 1/n with n capped at the window, or takes the mean of the last window.'),
  window: count(1000).describe('A number of measurements.'),
});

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

export function toLoopGains({ kpKo, kiKo, bandwidth = '', peaking = '' }: z.output<typeof loopGains>): LoopGains {
  return kpKo && kiKo ? { kpKo, kiKo } : gainsFrom(amountOf(BANDWIDTH, bandwidth), amountOf(PEAKING, peaking));
}

export const servo = mapping({
  type: word('pi', 'ticks').prefault('pi').describe('Sets any rate, or adds or skips one whole tick every N.'),
  gains: z
    .union([word('auto'), loopGains], expecting('auto, { kpKo, kiKo } or { bandwidth, peaking }'))
    .prefault('auto')
    .describe('auto is kpKo 4.23 and kiKo 9.62, scaled down for Sync intervals over 125 ms.'),
  tick: time(1e-3, 1e6).prefault('8ns').describe('The period of the counter that the ticks servo steers.'),
  stepThreshold: time(1, DAY_NS).prefault('100us').describe('A larger offset is stepped, not slewed.'),
});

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
