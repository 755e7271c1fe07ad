// Decides when a device does each item of its agenda: once the item's wall time has come, and every neighbour that can
// affect it has promised to send nothing earlier. `Lookahead` in device/contract.ts defines a promise.
import type { LiveDevice } from '../../../../device/contract.ts';
import { meanOf } from '../../../../physics/distribution.ts';
import type { Network, NodeConfig } from '../../../../scenario/model.ts';
import { SHORT_BATCH_NS } from '../../batch.ts';
import type { ModelClock } from '../../model-clock.ts';
import type { RunContext } from '../context.ts';
import type { Peer } from '../links/peer.ts';
import { PdelayBursts } from './early-pdelay.ts';

/** How late, in wall time, a node does its work. */
class LagMeter {
  latestMs = 0;
  private maxMs = 0;

  constructor(private readonly clock: ModelClock) {}

  record(dueNs: number, nowMs: number): void {
    this.latestMs = Math.max(0, nowMs - this.clock.wallMsOf(dueNs));
    if (this.latestMs > this.maxMs) this.maxMs = this.latestMs;
  }

  /** The latest lag, and the worst since the last call. Work that is overdue and still waits counts too. */
  take(waitingNs: number, nowMs: number): { lagS: number; maxLagS: number } {
    const lagMs = Math.max(this.latestMs, nowMs - this.clock.wallMsOf(waitingNs));
    const lag = { lagS: lagMs / 1000, maxLagS: Math.max(lagMs, this.maxMs) / 1000 };
    this.latestMs = 0;
    this.maxMs = 0;
    return lag;
  }
}

/** The messages of so many intervals fit in a socket's buffer of the usual size. */
const MAX_INTERVALS_AHEAD = 48;

function shortestIntervalNs({ announce }: Network, { protocol, syncIntervalNs, pdelayIntervalNs }: NodeConfig): number {
  const delayOnAgenda = protocol.delayMechanism === 'e2e' || protocol.turnaroundIn === 'correction';
  return Math.min(
    meanOf(syncIntervalNs),
    delayOnAgenda ? meanOf(pdelayIntervalNs) : Infinity,
    announce ? protocol.announceIntervalNs : Infinity,
  );
}

/** How far a node may run ahead of a neighbour whose promises it does not need, so that a slow one loses no datagrams. */
export const flowWindowNs = (network: Network): number =>
  (MAX_INTERVALS_AHEAD / network.domains.length) *
  network.nodes.reduce((shortestNs, node) => Math.min(shortestNs, shortestIntervalNs(network, node)), Infinity);

/** An item this close to its wall time runs at once, so that a Sync wakes most nodes once and not twice. */
const EARLY_MS = SHORT_BATCH_NS / 1e6;
/**
 * A dead peer or an external port sends no promises, so the current model time is used in their place. It is rounded to
 * steps of this size, to save datagrams.
 */
const PRESENT_STEP_MS = 100;

export class Pacer {
  readonly lag: LagMeter;
  /** Items up to this model time are due by the wall clock. */
  dueNs = -Infinity;
  /** The length of this turn if it is a long one, and otherwise 0. */
  gridNs = 0;
  /** Whether the first item waits for more than its wall time. */
  isBlocked = false;
  /** The promises that the node holds, by port. */
  readonly heldNs: number[];
  private readonly pdelay: PdelayBursts;
  /** The stack on an external port runs in real time, so its node can neither run early nor wait for promises. */
  private readonly isRealTime: boolean;
  /** The one port that the node hears, if promises cross its link one way. Otherwise -1. */
  private readonly upstreamPort: number;

  /** `peers` are by port, with none for an external one. */
  constructor(
    private readonly run: Pick<RunContext, 'clock' | 'gridNs' | 'horizons' | 'flowWindowNs' | 'endNs' | 'world'>,
    config: NodeConfig,
    private readonly device: LiveDevice,
    private readonly peers: readonly (Peer | undefined)[],
  ) {
    this.lag = new LagMeter(run.clock);
    this.heldNs = peers.map((peer) => peer?.promiseNs ?? run.world.network.startNs);
    this.pdelay = new PdelayBursts(device, peers, config);
    this.isRealTime = peers.includes(undefined);
    const { hears, sends } = device.lookahead;
    const port = hears.indexOf(true);
    this.upstreamPort = port === hears.lastIndexOf(true) && !sends[port] ? port : -1;
  }

