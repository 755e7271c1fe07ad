// A node whose protocol is an outside program. Its oscillator, timestamps, links, queues and power are those of any node.
import type {
  DeviceHost,
  DeviceOptions,
  DeviceStatus,
  LinkStamp,
  NetworkDevice,
  NodeState,
  PortStatus,
  StackView,
} from '../device/contract.ts';
import type { Incoming } from '../device/hardware/agenda.ts';
import { Chassis } from '../device/hardware/chassis.ts';
import type { PowerSchedule } from '../device/hardware/power.ts';
import { Reception } from '../device/hardware/reception.ts';
import { ORIGIN_S } from '../device/hardware/true-clock.ts';
import { WHOLE_NODE } from '../device/hardware/waits.ts';
import type { World } from '../device/hardware/world.ts';
import { RandomStream } from '../physics/random.ts';
import { instant, plus } from '../ptp/instant.ts';
import type { NodeConfig, StackConfig } from '../scenario/model.ts';
import { keepsTime } from '../scenario/roles.ts';
import { encodeMessage } from '../wire/codec/codec.ts';
import type { Message } from '../wire/types.ts';
import { Daemon } from './daemon.ts';
import { DaemonLog } from './daemon-log.ts';
import { Nics, RECEIVE_NS } from './nics.ts';
import { commandOf, type Programs } from './programs/commands.ts';
import { OTHER, type Program } from './programs/program.ts';
import { PTP4L } from './programs/ptp4l.ts';
import { PTPD } from './programs/ptpd.ts';
import { realKernel } from './sandbox/sandbox.ts';
import { isReceiver, StackProbe } from './stack-probe.ts';

const PROGRAMS = { ptp4l: PTP4L, ptpd: PTPD, other: OTHER };
/** A daemon starts up to this long after its node, so that the timers of a network's daemons are not in step. */
export const START_SPREAD_NS = 100e6;
/**
 * A follower's clock starts wrong by half of this to all of it, so it cannot be right by chance. ptp4l steps only once,
 * so with seconds in its place, one that stepped to a neighbour which was not yet right would slew for minutes.
 */
const START_ERROR_NS = 1e6;

const roleIn = (state: string): PortStatus['role'] =>
  isReceiver(state) ? 'receiver' : state === 'MASTER' ? 'transmitter' : state === 'PASSIVE' ? 'passive' : 'disabled';

export class StackDevice implements NetworkDevice {
  /** Carries the daemon's answer to a client of its management socket. False if it knows no such client. */
  answerClient = (_path: string, _bytes: Buffer): boolean => false;
  private readonly config: NodeConfig;
  private readonly stack: StackConfig;
  private readonly program: Program;
  private readonly command: readonly string[];
  private readonly chassis: Chassis;
  private readonly reception: Reception;
  private readonly nics: Nics;
  private readonly power: PowerSchedule;
  /** How many switches of the power schedule have been carried out. */
  private switches: number;
  private running: { readonly daemon: Daemon; readonly probe: StackProbe } | undefined;
  private reported: { readonly state: NodeState; readonly view: StackView | undefined } | undefined;

  /** It throws an InputError if the program cannot run here, but starts no process until it is given work. */
  constructor(
    private readonly world: World,
    id: number,
    host: DeviceHost,
    { epoch = instant(ORIGIN_S, 0) }: DeviceOptions,
    programs: Programs,
  ) {
    const { nodes, startNs } = world.network;
    this.config = nodes[id] as NodeConfig;
    this.stack = this.config.stack as StackConfig;
    this.program = PROGRAMS[this.stack.family];
    realKernel();
    this.command = commandOf(this.stack, programs);
    this.chassis = new Chassis(world, this.config, host, epoch);
    this.reception = new Reception(this.chassis, () => {});
    this.nics = new Nics(this.chassis);
    this.power = world.power(id);
    this.switches = this.power.switchesBy(startNs);
    this.chassis.agenda.nowNs = startNs;
    this.chassis.agenda.addAction(startNs, -Infinity, -1, () => this.isOn && this.boot());
  }

  private get isOn(): boolean {
    return this.switches % 2 === 0;
  }

  get wakeNs(): number {
    const daemonNs = this.running ? this.running.daemon.kernel.wakeNs : Infinity;
    return Math.min(this.chassis.agenda.nextNs, this.power.switchNs(this.switches), daemonNs);
  }

  receive(port: number, message: Message, stamp: LinkStamp): void {
    this.reception.fromLink(port, message, stamp);
  }

  /** The daemon runs last at each instant, once all that is due has reached its sockets. */
  workUntil(endNs: number): void {
    const { agenda } = this.chassis;
    for (let atNs = this.wakeNs; atNs <= endNs; atNs = this.wakeNs) {
      agenda.nowNs = atNs;
      if (atNs === this.power.switchNs(this.switches)) this.switchPower();
      else if (atNs === agenda.nextNs) {
        const { action, incoming, port } = agenda.take();
        if (incoming) this.arrive(port, incoming);
        else action?.();
      } else {
        this.running?.daemon.run();
        this.running?.probe.followElection();
      }
      this.reportState();
    }
  }

