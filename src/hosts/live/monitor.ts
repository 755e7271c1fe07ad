// What `ptpemu monitor` runs, and `run` with it: the coordinator of the nodes, the views and the run files.

import type { DestinationStream, Logger } from 'pino';
import { Plugins } from '../../plugins/registry.ts';
import { type PluginSource, recordsOf } from '../../plugins/source.ts';
import type { LinkCapture } from '../../results/files/link-capture.ts';
import { limitsOf } from '../../results/limits/limits.ts';
import { RunRecorder } from '../../results/recorder.ts';
import type { Summary } from '../../results/summary.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import type { Fault, Network } from '../../scenario/model.ts';
import { hasStacks } from '../../scenario/roles.ts';
import { RunError } from '../../support/errors.ts';
import { nodeList } from '../../support/text.ts';
import { type Batch, SHORT_BATCH_NS } from './batch.ts';
import { type ControlServer, listenForNodes } from './coordinator/admission/server.ts';
import { Collector } from './coordinator/collector.ts';
import { Coordinator } from './coordinator/coordinator.ts';
import { dateFault } from './coordinator/pacing/live-fault.ts';
import { SlowHostWatch } from './coordinator/pacing/slow-host.ts';
import { attachmentsOf } from './external/attachments.ts';
import { checkSpeed, tuningAdvice } from './external/preflight.ts';
import type { Speed } from './flags.ts';
import { wallMs } from './model-clock.ts';
import { createLog, type LogOptions, openLogFile } from './monitor-log.ts';
import { endOfFailure, endOfSummary } from './state/run-end.ts';
import { RunState } from './state/run-state.ts';
import type { HttpServer, MonitorViews, TerminalView } from './state/views.ts';

export interface MonitorOptions {
  readonly views: MonitorViews;
  readonly speed: Speed;
  readonly batch: Batch;
  readonly http: { readonly host: string; readonly port: number; readonly token: string | undefined };
  readonly control: { readonly host: string; readonly port: number; readonly token: string | undefined };
  readonly out?: string;
  readonly plugins: readonly PluginSource[];
  readonly openCapture?: (network: Network) => LinkCapture | undefined;
  /** Shows the live view and the log on stderr. */
  readonly verbose: boolean;
  readonly log: LogOptions;
  /** The address by which users reach the page, if it is not the one that the monitor listens on. */
  readonly pageUrl?: string;
  /** The nodes end when the monitor is stopped. Otherwise they wait for the next one. */
  readonly ownsNodes: boolean;
}

const TICK_MS = 250;
/** Results wait this long for the slowest node, which covers a long turn, its wave and the next report. */
const HOLD_MS = 3000;
/** At the end, a node may be behind by a long turn's wave. One that is further behind must not hide the others' errors. */
const LAST_WAVE_MS = 750;
const WAITING_NOTICE_MS = 30_000;
const LAST_REPORTS_MS = 3000;
const DISCONNECT_MS = 1000;
/** A node that says nothing for this long is frozen, and the end of the run does not wait for it. */
const GIVE_UP_MS = 30_000;
/** A monitor that restarts after the end gives its nodes this long to come back with what they have kept. */
const RECONNECT_MS = 15_000;

/** An outside stack runs in real time, and would see a Sync that waits for the wave of a long turn come late. */
const inRealTime = ({ speed, batch, ...rest }: MonitorOptions): MonitorOptions => ({
  ...rest,
  speed: speed === 'auto' ? 1 : speed,
  batch: batch === 'auto' ? SHORT_BATCH_NS : batch,
});

export class Monitor {
  readonly log: Logger;
  /** Resolves once the run files are closed. */
  readonly finished: Promise<Summary>;
  private readonly view: TerminalView | undefined;
  private readonly collector: Collector;
  private readonly coordinator: Coordinator;
  private readonly slowHost: SlowHostWatch | undefined;
  private readonly timer: NodeJS.Timeout;
  private readonly createdMs = wallMs();
  private noticedMs = wallMs();
  private end: ((ending: { complete: boolean; error?: Error }) => void) | undefined;

  /** Binds both ports first, so that a port in use leaves the files of another run alone. */
  static async start(scenario: Scenario, network: Network, asked: MonitorOptions): Promise<Monitor> {
    // The one process of a network with stacks has only short turns.
    const paced = hasStacks(network) ? { ...asked, batch: SHORT_BATCH_NS } : asked;
    const options = attachmentsOf(network).length > 0 ? inRealTime(paced) : paced;
    if (options.speed !== 'auto') checkSpeed(network, options.speed);
    (await Plugins.load(options.plugins)).methodsFor(network);
    const logFile = openLogFile(options.log);
    const state = new RunState(network, options.speed, limitsOf(scenario));
    let monitor: Monitor | undefined;
    const injectFault = (document: unknown) => (monitor as Monitor).injectFault(document);
    const control = await listenForNodes(options.control.host, options.control.port, network.nodes.length);
    let http: HttpServer | undefined;
    try {
      http = await options.views.startHttpServer({ state, ...options.http, injectFault });
      monitor = new Monitor(scenario, state, options, http, control, logFile);
      return monitor;
    } catch (error) {
      control.close();
      await http?.close();
      throw error;
    }
  }

