import { draw } from '../physics/distribution.ts';
import { RandomStream } from '../physics/random.ts';
import { nextTickNs } from '../physics/timestamp.ts';
import { type Instant, instant, NS_PER_S } from '../ptp/instant.ts';
import type { EventMessage, Phy } from '../ptp/phy.ts';
import type { NodeConfig } from '../scenario/model.ts';
import type { Message } from '../wire/types.ts';
import type { DeviceHost, TimeSource } from './contract.ts';
import { MessageCounter } from './counters.ts';
import { WHOLE_NODE } from './draws.ts';
import type { World } from './world.ts';

/** Local clocks start this far apart at most, and anew at each start of a node. */
export const PHASE_SPREAD_NS = 10 * NS_PER_S;

type EventType = EventMessage['messageType'];

/** Each timestamp of a message has a lane of its own in the port's stream. */
const laneOf = (type: EventType): number =>
  type === 'Sync' ? 0 : type === 'Pdelay_Req' ? 2 : type === 'Pdelay_Resp' ? 4 : 6;

/** Where model time ends: it turns into local timestamps, with their errors, and into link stamps. */
export class EmulatedPhy implements Phy {
  readonly sent = new MessageCounter();
  private nowNs = 0;
  private index = 0;
  private hop = 0;
  private source: TimeSource | undefined = undefined;
  /** Undefined for an external port, whose timestamps have the host's errors. */
  private readonly errors: (RandomStream | undefined)[];
  private readonly phases: RandomStream;
  private boot = -1;
  private bootPhaseNs = 0;

  constructor(
    private readonly world: World,
    private readonly config: NodeConfig,
    private readonly host: DeviceHost,
  ) {
    const { seed } = world.network;
    this.errors = config.ports.map(({ kind }, port) =>
      kind === 'link' ? new RandomStream(seed, config.id, port, 'timestamp error') : undefined,
    );
    this.phases = new RandomStream(seed, config.id, WHOLE_NODE, 'clock phase');
  }

  /** What the protocol code sends next leaves at this model time, with this index. */
  at(nowNs: number, index: number): void {
    this.nowNs = nowNs;
    this.index = index;
  }

  /** What the stamp of the next Sync tells the probe downstream. */
  carry(source: TimeSource | undefined, hop: number): void {
    this.source = source;
    this.hop = hop;
  }

  /** The phase at which the local clock last started before this time. */
  phaseNs(timeNs: number): number {
    const boot = this.world.power(this.config.id).switchesBy(timeNs) >> 1;
    if (boot !== this.boot) {
      this.boot = boot;
      this.bootPhaseNs = this.phases.uniform(boot) * PHASE_SPREAD_NS;
    }
    return this.bootPhaseNs;
  }

  /** The local clock, read with no error. */
  local(timeNs: number): Instant {
    return this.world.clock(this.config.id).read(timeNs, this.phaseNs(timeNs));
  }

  ingressTimestamp(port: number, type: EventType, local: Instant, index: number): Instant {
    return this.withErrors(port, local, index, laneOf(type));
  }

  syncEgressTimestamp(port: number): Instant {
    return this.egressTimestamp(port, 'Sync', this.nowNs);
  }

  sendEvent(port: number, message: EventMessage): Instant {
    const type = message.messageType;
    return this.egressTimestamp(port, type, this.send(port, message, type));
  }

  sendGeneral(port: number, message: Message): void {
    this.send(port, message, message.messageType);
  }

  /** Returns the model time at which the message left. */
  private send(port: number, message: Message, type: Message['messageType']): number {
    this.sent.add(type);
    if (!this.errors[port]) return this.host.sendExternal(port, message);
    const sync = type === 'Sync';
    const stamp = {
      sentNs: this.nowNs,
      index: this.index,
      hop: sync ? this.hop : 0,
      source: sync ? this.source : undefined,
    };
    this.host.send(port, message, stamp);
    return stamp.sentNs;
  }

  private egressTimestamp(port: number, type: EventType, timeNs: number): Instant {
    return this.withErrors(port, this.local(timeNs), this.index, laneOf(type) + 1);
  }

  private withErrors(port: number, local: Instant, index: number, lane: number): Instant {
    const stream = this.errors[port];
    if (!stream) return local;
    const tickedNs = nextTickNs(local.ns, this.config.timestampGranularityNs);
    return instant(local.s, tickedNs + draw(this.config.timestampErrorNs, stream, index, lane));
  }
}
