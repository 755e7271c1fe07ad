// Measures the impulse response of a link delay filter.
import type { LinkDelayFilterConfig } from '../../../ptp/methods/method-config.ts';
import type { Methods } from '../../../ptp/methods/methods.ts';
import { refuseFor } from '../../assumptions.ts';
import { MONTE_CARLO } from '../applies.ts';

/** What is left of the response at this size adds under a part in 10⁶ to its energy. */
const DIED_AWAY = 1e-3;
const LONGEST_RESPONSE = 1e6;
/** No bin of a filter's memory has much more than this weight, so that the weight within each is nearly even. */
const BIN_WEIGHT = 1 / 32;

/** The measurements that are from `from` up to `to` exchanges old, and their share of the filter's output. */
export interface AgeBin {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
}

export interface FilterResponse {
  /** The deviation of the output, for independent measurements of deviation 1. */
  readonly noiseGain: number;
  /** The newest first. Their weights add up to 1. */
  readonly bins: readonly AgeBin[];
}

/** The response of a settled filter to one measurement of this size, as a share of that size. */
function impulseResponse(config: LinkDelayFilterConfig, methods: Methods, sizeNs: number) {
  const filter = methods.linkDelayFilter(config);
  for (let i = 0; i < config.window; i++) filter.update(0);
  const first = filter.update(sizeNs) / sizeNs;
  const bins: { from: number; to: number; weight: number }[] = [];
  let [sum, energy, response] = [0, 0, first];
  for (let i = 0; i < LONGEST_RESPONSE && response > first * DIED_AWAY; i++) {
    sum += response;
    energy += response ** 2;
    const open = bins.at(-1);
    if (open && open.weight < BIN_WEIGHT) {
      open.to++;
      open.weight += response;
    } else bins.push({ from: i, to: i + 1, weight: response });
    response = filter.update(0) / sizeNs;
  }
  return { sum, energy, bins };
}

/** A linear filter is known by its impulse response, whose energy is the square of its noise gain. Any other is refused. */
export function filterResponse(config: LinkDelayFilterConfig, methods: Methods): FilterResponse {
  const { sum, energy, bins } = impulseResponse(config, methods, 1);
  // A mean passes on the whole of each measurement in the end, whatever its size and sign.
  const isMean = [1, -1, 1000].every((sizeNs) => {
    const response = impulseResponse(config, methods, sizeNs);
    return Math.abs(response.sum - 1) < 0.01 && Math.abs(response.energy / energy - 1) < 0.01;
  });
  if (!isMean) refuseFor(MONTE_CARLO, ['linkDelayFilter', 'a filter that takes a mean', config.type]);
  return {
    noiseGain: Math.sqrt(energy),
    bins: bins.map((bin) => ({ ...bin, weight: bin.weight / sum })),
  };
}
