// Brings node processes into one run: it admits them, starts or adopts the run, and keeps them up to date.
import type { Socket } from 'node:net';
import type { Logger } from 'pino';
import type { PluginRecord } from '../../../plugins/source.ts';
import type { Fault, Network } from '../../../scenario/model.ts';
import { nodeList } from '../../../support/text.ts';
import { wallMs } from '../model-clock.ts';
import {
  DEAD_AFTER_MS,
  type Hello,
  type Report,
  type Run,
  type Setup,
  type ToMonitor,
  type ToNode,
} from '../protocol/control.ts';
import { fromValue } from '../protocol/scenario-values.ts';
import { objectionTo } from './admission/admission.ts';
import { type Member, Roster } from './admission/roster.ts';
import { Session, type SessionListener } from './admission/session.ts';
import type { Collector } from './collector.ts';
import { nextRoleHorizonNs } from './pacing/role-horizon.ts';
import { type Pacing, RunTimeline } from './pacing/timeline.ts';
import { setupOf } from './setup.ts';

/** A process that was heard this recently is alive, and keeps its nodes against another that claims them. */
const ALIVE_MS = 3000;
const MAX_LOGGED_PROBLEMS = 20;

interface CoordinatorOptions extends Pacing {
  readonly token: string | undefined;
  readonly plugins: readonly PluginRecord[];
  /** Told why a node cannot go on. */
  fail(reason: string): void;
}

export class Coordinator implements SessionListener {
  readonly roster: Roster;
  timeline: RunTimeline | undefined;
  private readonly setup: Setup;
  private readonly sessions = new Set<Session>();
  private readonly loggedProblems = new Set<string>();
  private onAllClosed: (() => void) | undefined;

  constructor(
    private readonly network: Network,
    private readonly options: CoordinatorOptions,
    private readonly collector: Collector,
    private readonly log: Logger,
  ) {
    this.setup = setupOf(network, options.speed);
    this.roster = new Roster(network);
  }

  connect(socket: Socket): void {
    this.sessions.add(new Session(socket, this));
  }

  message(session: Session, { hello, ready, report, lagS, atRoleHorizon, failure }: ToMonitor): void {
    const member = this.roster.members.get(session);
    if (!member) {
      if (!hello) throw new Error('it did not say which nodes it has');
      if (!this.onAllClosed) this.greet(session, hello);
      return;
    }
    member.heardMs = wallMs();
    if (ready && member.stage === 'loading') this.markReady(member);
    const { timeline } = this;
    if (!timeline || member.stage !== 'running') return;
    if (report) this.takeReport(timeline, member, report);
    if (lagS) timeline.hearLag(lagS);
    if (failure) this.options.fail(failure);
    if (atRoleHorizon) {
      member.atRoleHorizon = atRoleHorizon;
      this.advanceRoleHorizon(timeline, this.roster.running);
    }
  }

  /** Call it a few times a second. */
  tick(timeline: RunTimeline, nowMs: number): void {
    const { running } = this.roster;
    const batchNs = timeline.adjustBatch(nowMs);
    if (batchNs) this.tellRunning(running, { batchNs });
    const pace = timeline.adjustSpeed(nowMs);
    if (pace) this.tellRunning(running, { pace });
    this.advanceRoleHorizon(
      timeline,
      running.filter(({ heardMs }) => nowMs - heardMs < DEAD_AFTER_MS),
    );
  }

  closed(session: Session, problem: string | undefined): void {
    const member = this.roster.members.get(session);
    if (member) this.dismiss(member);
    if (problem) this.warnOnce(`Refused a control connection from ${session.peerAddress}: ${problem}`);
    this.sessions.delete(session);
    if (this.sessions.size === 0) this.onAllClosed?.();
  }

  addFaults(timeline: RunTimeline, faults: readonly Fault[]): void {
    for (const fault of faults) {
      this.collector.addFault(fault);
      timeline.faults.push(fault);
    }
    if (faults.length > 0) this.tellRunning(this.roster.running, { update: timeline.describe() });
  }

  /** Takes the nodes' last reports. With `endNodes` they exit, and otherwise they go on and wait for a monitor. */
  close(endNodes: boolean, waitMs: number): Promise<void> {
    return new Promise((resolve) => {
      this.onAllClosed = resolve;
      if (this.sessions.size === 0) resolve();
      for (const session of this.sessions) {
        if (!endNodes || !this.roster.members.has(session)) session.end(waitMs);
        else {
          session.send({ stop: true });
          session.closeWithin(waitMs);
        }
      }
    });
  }

  private takeReport(timeline: RunTimeline, { session, nodes }: Member, report: Report): void {
    const { probeMs } = report;
    if (probeMs) session.send({ anchor: { probeMs, modelNs: timeline.clock.modelNs() } });
    this.collector.take(report, nodes);
    for (const { host } of report.nodes ?? []) timeline.hearLag(host.lagS);
  }

