// Runs one emulated device in a live run, with UDP sockets for its links.

import type { DeviceHost, LinkStamp, LiveDevice, Sample, StateChange } from '../../../device/contract.ts';
import { Device } from '../../../device/device.ts';
import { clockReadingIntervalNs } from '../../../results/time-scales.ts';
import type { NodeConfig } from '../../../scenario/model.ts';
import { type NamedNodes, nameOf } from '../../../support/text.ts';
import type { Message } from '../../../wire/types.ts';
import type { ExternalPort } from '../external/external-port.ts';
import { attachPorts } from '../external/node-ports.ts';
import { wallMs } from '../model-clock.ts';
import type { NodeOutlook, NodeReport } from '../protocol/control.ts';
import type { Datagram, Stamped } from '../protocol/datagram.ts';
import type { RunContext } from './context.ts';
import { Links } from './links/links.ts';
import { Peer } from './links/peer.ts';
import type { NodeSockets } from './links/sockets.ts';
import { log } from './log.ts';
import { Pacer } from './pacing/pacer.ts';
import { Promiser } from './pacing/promiser.ts';

export class LiveNode implements DeviceHost {
  /** Whether it has asked for a call of `work`, and not had it yet. */
  isAwake = false;
  readonly links: Links;
  readonly pacer: Pacer;
  readonly clockReadings: DeviceHost['clockReadings'];
  private readonly id: number;
  private readonly externalPorts: ReadonlyMap<number, ExternalPort>;
  private readonly device: LiveDevice;
  private readonly promiser: Promiser;
  /** By port, with none for an external one. */
  private readonly names: NamedNodes;
  private readonly peers: readonly (Peer | undefined)[];
  private unread: Uint8Array[] = [];
  private timer: NodeJS.Timeout | undefined;
  private timerMs = Infinity;

  /** `wake` asks for a call of `work`, once the sockets have been read. */
  constructor(
    private readonly run: RunContext,
    sockets: NodeSockets,
    joinNs: number | undefined,
    private readonly wake: (node: LiveNode) => void,
  ) {
    const { world, epoch } = run;
    const config = world.network.nodes[sockets.node] as NodeConfig;
    this.id = config.id;
    this.names = world.network.nodes;
    this.clockReadings = {
      intervalNs: clockReadingIntervalNs(world.network),
      take: (reading) => run.emit({ reading }),
    };
    const startNs = joinNs ?? world.network.startNs;
    this.peers = config.ports.map((port) => (port.kind === 'link' ? new Peer(port.peerNode, startNs) : undefined));
    this.links = new Links(run, config, sockets, (datagram) => this.deliver(datagram));
    this.device = new Device(world, config.id, this, { joinNs, epoch });
    this.externalPorts = attachPorts(run, config, {
      isCaptured: (port) => this.links.captured.has(port),
      device: this.device,
      wake: () => wake(this),
      warn: log.warn,
    });
    this.pacer = new Pacer(run, config, this.device, this.peers);
    this.promiser = new Promiser(run, this.device, this.pacer, this.peers, this.links);
  }

  send(port: number, message: Message, stamp: LinkStamp): void {
    this.promiser.send(port, message, stamp);
  }

  sendExternal(port: number, message: Message): number | undefined {
    return (this.externalPorts.get(port) as ExternalPort).send(message);
  }

  sample(sample: Sample): void {
    this.run.emit({ sample });
  }

  stateChange(change: StateChange): void {
    this.run.emit({ change });
  }

  /** Keeps a datagram for the next call of `work`. */
  receive(bytes: Uint8Array): void {
    this.unread.push(bytes);
    this.wake(this);
  }

  work(nowMs: number): void {
    const { unread, links } = this;
    for (let index = 0; index < unread.length; index++) links.receive(unread[index] as Uint8Array);
    this.unread = [];
    const nextMs = Math.min(this.pacer.work(nowMs), this.promiser.endTurn(nowMs));
    if (nextMs <= nowMs) this.wake(this);
    else if (nextMs !== this.timerMs) this.setTimer(nextMs);
  }

  /** Counts wall time towards the links' heartbeats and the timeout for a dead process. */
  pass(elapsedMs: number): void {
    for (const peer of this.peers) {
      if (peer?.pass(elapsedMs)) {
        log.warn(
          `Node ${nameOf(this.id, this.names)} goes on without node ${nameOf(peer.node, this.names)}, which is silent, so results may now differ from simulate's`,
        );
      }
      if (peer?.isDead || peer?.needsDatagram) this.wake(this);
    }
  }

  /** The monitor has lost a node's process, or has met a new one. */
  hearOf(node: number, isDead: boolean): void {
    for (const peer of this.peers) {
      if (peer?.node !== node) continue;
      if (isDead) peer.lose();
      else peer.greet();
      this.wake(this);
    }
  }

  hasFinished(): boolean {
    return this.pacer.finishedNs > this.run.endNs;
  }

  get isAtRoleHorizon(): boolean {
    return this.pacer.isAtRoleHorizon;
  }

  outlook(): NodeOutlook {
    const outlook = this.device.lookahead.electionOutlook(this.run.horizons.roleNs);
    this.promiser.ownChangeNs = outlook.changeNs;
    return { node: this.id, ...outlook };
  }

  report(nowMs: number): NodeReport {
    const { device, pacer } = this;
    let { junkDatagrams, lostDatagrams } = this.links;
    for (const port of this.externalPorts.values()) junkDatagrams += port.junkDatagrams;
    const waitingNs = device.nextEventNs > this.run.endNs ? Infinity : device.nextEventNs;
    return {
      status: device.status(),
      host: { ...pacer.lag.take(waitingNs, nowMs), junkDatagrams, lostDatagrams },
      reachedNs: pacer.finishedNs,
    };
  }

  close(): void {
    clearTimeout(this.timer);
    this.links.close();
    for (const port of this.externalPorts.values()) port.close();
  }

  private deliver({ port, session, messages, progress }: Datagram): void {
    const peer = this.peers[port] as Peer;
    for (let index = 0; index < messages.length; index++) {
      const { message, stamp } = messages[index] as Stamped;
      if (stamp.sentNs >= peer.missedBeforeNs) this.device.receive(port, message, stamp);
    }
    peer.hear(session, progress);
    // A datagram that waited for a missing one is delivered outside `work`.
    if (this.unread.length === 0) this.wake(this);
  }

  private setTimer(atMs: number): void {
    clearTimeout(this.timer);
    this.timerMs = atMs;
    if (atMs !== Infinity) this.timer = setTimeout(this.onTimer, Math.min(Math.ceil(atMs - wallMs()), 2 ** 30));
  }

  private readonly onTimer = () => {
    this.timerMs = Infinity;
    this.wake(this);
  };
}
