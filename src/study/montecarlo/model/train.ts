// The train of a Monte Carlo run: the Sync that is judged, and the earlier ones that the rate measurement needs.

import type { MethodsOf } from '../../../device/hardware/world.ts';
import { draw, meanOf } from '../../../physics/distribution.ts';
import { RandomStream } from '../../../physics/random.ts';
import type { Rate } from '../../../ptp/methods/rate/carry.ts';
import type { Network, NodeConfig } from '../../../scenario/model.ts';
import { Moments } from '../../../stats/moments.ts';
import { escaped } from '../../../support/refusal.ts';
import { refuseFor } from '../../assumptions.ts';
import { MONTE_CARLO } from '../applies.ts';
import { isUnbiased, MEMORIES, memoryOf } from './estimator-probe.ts';

/** Works a value out once for each key. Keys are compared by content, as most nodes have the same settings. */
export function oncePerKey<Value>(): (key: unknown, compute: () => Value) => Value {
  const values = new Map<string, Value>();
  return (key, compute) => {
    const text = JSON.stringify(key);
    if (!values.has(text)) values.set(text, compute());
    return values.get(text) as Value;
  };
}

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

const BUILT_IN_MEMORY = 15;
const MAX_SYNCS = 200;

function residenceVarianceNs2({ residenceNs }: NodeConfig): number {
  const stream = new RandomStream(0, 0, 0, 'residence spread');
  const moments = new Moments();
  for (let i = 0; i < 500; i++) moments.add(draw(residenceNs, stream, i));
  return moments.sd ** 2;
}

/** The Sync intervals that a node's NRR depends on. An estimator that a run cannot bring to its steady state is refused. */
function memoryAt({ id, name, protocol }: NodeConfig, methodsOf: MethodsOf, intervalNs: number): number {
  const { estimator } = protocol.rateRatio;
  if (estimator === undefined) return BUILT_IN_MEMORY;
  const make = () => methodsOf(id).rateEstimator('sync-nrr', protocol, intervalNs);
  const refuse = (needed: string, found: string) =>
    refuseFor(MONTE_CARLO, ['rateRatio.estimator', needed, `${estimator}, which ${found}`], `node ${escaped(name)}`);
  const memory =
    memoryOf(make, intervalNs) ??
    refuse(`an estimator that depends only on its last ${MEMORIES.at(-1)} observations`, 'depends on more');
  return isUnbiased(make(), intervalNs) ? memory : refuse('an estimator that gives a steady rate exactly', 'does not');
}

/**
 * How many Syncs a run needs. Syncs bunch up in the relays, so this adds those that could delay its oldest: the ones
 * within 4 standard deviations of the chain's latency.
 */
export function trainLength({ nodes }: Network, methodsOf: MethodsOf): number {
  const intervalNs = meanOf((nodes[0] as NodeConfig).syncIntervalNs);
  const spreadNs = Math.sqrt(nodes.slice(1, -1).reduce((sum, node) => sum + residenceVarianceNs2(node), 0));
  const once = oncePerKey<number>();
  const memories = nodes
    .slice(1)
    .map((node) => once(node.protocol.rateRatio, () => memoryAt(node, methodsOf, intervalNs)));
  // One Sync opens the first interval, and the link delay was measured with the NRR of one Sync before the last.
  const length = 2 + Math.max(BUILT_IN_MEMORY, ...memories) + Math.floor((4 * spreadNs) / intervalNs);
  if (length <= MAX_SYNCS) return length;
  return refuseFor(MONTE_CARLO, [
    'syncInterval',
    `Syncs that depend on at most ${MAX_SYNCS} earlier ones`,
    `residence times so uneven that they depend on ${length}`,
  ]);
}
