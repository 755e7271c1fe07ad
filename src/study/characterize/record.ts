// Runs the bench once, and records the device's clock and its messages against the grandmaster's true time.
import type { NetworkDevice } from '../../device/contract.ts';
import { configuredSourceOf, trueRate, trueTime } from '../../device/hardware/time-source.ts';
import { ORIGIN_S } from '../../device/hardware/true-clock.ts';
import type { World } from '../../device/hardware/world.ts';
import { type MakeDevice, Simulation, stackDevices } from '../../hosts/sim/simulation.ts';
import { Plugins } from '../../plugins/registry.ts';
import type { PluginSource } from '../../plugins/source.ts';
import { isSwitch } from '../../ptp/config.ts';
import { departureOf } from '../../ptp/instance/sync/transit.ts';
import { elapsedNs, instant } from '../../ptp/instant.ts';
import { fromScaledRate } from '../../ptp/methods/rate/carry.ts';
import type { Network } from '../../scenario/model.ts';
import type { Programs } from '../../stack/programs/commands.ts';
import { InputError, RunError } from '../../support/errors.ts';
import { FLAGS } from '../../wire/flags.ts';
import type { FollowUp, Message, Sync } from '../../wire/types.ts';
import { deviceOf } from './rig.ts';

/** Errors against true time, in ns unless its name says otherwise. Times count from the start of the run. */
export interface Track {
  readonly timesS: number[];
  readonly values: number[];
}

export interface Run {
  readonly rig: Network;
  readonly lengthS: number;
  /** Reads the clock at this interval in place of at each Sync. */
  readonly readEveryS?: number;
  /** Ends the run once the clock is this far off, after this time. */
  readonly until?: { readonly afterS: number; readonly beyondNs: number };
}

export interface Recording {
  readonly clock: Track;
  /** What the device's Syncs say as they leave it: the time, the rate ratio in ppm, and its drift in ppm/s. */
  readonly time: Track;
  readonly rateRatio: Track;
  readonly drift: Track;
  /** The fields in which the device has sent anything but zero. */
  readonly states: { rateRatio?: true; drift?: true };
  /** When the grandmaster's Syncs left, when the device stepped its clock, and when its servo sat at its limit. */
  readonly syncsS: number[];
  readonly stepsS: number[];
  readonly atLimitS: number[];
}

export interface Task extends Run {
  readonly plugins?: readonly PluginSource[];
  readonly programs?: Programs;
  /** In shared memory. Once it is 1 the run ends, and any daemon with it. */
  readonly stopFlag?: Int32Array;
}

const EPOCH = instant(ORIGIN_S, 0);
const PLACEHOLDER: NetworkDevice = {
  wakeNs: Infinity,
  receive() {},
  workUntil() {},
  status() {
    throw new Error('A node with no cable has no status');
  },
};

const track = (): Track => ({ timesS: [], values: [] });

function add({ timesS, values }: Track, timeS: number, value: number): void {
  timesS.push(timeS);
  values.push(value);
}

function readSync(into: Recording, world: World, sync: Sync, followUp: FollowUp | undefined, sentNs: number): void {
  const { network } = world;
  const { id, protocol } = deviceOf(network);
  const timeS = (sentNs - network.startNs) / 1e9;
  // A switch leaves the cable before it to the end-to-end mechanism, so that delay is not its error.
  const cableNs = isSwitch(protocol) ? world.channel(0, network.grandmaster).delayNs : 0;
  const truth = trueTime(world, configuredSourceOf(world, EPOCH, sentNs), sentNs);
  add(into.time, timeS, elapsedNs(truth, departureOf(sync, followUp)) + cableNs);
  const rate = trueRate(world.servedClock(network.grandmaster), 0, world.clock(id), sentNs);
  const note = (field: 'rateRatio' | 'drift', scaled: number, trueValue: number) => {
    add(into[field], timeS, (fromScaledRate(scaled) - trueValue) * 1e6);
    if (scaled !== 0) into.states[field] = true;
  };
  for (const tlv of (followUp ?? sync).tlvs) {
    if (tlv.type === 'FollowUpInformation') note('rateRatio', tlv.cumulativeScaledRateOffset, rate.rateOffset);
    if (tlv.type === 'DriftTracking') note('drift', tlv.rateRatioDrift, rate.driftPerS);
  }
}

