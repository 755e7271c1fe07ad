import { meanOf } from '../../physics/distribution.ts';
import { Queue } from '../../physics/queue.ts';
import { RandomStream } from '../../physics/random.ts';
import { MAX_RATE_OFFSET } from '../../ptp/methods/rate/tracker.ts';
import { escaped } from '../../support/refusal.ts';
import type { Network, NodeConfig } from '../model.ts';
import { keepsTime } from '../roles.ts';
import { formatDuration } from '../units.ts';

const TRIED_SYNCS = 2000;

/** A warning if the waits in unaware switches scatter so much that a receiver will take them for jumps of a clock. */
export function queueScatterWarnings({ nodes, grandmaster }: Network): string[] {
  const none = new Float64Array(TRIED_SYNCS);
  const known = new Map<NodeConfig, Float64Array>();
  /** Of Syncs on their way to this node, since the last node that keeps time. */
  function waitsNs(node: NodeConfig): Float64Array {
    const port = node.ports[node.instances[0]?.roles.indexOf('receiver') ?? -1];
    const parent = port?.kind === 'link' ? nodes[port.peerNode] : undefined;
    if (!parent || keepsTime(parent)) return none;
    let sumsNs = known.get(parent);
    if (sumsNs) return sumsNs;
    const queue = parent.queues && parent.protocol.relay === 'unaware' && new Queue(parent.queues.downstream);
    const stream = new RandomStream(0, parent.id, 0, 'queue trial');
    sumsNs = waitsNs(parent).map((ns, i) => ns + (queue ? queue.waitNs(stream, i) : 0));
    known.set(parent, sumsNs);
    return sumsNs;
  }
  const intervalNs = meanOf((nodes[grandmaster] as NodeConfig).syncIntervalNs);
  for (const node of nodes.filter((each) => keepsTime(each) && !each.stack)) {
    const { rateRatio, rateJumpThresholdNs } = node.protocol;
    const triedNs = waitsNs(node);
    if (triedNs === none || rateRatio.method === 'none') continue;
    const scatterNs = Math.max(...triedNs) - Math.min(...triedNs);
    if (scatterNs <= rateJumpThresholdNs + MAX_RATE_OFFSET * intervalNs) continue;
    return [
      `the queues before node ${escaped(node.name)} scatter its Syncs by about ${formatDuration(Math.round(Number(scatterNs.toPrecision(2))))}, ` +
        'which it will take for jumps of a clock. Raise rateJumpThreshold and servo.stepThreshold well above that',
    ];
  }
  return [];
}
