// Emulates hardware timestamping, with its granularity and errors.
import { draw } from '../../physics/distribution.ts';
import { nextTickNs } from '../../physics/oscillator.ts';
import { RandomStream } from '../../physics/random.ts';
import { type Instant, instant, NS_PER_S, plus } from '../../ptp/instant.ts';
import type { ExternalPortConfig, NodeConfig } from '../../scenario/model.ts';
import type { MessageType } from '../../wire/types.ts';
import type { PowerSchedule } from './power.ts';
import type { TrueClock } from './true-clock.ts';
import { WHOLE_NODE } from './waits.ts';
import type { World } from './world.ts';

/** Local clocks start this far apart at most, and anew at each start of a node. */
export const PHASE_SPREAD_NS = 10 * NS_PER_S;

/** Each timestamp of a message has a draw of its own in the port's stream. A general message has none, and gets -1. */
const drawOf = (type: MessageType): number =>
  type === 'Sync' ? 0 : type === 'Pdelay_Req' ? 2 : type === 'Pdelay_Resp' ? 4 : type === 'Delay_Req' ? 6 : -1;
const GRANULARITY_DRAWS = 8;

/** Turns model time into readings of the local clock, and into timestamps with their errors. */
export class EmulatedPhy {
  /** Undefined for an external port, whose timestamps have the host's errors. */
  private readonly errors: (RandomStream | undefined)[];
  private readonly phases: RandomStream;
  readonly clock: TrueClock;
  private readonly power: PowerSchedule;
  private boot = -1;
  private bootPhaseNs = 0;

  constructor(
    world: World,
    private readonly config: NodeConfig,
  ) {
    const { seed } = world.network;
    this.errors = config.ports.map(({ kind }, port) =>
      kind === 'link' ? new RandomStream(seed, config.id, port, 'timestamp error') : undefined,
    );
    this.clock = world.clock(config.id);
    this.power = world.power(config.id);
    this.phases = new RandomStream(seed, config.id, WHOLE_NODE, 'clock phase');
  }

  /** The phase at which the local clock last started before this time. */
  phaseNs(timeNs: number): number {
    const boot = this.power.switchesBy(timeNs) >> 1;
    if (boot !== this.boot) {
      this.boot = boot;
      this.bootPhaseNs = this.phases.uniform(boot) * PHASE_SPREAD_NS;
    }
    return this.bootPhaseNs;
  }

  /** The local clock, read with no error. */
  local(timeNs: number): Instant {
    return this.clock.read(timeNs, this.phaseNs(timeNs));
  }

  /** For a general message, the local clock. */
  ingressTimestamp(port: number, type: MessageType, timeNs: number, index: number): Instant {
    const which = drawOf(type);
    return which < 0 ? this.local(timeNs) : this.timestamp(port, timeNs, index, which);
  }

  egressTimestamp(port: number, type: MessageType, timeNs: number, index: number): Instant {
    return this.timestamp(port, timeNs, index, drawOf(type) + 1);
  }

  private timestamp(port: number, timeNs: number, index: number, which: number): Instant {
    const local = this.clock;
    local.seek(timeNs, this.phaseNs(timeNs));
    const stream = this.errors[port];
    if (!stream) {
      const { ingressLatencyNs, egressLatencyNs } = this.config.ports[port] as ExternalPortConfig;
      return plus(local, which % 2 === 0 ? -ingressLatencyNs : egressLatencyNs);
    }
    const { timestampGranularityNs, granularityModel, timestampErrorNs } = this.config;
    const tickedNs =
      granularityModel === 'tick'
        ? nextTickNs(local.ns, timestampGranularityNs)
        : local.ns + timestampGranularityNs * stream.uniform(index, which + GRANULARITY_DRAWS);
    return instant(local.s, tickedNs + draw(timestampErrorNs, stream, index, which));
  }
}
