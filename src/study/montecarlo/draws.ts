import { draw } from '../../physics/distribution.ts';
import type { RandomStream } from '../../physics/random.ts';
import type { Distribution } from '../../physics/specs.ts';

/**
 * Fills `values` with a run's draws 0, 1 and so on, just as `draw` gives them. The two usual kinds have loops of their
 * own, which are small enough for the compiler to keep every number unboxed.
 */
export function drawAll(distribution: Distribution, stream: RandomStream, run: number, values: Float64Array): void {
  if (distribution.kind === 'uniform') {
    const { min, max } = distribution;
    for (let i = 0; i < values.length; i++) values[i] = min + (max - min) * stream.uniform(run, i);
  } else if (distribution.kind === 'normal') {
    drawNormals(distribution, stream, run, values);
  } else {
    for (let i = 0; i < values.length; i++) values[i] = draw(distribution, stream, run, i);
  }
}

function drawNormals(
  { mean, sd, min, max }: Extract<Distribution, { kind: 'normal' }>,
  stream: RandomStream,
  run: number,
  values: Float64Array,
): void {
  for (let i = 0; i < values.length; i++) values[i] = Math.min(max, Math.max(min, mean + sd * stream.normal(run, i)));
}
