// Receives the nodes' reports in the monitor, and passes them to the live view, the run files and the capture.
import type { Logger } from 'pino';
import type { StateChange } from '../../../device/contract.ts';
import type { LinkCapture } from '../../../results/files/link-capture.ts';
import type { RunRecorder } from '../../../results/recorder.ts';
import type { Summary } from '../../../results/summary.ts';
import type { Fault } from '../../../scenario/model.ts';
import { RunError } from '../../../support/errors.ts';
import { nameOf, nodeList } from '../../../support/text.ts';
import type { NodeEvent, PortRef, Report } from '../protocol/control.ts';
import type { RunState } from '../state/run-state.ts';
import { HeldEvents } from './held-events.ts';

interface Destinations {
  readonly state: RunState;
  readonly recorder: RunRecorder;
  readonly capture: LinkCapture | undefined;
}

/** Also tracks the model time up to which every node has reported. */
export class Collector {
  /** Set when a file could not be written. The run must then end. */
  failure: RunError | undefined;
  /** For each node that is up, the model time before which it has nothing more to report. */
  private readonly reached = new Map<number, number>();
  /** The same for each node that has left. Its process may yet come back, with all that it did meanwhile. */
  private readonly away = new Map<number, number>();
  private readonly stateKnown = new Set<number>();
  private readonly sampledNs = new Map<number, number>();
  private readonly held = new HeldEvents();
  private lossNoted = false;

  constructor(
    private readonly to: Destinations,
    private readonly log: Logger,
  ) {}

  /** The model time up to which every node that is up has reported. Infinity when none is up. */
  get reachedNs(): number {
    let earliestNs = Infinity;
    for (const timeNs of this.reached.values()) earliestNs = Math.min(earliestNs, timeNs);
    return earliestNs;
  }

  joined(nodes: Iterable<number>, restarted: readonly number[]): void {
    for (const node of restarted) {
      this.to.state.nodeRestarted(node);
      this.giveUp(node);
    }
    for (const node of nodes) {
      this.away.delete(node);
      this.to.state.nodeUp(node);
      this.reached.set(node, this.sampledNs.get(node) ?? this.to.state.network.startNs);
    }
  }

  left(nodes: Iterable<number>): void {
    for (const node of nodes) {
      this.to.state.nodeDown(node);
      this.away.set(node, this.reached.get(node) ?? this.to.state.network.startNs);
      this.reached.delete(node);
    }
  }

  capturedPorts(nodes: Iterable<number>): PortRef[] {
    const { capture, state } = this.to;
    const ports = [...nodes].flatMap(
      (node) => state.network.nodes[node]?.ports.map((_, port) => ({ node, port })) ?? [],
    );
    return ports.filter(({ node, port }) => capture?.wants(node, port));
  }

  addFault(fault: Fault): void {
    this.to.state.addFault(fault);
    this.write(() => this.to.recorder.addFault(fault));
  }

  take({ events = [], nodes = [], droppedEvents }: Report, owned: ReadonlySet<number>): void {
    const named = [
      ...events.map(({ sample, change, frame, reading, log }) => sample ?? change ?? frame ?? reading ?? log),
      ...nodes.map(({ status }) => status),
    ];
    if (!named.every((each) => each && owned.has(each.node))) throw new Error("it reported on another process's node");
    if (droppedEvents > 0) {
      this.log.warn(
        `${nodeList([...owned], this.to.state.network.nodes)} dropped ${droppedEvents} samples or frames while the monitor was away`,
      );
    }
    this.write(() => {
      for (const event of events) this.takeEvent(event);
    });
    for (const { status, host, reachedNs } of nodes) {
      const { node } = status;
      // A monitor that has adopted the run missed the changes that led to this state.
      if (!this.stateKnown.has(node)) this.changeState({ node, timeNs: status.timeNs, state: status.state });
      this.to.state.report(status, host);
      this.reached.set(node, reachedNs);
      if (host.lostDatagrams > 0) this.noteLoss(node);
    }
  }

  /**
   * Passes on what the whole network has reached, where `nowNs` stands in for nodes that are down and may come back.
   * Nothing waits for a node that is further behind than `overdueNs`. Frames wait until then, as a Pdelay answer may be
   * reported after the requester has gone past it.
   */
  flush(nowNs: number, overdueNs: number): void {
    const reachedNs = Math.min(this.reachedNs, nowNs);
    this.record(Math.max(reachedNs, overdueNs));
    this.write(() => this.to.capture?.flushUntil(Math.min(reachedNs, overdueNs)));
  }

  /**
   * Closes the files. It throws if any could not be written, now or before. If the `nodesGoOn`, the next monitor will
   * not get their samples from after the end, so those go to this one's file.
   */
  finish(endNs: number, interrupted: boolean, nodesGoOn = false): Summary {
    const { recorder, capture } = this.to;
    this.record(endNs);
    const later = [...this.held.takeUntil(Infinity)].flatMap(({ sample }) => sample ?? []);
    if (nodesGoOn && !this.failure) this.write(() => recorder.writeOnly(later));
    if (recorder.sampledNs > endNs)
      this.log.warn(
        'Some nodes were far behind at the end, so the results of the others go beyond the stated duration',
      );
    this.write(() => capture?.close());
    for (const node of this.away.keys()) this.giveUp(node);
    const summary = recorder.finish(endNs, interrupted || this.failure !== undefined);
    if (this.failure) throw this.failure;
    return summary;
  }

  private takeEvent(event: NodeEvent): void {
    const { sample, change, frame, reading, log } = event;
    if (change) this.changeState(change);
    if (this.failure) return;
    if (log) this.to.recorder.log(log);
    if (frame) this.to.capture?.add(frame.node, frame.port, frame.bytes, frame.sentNs, frame.fromOutside);
    if (reading) {
      this.to.state.clockReading(reading);
      this.held.add(reading, event);
    }
    if (!sample) return;
    this.sampledNs.set(sample.node, sample.timeNs);
    this.to.state.sample(sample);
    this.held.add(sample, event);
  }

  private record(untilNs: number, nodes?: Iterable<number>): void {
    const { recorder } = this.to;
    this.write(() => {
      for (const { sample, change, reading } of this.held.takeUntil(untilNs, nodes)) {
        if (change) recorder.stateChange(change);
        if (reading) recorder.clockReading(reading);
        if (sample && !this.failure) recorder.sample(sample);
      }
    });
  }

  private giveUp(node: number): void {
    const timeNs = this.away.get(node);
    if (timeNs === undefined) return;
    this.record(Infinity, [node]);
    this.to.recorder.processLost(node, timeNs);
  }

  private noteLoss(node: number): void {
    if (this.lossNoted) return;
    this.lossNoted = true;
    this.log.warn(
      `The host lost datagrams on their way to node ${nameOf(node, this.to.state.network.nodes)}, so results may now differ from simulate's`,
    );
  }

  private changeState(change: StateChange): void {
    this.stateKnown.add(change.node);
    this.to.state.stateChange(change);
    this.held.add(change, { change });
  }

  private write(action: () => void): void {
    try {
      action();
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      this.failure ??= error;
    }
  }
}