  /** Gives the daemon a datagram on its management socket, at a model time that it has not yet passed. */
  receiveFromClient(path: string, bytes: Buffer, atNs: number): void {
    this.chassis.agenda.addAction(atNs, atNs, -1, () =>
      this.running?.daemon.kernel.network.deliverFromClient(path, bytes),
    );
  }

  status(): DeviceStatus {
    const { id, ports } = this.config;
    const { agenda, transmitter } = this.chassis;
    const probe = this.running?.probe;
    const state = this.state;
    const upstream = probe?.upstream;
    return {
      node: id,
      timeNs: agenda.nowNs,
      state,
      hop: state === 'grandmaster' ? 0 : upstream?.hop,
      grandmaster: state === 'grandmaster' ? id : upstream?.source?.node,
      ports: ports.map((port, index) => {
        const own = probe?.view.portStates[index];
        // The ports of a transparent clock have no state of their own that says what they do.
        const role = !probe ? 'disabled' : own && state !== 'switch' ? roleIn(own) : port.role;
        return { role, asCapable: role !== 'disabled', linkDelayNs: role === 'receiver' ? probe?.delayNs : undefined };
      }),
      temperatureC: this.world.clock(id).temperatureC(agenda.nowNs),
      sent: { ...transmitter.sent.counts },
      received: { ...this.reception.received.counts },
      dropped: { ...this.reception.dropped },
    };
  }

  close(): void {
    this.running?.daemon.end();
    this.running = undefined;
  }

  private get state(): NodeState {
    if (!this.isOn) return 'stopped';
    return this.running?.probe.state ?? (keepsTime(this.config) ? 'out-of-sync' : 'switch');
  }

  private arrive(port: number, incoming: Incoming): void {
    if (!this.running) return;
    const { agenda, phy } = this.chassis;
    const { kernel } = this.running.daemon;
    const { message, stamp, arrivalNs } = incoming;
    const times = kernel.network.stampArrival(
      port,
      phy.ingressTimestamp(port, message.messageType, arrivalNs, stamp.index),
    );
    this.running.probe.hear(port, incoming);
    agenda.addAction(arrivalNs + RECEIVE_NS, arrivalNs, -1, () =>
      kernel.network.deliver(port, encodeMessage(message), times),
    );
  }

  private switchPower(): void {
    this.switches++;
    this.running?.probe.flush();
    this.close();
    this.chassis.agenda.keepOnlyIncoming();
    if (this.isOn) this.boot();
  }

  private boot(): void {
    const { agenda } = this.chassis;
    const draws = new RandomStream(this.world.network.seed, this.config.id, WHOLE_NODE, `daemon ${this.switches >> 1}`);
    const atNs = agenda.nowNs + Math.round(START_SPREAD_NS * draws.uniform(0, 1));
    agenda.addAction(atNs, agenda.nowNs, -1, () => this.startDaemon(draws));
  }

  private startDaemon(draws: RandomStream): void {
    const { config, stack, program, chassis } = this;
    const { agenda, phy, host, epoch } = chassis;
    const { network } = this.world;
    const share = draws.uniform(0, 2) - 0.5;
    const errorNs = config.id === network.grandmaster ? 0 : START_ERROR_NS * (share + Math.sign(share) / 2);
    let randomBytes = 0;
    const launch = program.launch(config, stack, network);
    const log = new DaemonLog((line) => {
      host.log?.({ node: config.id, line });
      const told = program.read(line);
      if (told) probe.read(told);
    });
    const daemon = new Daemon({
      title: `${stack.type} on node ${config.id}`,
      command: [...this.command, ...launch.args],
      config: launch.config,
      time: [agenda.nowNs, config.timeOffsetNs, errorNs].reduce(plus, epoch),
      log,
      machine: {
        node: config.id,
        interfaces: launch.interfaces,
        get nowNs() {
          return agenda.nowNs;
        },
        local: () => phy.local(agenda.nowNs),
        transmit: (nic, ptp, departure) => this.nics.transmit(nic, ptp, departure, probe),
        answerClient: (path, bytes) => this.answerClient(path, bytes),
        print: (bytes) => log.add(bytes),
        randomByte: () => Math.floor(256 * draws.uniform(randomBytes++)),
      },
    });
    const probe: StackProbe = new StackProbe(chassis, daemon.kernel, program);
    this.running = { daemon, probe };
  }

  private reportState(): void {
    const { state, reported } = this;
    const view = this.running?.probe.view;
    if (state === reported?.state && view === reported.view) return;
    this.reported = { state, view };
    const { host, agenda } = this.chassis;
    host.stateChange({
      node: this.config.id,
      timeNs: agenda.nowNs,
      state,
      ...(view?.portStates.length && { stack: view }),
    });
  }
}