  /** The node has run every item from before this model time, and no message can bring another. */
  get reachedNs(): number {
    const { device, heldNs } = this;
    let reachedNs = Math.min(device.nextEventNs, this.run.horizons.faultNs);
    for (let port = 0; port < heldNs.length; port++) {
      if (device.lookahead.hears[port]) reachedNs = Math.min(reachedNs, heldNs[port] as number);
    }
    return reachedNs;
  }

  /** As `reachedNs`, and it has sent every Pdelay request from before then too, and had the answers. */
  get finishedNs(): number {
    return Math.min(this.reachedNs, this.pdelay.completeBeforeNs);
  }

  get isAtRoleHorizon(): boolean {
    const { roleNs } = this.run.horizons;
    return this.dueNs >= roleNs && this.reachedNs >= roleNs;
  }

  /** Does what may be done, and gives the wall time of the next work that waits for nothing else. */
  work(nowMs: number): number {
    const { device, pdelay } = this;
    const { clock } = this.run;
    const { faultNs, roleNs } = this.run.horizons;
    const gridNs = this.isRealTime ? 0 : this.run.gridNs;
    const soonNs = clock.modelNs(this.isRealTime ? nowMs : nowMs + EARLY_MS);
    const dueNs = Math.min(gridNs > 0 ? Math.ceil(soonNs / gridNs) * gridNs : soonNs, faultNs);
    this.gridNs = gridNs;
    this.dueNs = dueNs;
    const presentMovesMs = this.gatherPromises(nowMs);
    for (let timeNs = device.nextEventNs; ; timeNs = device.nextEventNs) {
      this.isBlocked = !this.mayRun(timeNs);
      if (this.isBlocked || timeNs > dueNs) break;
      if (pdelay.completeBeforeNs <= timeNs) pdelay.refill(timeNs, faultNs, gridNs);
      this.isBlocked = pdelay.completeBeforeNs <= timeNs;
      if (this.isBlocked) break;
      this.lag.record(timeNs, nowMs);
      device.step();
    }
    pdelay.refill(Math.min(dueNs, this.reachedNs), faultNs, gridNs);
    let wakeNs = this.isBlocked ? Infinity : device.nextEventNs;
    if (device.nextPdelayNs > dueNs) wakeNs = Math.min(wakeNs, device.nextPdelayNs);
    if (roleNs > dueNs) wakeNs = Math.min(wakeNs, roleNs);
    return Math.min(presentMovesMs, this.wakeMs(wakeNs));
  }

  /**
   * The wall time at which to wake for work at this model time. If a promise from upstream expires in that long turn, its
   * renewal will wake the node. A timer at the turn's start would only have it work and send twice.
   */
  wakeMs(timeNs: number): number {
    const { gridNs, heldNs } = this;
    if (gridNs === 0) return this.run.clock.wallMsOf(timeNs);
    const endNs = Math.ceil(timeNs / gridNs) * gridNs;
    const isRenewed = (heldNs[this.upstreamPort] ?? Infinity) <= endNs;
    return this.run.clock.wallMsOf(isRenewed ? endNs : endNs - gridNs);
  }

  private mayRun(timeNs: number): boolean {
    const { device, peers } = this;
    if (timeNs >= this.run.horizons.roleNs || timeNs > this.run.endNs) return false;
    for (let port = 0; port < peers.length; port++) {
      const peer = peers[port];
      if (!peer || peer.isDead || this.isRealTime) continue;
      if (peer.promiseNs < device.lookahead.neededPromiseNs(port) || timeNs > peer.reachedNs + this.run.flowWindowNs)
        return false;
    }
    return true;
  }

  /** Gives the wall time at which a promise will have moved without any datagram, if one will. */
  private gatherPromises(nowMs: number): number {
    const { peers, heldNs } = this;
    let movesMs = Infinity;
    for (let port = 0; port < peers.length; port++) {
      const peer = peers[port];
      if (peer && !peer.isDead && !this.isRealTime) {
        heldNs[port] = peer.promiseNs;
        continue;
      }
      const stepMs = nowMs - (nowMs % PRESENT_STEP_MS);
      const presentNs = Math.floor(this.run.clock.modelNs(stepMs));
      if (peer?.isDead) peer.goOnWithout(presentNs);
      heldNs[port] = Math.max(heldNs[port] as number, peer?.promiseNs ?? presentNs, presentNs);
      movesMs = stepMs + PRESENT_STEP_MS;
    }
    return movesMs;
  }
}
