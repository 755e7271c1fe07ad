import type { LiveDevice } from '../../../device/contract.ts';
import type { NodeConfig } from '../../../scenario/model.ts';
import type { RunContext } from './context.ts';
import { EarlyPdelay } from './early-pdelay.ts';
import { LagMeter } from './lag.ts';
import type { Peer } from './peer.ts';

/** An item this close to its wall time runs at once, so that a Sync wakes most nodes once and not twice. */
const EARLY_MS = 25;
/** A dead peer, and the world behind an external port, promise the present. It moves in steps, which saves datagrams. */
const PRESENT_STEP_MS = 100;

/**
 * Works through a device's agenda by the rule of Chandy, Misra and Bryant: an item runs when its wall time has come,
 * and every link that can affect it has promised to bring nothing earlier. It has no timers or sockets.
 */
export class Pacer {
  readonly lag: LagMeter;
  /** Items up to this model time have had their wall time. */
  dueNs = -Infinity;
  /** Whether the first item waits for more than its wall time. */
  isBlocked = false;
  /** The promises that the node holds, by port. */
  readonly heldNs: number[];
  private readonly pdelay: EarlyPdelay;
  /** The stack on an external port runs in real time, so its node can neither run early nor wait for promises. */
  private readonly isRealTime: boolean;

  /** `peers` are by port, with none for an external one. */
  constructor(
    private readonly run: Pick<RunContext, 'clock' | 'horizons' | 'flowWindowNs' | 'endNs' | 'world'>,
    config: NodeConfig,
    private readonly device: LiveDevice,
    private readonly peers: readonly (Peer | undefined)[],
  ) {
    this.lag = new LagMeter(run.clock);
    this.heldNs = peers.map((peer) => peer?.promiseNs ?? run.world.network.startNs);
    this.pdelay = new EarlyPdelay(device, peers, config);
    this.isRealTime = peers.includes(undefined);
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
    const dueNs = Math.min(clock.modelNs(this.isRealTime ? nowMs : nowMs + EARLY_MS), faultNs);
    this.dueNs = dueNs;
    const presentMovesMs = this.gatherPromises(nowMs);
    for (let timeNs = device.nextEventNs; ; timeNs = device.nextEventNs) {
      this.isBlocked = !this.mayRun(timeNs);
      if (this.isBlocked || timeNs > dueNs) break;
      if (pdelay.completeBeforeNs <= timeNs) pdelay.refill(timeNs, faultNs);
      this.isBlocked = pdelay.completeBeforeNs <= timeNs;
      if (this.isBlocked) break;
      this.lag.record(timeNs, nowMs);
      device.step();
    }
    pdelay.refill(Math.min(dueNs, this.reachedNs), faultNs);
    let wakeNs = this.isBlocked ? Infinity : device.nextEventNs;
    if (device.nextPdelayNs > dueNs) wakeNs = Math.min(wakeNs, device.nextPdelayNs);
    if (roleNs > dueNs) wakeNs = Math.min(wakeNs, roleNs);
    return Math.min(presentMovesMs, clock.wallMsOf(wakeNs));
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

  /** Gives the wall time at which a promise will have moved with no word from anyone, if one will. */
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
