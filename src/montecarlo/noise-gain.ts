import type { LinkDelayFilterConfig } from '../ptp/config.ts';
import { createLinkDelayFilter } from '../ptp/delay/filter.ts';

/** What is left of the response at this size adds under a part in 10⁶ to its energy. */
const DIED_AWAY = 1e-3;

/**
 * The deviation of a settled filter's output, for independent measurements of deviation 1. The filters are linear, so
 * this is the root of the energy of the impulse response.
 */
export function noiseGain(config: LinkDelayFilterConfig): number {
  const filter = createLinkDelayFilter(config);
  for (let i = 0; i < config.window; i++) filter.update(0);
  const first = filter.update(1);
  let energy = 0;
  for (let response = first; response > first * DIED_AWAY; response = filter.update(0)) energy += response ** 2;
  return Math.sqrt(energy);
}
