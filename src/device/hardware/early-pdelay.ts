// Runs Pdelay exchanges in batches, apart from the device's event queue (its agenda), and holds each result until its
// true time in the emulation (model time). A live node sends its requests in bursts, and a simulation together with the
// node's other work.
import { maxOf, minOf } from '../../physics/distribution.ts';
import type { Countdown, OnTimestamp, Timer } from '../../ptp/platform.ts';
import type { NodeConfig } from '../../scenario/model.ts';
import type { Message } from '../../wire/types.ts';
import type { Agenda } from './agenda.ts';
import type { World } from './world.ts';

/** A request that has left, with `onTimestamp`, or a part of an answer. */
export interface HeldResult {
  readonly atNs: number;
  readonly message: Message;
  readonly index: number;
  readonly onTimestamp: OnTimestamp | undefined;
}

/**
 * Whether a link's Pdelay may run ahead of model time. The answers must not depend on the responder's state, which
 * rules out one that puts its turnaround in the correctionField, as it scales that by its present rate. It also rules
 * out an end that is not a `Device`, which takes its messages only in order of model time.
 */
export function pdelayRunsEarly(world: World, { id, ports, protocol }: NodeConfig, index: number): boolean {
  const { nodes } = world.network;
  const port = ports[index];
  if (port?.kind !== 'link' || protocol.delayMechanism !== 'p2p') return false;
  if (world.otherDevices.has(id) || world.otherDevices.has(port.peerNode)) return false;
  return protocol.turnaroundIn !== 'correction' && nodes[port.peerNode]?.protocol.turnaroundIn !== 'correction';
}

/** The ports whose Pdelay a simulation may stop: nothing reads their delay, and once asCapable they stay so. */
export function unreadPdelayPorts(world: World, config: NodeConfig): number[] {
  const { roles, nodes } = world.network;
  if (roles !== 'configured' || config.protocol.meanLinkDelayThreshNs !== undefined) return [];
  return config.ports.flatMap((port, index) => {
    const listens = config.instances.some((each) => each.roles[index] === 'receiver' || each.fallbackPort === index);
    if (port.kind !== 'link' || listens) return [];
    const ends = [config.id, port.peerNode];
    const channels = ends.map((end) => world.channel(port.link, end));
    const answerNs = channels.reduce(
      (sum, { delayNs }) => sum + delayNs,
      maxOf((nodes[port.peerNode] as NodeConfig).turnaroundNs),
    );
    const lasts =
      channels.every(({ faultless }) => faultless) && ends.every((end) => world.power(end).switchNs(0) === Infinity);
    return lasts && answerNs + 1 < minOf(config.pdelayIntervalNs) ? index : [];
  });
}

/** One port's Pdelay, run ahead of the agenda: its timer, and the results that wait for their model time. */
export class EarlyPdelay implements Countdown {
  timer: Timer | undefined = undefined;
  nextNs = Infinity;
  /** The time of the first held result. */
  dueNs = Infinity;
  private readonly held: HeldResult[] = [];

  constructor(
    readonly port: number,
    private readonly agenda: Agenda,
  ) {}

  get heldCount(): number {
    return this.held.length;
  }

  setTimer(timer: Timer, atNs: number): Countdown {
    this.timer = timer;
    this.nextNs = atNs;
    return this;
  }

  cancel(): void {
    this.nextNs = Infinity;
  }

  restart(afterNs: number): void {
    this.nextNs = this.agenda.nowNs + Math.round(afterNs);
  }

  remainingNs(): number {
    return this.nextNs - this.agenda.nowNs;
  }

  /** At one time a request goes before any answer, in whichever order the host gave them. */
  hold(result: HeldResult): void {
    const { held } = this;
    const latestBeforeNs = result.onTimestamp ? result.atNs - 1 : result.atNs;
    let index = held.length;
    for (; index > 0 && (held[index - 1] as HeldResult).atNs > latestBeforeNs; index--) {
      held[index] = held[index - 1] as HeldResult;
    }
    held[index] = result;
    if (index === 0) this.dueNs = result.atNs;
  }

  take(): HeldResult {
    const { held } = this;
    const result = held.shift() as HeldResult;
    this.dueNs = held.length > 0 ? (held[0] as HeldResult).atNs : Infinity;
    return result;
  }
}
