// Closed forms for ptp4l's PI loop, from the gains that its manual gives. They use none of the emulator's code.

/** At each Sync, the frequency correction becomes kp x + ki Σx, for the offset x. */
export const gainsAt = (intervalS: number) => ({
  kp: Math.min(0.7 * intervalS ** -0.3, 0.7 / intervalS),
  ki: Math.min(0.3 * intervalS ** 0.4, 0.3 / intervalS),
});

/** The sum must grow by as much as the frequency does in an interval. */
export const driftErrorNs = (ppbPerS: number, intervalS: number): number =>
  (ppbPerS * intervalS) / gainsAt(intervalS).ki;

/** The most that errors of 1 in its offsets can move the clock: the sum of the magnitudes of its response to one. */
export function worstGain(intervalS: number): number {
  const { kp, ki } = gainsAt(intervalS);
  let [clock, sum, gain] = [0, 0, 0];
  for (let k = 0; k < 1000; k++) {
    const offset = clock + (k === 0 ? 1 : 0);
    sum += offset;
    clock -= intervalS * (kp * offset + ki * sum);
    gain += Math.abs(clock);
  }
  return gain;
}

/** |H|² of H(z) = ((a + b)z - a) / (z² + (a + b - 2)z + 1 - a), with a = kp T and b = ki T. */
function powerGain(hz: number, intervalS: number): number {
  const { kp, ki } = gainsAt(intervalS);
  const [a, b, angle] = [kp * intervalS, ki * intervalS, 2 * Math.PI * hz * intervalS];
  const power = (...terms: number[]) =>
    [Math.cos, Math.sin]
      .map((part) => terms.reduce((sum, term, order) => sum + term * part(order * angle), 0))
      .reduce((sum, part) => sum + part ** 2, 0);
  return power(-a, a + b) / power(1 - a, a + b - 2, 1);
}

const STEPS = 4000;

/**
 * The deviation at a hop of a chain with gPTP.cfg, whose timestamps have independent errors of this variance, and the
 * relative standard error of one measured over `spanS`.
 *
 * An offset has two timestamps, 8 times a second. A link delay has half of four, once a second. The median of ten
 * delays is taken as their mean, plus an independent 38% of the mean's variance that changes with about every other delay.
 */
export function chainNoise(hop: number, varianceNs2: number, spanS: number) {
  const [intervalS, stepHz] = [0.125, 4 / STEPS];
  const held = (hz: number, forS: number) => (Math.sin(Math.PI * hz * forS) / (Math.PI * hz * forS)) ** 2;
  let [sum, squares] = [0, 0];
  for (let step = 0.5; step < STEPS; step++) {
    const hz = step * stepHz;
    const own = 2 * varianceNs2 * (2 * intervalS + held(hz, 10) + 0.038 * 2 * held(hz, 2));
    const gain = powerGain(hz, intervalS);
    const density = (own * gain * (gain ** hop - 1)) / (gain - 1);
    sum += density * stepHz;
    squares += density ** 2 * stepHz;
  }
  return { sdNs: Math.sqrt(sum), standardError: Math.sqrt(squares / spanS) / (2 * sum) };
}
