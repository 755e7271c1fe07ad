import { World } from '../../device/world.ts';
import type { Instant } from '../../ptp/instant.ts';
import type { Network } from '../../scenario/model.ts';
import type { Transport } from '../external/transport.ts';
import { ModelClock, wallMs } from '../model-clock.ts';
import type { Address, NodeEvent, Run, Start } from '../protocol/control.ts';
import { fromJson } from '../protocol/network-json.ts';
import type { RunContext } from './context.ts';
import { LiveNode } from './live-node.ts';
import type { MonitorClient } from './monitor-client.ts';
import { Outbox } from './outbox.ts';
import { SendQueue } from './send-queue.ts';
import type { NodeSockets } from './sockets.ts';

const REPORT_MS = 900;
const URGENT_REPORT_MS = 100;
/** Reports ride on wake-ups that happen anyway. This is for a process that has none. */
const IDLE_REPORT_MS = 1200;
/** The first reports all ask for an anchor, as the start of a run is a busy time with slow answers. */
const REPORTS_PER_ANCHOR = 5;

/** This process's part in a run: its nodes, their wake-ups, and their reports. */
export class HostedRun implements RunContext {
  readonly id: number;
  readonly world: World;
  readonly clock: ModelClock;
  readonly epoch: Instant | undefined;
  readonly joinedLate: boolean;
  readonly endNs: number;
  readonly peers = new Map<number, Address>();
  readonly outgoing = new SendQueue();
  private readonly nodes: ReadonlyMap<number, LiveNode>;
  private readonly faults: string[] = [];
  private readonly outbox: Outbox;
  private readonly idleTimer = setTimeout(() => this.report(), IDLE_REPORT_MS);
  private awake = new Set<LiveNode>();
  private immediate: NodeJS.Immediate | undefined;
  private reportedMs = -Infinity;
  private reports = 0;
  private urgent = false;
  private ended = false;

  constructor(
    network: Network,
    speed: number,
    start: Start,
    sockets: readonly NodeSockets[],
    readonly transports: readonly Transport[],
    private readonly monitor: MonitorClient,
  ) {
    this.id = start.run.id;
    this.world = new World(network);
    this.clock = new ModelClock(speed, start.run.modelNs);
    this.epoch = start.run.epoch ?? undefined;
    this.joinedLate = start.late;
    this.endNs = network.startNs + (network.durationNs ?? Infinity);
    this.outbox = new Outbox(sockets.length);
    this.addFaults(start.run);
    const joinNs = start.late ? Math.max(network.startNs, Math.ceil(start.run.modelNs)) : undefined;
    this.nodes = new Map(sockets.map((own) => [own.node, new LiveNode(this, own, joinNs, this.wake)]));
    this.resume(start);
  }

  /** Takes the monitor's view of the run, on joining it and after each reconnection. */
  resume({ run, peers, captured }: Start): void {
    for (const peer of peers) this.peers.set(peer.node, peer);
    for (const [id, node] of this.nodes) {
      node.links.captured = new Set(captured.filter((each) => each.node === id).map((each) => each.port));
    }
    this.update(run);
  }

  update(run: Run): void {
    this.addFaults(run);
    this.reportedMs = -Infinity;
    for (const node of this.nodes.values()) this.wake(node);
  }

  /** The monitor read `modelNs` after this process asked at `probeMs`. */
  anchor(modelNs: number, probeMs: number): void {
    this.clock.anchor(modelNs, probeMs, wallMs());
    for (const node of this.nodes.values()) this.wake(node);
  }

  receive(node: number, bytes: Buffer): void {
    this.nodes.get(node)?.receive(bytes);
  }

  describe(): Run {
    return { id: this.id, modelNs: this.clock.modelNs(), faults: this.faults, epoch: this.epoch };
  }

  emit(event: NodeEvent): void {
    this.outbox.add(event);
    if (event.change || this.outbox.isFilling) this.urgent = true;
  }

  report(nowMs = wallMs()): void {
    this.reportedMs = nowMs;
    this.urgent = false;
    this.idleTimer.refresh();
    if (!this.monitor.takesReports) return;
    const nodes = [...this.nodes.values()].map((node) => node.report(nowMs));
    const probes = ++this.reports < REPORTS_PER_ANCHOR || this.reports % REPORTS_PER_ANCHOR === 0;
    for (const report of this.outbox.take(nodes, probes ? wallMs() : undefined)) this.monitor.send({ report });
  }

  close(): void {
    clearTimeout(this.idleTimer);
    clearImmediate(this.immediate);
    for (const node of this.nodes.values()) node.close();
  }

  private addFaults({ faults }: Run): void {
    for (const text of faults.slice(this.faults.length)) {
      this.faults.push(text);
      this.world.addFault(fromJson(text));
    }
  }

  /** Work comes after this turn's reading of the sockets, so a timer never gets ahead of a datagram that is waiting. */
  private readonly wake = (node: LiveNode) => {
    this.awake.add(node);
    this.immediate ??= setImmediate(this.work);
  };

  /** A system call leaves the processor's caches cold, so a turn reads all, then works, and then sends all. */
  private readonly work = () => {
    const { awake } = this;
    this.awake = new Set();
    this.immediate = undefined;
    for (const node of awake) node.work();
    this.outgoing.flush();
    const nowMs = wallMs();
    if (nowMs - this.reportedMs >= (this.urgent ? URGENT_REPORT_MS : REPORT_MS) || this.hasJustEnded(nowMs)) {
      this.report(nowMs);
    }
  };

  private hasJustEnded(nowMs: number): boolean {
    if (this.ended || this.clock.modelNs(nowMs) <= this.endNs) return false;
    for (const node of this.nodes.values()) if (node.settledNs(nowMs) <= this.endNs) return false;
    this.ended = true;
    return true;
  }
}
