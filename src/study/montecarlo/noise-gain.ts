import type { LinkDelayFilterConfig } from '../../ptp/method-config.ts';
import type { Methods } from '../../ptp/methods.ts';
import { refuseFor } from '../../scenario/assumptions.ts';
import { MONTE_CARLO } from './applies.ts';

/** What is left of the response at this size adds under a part in 10⁶ to its energy. */
const DIED_AWAY = 1e-3;
const LONGEST_RESPONSE = 1e6;

/** The response of a settled filter to one measurement of this size, as a share of that size. */
function impulseResponse(config: LinkDelayFilterConfig, methods: Methods, sizeNs: number) {
  const filter = methods.linkDelayFilter(config);
  for (let i = 0; i < config.window; i++) filter.update(0);
  const first = filter.update(sizeNs) / sizeNs;
  let [sum, energy, response] = [0, 0, first];
  for (let i = 0; i < LONGEST_RESPONSE && response > first * DIED_AWAY; i++) {
    sum += response;
    energy += response ** 2;
    response = filter.update(0) / sizeNs;
  }
  return { sum, energy };
}

/**
 * The deviation of a settled filter's output, for independent measurements of deviation 1. For a linear filter that
 * is the root of the energy of its impulse response. Any other is refused.
 */
export function noiseGain(config: LinkDelayFilterConfig, methods: Methods): number {
  const { energy } = impulseResponse(config, methods, 1);
  // A mean passes on the whole of each measurement in the end, whatever its size and sign.
  const isMean = [1, -1, 1000].every((sizeNs) => {
    const response = impulseResponse(config, methods, sizeNs);
    return Math.abs(response.sum - 1) < 0.01 && Math.abs(response.energy / energy - 1) < 0.01;
  });
  return isMean
    ? Math.sqrt(energy)
    : refuseFor(MONTE_CARLO, ['linkDelayFilter', 'a filter that takes a mean', config.type]);
}
