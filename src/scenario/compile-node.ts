import type { OscillatorSpec } from '../physics/specs.ts';
import type { ProtocolSettings, RateRatioConfig } from '../ptp/config.ts';
import type { NodeConfig } from './model.ts';
import { toDistribution } from './schema/distribution.ts';
import { toLoopGains } from './schema/estimators.ts';
import type { NodeSettings } from './schema/node.ts';
import type { OscillatorDocument } from './schema/oscillator.ts';
import { amountOf, FREQUENCY_OFFSET, nsOf, TIME } from './units.ts';

/** All of a node but its place in the network. */
export type NodeBehaviour = Omit<NodeConfig, 'id' | 'name' | 'hop' | 'ports'>;

type CompileOscillator = (document: OscillatorDocument) => OscillatorSpec[];

function rateRatioOf({ rateRatio }: NodeSettings): RateRatioConfig {
  if (rateRatio.method !== 'successive-syncs') return { method: rateRatio.method };
  const { minSpan, maxOffset, ...counts } = rateRatio;
  const maxOffsetPpm = maxOffset === 'any' ? Infinity : amountOf(FREQUENCY_OFFSET, maxOffset);
  return { ...counts, minSpanNs: nsOf(minSpan), maxOffsetPpm };
}

function protocolOf(settings: NodeSettings): ProtocolSettings {
  const { type, gains, tick, stepThreshold } = settings.servo;
  return {
    profile: settings.profile,
    domainNumber: settings.domainNumber,
    delayMechanism: settings.delayMechanism,
    relay: settings.relay,
    forwarding: settings.forwarding,
    residenceClock: settings.residenceClock,
    twoStep: settings.twoStep,
    turnaroundIn: settings.turnaroundIn,
    rateRatio: rateRatioOf(settings),
    rateAccumulation: settings.rateAccumulation,
    driftTracking: settings.driftTracking,
    driftForms: settings.driftForms,
    sendDriftTrackingTlv: settings.sendDriftTrackingTlv,
    pdelayRate: settings.pdelayRate,
    linkDelayFilter: settings.linkDelayFilter,
    allowedLostResponses: settings.allowedLostResponses,
    servo: {
      type,
      ...(gains !== 'auto' && { gains: toLoopGains(gains) }),
      tickNs: nsOf(tick),
      stepThresholdNs: nsOf(stepThreshold),
    },
    syncReceiptTimeout: settings.syncReceiptTimeout,
    syncThresholdNs: nsOf(settings.syncThreshold),
    announceIntervalNs: nsOf(settings.announceInterval),
    announceReceiptTimeout: settings.announceReceiptTimeout,
    priority1: settings.priority1,
    priority2: settings.priority2,
    clockClass: settings.clockClass,
    firstSequenceId: settings.firstSequenceId,
  };
}

function clockTargetOf(
  { recouple, oscillator }: Exclude<NodeSettings['clockTarget'], 'none'>,
  oscillatorOf: CompileOscillator,
): NodeConfig['clockTarget'] {
  return {
    maxJumpNs: recouple === 'always' ? Infinity : recouple === 'never' ? -1 : nsOf(recouple.maxJump),
    ...(oscillator !== 'shared' && { oscillator: oscillatorOf(oscillator) }),
  };
}

export function compileNode(settings: NodeSettings, oscillatorOf: CompileOscillator): NodeBehaviour {
  const { clockTarget, configuredLinkDelay } = settings;
  return {
    protocol: protocolOf(settings),
    oscillator: oscillatorOf(settings.oscillator),
    timeOffsetNs: nsOf(settings.timeOffset),
    syncIntervalNs: toDistribution(TIME, settings.syncInterval),
    pdelayIntervalNs: toDistribution(TIME, settings.pdelayInterval),
    residenceNs: toDistribution(TIME, settings.residence),
    turnaroundNs: toDistribution(TIME, settings.turnaround),
    followUpProcessingNs: toDistribution(TIME, settings.followUpProcessing),
    timestampGranularityNs: nsOf(settings.timestampGranularity),
    timestampErrorNs: toDistribution(TIME, settings.timestampError),
    ...(configuredLinkDelay !== 'exact' && { configuredLinkDelayNs: nsOf(configuredLinkDelay) }),
    endpointFilter: toLoopGains(settings.endpointFilter),
    ...(clockTarget !== 'none' && { clockTarget: clockTargetOf(clockTarget, oscillatorOf) }),
  };
}
