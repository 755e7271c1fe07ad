// Sends a live node's Pdelay requests in bursts, ahead of their model time, to save wake-ups.
import type { LiveDevice } from '../../../../device/contract.ts';
import { meanOf } from '../../../../physics/distribution.ts';
import type { NodeConfig } from '../../../../scenario/model.ts';
import type { Peer } from '../links/peer.ts';

/** Keeps a burst well inside a socket's buffer, whatever the speed and the Pdelay interval. */
const MAX_BURST_REQUESTS = 12;
/** The next burst goes once less than this share of the last is left, so that its answers are back before they are needed. */
const REFILL_SHARE = 0.15;

/**
 * A Pdelay exchange depends on nothing that the nodes do meanwhile, so it needs no promises, and runs ahead of model
 * time. Requests go in bursts, so that a process wakes once for many, and the device holds each result until its time.
 */
export class PdelayBursts {
  private readonly burstNs: number;

  constructor(
    private readonly device: LiveDevice,
    private readonly peers: readonly (Peer | undefined)[],
    config: NodeConfig,
  ) {
    this.burstNs = MAX_BURST_REQUESTS * meanOf(config.pdelayIntervalNs);
  }

  /** The device has the result of every request that leaves before this time. */
  get completeBeforeNs(): number {
    return Math.min(this.unansweredNs, this.device.nextPdelayNs);
  }

  private get unansweredNs(): number {
    let earliestNs = Infinity;
    for (const peer of this.peers) if (peer && peer.unansweredNs < earliestNs) earliestNs = peer.unansweredNs;
    return earliestNs;
  }

  /**
   * Sends what a node at `nowNs` will need soon, or in its next turn of `gridNs`. One burst at a time is in flight, which
   * is Pdelay's flow control.
   */
  refill(nowNs: number, horizonNs: number, gridNs: number): void {
    const { device } = this;
    const aheadNs = Math.min(this.burstNs, horizonNs - nowNs);
    const neededNs = nowNs + Math.min(aheadNs, Math.max(REFILL_SHARE * aheadNs, gridNs));
    while (device.nextPdelayNs <= neededNs && this.unansweredNs === Infinity) {
      const untilNs = Math.min(nowNs + aheadNs, device.nextPdelayNs + this.burstNs);
      while (device.nextPdelayNs <= untilNs) device.sendPdelay();
    }
  }
}
