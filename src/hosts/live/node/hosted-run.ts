// Runs this process's nodes in a live run, one turn at each wake-up, and applies the monitor's commands to them.
import { World } from '../../../device/hardware/world.ts';
import type { Instant } from '../../../ptp/instant.ts';
import type { Fault } from '../../../scenario/model.ts';
import { formatDuration } from '../../../scenario/units.ts';
import { gridNsOf, SHORT_BATCH_NS } from '../batch.ts';
import type { AttachedTransport } from '../external/attachments.ts';
import { faultHorizonNs } from '../fault-horizon.ts';
import { ModelClock, wallMs } from '../model-clock.ts';
import type { Address, NodeEvent, Run, Start, ToNode } from '../protocol/control.ts';
import { fromValue, type Value } from '../protocol/scenario-values.ts';
import type { RunContext } from './context.ts';
import type { Hosted, Resources } from './hosted.ts';
import { SendQueue } from './links/sockets.ts';
import { LiveNode } from './live-node.ts';
import { log } from './log.ts';
import { flowWindowNs } from './pacing/pacer.ts';
import { type MonitorLink, Reporter } from './reporting/reporter.ts';

export class HostedRun implements Hosted, RunContext {
  readonly id: number;
  readonly world: World;
  readonly clock: ModelClock;
  readonly epoch: Instant | undefined;
  readonly joinedLate: boolean;
  readonly endNs: number;
  readonly flowWindowNs: number;
  readonly transports: readonly AttachedTransport[];
  readonly horizons = { faultNs: -Infinity, roleNs: Infinity };
  readonly peers = new Map<number, Address>();
  readonly outgoing = new SendQueue();
  readonly reporter: Reporter;
  gridNs = 0;
  private batchNs = SHORT_BATCH_NS;
  private readonly nodes = new Map<number, LiveNode>();
  private readonly faults: Value[] = [];
  private awake: LiveNode[] = [];
  private immediate: NodeJS.Immediate | undefined;

  constructor(
    { network, methodsOf, sockets, transports }: Resources,
    start: Start,
    monitor: MonitorLink,
    private readonly fail: (error: unknown) => void,
  ) {
    const { id, pace, epoch } = start.run;
    this.id = id;
    this.world = new World(network, methodsOf);
    this.clock = new ModelClock(pace.speed, pace.modelNs);
    this.epoch = epoch;
    this.joinedLate = start.late;
    this.endNs = network.startNs + (network.durationNs ?? Infinity);
    this.flowWindowNs = flowWindowNs(network);
    this.transports = transports;
    this.addFaults(start.run);
    const joinNs = start.late ? Math.max(network.startNs, Math.ceil(pace.modelNs)) : undefined;
    for (const own of sockets) this.nodes.set(own.node, new LiveNode(this, own, joinNs, this.wake));
    this.reporter = new Reporter(this, [...this.nodes.values()], monitor);
    this.resume(start);
  }

  /** Takes the monitor's view of the run, on joining it and after each reconnection. */
  resume({ run, peers = [], captured = [], roleHorizonNs, batchNs }: Start): void {
    for (const peer of peers) this.peers.set(peer.node, peer);
    for (const [id, node] of this.nodes) {
      node.links.captured = new Set(captured.filter((each) => each.node === id).map((each) => each.port));
    }
    this.reporter.beginAgain();
    this.take({ update: run, pace: run.pace, roleHorizonNs, batchNs });
  }

  take({ peer, lostNode, update, pace, anchor, roleHorizonNs, batchNs }: ToNode): void {
    if (peer) this.peers.set(peer.node, peer);
    if (update) this.addFaults(update);
    if (pace) this.clock.setPace(pace);
    if (batchNs) this.batchNs = batchNs;
    this.gridNs = gridNsOf(this.batchNs, this.clock);
    if (anchor) this.clock.anchor(anchor.modelNs, anchor.probeMs, wallMs());
    if (roleHorizonNs !== undefined) this.horizons.roleNs = roleHorizonNs;
    for (const node of this.nodes.values()) {
      if (peer) node.hearOf(peer.node, false);
      else if (lostNode !== undefined) node.hearOf(lostNode, true);
      else this.wake(node);
    }
  }

  receive(node: number, bytes: Uint8Array): void {
    this.nodes.get(node)?.receive(bytes);
  }

  describe(): Run {
    return { id: this.id, pace: this.clock.pace(), faults: this.faults, epoch: this.epoch };
  }

  emit(event: NodeEvent): void {
    this.reporter.add(event);
  }

  close(): void {
    this.reporter.close();
    clearImmediate(this.immediate);
    for (const node of this.nodes.values()) node.close();
  }

  private addFaults({ faults = [] }: Run): void {
    for (const value of faults.slice(this.faults.length)) {
      const fault = fromValue<Fault>(value);
      this.faults.push(value);
      this.world.addFault(fault);
      if (fault.atNs >= this.horizons.faultNs) continue;
      const at = formatDuration(fault.atNs - this.world.network.startNs);
      log.warn(`The fault at ${at} reached this process late, so results may now differ from simulate's`);
    }
  }

  /** Work comes after this turn's reading of the sockets, so a timer never gets ahead of a datagram that is waiting. */
  private readonly wake = (node: LiveNode) => {
    if (node.isAwake) return;
    node.isAwake = true;
    this.awake.push(node);
    this.immediate ??= setImmediate(this.work, wallMs());
  };

  /** A system call leaves the processor's caches cold, so a turn reads all, then works, and then sends all. */
  private readonly work = (wokenMs: number) => {
    const { awake, horizons } = this;
    this.awake = [];
    this.immediate = undefined;
    // Only the faults that were sent before this turn began are sure to have been read.
    horizons.faultNs = Math.max(horizons.faultNs, faultHorizonNs(this.clock, wokenMs));
    const nowMs = wallMs();
    let lagMs = 0;
    try {
      for (let index = 0; index < awake.length; index++) {
        const node = awake[index] as LiveNode;
        node.isAwake = false;
        node.work(nowMs);
        lagMs = Math.max(lagMs, node.pacer.lag.latestMs);
      }
    } catch (error) {
      return this.fail(error);
    }
    this.outgoing.flush();
    this.reporter.endTurn(nowMs, lagMs);
  };
}
