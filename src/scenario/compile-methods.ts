import type { OscillatorSpec } from '../physics/specs.ts';
import type { MethodSettings, RateRatioConfig } from '../ptp/method-config.ts';
import type { NodeConfig } from './model.ts';
import { toServoGains } from './schema/estimators.ts';
import type { NodeSettings } from './schema/node.ts';
import type { OscillatorDocument } from './schema/oscillator.ts';
import { amountOf, DRIFT, FREQUENCY_OFFSET, nsOf } from './units.ts';

export type CompileOscillator = (document: OscillatorDocument) => OscillatorSpec[];

function rateRatioOf({ rateRatio }: NodeSettings): RateRatioConfig {
  if (rateRatio.method !== 'successive-syncs') return rateRatio;
  const { minSpan, maxOffset, ...counts } = rateRatio;
  const maxOffsetPpm = maxOffset === 'any' ? Infinity : amountOf(FREQUENCY_OFFSET, maxOffset);
  return { ...counts, minSpanNs: nsOf(minSpan), maxOffsetPpm };
}

export function methodSettingsOf(settings: NodeSettings): MethodSettings {
  const { gains, tick, stepThreshold, noise, drift, oscillator: _, ...plain } = settings.servo;
  const { packetSelection } = settings;
  return {
    rateRatio: rateRatioOf(settings),
    driftTracking: settings.driftTracking,
    pdelayRate: settings.pdelayRate,
    linkDelayFilter: settings.linkDelayFilter,
    ...(packetSelection && { packetSelection: { percentile: 0, ...packetSelection } }),
    servo: {
      ...plain,
      ...(noise !== undefined && { noiseNs: nsOf(noise) }),
      ...(drift !== undefined && { driftPpmPerS: amountOf(DRIFT, drift) }),
      ...(gains !== 'auto' && { gains: toServoGains(gains) }),
      tickNs: nsOf(tick),
      stepThresholdNs: nsOf(stepThreshold),
    },
  };
}

export function clockTargetOf(
  { recouple, oscillator }: Exclude<NodeSettings['clockTarget'], 'none'>,
  oscillatorOf: CompileOscillator,
): NodeConfig['clockTarget'] {
  return {
    maxJumpNs: recouple === 'always' ? Infinity : recouple === 'never' ? -1 : nsOf(recouple.maxJump),
    ...(oscillator !== 'shared' && { oscillator: oscillatorOf(oscillator) }),
  };
}
