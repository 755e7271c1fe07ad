// Buffers a node process's samples and events until they can be sent to the monitor.
import type { NodeEvent, NodeReport, Report } from '../../protocol/control.ts';

/** About 2 MB, or ten minutes of a node's samples at 8 a second. */
const EVENTS_PER_NODE = 5000;
const MAX_EVENTS = 200_000;
const EVENTS_PER_REPORT = 2000;

/** When the monitor is unreachable for long, the oldest events are dropped and counted. */
export class Outbox {
  private readonly limit: number;
  private events: NodeEvent[] = [];
  private droppedEvents = 0;

  constructor(nodes: number) {
    this.limit = Math.min(EVENTS_PER_NODE * nodes, MAX_EVENTS);
  }

  get isFilling(): boolean {
    return this.events.length >= EVENTS_PER_REPORT;
  }

  add(event: NodeEvent): void {
    if (this.events.push(event) > this.limit) this.droppedEvents += this.events.splice(0, this.limit / 10).length;
  }

  /** The nodes' reports go last, as each says that its node has sent all events up to a time. */
  take(nodes: readonly NodeReport[], probeMs: number | undefined): Report[] {
    const { events, droppedEvents } = this;
    this.events = [];
    this.droppedEvents = 0;
    const reports: Report[] = [];
    while (events.length > EVENTS_PER_REPORT) {
      reports.push({ events: events.splice(0, EVENTS_PER_REPORT), nodes: [], droppedEvents: 0 });
    }
    return [...reports, { events, nodes, droppedEvents, probeMs }];
  }
}
