// What a rate estimator does with made-up observations. A plug-in's code cannot be read, so it is tried.
import { RandomStream } from '../../../physics/random.ts';
import type { RateEstimator } from '../../../ptp/methods/rate/estimator.ts';

/** The numbers of Sync intervals that a run can give an estimator. */
export const MEMORIES = [16, 32, 64] as const;

const HISTORY = 1024;
/** The steps at which estimates are compared. A prime stride meets every phase of an estimator that works in blocks. */
const CHECKS = Array.from({ length: 32 }, (_, i) => HISTORY - 1 - 7 * i);
/** A difference of this share of the estimator's own error changes the variance of TE by too little to see. */
const TOLERANCE = 0.02;
const NOISE_NS = 6;
const OFFSET = 50e-6;
/** Noise alone shows a memory that smooths, and a wandering frequency shows one that lags. */
const WANDERS = [0, 20e-6];

function agrees(make: () => RateEstimator, intervalNs: number, memory: number, wander: number): boolean {
  const noise = new RandomStream(0, 0, 0, 'estimator probe');
  const rateAt = (step: number) => OFFSET + wander * Math.sin(step / 128);
  const gainNs = (step: number) =>
    rateAt(step - 0.5) * intervalNs + NOISE_NS * (noise.normal(step + 1) - noise.normal(step));
  const [settled, fresh] = [make(), make()];
  let [differences, errors] = [0, 0];
  for (let step = 0; step < HISTORY; step++) {
    settled.update(intervalNs, gainNs(step));
    if (!CHECKS.includes(step)) continue;
    // A run's estimator has been reset after another run, with other clocks.
    fresh.update(intervalNs, -OFFSET * intervalNs);
    fresh.reset();
    for (let i = step - memory + 1; i <= step; i++) fresh.update(intervalNs, gainNs(i));
    if (!fresh.known) return false;
    const driftApart = ((fresh.driftPerS - settled.driftPerS) * intervalNs) / 1e9;
    differences += (fresh.offset - settled.offset) ** 2 + driftApart ** 2;
    errors += (settled.offset - rateAt(step)) ** 2;
  }
  return differences <= TOLERANCE ** 2 * errors;
}

/** The fewest of `MEMORIES` after which a reset estimator gives what one with a long history does, if any. */
export const memoryOf = (make: () => RateEstimator, intervalNs: number): number | undefined =>
  MEMORIES.find((memory) => WANDERS.every((wander) => agrees(make, intervalNs, memory, wander)));

/** A bias would be alike in every Pdelay exchange, which a run cannot show. This much moves a delay by picoseconds. */
const NEGLIGIBLE_BIAS = 1e-9;

/** Whether a steady rate, with no noise, is estimated as what it is. */
export function isUnbiased(estimator: RateEstimator, intervalNs: number): boolean {
  for (let step = 0; step < HISTORY; step++) estimator.update(intervalNs, OFFSET * intervalNs);
  return Math.abs(estimator.offset - OFFSET) < NEGLIGIBLE_BIAS;
}

/** How old the estimate of a steadily drifting rate is, just after an observation. */
export function lagNsOf(estimator: RateEstimator, intervalNs: number): number {
  const [steps, driftPerStep] = [Math.max(...MEMORIES), 1e-7];
  for (let step = 0; step < steps; step++) estimator.update(intervalNs, (step + 0.5) * driftPerStep * intervalNs);
  return (steps - estimator.offset / driftPerStep) * intervalNs;
}
