// Draws from a distribution, and its mean and bounds.
import { normalDensity, normalProbability } from './normal.ts';
import type { RandomStream } from './random.ts';
import type { Distribution } from './specs.ts';

export const constant = (value: number): Distribution => ({ kind: 'constant', value });

const clamp = (value: number, min: number, max: number): number => Math.min(max, Math.max(min, value));

/** Every kind uses only the stream's number at this index and slot. */
export function draw(distribution: Distribution, stream: RandomStream, index: number, slot = 0): number {
  switch (distribution.kind) {
    case 'constant':
      return distribution.value;
    case 'uniform':
      return distribution.min + (distribution.max - distribution.min) * stream.uniform(index, slot);
    case 'normal': {
      const { mean, sd, min, max } = distribution;
      return clamp(mean + sd * stream.normal(index, slot), min, max);
    }
    case 'choice':
      return distribution.values[Math.floor(distribution.values.length * stream.uniform(index, slot))] as number;
  }
}

/** The mean of max(Z - z, 0) for a standard normal Z. */
const meanExcess = (z: number): number => (z > 8 ? 0 : normalDensity(z) - z * normalProbability(-z));

/** The mean of the draws. A normal's bounds move it away from its `mean`, unless they are symmetric. */
export function meanOf(distribution: Distribution): number {
  switch (distribution.kind) {
    case 'constant':
      return distribution.value;
    case 'uniform':
      return (distribution.min + distribution.max) / 2;
    case 'normal': {
      const { mean, sd, min, max } = distribution;
      if (sd === 0) return clamp(mean, min, max);
      return mean + sd * (meanExcess((mean - min) / sd) - meanExcess((max - mean) / sd));
    }
    case 'choice':
      return distribution.values.reduce((sum, value) => sum + value) / distribution.values.length;
  }
}

export function minOf(distribution: Distribution): number {
  if (distribution.kind === 'constant') return distribution.value;
  return distribution.kind === 'choice' ? distribution.values.reduce((a, b) => Math.min(a, b)) : distribution.min;
}

export function maxOf(distribution: Distribution): number {
  if (distribution.kind === 'constant') return distribution.value;
  return distribution.kind === 'choice' ? distribution.values.reduce((a, b) => Math.max(a, b)) : distribution.max;
}

/** The distribution of the draws times `factor`. Adding zero turns -0 into 0. */
export function scaledBy(from: Distribution, factor: number): Distribution {
  const times = (value: number) => value * factor + 0;
  if (from.kind === 'constant') return constant(times(from.value));
  if (from.kind === 'choice') return { ...from, values: from.values.map(times) };
  const ends = [times(from.min), times(from.max)];
  const bounded = { ...from, min: Math.min(...ends), max: Math.max(...ends) };
  return bounded.kind === 'uniform'
    ? bounded
    : { ...bounded, mean: times(bounded.mean), sd: Math.abs(times(bounded.sd)) };
}
