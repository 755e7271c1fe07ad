import type { Sample } from '../../device/contract.ts';
import { Moments } from '../../stats/moments.ts';
import { knownNs } from '../summary.ts';

const meanNs = ({ count, mean }: Moments) => (count > 0 ? knownNs(mean) : null);

/** What a stack has in place of cTE and the deviation of TE, and beside that what its daemon logged at the same Syncs. */
export class StackStatistics {
  private readonly moments = { clockErrorNs: new Moments(), offsetNs: new Moments(), linkDelayNs: new Moments() };

  constructor(private readonly type: string) {}

  add(sample: Sample): void {
    for (const key of ['clockErrorNs', 'offsetNs', 'linkDelayNs'] as const)
      if (Number.isFinite(sample[key])) this.moments[key].add(sample[key]);
  }

  summary() {
    const { clockErrorNs, offsetNs, linkDelayNs } = this.moments;
    return {
      stack: this.type,
      clockErrorMeanNs: meanNs(clockErrorNs),
      clockErrorSdNs: knownNs(clockErrorNs.sd),
      offsetMeanNs: meanNs(offsetNs),
      pathDelayMeanNs: meanNs(linkDelayNs),
    };
  }
}
