import { Moments } from '../../analysis/moments.ts';
import { draw, meanOf } from '../../physics/distribution.ts';
import { RandomStream } from '../../physics/random.ts';
import type { Rate } from '../../ptp/rate/carry.ts';
import { refuseFor } from '../../scenario/assumptions.ts';
import type { Network, NodeConfig } from '../../scenario/model.ts';
import { MONTE_CARLO } from './applies.ts';

/** The last Syncs that left a node, oldest first. Only the newest is judged, so only its fields are carried. */
export interface Train {
  /** Model times. */
  readonly departuresNs: Float64Array;
  /** The sender's timestamps of those departures. */
  readonly egressesNs: Float64Array;
  /** preciseOriginTimestamp plus correctionField. */
  grandmasterTimeNs: number;
  rate: Rate;
}

/** An NRR takes 16 Syncs, and the link delay was measured with the NRR of one Sync earlier. */
const SYNCS = 17;
const MAX_SYNCS = 200;

function residenceVarianceNs2({ residenceNs }: NodeConfig): number {
  const stream = new RandomStream(0, 0, 0, 'residence spread');
  const moments = new Moments();
  for (let i = 0; i < 500; i++) moments.add(draw(residenceNs, stream, i));
  return moments.sd ** 2;
}

/** Syncs bunch, so a train has as many more as could hold up its oldest: those within 4 sd of the chain's latency. */
export function trainLength({ nodes }: Network): number {
  const spreadNs = Math.sqrt(nodes.slice(1, -1).reduce((sum, node) => sum + residenceVarianceNs2(node), 0));
  const length = SYNCS + Math.floor((4 * spreadNs) / meanOf((nodes[0] as NodeConfig).syncIntervalNs));
  if (length <= MAX_SYNCS) return length;
  return refuseFor(MONTE_CARLO, [
    'syncInterval',
    `Syncs that depend on at most ${MAX_SYNCS} earlier ones`,
    `residence times so uneven that they depend on ${length}`,
  ]);
}
