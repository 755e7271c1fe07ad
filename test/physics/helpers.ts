import { expect } from 'vitest';
import { createOscillator } from '../../src/physics/oscillator.ts';

export const S = 1e9;
export const DAY = 86_400 * S;
export const MCCALL_CURVE = [0.00012, -0.01005, -0.0305, 5.73845];
export const MCCALL_CYCLE = {
  type: 'temperature-cycle',
  minC: -20,
  maxC: 85,
  rampNs: 125 * S,
  holdNs: 30 * S,
  curve: MCCALL_CURVE,
};

export const oscillatorOf = (spec, seed = 1, node = 0) => createOscillator([spec], seed, node);
export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const mccallPpm = (c) => 0.00012 * c ** 3 - 0.01005 * c ** 2 - 0.0305 * c + 5.73845;

export const expectWithin = (actual, expected, tolerance, label = '') =>
  expect(Math.abs(actual - expected), `${label} ${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);

/** The phase that a frequency offset gives, by two-point Gauss quadrature. Corners must fall on a step's edge. */
export function integrateNs(ppmAt, fromNs, toNs, stepNs = S / 10) {
  let sumNs = 0;
  for (let startNs = fromNs; startNs < toNs; startNs += stepNs) {
    const halfNs = Math.min(stepNs, toNs - startNs) / 2;
    const reachNs = halfNs / Math.sqrt(3);
    sumNs += halfNs * 1e-6 * (ppmAt(startNs + halfNs - reachNs) + ppmAt(startNs + halfNs + reachNs));
  }
  return sumNs;
}

export function correlation(xs, ys) {
  const [meanX, meanY] = [mean(xs), mean(ys)];
  let [xy, xx, yy] = [0, 0, 0];
  for (let i = 0; i < xs.length; i++) {
    xy += (xs[i] - meanX) * (ys[i] - meanY);
    xx += (xs[i] - meanX) ** 2;
    yy += (ys[i] - meanY) ** 2;
  }
  return xy / Math.sqrt(xx * yy);
}
