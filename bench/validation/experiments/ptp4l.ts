// Runs of a real ptp4l on the emulated clock, beside closed forms and beside our own boundary clocks.
import { Moments } from '../../../src/stats/moments.ts';
import { simulateStacks } from '../../../test/support/stack-run.ts';
import { NOISELESS } from '../samples.ts';
import { chainNoise, driftErrorNs, gainsAt, worstGain } from './ptp4l-loop.ts';

const PPM_50 = { type: 'constant', offset: '50ppm' };
const CRYSTAL = { type: 'constant', offset: { uniform: ['-50ppm', '50ppm'] } };
const GRANDMASTER = { oscillator: 'ideal', priority1: 100 };

export const ptp4l = (config: string, options?: object) => ({ stack: { type: 'ptp4l', config, options } });

/** Exact timestamps and crystals at +50 ppm, behind our ideal grandmaster. */
export const gptp = (nodes: object, keys: object = {}) => ({
  ...{ hops: 1, duration: '60s', settle: '40s', syncInterval: '125ms', oscillator: PPM_50, ...NOISELESS },
  // A running mean would keep the delays that a neighbour answered while it slewed.
  linkDelayFilter: { type: 'sliding', window: 16 },
  nodes: { 0: GRANDMASTER, ...nodes },
  ...keys,
});

/** The same under the default profile. */
export const e2e = (nodes: object, keys: object = {}) =>
  gptp(nodes, {
    ...{ duration: '200s', settle: '140s', profile: 'default', delayMechanism: 'e2e', relay: 'boundary' },
    ...{ syncInterval: '1s', pdelayInterval: '1s', announceInterval: '2s', driftTracking: false },
    rateRatio: { method: 'successive-syncs', window: 8 },
    ...keys,
  });

/** A daemon's times are whole nanoseconds: two timestamps are rounded by up to 0.5 each, and its delay is cut by up to 1. */
const WHOLE_NS = 2;

/** How far that can take a clock behind so many daemons. */
export const roundingNs = (intervalS: number, daemons = 1): number => daemons * WHOLE_NS * worstGain(intervalS);

export function momentsOf(values: readonly number[]): Moments {
  const moments = new Moments();
  for (const value of values) moments.add(value);
  return moments;
}

const GPTP = ptp4l('gPTP.cfg');
const DEFAULT = ptp4l('default.cfg');
const DRIFTING = {
  duration: '70s',
  settle: '50s',
  oscillator: [PPM_50, { type: 'heating', for: '120s', rate: '1K/s' }],
};

const row = (name: string, scenario: { settle: string }, nodes: number[], toleranceNs: number, expectedNs = 0) => ({
  ...{ name, scenario, nodes, toleranceNs, expectedNs },
});

/** In each, every settled clock error of `nodes` must be within the tolerance of the closed form. */
export const CASES = [
  row('gPTP.cfg', gptp({ 1: GPTP }), [1], roundingNs(0.125)),
  row('37 ns of asymmetry', gptp({ 1: GPTP }, { linkAsymmetry: '37ns' }), [1], roundingNs(0.125), -37),
  row('1 ppm/s of drift', gptp({ 1: GPTP }, DRIFTING), [1], roundingNs(0.125), driftErrorNs(1000, 0.125)),
  // The grandmaster's Syncs leave at one phase of its tick, so their error of up to half a tick does not average out.
  row(
    'The same, with 8 ns ticks',
    gptp({ 1: GPTP }, { ...DRIFTING, timestampGranularity: '8ns' }),
    [1],
    4 + roundingNs(0.125),
    driftErrorNs(1000, 0.125),
  ),
  row('As node 5 of 10, and at node 10', gptp({ 5: GPTP }, { hops: 10 }), [5, 10], roundingNs(0.125)),
  row('UDPv4 with end-to-end delay', e2e({ 1: DEFAULT }), [1], roundingNs(1)),
  row('As two boundary clocks', e2e({ '1-2': DEFAULT }, { hops: 3 }), [1, 2, 3], roundingNs(1, 2)),
  row('Behind P2P-TC.cfg', e2e({ 1: ptp4l('P2P-TC.cfg') }, { hops: 2, delayMechanism: 'p2p' }), [2], roundingNs(1)),
  row('Behind E2E-TC.cfg', e2e({ 1: ptp4l('E2E-TC.cfg') }, { hops: 2 }), [2], roundingNs(1)),
];

export async function runCase(
  dir: string,
  { scenario, nodes, expectedNs }: (typeof CASES)[number],
  args: string[] = [],
) {
  const run = await simulateStacks(dir, scenario, args);
  const errorsNs: number[] = nodes.flatMap((node) =>
    run.column(node, 'clock_error_ns', Number.parseInt(scenario.settle, 10)),
  );
  return { meanNs: momentsOf(errorsNs).mean, departureNs: momentsOf(errorsNs.map((ns) => ns - expectedNs)).maxAbs };
}

/** What disturbs a chain, beside 8 ns ticks and ±6 ns of error. A node's oscillator is the same whoever runs the node. */
export const OSCILLATORS = {
  'Temperature cycle': { type: 'temperature-cycle' },
  'White frequency noise': [CRYSTAL, { type: 'white-noise', allanDeviation: 1e-7 }],
  'Constant offsets': CRYSTAL,
};

/** Our boundary clock, set up as gPTP.cfg sets up ptp4l. Our integral gain is for a second, and ptp4l's for a Sync. */
const LIKE_PTP4L = {
  ...{ relay: 'boundary', pdelayInterval: '1s', turnaround: '30us' },
  // A daemon's Syncs leave anywhere between ticks. At a whole number of ticks apart, ours would have 8% less noise.
  syncInterval: { uniform: ['124.996ms', '125.004ms'] },
  ...{ linkDelayFilter: { type: 'percentile', window: 10 }, linkDelayOutlier: 'off' },
  servo: { gains: { kpKo: gainsAt(0.125).kp, kiKo: gainsAt(0.125).ki / 0.125 } },
};

export interface Chain {
  readonly hops: number;
  readonly oscillator: object;
  readonly settleS: number;
  readonly spanS: number;
}

/** Gives the deviation of the clock error at a hop. */
export async function runChain(dir: string, of: 'ptp4l' | 'ours', { hops, oscillator, settleS, spanS }: Chain) {
  const nodes = { 0: GRANDMASTER, ...(of === 'ptp4l' && { '1-last': GPTP }) };
  const run = await simulateStacks(dir, { ...LIKE_PTP4L, hops, oscillator, nodes, duration: `${settleS + spanS}s` });
  return (hop: number) => momentsOf(run.column(hop, 'clock_error_ns', settleS)).sd;
}

/** With 8 ns ticks and ±6 ns of error. */
export const timestampNoise = (hop: number, spanS: number) => chainNoise(hop, (8 ** 2 + 12 ** 2) / 12, spanS);
