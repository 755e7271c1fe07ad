import { draw } from '../physics/distribution.ts';
import { RandomStream } from '../physics/random.ts';
import type { Distribution } from '../physics/specs.ts';

/** The port of a draw that belongs to the whole node. */
export const WHOLE_NODE = -1;

/** A duration that is drawn anew for each message, in the whole nanoseconds of model time. */
export class DrawnDuration {
  private readonly stream: RandomStream;

  constructor(
    private readonly distribution: Distribution,
    key: { readonly seed: number; readonly node: number; readonly port: number },
    purpose: string,
  ) {
    this.stream = new RandomStream(key.seed, key.node, key.port, purpose);
  }

  ns(index: number): number {
    return Math.round(draw(this.distribution, this.stream, index));
  }

  /** The wait for the first message of a series, so that the nodes' series are not in step. */
  phaseNs(index: number): number {
    return Math.round(this.ns(index) * this.stream.uniform(index, 1));
  }
}
