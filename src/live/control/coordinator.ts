import { createHash } from 'node:crypto';
import type { Socket } from 'node:net';
import type { Logger } from 'pino';
import { numberList } from '../../results/text.ts';
import type { Fault, Network } from '../../scenario/model.ts';
import { wallMs } from '../model-clock.ts';
import type { Hello, Run, Setup, ToMonitor, ToNode } from '../protocol/control.ts';
import { fromJson, packNetwork, toJson } from '../protocol/network-json.ts';
import { objectionTo } from './admission.ts';
import type { Collector } from './collector.ts';
import { type Member, Roster } from './roster.ts';
import { Session, type SessionListener } from './session.ts';
import { Timeline } from './timeline.ts';

/** A process that was heard this recently is alive, and keeps its nodes against another that claims them. */
const ALIVE_MS = 3000;
const MAX_LOGGED_PROBLEMS = 20;

/** Brings node processes into one run: it admits them, starts or adopts the run, and keeps them up to date. */
export class Coordinator implements SessionListener {
  readonly roster: Roster;
  timeline: Timeline | undefined;
  private readonly setup: Setup;
  private readonly sessions = new Set<Session>();
  private readonly loggedProblems = new Set<string>();
  private onAllClosed: (() => void) | undefined;

  constructor(
    private readonly network: Network,
    private readonly options: { readonly speed: number; readonly token: string | undefined },
    private readonly collector: Collector,
    private readonly log: Logger,
  ) {
    const packed = packNetwork(network);
    const digest = createHash('sha256').update(`${options.speed} ${packed}`).digest('hex');
    this.setup = { digest, network: packed, speed: options.speed };
    this.roster = new Roster(network);
  }

  connect(socket: Socket): void {
    this.sessions.add(new Session(socket, this));
  }

  message(session: Session, { hello, ready, report }: ToMonitor): void {
    const member = this.roster.members.get(session);
    if (!member) {
      if (!hello) throw new Error('it did not say which nodes it has');
      if (!this.onAllClosed) this.greet(session, hello);
      return;
    }
    member.heardMs = wallMs();
    if (ready && member.stage === 'loading') this.markReady(member);
    if (!report || !this.timeline || member.stage !== 'running') return;
    const { probeMs } = report;
    if (probeMs) session.send({ anchor: { probeMs, modelNs: this.timeline.clock.modelNs() } });
    this.collector.take(report, member.nodes);
  }

  closed(session: Session, problem: string | undefined): void {
    const member = this.roster.members.get(session);
    if (member) this.dismiss(member);
    if (problem) this.warnOnce(`Refused a control connection from ${session.peerAddress}: ${problem}`);
    this.sessions.delete(session);
    if (this.sessions.size === 0) this.onAllClosed?.();
  }

  addFaults(timeline: Timeline, faults: readonly Fault[]): void {
    for (const fault of faults) {
      this.collector.addFault(fault);
      timeline.faults.push(toJson(fault));
    }
    if (faults.length > 0) this.update();
  }

  /** Sends every process the fault log, which it answers with a report. */
  update(): void {
    this.tellRunning([...this.roster.members.values()], { update: this.timeline?.describe() });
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

  private greet(session: Session, hello: Hello): void {
    const objection = objectionTo(hello, session.peerAddress, this.options.token, this.network.nodes.length);
    const rivals = new Set(hello.addresses.flatMap(({ node }) => this.roster.ownerOf(node) ?? []));
    const alive = [...rivals].find(
      ({ processId, heardMs }) => processId !== hello.processId && (!this.timeline || wallMs() - heardMs < ALIVE_MS),
    );
    if (objection) session.refuse(objection, false);
    else if (alive) session.refuse(`another process has ${numberList('node', [...alive.nodes])}`, true);
    else {
      for (const rival of rivals) {
        this.dismiss(rival);
        rival.session.end(0);
      }
      this.admit(session, hello);
    }
  }

  private admit(session: Session, { processId, addresses, setupDigest, run }: Hello): void {
    session.accept();
    const nodes = new Set(addresses.map(({ node }) => node));
    const member: Member = { session, processId, nodes, stage: 'loading', heardMs: wallMs() };
    const restarted = this.roster.add(member, addresses);
    this.collector.joined(nodes, this.timeline ? restarted : []);
    this.tellNeighbours(member);
    if (setupDigest === this.setup.digest) {
      if (run) this.adopt(run);
      this.markReady(member);
    } else session.send({ setup: this.setup });
  }

  /** A monitor that has restarted learns the run from its nodes. */
  private adopt(run: Run): void {
    if (!(Math.abs(run.modelNs) < Number.MAX_SAFE_INTEGER)) throw new Error('its model time is absurd');
    if (!this.timeline) {
      this.timeline = new Timeline(this.network, this.options.speed, run);
      this.log.info(`Adopted the nodes' run at ${(run.modelNs / 1e9).toFixed(1)} s of model time`);
    }
    if (run.id !== this.timeline.id) return;
    this.addFaults(this.timeline, run.faults.slice(this.timeline.faults.length).map(fromJson<Fault>));
  }

  private markReady(member: Member): void {
    member.stage = 'ready';
    const late = this.timeline !== undefined;
    if (!late && this.roster.missing.length > 0) return;
    this.timeline ??= new Timeline(this.network, this.options.speed);
    for (const each of this.roster.members.values()) {
      if (each.stage !== 'ready') continue;
      each.stage = 'running';
      each.heardMs = wallMs();
      const [peers, captured] = [this.roster.peersOf(each), this.collector.capturedPorts(each.nodes)];
      each.session.send({ start: { run: this.timeline.describe(), late, peers, captured } });
    }
  }

  private dismiss(member: Member): void {
    this.roster.remove(member);
    if (this.onAllClosed) return;
    this.collector.left(member.nodes);
    this.tellNeighbours(member);
    this.log.warn(`Lost ${numberList('node', [...member.nodes])}`);
  }

  private tellNeighbours({ nodes }: Member): void {
    for (const node of nodes) {
      const neighbours = this.roster.neighboursOf(node).map((neighbour) => this.roster.ownerOf(neighbour));
      this.tellRunning(neighbours, { peer: this.roster.addressOf(node) });
    }
  }

  private tellRunning(members: readonly (Member | undefined)[], message: ToNode): void {
    for (const member of new Set(members)) if (member?.stage === 'running') member.session.send(message);
  }

  /** Strangers must not be able to fill the log. */
  private warnOnce(text: string): void {
    if (this.loggedProblems.has(text) || this.loggedProblems.size >= MAX_LOGGED_PROBLEMS) return;
    this.loggedProblems.add(text);
    this.log.warn(text);
  }
}
