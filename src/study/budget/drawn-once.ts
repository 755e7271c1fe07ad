import { maxOf, minOf } from '../../physics/distribution.ts';
import type { Distribution } from '../../physics/specs.ts';
import type { Network } from '../../scenario/model.ts';

/** With 95% confidence, these give a deviation to within 14%. */
export const WANTED_DRAWS = 100;

const isRandom = (distribution: Distribution): boolean => minOf(distribution) < maxOf(distribution);

/** The key of a value that a seed draws once and that leaves a lasting error, of which a simulation is one sample. */
export function drawnOnce({ nodes, links }: Network): string | undefined {
  if (links.some(({ asymmetryNs }) => isRandom(asymmetryNs))) return 'linkAsymmetry';
  const assumesDelay = nodes.some(({ configuredLinkDelayNs }) => configuredLinkDelayNs !== undefined);
  if (assumesDelay && links.some(({ delayNs }) => isRandom(delayNs))) return 'linkDelay';
  // A measured rate ratio takes out a constant offset.
  const keepsOffset = nodes.some(({ protocol }) => protocol.rateRatio.method === 'none');
  const lasting = nodes
    .flatMap(({ oscillator }) => oscillator)
    .some((term) =>
      term.type === 'heating'
        ? isRandom(term.rateKPerS)
        : term.type === 'constant' && keepsOffset && isRandom(term.offsetPpm),
    );
  return lasting ? 'oscillator' : undefined;
}

export const describeDraws = (key: string, draws: number): string =>
  draws === 1
    ? `These figures are of a single draw of ${key}, and another seed gives others. Leave --replications out to see its spread.`
    : `These figures rest on ${draws} draws of ${key}, so its deviation may be off by ${Math.round(196 / Math.sqrt(2 * (draws - 1)))}% (95% confidence). More --replications narrow that.`;
