import { EndpointFilter } from '../../../src/physics/endpoint-filter.ts';
import type { LoopGains } from '../../../src/physics/specs.ts';
import { momentsOf, NOISELESS, record } from '../samples.ts';

/** The largest error of a clock whose servo has KiKo 65 and follows a 50 ppm, 3 ppm/s grandmaster (Garner 2020). */
export async function followingErrorNs(): Promise<number> {
  const samples = await record({
    ...{ extends: 'iec60802', hops: 1, duration: '120s', syncInterval: '31.25ms', ...NOISELESS },
    servo: { gains: { kpKo: 11, kiKo: 65 } },
    oscillator: 'ideal',
    nodes: { 0: { oscillator: { type: 'sinusoid', amplitude: '50ppm', maxDrift: '3ppm/s' } } },
  });
  return momentsOf(samples(1, 10), 'clockErrorNs').maxAbs;
}

const STEPS_PER_PERIOD = 64;

/** Drives the filter with a sine, and takes the amplitude of the last of 20 periods. */
function gainAt(gains: LoopGains, hz: number): number {
  const filter = new EndpointFilter(gains);
  const sine = (step: number) => Math.sin((2 * Math.PI * step) / STEPS_PER_PERIOD);
  let squares = 0;
  for (let step = -19 * STEPS_PER_PERIOD; step < STEPS_PER_PERIOD; step++) {
    filter.advance(1e9 / hz / STEPS_PER_PERIOD, sine(step), sine(step + 0.5), sine(step + 1));
    if (step >= 0) squares += filter.outputNs ** 2;
  }
  return Math.sqrt((2 * squares) / STEPS_PER_PERIOD);
}

/** From a sweep in steps of 0.2%, with no use of the formulas. */
export function sweepFilter(gains: LoopGains): { bandwidthHz: number; peakingDb: number } {
  let peak = 1;
  for (let hz = 0.1; ; hz *= 1.002) {
    const gain = gainAt(gains, hz);
    peak = Math.max(peak, gain);
    if (gain < Math.SQRT1_2) return { bandwidthHz: hz, peakingDb: 20 * Math.log10(peak) };
  }
}
