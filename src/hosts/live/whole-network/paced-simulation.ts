// Runs a network with stacks live, as a simulation that keeps pace with the wall clock.
//
// A daemon may answer any message within 30 µs, so promises between processes would take far too many datagrams.
import { join } from 'node:path';
import type { NetworkDevice } from '../../../device/contract.ts';
import { clockReadingIntervalNs } from '../../../results/time-scales.ts';
import type { Fault } from '../../../scenario/model.ts';
import { ManagementSocket } from '../../../stack/management-socket.ts';
import type { Programs } from '../../../stack/programs/commands.ts';
import { StackDevice } from '../../../stack/stack-device.ts';
import { InputError, RunError } from '../../../support/errors.ts';
import { encodeMessage } from '../../../wire/codec/codec.ts';
import { Simulation, stackDevices } from '../../sim/simulation.ts';
import { SHORT_BATCH_NS } from '../batch.ts';
import { ModelClock, wallMs } from '../model-clock.ts';
import type { Hosted, Resources } from '../node/hosted.ts';
import { log } from '../node/log.ts';
import { type MonitorLink, type ReportedNode, Reporter } from '../node/reporting/reporter.ts';
import type { Run, Start, ToNode } from '../protocol/control.ts';
import { fromValue, type Value } from '../protocol/scenario-values.ts';

export interface StackSettings {
  readonly programs: Programs;
  /** Where the sockets for pmc go. */
  readonly socketFolder: string;
}

/** Neither a wait nor a turn is longer, as pmc gives up after 100 ms. */
const TURN_MS = SHORT_BATCH_NS / 1e6;
/** A turn that is behind looks at the wall clock after each such span of model time. A daemon takes 50 ms to start. */
const STEP_NS = 2e6;
/** Where a Management message has its action, which is 0 for GET. */
const ACTION_AT = 46;

export class PacedSimulation implements Hosted {
  readonly clock: ModelClock;
  readonly reporter: Reporter;
  readonly endNs: number;
  readonly gridNs = 0;
  readonly horizons = { faultNs: Infinity, roleNs: Infinity };
  readonly id: number;
  private readonly simulation: Simulation;
  private readonly sockets = new Map<StackDevice, ManagementSocket>();
  private readonly faults: Value[] = [];
  /** The model time before which all is done. */
  private reachedNs: number;
  private lagS = 0;
  private timer: NodeJS.Timeout | undefined;
  private immediate: NodeJS.Immediate | undefined;

  constructor(
    { network, methodsOf }: Resources,
    { run, late, captured = [] }: Start,
    monitor: MonitorLink,
    private readonly fail: (error: unknown) => void,
    { programs, socketFolder }: StackSettings,
  ) {
    if (late) throw new RunError("the process that hosts the network has died, and its daemons' state with it");
    this.id = run.id;
    this.clock = new ModelClock(run.pace.speed, run.pace.modelNs);
    this.reachedNs = network.startNs;
    this.endNs = network.startNs + (network.durationNs ?? Infinity);
    const ports = new Set(captured.map(({ node, port }) => `${node} ${port}`));
    this.simulation = new Simulation(
      network,
      {
        sample: (sample) => this.reporter.add({ sample }),
        stateChange: (change) => this.reporter.add({ change }),
        log: (line) => this.reporter.add({ log: line }),
        clockReadings: {
          intervalNs: clockReadingIntervalNs(network),
          take: (reading) => this.reporter.add({ reading }),
        },
        frame: (node, port, message, sentNs) => {
          if (ports.size > 0 && ports.has(`${node} ${port}`))
            this.reporter.add({ frame: { node, port, sentNs, bytes: encodeMessage(message) } });
        },
      },
      methodsOf,
      stackDevices(network, programs),
    );
    for (const [node, device] of this.simulation.devices.entries()) {
      if (!(device instanceof StackDevice)) continue;
      const socket = new ManagementSocket(join(socketFolder, `node-${node}`));
      device.answerClient = (client, bytes) => socket.answer(client, bytes);
      this.sockets.set(device, socket);
    }
    this.reporter = new Reporter(this, this.simulation.devices.map(this.reportedNode), monitor);
    this.take({ update: run });
    this.wakeAfter(0);
  }

  take({ update, pace, anchor }: ToNode): void {
    for (const value of update?.faults?.slice(this.faults.length) ?? []) {
      const fault = fromValue<Fault>(value);
      this.faults.push(value);
      this.simulation.world.addFault(fault);
      this.simulation.reschedule();
      if (fault.atNs < this.reachedNs) log.warn("A fault came late, so results may now differ from simulate's");
    }
    if (pace) this.clock.setPace(pace);
    if (anchor) this.clock.anchor(anchor.modelNs, anchor.probeMs, wallMs());
  }

  describe(): Run {
    return { id: this.id, pace: this.clock.pace(), faults: this.faults };
  }

  close(): void {
    clearTimeout(this.timer);
    clearImmediate(this.immediate);
    this.reporter.close();
    this.simulation.close();
    for (const socket of this.sockets.values()) socket.close();
  }

  private readonly reportedNode = (device: NetworkDevice): ReportedNode => ({
    hasFinished: () => this.reachedNs > this.endNs,
    report: () => ({
      status: device.status(),
      host: { lagS: this.lagS, maxLagS: this.lagS, junkDatagrams: 0, lostDatagrams: 0 },
      reachedNs: this.reachedNs,
    }),
  });

  /** The turn comes after the control connection has been read, so it knows each fault that begins within it. */
  private wakeAfter(delayMs: number): void {
    this.timer = setTimeout(() => {
      this.immediate = setImmediate(this.turn, wallMs());
    }, delayMs);
  }

  private readonly turn = (wokenMs: number): void => {
    const dueNs = Math.min(Math.floor(this.clock.modelNs(wokenMs)), this.endNs);
    try {
      this.hearClients();
      for (const endMs = wallMs() + TURN_MS; this.reachedNs <= dueNs && wallMs() < endMs; ) {
        const untilNs = Math.min(this.reachedNs + STEP_NS, dueNs);
        this.simulation.runUntil(untilNs);
        this.reachedNs = untilNs + 1;
      }
    } catch (error) {
      this.fail(error instanceof InputError ? new RunError(error.message) : error);
      return;
    }
    const nowMs = wallMs();
    this.lagS = this.reachedNs > this.endNs ? 0 : Math.max(0, nowMs - this.clock.wallMsOf(this.reachedNs)) / 1000;
    this.reporter.endTurn(nowMs, this.lagS * 1000);
    this.wakeAfter(this.reachedNs <= dueNs ? 0 : TURN_MS);
  };

  private hearClients(): void {
    for (const [device, socket] of this.sockets) {
      const datagram = socket.take();
      if (!datagram) continue;
      if ((datagram.bytes[ACTION_AT] ?? 0) & 0xf)
        log.warn("A client has changed a daemon, so results may now differ from simulate's");
      device.receiveFromClient(datagram.client, datagram.bytes, this.reachedNs);
      this.simulation.reschedule();
    }
  }
}
