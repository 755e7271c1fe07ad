import type { NodeConfig, PortConfig } from '../scenario/model.ts';
import { DrawnDuration } from './draws.ts';
import type { World } from './world.ts';

/** More requests than this in flight are not waited for. */
const TRACKED = 256;

/** When one port's Pdelay_Req messages leave, and which of their answers the peer's host still owes. */
export class PdelayLane {
  nextNs = Infinity;
  /** The index of the next request. */
  index = 0;
  private readonly interval: DrawnDuration;
  private readonly sentNs = new Float64Array(TRACKED);
  /** No answer is owed to a request before this index. */
  private owedFrom = 0;
  private peerAway = false;

  constructor(
    private readonly world: World,
    private readonly node: NodeConfig,
    readonly port: number,
    private readonly config: Extract<PortConfig, { kind: 'link' }>,
  ) {
    const key = { seed: world.network.seed, node: node.id, port };
    this.interval = new DrawnDuration(node.pdelayIntervalNs, key, 'delay interval');
  }

  start(timeNs: number): void {
    this.nextNs = timeNs + this.interval.phaseNs(this.index);
    this.owedFrom = this.index;
  }

  /** Moves on from the request that is about to leave. */
  advance(): void {
    this.sentNs[this.index % TRACKED] = this.nextNs;
    this.nextNs += this.interval.ns(++this.index);
  }

  /** The last part of an answer has come from the peer's host, though the link may yet lose it. */
  answered(index: number): void {
    if (index >= this.owedFrom) this.owedFrom = Math.min(index + 1, this.index);
  }

  heardPeer(): void {
    if (this.peerAway) this.owedFrom = this.index;
    this.peerAway = false;
  }

  giveUp(): void {
    this.peerAway = true;
  }

  awaitsAnswerBefore(timeNs: number): boolean {
    if (this.peerAway) return false;
    for (this.owedFrom = Math.max(this.owedFrom, this.index - TRACKED); this.owedFrom < this.index; this.owedFrom++) {
      const sentNs = this.sentNs[this.owedFrom % TRACKED] as number;
      if (sentNs >= timeNs) return false;
      if (this.willBeAnswered(this.owedFrom, sentNs)) return true;
    }
    return false;
  }

  private willBeAnswered(index: number, sentNs: number): boolean {
    const power = this.world.power(this.config.peerNode);
    return this.world
      .channel(this.config.link, this.node.id)
      .deliveries('Pdelay_Req', index, sentNs)
      .some(({ delayNs, corruptAt }) => corruptAt === undefined && power.isOn(sentNs + delayNs));
  }
}
