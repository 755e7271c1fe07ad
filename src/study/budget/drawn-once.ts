// Finds values that are drawn once for each seed, so that one simulation cannot show their spread.
import { maxOf, minOf } from '../../physics/distribution.ts';
import type { Distribution } from '../../physics/specs.ts';
import { ticksKeepStep } from '../../results/statistics/ticks.ts';
import type { Network, NodeConfig } from '../../scenario/model.ts';

/** With 95% confidence, this many draws give a standard deviation to within 14%. */
export const WANTED_DRAWS = 100;

const isRandom = (distribution: Distribution): boolean => minOf(distribution) < maxOf(distribution);

/** With a steady oscillator and a fixed interval, each Pdelay exchange meets the ticks at the same phase. */
const keepsTickPhase = ({ granularityModel, timestampGranularityNs, pdelayIntervalNs, oscillator }: NodeConfig) =>
  granularityModel === 'tick' &&
  timestampGranularityNs > 0 &&
  !isRandom(pdelayIntervalNs) &&
  oscillator.every(({ type }) => type === 'constant');

/** The key of a value that a seed draws once and that leaves a lasting error, of which a simulation is one sample. */
export function drawnOnce(network: Network): string | undefined {
  const { nodes, links } = network;
  if (links.some(({ asymmetryNs }) => isRandom(asymmetryNs))) return 'linkAsymmetry';
  const assumesDelay = nodes.some(({ configuredLinkDelayNs }) => configuredLinkDelayNs !== undefined);
  if (assumesDelay && links.some(({ delayNs }) => isRandom(delayNs))) return 'linkDelay';
  // A measured rate ratio takes out an offset that is constant or changes slowly.
  const keepsOffset = nodes.some(({ protocol }) => protocol.rateRatio.method === 'none');
  const lasting = nodes
    .flatMap(({ oscillator }) => oscillator)
    .some((term) =>
      term.type === 'heating'
        ? isRandom(term.rateKPerS)
        : keepsOffset && (term.type !== 'constant' || isRandom(term.offsetPpm)),
    );
  if (lasting) return 'oscillator';
  return ticksKeepStep(network) || nodes.some(keepsTickPhase) ? 'timestampGranularity' : undefined;
}

export const describeDraws = (key: string, draws: number): string =>
  draws === 1
    ? `These figures are of a single draw of ${key}, and another seed gives others. Leave --replications out to see its spread.`
    : `These figures rest on ${draws} draws of ${key}, so its deviation may be off by ${Math.round(196 / Math.sqrt(2 * (draws - 1)))}% (95% confidence). More --replications narrow that.`;
