// Sends a node process's periodic reports to the monitor, and keeps its pacing clock aligned with the monitor's.
import { wallMs } from '../../model-clock.ts';
import type { NodeEvent, NodeOutlook, NodeReport } from '../../protocol/control.ts';
import type { RunContext } from '../context.ts';
import type { MonitorClient } from './monitor-client.ts';
import { Outbox } from './outbox.ts';

export type MonitorLink = Pick<MonitorClient, 'takesReports' | 'send'>;

export interface ReportedNode {
  report(nowMs: number): NodeReport;
  /** Whether it has done all of the run's duration. */
  hasFinished(): boolean;
  /** Counts wall time in which it could have heard from its peers. */
  pass?(elapsedMs: number): void;
  /** These two are for a run that has a role horizon. */
  readonly isAtRoleHorizon?: boolean;
  outlook?(): NodeOutlook;
}

const REPORT_MS = 900;
const URGENT_REPORT_MS = 100;
/** A report is sent when the process wakes for other work. This timer is for a process that has none. */
const IDLE_REPORT_MS = 1200;
/** Some reports ask for the monitor's model time, to pace by. The first ones all do, as the start of a run is a busy time with slow answers. */
const REPORTS_PER_ANCHOR = 5;
/** A lag beyond this is told between reports too, at most this often, so that `--speed auto` can act at once. */
const LAG_NOTICE_MS = 250;

export class Reporter {
  private readonly outbox: Outbox;
  private readonly idleTimer = setTimeout(() => this.report(), IDLE_REPORT_MS);
  private reportedMs = wallMs();
  private lagToldMs = -Infinity;
  private reports = 0;
  private urgent = false;
  private endTold = false;
  private roleHorizonToldNs = Number.NaN;

  constructor(
    private readonly run: Pick<RunContext, 'clock' | 'gridNs' | 'endNs' | 'horizons'>,
    private readonly nodes: readonly ReportedNode[],
    private readonly monitor: MonitorLink,
  ) {
    this.outbox = new Outbox(nodes.length);
  }

  /** For a new connection, whose monitor has been told nothing. */
  beginAgain(): void {
    this.urgent = true;
    this.roleHorizonToldNs = Number.NaN;
  }

  add(event: NodeEvent): void {
    this.outbox.add(event);
    if (event.change || this.outbox.isFilling) this.urgent = true;
  }

  endTurn(nowMs: number, lagMs: number): void {
    const { roleNs } = this.run.horizons;
    if (roleNs < Infinity && roleNs !== this.roleHorizonToldNs && this.nodes.every((node) => node.isAtRoleHorizon)) {
      this.roleHorizonToldNs = roleNs;
      this.monitor.send({
        atRoleHorizon: { timeNs: roleNs, nodes: this.nodes.flatMap((node) => node.outlook?.() ?? []) },
      });
    }
    if (nowMs - this.reportedMs >= (this.urgent ? URGENT_REPORT_MS : REPORT_MS) || this.hasJustEnded(nowMs)) {
      this.report();
    } else if (this.isLong(lagMs) && nowMs - this.lagToldMs > LAG_NOTICE_MS && this.monitor.takesReports) {
      this.lagToldMs = nowMs;
      this.monitor.send({ lagS: lagMs / 1000 });
    }
  }

  report(): void {
    const nowMs = wallMs();
    // Time in which this process, and maybe the whole machine, stood still says nothing about the peers.
    const elapsedMs = Math.min(nowMs - this.reportedMs, IDLE_REPORT_MS);
    for (const node of this.nodes) node.pass?.(elapsedMs);
    this.reportedMs = nowMs;
    this.urgent = false;
    this.idleTimer.refresh();
    if (!this.monitor.takesReports) return;
    const nodes = this.nodes.map((node) => node.report(nowMs));
    const probes = ++this.reports < REPORTS_PER_ANCHOR || this.reports % REPORTS_PER_ANCHOR === 0;
    for (const report of this.outbox.take(nodes, probes ? wallMs() : undefined)) this.monitor.send({ report });
  }

  close(): void {
    clearTimeout(this.idleTimer);
  }

  /** The wave of a long turn may take that whole turn to cross the network. */
  private isLong(lagMs: number): boolean {
    return lagMs > LAG_NOTICE_MS + this.run.gridNs / this.run.clock.nsPerMs;
  }

  private hasJustEnded(nowMs: number): boolean {
    const { clock, endNs } = this.run;
    if (this.endTold || endNs === Infinity || clock.modelNs(nowMs) <= endNs) return false;
    this.endTold = this.nodes.every((node) => node.hasFinished());
    return this.endTold;
  }
}
