// Turns one node's keys into numbers.
import type { OscillatorSpec } from '../../physics/specs.ts';
import type { ProtocolSettings } from '../../ptp/config.ts';
import type { MethodSettings, RateRatioConfig } from '../../ptp/methods/method-config.ts';
import { withStack } from '../daemon/compile.ts';
import type { NodeBehaviour, NodeConfig } from '../model.ts';
import { toDistribution } from '../schema/distribution.ts';
import { toLoopGains, toServoGains } from '../schema/estimators.ts';
import type { NodeSettings } from '../schema/node.ts';
import type { OscillatorDocument } from '../schema/oscillator.ts';
import { toQueueSpec } from '../schema/queue.ts';
import { amountOf, DRIFT, FREQUENCY_OFFSET, nsOf, TIME } from '../units.ts';

type CompileOscillator = (document: OscillatorDocument) => OscillatorSpec[];

function rateRatioOf({ rateRatio }: NodeSettings): RateRatioConfig {
  if (rateRatio.method !== 'successive-syncs') return rateRatio;
  const { minSpan, maxOffset, ...counts } = rateRatio;
  const maxOffsetPpm = maxOffset === 'any' ? Infinity : amountOf(FREQUENCY_OFFSET, maxOffset);
  return { ...counts, minSpanNs: nsOf(minSpan), maxOffsetPpm };
}

function methodSettingsOf(settings: NodeSettings): MethodSettings {
  const { gains, tick, stepThreshold, maxFrequency, noise, drift, oscillator: _, ...plain } = settings.servo;
  const { packetSelection } = settings;
  return {
    rateRatio: rateRatioOf(settings),
    driftTracking: settings.driftTracking,
    pdelayRate: settings.pdelayRate,
    linkDelayFilter: settings.linkDelayFilter,
    ...(packetSelection && { packetSelection: { percentile: 0, ...packetSelection } }),
    servo: {
      ...plain,
      ...(maxFrequency !== undefined && { maxFrequencyPpm: amountOf(FREQUENCY_OFFSET, maxFrequency) }),
      ...(noise !== undefined && { noiseNs: nsOf(noise) }),
      ...(drift !== undefined && { driftPpmPerS: amountOf(DRIFT, drift) }),
      ...(gains !== 'auto' && { gains: toServoGains(gains) }),
      tickNs: nsOf(tick),
      stepThresholdNs: nsOf(stepThreshold),
    },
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

function protocolOf(settings: NodeSettings): ProtocolSettings {
  const { meanLinkDelayThresh, linkDelayOutlier, standbyOffsetThreshold = '2us' } = settings;
  return {
    ...methodSettingsOf(settings),
    profile: settings.profile,
    domainNumber: settings.domainNumber,
    delayMechanism: settings.delayMechanism,
    relay: settings.relay,
    forwarding: settings.forwarding,
    residenceClock: settings.residenceClock,
    twoStep: settings.twoStep,
    turnaroundIn: settings.turnaroundIn,
    rateAccumulation: settings.rateAccumulation,
    driftForms: settings.driftForms,
    sendDriftTrackingTlv: settings.sendDriftTrackingTlv,
    allowedLostResponses: settings.allowedLostResponses,
    ...(meanLinkDelayThresh !== 'off' && { meanLinkDelayThreshNs: nsOf(meanLinkDelayThresh) }),
    rateJumpThresholdNs: nsOf(settings.rateJumpThreshold),
    linkDelayOutlierNs:
      linkDelayOutlier === 'auto' || linkDelayOutlier === 'off' ? linkDelayOutlier : nsOf(linkDelayOutlier),
    standbyOffsetThresholdNs: nsOf(standbyOffsetThreshold),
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

export function compileNode(settings: NodeSettings, oscillatorOf: CompileOscillator): NodeBehaviour {
  const { clockTarget, configuredLinkDelay, timeSource, queue, stack = 'none' } = settings;
  const node: NodeBehaviour = {
    protocol: protocolOf(settings),
    oscillator: oscillatorOf(settings.oscillator),
    ...(settings.servo.oscillator && { servoOscillator: oscillatorOf(settings.servo.oscillator) }),
    timeOffsetNs: nsOf(settings.timeOffset),
    ...(timeSource && {
      timeSource: { offsetNs: nsOf(timeSource.offset), oscillator: oscillatorOf(timeSource.oscillator) },
    }),
    syncIntervalNs: toDistribution(TIME, settings.syncInterval),
    pdelayIntervalNs: toDistribution(TIME, settings.pdelayInterval),
    residenceNs: toDistribution(TIME, settings.residence),
    turnaroundNs: toDistribution(TIME, settings.turnaround),
    followUpProcessingNs: toDistribution(TIME, settings.followUpProcessing),
    ...(queue && {
      queues: { downstream: toQueueSpec(queue, 'downstream'), upstream: toQueueSpec(queue, 'upstream') },
    }),
    timestampGranularityNs: nsOf(settings.timestampGranularity),
    granularityModel: settings.granularityModel,
    timestampErrorNs: toDistribution(TIME, settings.timestampError),
    ...(configuredLinkDelay !== 'exact' && { configuredLinkDelayNs: nsOf(configuredLinkDelay) }),
    endpointFilter: toLoopGains(settings.endpointFilter),
    ...(clockTarget !== 'none' && { clockTarget: clockTargetOf(clockTarget, oscillatorOf) }),
  };
  return stack === 'none' ? node : withStack(node, stack);
}