export async function record(task: Task): Promise<Recording> {
  const { rig, lengthS, readEveryS, until, plugins = [], programs, stopFlag } = task;
  const { id } = deviceOf(rig);
  const tracks = { clock: track(), time: track(), rateRatio: track(), drift: track() };
  const recording: Recording = { ...tracks, states: {}, syncsS: [], stepsS: [], atLimitS: [] };
  const secondsOf = (timeNs: number) => (timeNs - rig.startNs) / 1e9;
  const halves = new Map<number, { sync?: Sync; sentNs?: number; followUp?: FollowUp }>();
  let isOver = false;
  const readClock = (timeNs: number, errorNs: number) => {
    add(recording.clock, secondsOf(timeNs), errorNs);
    isOver ||= until !== undefined && secondsOf(timeNs) > until.afterS && Math.abs(errorNs) > until.beyondNs;
  };
  const frame = (node: number, port: number, message: Message, sentNs: number) => {
    if (node === rig.grandmaster && message.messageType === 'Sync') recording.syncsS.push(secondsOf(sentNs));
    if (node !== id || port !== 1) return;
    if (message.messageType !== 'Sync' && message.messageType !== 'Follow_Up') return;
    // In a switch's queue a Follow_Up can overtake its Sync, and those Syncs are the ones that waited longest.
    const pair = {
      ...halves.get(message.sequenceId),
      ...(message.messageType === 'Sync' ? { sync: message, sentNs } : { followUp: message }),
    };
    halves.set(message.sequenceId, pair);
    if (!pair.sync || (pair.sync.flags & FLAGS.twoStep && !pair.followUp)) return;
    halves.delete(message.sequenceId);
    readSync(recording, simulation.world, pair.sync, pair.followUp, pair.sentNs as number);
  };
  const placeholders = rig.nodes.filter(({ ports }) => ports.length === 0);
  const simulation: Simulation = new Simulation(
    rig,
    {
      frame,
      sample({ node, timeNs, clockErrorNs, stepNs, atFrequencyLimit }) {
        if (node !== id) return;
        if (!readEveryS) readClock(timeNs, clockErrorNs);
        if (stepNs) recording.stepsS.push(secondsOf(timeNs));
        if (atFrequencyLimit) recording.atLimitS.push(secondsOf(timeNs));
      },
      // A reading is against the run's time, which a grandmaster with no stimulus keeps exactly.
      clockReadings: readEveryS
        ? { intervalNs: readEveryS * 1e9, take: (read) => read.node === id && readClock(read.timeNs, read.aheadNs) }
        : undefined,
    },
    (await Plugins.load(plugins)).methodsFor(rig),
    new Map([
      ...placeholders.map(({ id }): [number, MakeDevice] => [id, () => PLACEHOLDER]),
      ...stackDevices(rig, programs),
    ]),
  );
  try {
    for (let doneS = 0; doneS < lengthS && !isOver && !(stopFlag && Atomics.load(stopFlag, 0)); ) {
      doneS = Math.min(doneS + 1, lengthS);
      simulation.runUntil(rig.startNs + Math.round(doneS * 1e9));
    }
  } finally {
    simulation.close();
  }
  return recording;
}

/** An error loses its class on the way between threads, so those that are meant for the user come as values. */
export type Outcome = Recording | { readonly error: string; readonly isInput: boolean };

/** The task of a worker thread. */
export default (task: Task): Promise<Outcome> =>
  record(task).catch((error) => {
    if (!(error instanceof InputError || error instanceof RunError)) throw error;
    return { error: error.message, isInput: error instanceof InputError };
  });