  private advanceRoleHorizon(timeline: RunTimeline, awaited: readonly Member[]): void {
    const { network } = this;
    const reachedNs = timeline.roleHorizonNs;
    if (awaited.length === 0 || awaited.some(({ atRoleHorizon }) => atRoleHorizon?.timeNs !== reachedNs)) return;
    const outlooks = awaited.flatMap(({ atRoleHorizon }) => atRoleHorizon?.nodes ?? []);
    const horizonNs = nextRoleHorizonNs(network, [...network.faults, ...timeline.faults], outlooks, reachedNs);
    // A live fault may change roles too.
    timeline.roleHorizonNs = Math.max(reachedNs + 1, Math.min(horizonNs, timeline.faultHorizonNs));
    this.tellRunning(this.roster.running, { roleHorizonNs: timeline.roleHorizonNs });
  }

  private greet(session: Session, hello: Hello): void {
    const objection = objectionTo(hello, session.peerAddress, this.options, this.network.nodes.length);
    const rivals = new Set(hello.addresses?.flatMap(({ node }) => this.roster.ownerOf(node) ?? []));
    const alive = [...rivals].find(
      ({ processId, heardMs }) => processId !== hello.processId && (!this.timeline || wallMs() - heardMs < ALIVE_MS),
    );
    if (objection) session.refuse(objection, false);
    else if (alive) session.refuse(`another process has ${nodeList([...alive.nodes], this.network.nodes)}`, true);
    else {
      for (const rival of rivals) {
        this.dismiss(rival);
        rival.session.end(0);
      }
      this.admit(session, hello);
    }
  }

  private admit(session: Session, { processId, addresses = [], setupDigest, run }: Hello): void {
    session.accept();
    const nodes = new Set(addresses.map(({ node }) => node));
    const member: Member = { session, processId, nodes, stage: 'loading', heardMs: wallMs() };
    const restarted = this.roster.add(member, addresses);
    this.collector.joined(nodes, this.timeline ? restarted : []);
    for (const peer of addresses) this.tellNeighbours(peer.node, { peer });
    if (setupDigest === this.setup.digest) {
      if (run) this.adopt(run);
      this.markReady(member);
    } else session.send({ setup: this.setup });
  }

  /** A monitor that has restarted learns the run from its nodes. */
  private adopt(run: Run): void {
    const { modelNs, speed } = run.pace;
    if (!(Math.abs(modelNs) < Number.MAX_SAFE_INTEGER && speed > 0)) throw new Error('its model time is absurd');
    if (!this.timeline) {
      this.timeline = new RunTimeline(this.network, this.options, run);
      this.log.info(`Adopted the nodes' run at ${(modelNs / 1e9).toFixed(1)} s of model time`);
    }
    if (run.id !== this.timeline.id) return;
    this.addFaults(this.timeline, run.faults?.slice(this.timeline.faults.length).map(fromValue<Fault>) ?? []);
  }

  private markReady(member: Member): void {
    member.stage = 'ready';
    const late = this.timeline !== undefined;
    if (!late && this.roster.missing.length > 0) return;
    this.timeline ??= new RunTimeline(this.network, this.options);
    for (const each of this.roster.members.values()) {
      if (each.stage !== 'ready') continue;
      each.stage = 'running';
      each.heardMs = wallMs();
      const [peers, captured] = [this.roster.peersOf(each), this.collector.capturedPorts(each.nodes)];
      const { roleHorizonNs, batchNs } = this.timeline;
      each.session.send({ start: { run: this.timeline.describe(), late, peers, captured, roleHorizonNs, batchNs } });
    }
  }

  private dismiss(member: Member): void {
    this.roster.remove(member);
    if (this.onAllClosed) return;
    this.collector.left(member.nodes);
    for (const lostNode of member.nodes) this.tellNeighbours(lostNode, { lostNode });
    this.log.warn(`Lost ${nodeList([...member.nodes], this.network.nodes)}`);
  }

  private tellNeighbours(node: number, message: ToNode): void {
    this.tellRunning(
      this.roster.neighboursOf(node).map((neighbour) => this.roster.ownerOf(neighbour)),
      message,
    );
  }

  private tellRunning(members: readonly (Member | undefined)[], message: ToNode): void {
    for (const member of new Set(members)) if (member?.stage === 'running') member.session.send(message);
  }

  /** Logs each warning once, so that unknown peers cannot fill the log. */
  private warnOnce(text: string): void {
    if (this.loggedProblems.has(text) || this.loggedProblems.size >= MAX_LOGGED_PROBLEMS) return;
    this.loggedProblems.add(text);
    this.log.warn(text);
  }
}
