// The durations that a device draws anew for each message.
import { constant, draw } from '../../physics/distribution.ts';
import { RandomStream } from '../../physics/random.ts';
import type { Distribution } from '../../physics/specs.ts';
import type { Timer, Wait } from '../../ptp/platform.ts';
import type { Network, NodeConfig } from '../../scenario/model.ts';
import { keepsTime, neighboursOf } from '../../scenario/roles.ts';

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

/** Each start of a node, and each domain, numbers its messages from a different first index, and so gets draws of its own. */
const PER_BOOT = 2 ** 32;
const PER_INSTANCE = 2 ** 48;
/** So does each node behind a switch for its Delay_Reqs, which share that switch's ports with those of other nodes. */
const PER_REQUESTER = 2 ** 22;

export class DrawnWaits {
  readonly residence: DrawnDuration;
  readonly processing: DrawnDuration;
  readonly turnarounds: readonly DrawnDuration[];
  /** How often the node has been restarted. */
  boot = 0;
  private readonly sync: DrawnDuration;
  private readonly announce: DrawnDuration;
  private readonly triggeredAnnounce: DrawnDuration;
  private readonly requests: readonly DrawnDuration[];
  private readonly firstRequest: number;

  constructor(network: Network, config: NodeConfig) {
    const { seed } = network;
    const atSwitch = !neighboursOf(network, config).every(keepsTime);
    this.firstRequest = atSwitch ? config.id * PER_REQUESTER : 0;
    const key = { seed, node: config.id, port: WHOLE_NODE };
    this.residence = new DrawnDuration(config.residenceNs, key, 'residence');
    this.processing = new DrawnDuration(config.followUpProcessingNs, key, 'follow-up processing');
    this.sync = new DrawnDuration(config.syncIntervalNs, key, 'sync interval');
    this.announce = new DrawnDuration(constant(config.protocol.announceIntervalNs), key, 'announce interval');
    this.triggeredAnnounce = new DrawnDuration(config.residenceNs, key, 'announce delay');
    const keys = config.ports.map((_, port) => ({ ...key, port }));
    this.requests = keys.map((each) => new DrawnDuration(config.pdelayIntervalNs, each, 'delay interval'));
    this.turnarounds = keys.map((each) => new DrawnDuration(config.turnaroundNs, each, 'turnaround'));
  }

  /** The index that keys the draws of a timer, and of the messages that it sends. */
  indexOf({ effects, instance, count }: Timer): number {
    const index = effects.sends === 'Delay_Req' ? this.firstRequest + count : count;
    return instance === 0 && this.boot === 0 ? index : instance * PER_INSTANCE + this.boot * PER_BOOT + index;
  }

  of(wait: Wait, { port }: Timer): DrawnDuration {
    switch (wait) {
      case 'delay-interval':
        return this.requests[port] as DrawnDuration;
      case 'sync-interval':
        return this.sync;
      case 'announce-interval':
        return this.announce;
      case 'announce-delay':
        return this.triggeredAnnounce;
    }
  }
}
