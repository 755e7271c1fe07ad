import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile } from '../../src/scenario/compile/compile.ts';
import { loadScenario } from '../../src/scenario/load/load.ts';
import { constant } from './support.ts';

const scenario = loadScenario(join(import.meta.dirname, 'fixtures/version-1.yaml'));
const network = compile(scenario);
const dayNs = 86_400e9;

test('a version 1 file gives the network that it always did', () => {
  expect(network).toMatchObject({ name: 'Version 1', seed: 42, startNs: dayNs, durationNs: 120e9, settleNs: 15e9 });
  expect(network).toMatchObject({ roles: 'configured', announce: true, grandmaster: 1 });
  expect(network.links[0]).toEqual({ nodes: [1, 0], delayNs: constant(700), asymmetryNs: constant(-5) });
  expect(network.faults.map(({ atNs }) => (atNs - dayNs) / 1e9)).toEqual(Array.from({ length: 13 }, (_, i) => i + 1));
  expect(network.nodes[3]).toMatchObject({ name: 'End', hop: 2, oscillator: [], protocol: { twoStep: false } });
  expect(network.nodes[3].clockTarget).toEqual({ maxJumpNs: -1 });
});

test('each key reaches its own field of the node', () => {
  const { id, name, hop, ports, protocol, oscillator, ...node } = network.nodes[0];
  expect(node).toEqual({
    timeOffsetNs: 946_728_000e9,
    syncIntervalNs: constant(31_250_000),
    pdelayIntervalNs: { kind: 'uniform', min: 0.9e9, max: 1.1e9 },
    residenceNs: { kind: 'normal', mean: 2e6, sd: 1e5, min: 1e6, max: 3e6 },
    turnaroundNs: { kind: 'choice', values: [1e6, 4e6] },
    followUpProcessingNs: constant(3e6),
    timestampGranularityNs: 6.4,
    granularityModel: 'tick',
    instances: [{ domainNumber: 4, priority1: 10, roles: ['receiver'] }],
    timestampErrorNs: constant(1),
    configuredLinkDelayNs: 650,
    endpointFilter: { kpKo: 11, kiKo: 65 },
    clockTarget: { maxJumpNs: 5000, oscillator: [{ type: 'constant', offsetPpm: constant(7) }] },
  });
  expect(protocol).toEqual({
    profile: 'default',
    domainNumber: 4,
    delayMechanism: 'none',
    relay: 'transparent',
    forwarding: 'forward',
    residenceClock: 'adjusted',
    twoStep: true,
    turnaroundIn: 'correction',
    rateRatio: {
      method: 'successive-syncs',
      window: 2,
      minSpanNs: 2e8,
      jumping: true,
      maxOffsetPpm: 250,
      median: 3,
      average: 4,
    },
    rateAccumulation: 'multiply',
    driftTracking: false,
    driftForms: 'exact',
    sendDriftTrackingTlv: false,
    pdelayRate: { window: 5, median: 7, timestamps: 'request' },
    linkDelayFilter: { type: 'sliding', window: 6 },
    allowedLostResponses: 2,
    linkDelayOutlierNs: 'auto',
    rateJumpThresholdNs: 10_000,
    servo: { type: 'ticks', gains: { kpKo: 2, kiKo: 3 }, tickNs: 4, stepThresholdNs: 1e6 },
    syncReceiptTimeout: 5,
    syncThresholdNs: 3000,
    standbyOffsetThresholdNs: 2000,
    announceIntervalNs: 2e9,
    announceReceiptTimeout: 6,
    priority1: 10,
    priority2: 12,
    clockClass: 11,
    firstSequenceId: 65_530,
  });
});

test("an oscillator's times move with the start of the run", () => {
  expect(network.nodes[0].oscillator).toEqual([
    { type: 'constant', offsetPpm: constant(0.5) },
    {
      type: 'temperature-cycle',
      minC: 0,
      maxC: 70,
      rampNs: 100e9,
      holdNs: 10e9,
      curve: [0, 0, 1, -25],
      positionNs: 5e9 - dayNs,
    },
    { type: 'sinusoid', amplitudePpm: constant(10), maxDriftPpmPerS: 1 },
    { type: 'heating', atNs: dayNs + 1e9, forNs: 2e9, rateKPerS: constant(-1), ppmPerK: 0.5 },
    { type: 'white-noise', allanDeviation: 1e-9 },
    { type: 'flicker-noise', allanDeviation: 2e-9 },
    { type: 'random-walk-noise', allanDeviation: 3e-9 },
    { type: 'trace', timesNs: [dayNs, dayNs + 250e6], values: [0.0015, -2], repeat: true },
    { type: 'trace', timesNs: [dayNs, dayNs + 500e6], values: [20, 21], curve: [0, 0, 2, 0], repeat: false },
  ]);
});

test('resolved, it needs no other file and loads again to the same bytes', () => {
  const json = JSON.stringify(scenario);
  expect(json).not.toContain('version-1.csv');
  expect(JSON.stringify(loadScenario(JSON.parse(json)))).toBe(json);
});