  private constructor(
    scenario: Scenario,
    readonly state: RunState,
    private readonly options: MonitorOptions,
    readonly http: HttpServer,
    readonly control: ControlServer,
    logFile: DestinationStream | undefined,
  ) {
    const { network } = state;
    const { speed, batch, out, verbose, pageUrl } = options;
    const plugins = recordsOf(options.plugins);
    const recorder = new RunRecorder(scenario, network, { out, plugins, mode: 'run' });
    const capture = options.openCapture?.(network);
    this.view = verbose
      ? options.views.startTerminalView(state, { url: pageUrl ?? http.url, token: pageUrl && options.http.token })
      : undefined;
    this.log = createLog(options.log.format, this.view, logFile);
    const advice = tuningAdvice(network);
    if (advice) this.log.warn(advice);
    this.collector = new Collector({ state, recorder, capture }, this.log);
    this.coordinator = new Coordinator(
      network,
      {
        speed,
        batch,
        token: options.control.token,
        plugins,
        fail: (reason) => this.stop(new RunError(reason)),
      },
      this.collector,
      this.log,
    );
    this.slowHost = speed === 'auto' ? undefined : new SlowHostWatch(speed, attachmentsOf(network).length === 0);
    control.serve((socket) => this.coordinator.connect(socket));
    this.timer = setInterval(() => this.tick(), TICK_MS);
    this.finished = new Promise<{ complete: boolean; error?: Error }>((resolve) => {
      this.end = resolve;
    }).then(({ complete, error }) => this.close(complete, error));
  }

  get isEnding(): boolean {
    return this.end === undefined;
  }

  injectFault(document: unknown): Fault {
    const { timeline } = this.coordinator;
    if (!timeline || this.isEnding) throw new RunError(`the run has ${timeline ? 'ended' : 'not started yet'}`);
    const fault = dateFault(document, this.state.network, timeline);
    this.coordinator.addFaults(timeline, [fault]);
    const { entries } = this.state.faults;
    this.log.info(`Fault: #${entries.length}, ${entries.at(-1)?.shown.description}`);
    return fault;
  }

  /** Ends the run early. With an error, `finished` rejects with it, after the files are closed. */
  stop(error?: Error, complete = false): void {
    this.end?.({ complete, error });
    this.end = undefined;
  }

  private get lagS(): number {
    return this.state.nodes.reduce((worstS, record) => Math.max(worstS, this.state.lagOf(record) || 0), 0);
  }

  private tick(): void {
    const { timeline, roster } = this.coordinator;
    const nowMs = wallMs();
    if (!timeline) {
      if (nowMs - this.noticedMs < WAITING_NOTICE_MS) return;
      this.noticedMs = nowMs;
      this.log.info(
        `The run starts once every node is there. Waiting for ${nodeList(roster.missing, this.state.network.nodes)}`,
      );
      return;
    }
    const nowNs = timeline.clock.modelNs(nowMs);
    this.coordinator.tick(timeline, nowMs);
    this.state.setModelTime(nowNs, nowMs / 1000);
    this.state.batchS = timeline.batchNs / 1e9;
    this.collector.flush(nowNs, timeline.clock.modelNs(nowMs - HOLD_MS));
    const warning = this.slowHost?.check(this.lagS, nowMs / 1000);
    if (warning) this.log.warn(warning);
    const { startNs, durationNs = Infinity } = this.state.network;
    if (this.collector.failure) this.stop();
    else if (nowNs > startNs + durationNs) this.awaitEnd(startNs + durationNs, nowMs);
  }

  private awaitEnd(endNs: number, nowMs: number): void {
    for (const { session, heardMs } of this.coordinator.roster.members.values()) {
      if (nowMs - heardMs > GIVE_UP_MS) session.closeWithin(0);
    }
    const mayYetCome = this.coordinator.roster.missing.length > 0 && nowMs - this.createdMs < RECONNECT_MS;
    if (!mayYetCome && this.collector.reachedNs > endNs) this.stop(undefined, true);
  }

  private async close(complete: boolean, error: Error | undefined): Promise<Summary> {
    clearInterval(this.timer);
    this.view?.stop();
    this.control.close();
    const endNodes = complete || error !== undefined || this.options.ownsNodes;
    const clock = this.coordinator.timeline?.clock;
    const nowNs = clock?.modelNs() ?? this.state.network.startNs;
    const overdueNs = clock?.modelNs(wallMs() - LAST_WAVE_MS) ?? nowNs;
    await this.coordinator.close(endNodes, endNodes ? LAST_REPORTS_MS : DISCONNECT_MS);
    // The end is the last nanosecond of the run, and a node has done only what lies before `reachedNs`.
    const endNs = Math.min(nowNs, this.collector.reachedNs - 1);
    this.collector.flush(endNs, overdueNs);
    try {
      const summary = this.collector.finish(endNs, !complete, !endNodes);
      if (error) throw error;
      await this.http.close(endOfSummary(summary, !endNodes));
      return summary;
    } catch (failure) {
      await this.http.close(endOfFailure(endNs, failure));
      throw failure;
    }
  }
}
