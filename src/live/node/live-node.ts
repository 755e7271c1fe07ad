import type { DeviceDriver, DeviceHost, LinkStamp, NodeState, Sample, StateChange } from '../../device/contract.ts';
import { Device } from '../../device/device.ts';
import type { NodeConfig } from '../../scenario/model.ts';
import type { Message } from '../../wire/types.ts';
import type { ExternalPort } from '../external/external-port.ts';
import { attachPorts } from '../external/node-ports.ts';
import { pdelayInFlightNs, pdelayLookAheadNs } from '../look-ahead.ts';
import { wallMs } from '../model-clock.ts';
import type { NodeReport } from '../protocol/control.ts';
import { CARRIER, type Datagram, type Progress } from '../protocol/datagram.ts';
import type { RunContext } from './context.ts';
import { Links } from './links.ts';
import { leashNs, lockstepOf } from './lockstep.ts';
import { Pacer } from './pacer.ts';
import { Peer } from './peer.ts';
import type { NodeSockets } from './sockets.ts';

/** One device, hosted on real sockets and a real timer. */
export class LiveNode implements DeviceHost {
  readonly links: Links;
  private readonly externalPorts: ReadonlyMap<number, ExternalPort>;
  private readonly device: DeviceDriver;
  private readonly pacer: Pacer;
  private readonly peerSessions: number[] = [];
  private readonly unread: Buffer[] = [];
  private state: NodeState | undefined;
  private sampledNs: number;
  private timer: NodeJS.Timeout | undefined;
  private timerMs = Infinity;

  /** `wake` asks for a call of `work`, once the sockets have been read. */
  constructor(
    private readonly run: RunContext,
    private readonly sockets: NodeSockets,
    joinNs: number | undefined,
    private readonly wake: (node: LiveNode) => void,
  ) {
    const { world, clock, epoch } = run;
    const config = world.network.nodes[sockets.node] as NodeConfig;
    this.sampledNs = joinNs ?? world.network.startNs;
    this.links = new Links(run, config, sockets, (datagram) => this.deliver(datagram));
    this.device = new Device(world, config.id, this, { joinNs, epoch });
    this.externalPorts = attachPorts(run, config, {
      isCaptured: (port) => this.links.captured.has(port),
      receive: (port, message, arrivalNs) => {
        this.device.receiveExternal(port, message, arrivalNs);
        wake(this);
      },
    });
    this.pacer = new Pacer(this.device, clock, {
      peers: config.ports.map((port, index) => (port.kind === 'link' ? this.peerOn(index, port.peerNode) : undefined)),
      lookAheadNs: pdelayLookAheadNs(world.network, config, clock.nsPerMs),
      inFlightNs: pdelayInFlightNs(config),
      lockstep: lockstepOf(world.network, config),
      leashNs: leashNs(config),
    });
  }

  send(port: number, message: Message, stamp: LinkStamp): void {
    this.pacer.sent(port, message, stamp);
    this.links.send(port, message, stamp, this.pacer.lag.excusedUntilNs);
  }

  sendExternal(port: number, message: Message): number {
    return (this.externalPorts.get(port) as ExternalPort).send(message);
  }

  sample(sample: Sample): void {
    this.sampledNs = sample.timeNs;
    this.pacer.hadSync = true;
    // A Sync whose Follow_Up comes after the end is not part of the run.
    const doneNs = Number.isNaN(sample.sequenceId) ? sample.timeNs : this.pacer.workingNs;
    if (doneNs <= this.run.endNs) this.run.emit({ sample });
  }

  stateChange(change: StateChange): void {
    this.state = change.state;
    this.run.emit({ change });
  }

  /** Keeps a datagram for the next call of `work`. */
  receive(bytes: Buffer): void {
    if (this.unread.push(bytes) === 1) this.wake(this);
  }

  work(): void {
    for (const bytes of this.unread) this.links.receive(bytes);
    this.unread.length = 0;
    const nowMs = wallMs();
    const nextMs = this.pacer.work(nowMs);
    if (nextMs <= nowMs) this.wake(this);
    else if (nextMs !== this.timerMs) this.setTimer(nextMs, nowMs);
  }

  /** The node has given every sample and frame from before this model time. */
  settledNs(nowMs: number): number {
    const hearsNoSync = this.state === 'grandmaster' || this.state === 'stopped';
    const quietNs = hearsNoSync ? this.run.clock.modelNs(nowMs) : this.pacer.quietBeforeNs(nowMs);
    // Holdover gives no samples before the first Sync.
    const nextHoldoverNs = this.pacer.hadSync ? this.device.nextHoldoverNs : Infinity;
    return Math.min(this.device.nextEventNs, Math.max(this.sampledNs, Math.min(quietNs, nextHoldoverNs)));
  }

  report(nowMs: number): NodeReport {
    let { junkDatagrams, lostDatagrams } = this.links;
    for (const port of this.externalPorts.values()) junkDatagrams += port.junkDatagrams;
    return {
      node: this.sockets.node,
      status: JSON.stringify(this.device.status()),
      host: { ...this.pacer.lag.take(), junkDatagrams, lostDatagrams },
      settledNs: this.settledNs(nowMs),
    };
  }

  close(): void {
    clearTimeout(this.timer);
    this.links.close();
    for (const port of this.externalPorts.values()) port.close();
  }

  private peerOn(port: number, peerNode: number): Peer {
    const { world, peers } = this.run;
    const isConnected = () => peers.get(peerNode)?.disconnected === false;
    return new Peer(world.network.startNs, (progress) => this.tell(port, progress), isConnected);
  }

  private deliver({ message, stamp }: Datagram): void {
    if (stamp.excusedUntilNs) this.pacer.lag.excuse(stamp.excusedUntilNs);
    if ((this.peerSessions[stamp.port] ?? stamp.session) !== stamp.session) {
      // The peer has restarted. It owes no answers, and any wait for it was a wait for a node that was gone.
      this.device.giveUpPdelay(stamp.port);
      this.pacer.lag.excuse(this.run.clock.modelNs());
    }
    this.peerSessions[stamp.port] = stamp.session;
    if (stamp.progress) this.pacer.receiveProgress(stamp.port, stamp.progress);
    else this.pacer.receive(stamp.port, message, stamp, wallMs());
    // One that was held for a gap comes outside `work`.
    if (this.unread.length === 0) this.wake(this);
  }

  private tell(port: number, progress: Progress): void {
    const sentNs = Math.max(this.pacer.workingNs, this.run.world.network.startNs);
    this.links.send(
      port,
      CARRIER,
      { sentNs, index: 0, hop: 0, source: undefined },
      this.pacer.lag.excusedUntilNs,
      progress,
    );
  }

  private setTimer(atMs: number, nowMs: number): void {
    clearTimeout(this.timer);
    this.timerMs = atMs;
    if (atMs !== Infinity) this.timer = setTimeout(this.onTimer, Math.min(Math.ceil(atMs - nowMs), 2 ** 30));
  }

  private readonly onTimer = () => {
    this.timerMs = Infinity;
    this.wake(this);
  };
}
