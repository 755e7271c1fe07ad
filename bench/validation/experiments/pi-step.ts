import { NOISELESS, record } from '../samples.ts';

export const TICK_NS = 8;

const [KP, KI, INTERVAL_S, STEP_S] = [4.23, 9.62, 0.125, 5.06];

/** The offsets of `coelho-pi` after its grandmaster steps, beside those of the loop's difference equation. */
export async function stepResponse(stepNs: number): Promise<{ timeS: number; runNs: number; equationNs: number }[]> {
  const samples = await record({
    ...{ extends: 'coelho-pi', hops: 1, duration: '10s', syncInterval: '125ms', oscillator: 'ideal', ...NOISELESS },
    delayMechanism: 'none',
    faults: [{ at: `${STEP_S}s`, type: 'phase-step', node: 0, step: `${stepNs}ns` }],
  });
  // s[k] = s[k-1] + x[k], and x[k+1] = x[k] - T (Kp x[k] + Ki T s[k]).
  let [offsetNs, sumNs] = [-stepNs, 0];
  return samples(1, STEP_S).map((sample) => {
    const equationNs = offsetNs;
    sumNs += offsetNs;
    offsetNs -= INTERVAL_S * (KP * offsetNs + KI * INTERVAL_S * sumNs);
    return { timeS: sample.timeNs / 1e9 - STEP_S, runNs: sample.offsetNs, equationNs };
  });
}

/** Steps of every size against the tick, up to the threshold of the sync state. */
export const SMALL_STEPS_NS = Array.from({ length: 54 }, (_, index) => -990 + 37 * index);

/**
 * The furthest that whole ticks can take the loop from its equation. Each reading is off by up to half a tick, and the
 * loop feeds that back, so the worst case is half a tick times the sum of the magnitudes of its response to one such error.
 */
export function tickBoundNs(): number {
  let [clockNs, sumNs, gain] = [0, 0, 0];
  for (let k = 0; k < 200; k++) {
    const offsetNs = clockNs + (k === 0 ? 1 : 0);
    gain += Math.abs(offsetNs);
    sumNs += offsetNs;
    clockNs -= INTERVAL_S * (KP * offsetNs + KI * INTERVAL_S * sumNs);
  }
  return (gain * TICK_NS) / 2;
}
