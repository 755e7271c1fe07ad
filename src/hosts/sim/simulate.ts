// Runs a scenario in virtual time, and records its results.
import { setImmediate } from 'node:timers/promises';
import type { ClockReading, LogLine, Sample, StateChange } from '../../device/contract.ts';
import type { MethodsOf } from '../../device/hardware/world.ts';
import { Plugins } from '../../plugins/registry.ts';
import { type PluginSource, readPlugins, recordsOf } from '../../plugins/source.ts';
import type { LinkCapture } from '../../results/files/link-capture.ts';
import { makeFolder } from '../../results/files/out-folder.ts';
import { RunRecorder } from '../../results/recorder.ts';
import type { Summary } from '../../results/summary.ts';
import { clockReadingIntervalNs } from '../../results/time-scales.ts';
import { compile } from '../../scenario/compile/compile.ts';
import { type Scenario, withKeys } from '../../scenario/load/load.ts';
import type { Network } from '../../scenario/model.ts';
import type { Programs } from '../../stack/programs/commands.ts';
import { encodeMessage } from '../../wire/codec/codec.ts';
import type { Message } from '../../wire/types.ts';
import { Simulation, stackDevices } from './simulation.ts';

export interface SimulateOptions {
  /** The folder for summary.json and samples.csv. */
  readonly out?: string;
  /** The paths of modules that give servos, rate estimators or link delay filters. */
  readonly plugins?: readonly string[];
  /** By type of stack, its executable and any first arguments. `ptp4l` and `ptpd` are otherwise looked for on the PATH. */
  readonly programs?: Programs;
  /** Ends the run early. It still resolves, with `interrupted` set and its files complete. */
  readonly signal?: AbortSignal;
  /** Called with each row of samples.csv. NaN marks what is unknown. */
  readonly onSample?: (sample: Sample) => void;
  /** Called now and then with the part done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

/** With the plug-ins' files already read. */
type Settings = Omit<SimulateOptions, 'plugins'> & { readonly plugins?: readonly PluginSource[] };

const YIELD_EVERY_MS = 50;
/** How far the frames of a simulation may come out of order. */
const CAPTURE_DELAY_NS = 10e9;

export const withDefaultDuration = (scenario: Scenario): Scenario =>
  scenario.duration === undefined ? withKeys(scenario, { duration: '360s' }) : scenario;

/** Lets the simulation refuse a network before any file is touched. */
export const checkSimulable = (network: Network, methodsOf: MethodsOf, programs?: Programs): void =>
  void new Simulation(network, { sample: () => undefined }, methodsOf, stackDevices(network, programs));

function observerFor(
  network: Network,
  recorder: RunRecorder,
  { out, onSample }: Settings,
  capture: LinkCapture | undefined,
) {
  return {
    resultsOnly: true,
    anyNodeOrder: out === undefined && !onSample,
    sample(sample: Sample) {
      recorder.sample(sample);
      onSample?.(sample);
    },
    stateChange: (change: StateChange) => recorder.stateChange(change),
    log: (line: LogLine) => recorder.log(line),
    clockReadings: {
      intervalNs: clockReadingIntervalNs(network),
      take: (reading: ClockReading) => recorder.clockReading(reading),
    },
    ...(capture && {
      frame(node: number, port: number, message: Message, sentNs: number) {
        if (capture.wants(node, port)) capture.add(node, port, encodeMessage(message), sentNs);
      },
    }),
  };
}

/** As `simulate`, for a compiled scenario with a duration. The capture opens once `out` exists, so it may lie in it. */
export async function simulateNetwork(
  scenario: Scenario,
  network: Network,
  options: Settings,
  openCapture?: () => LinkCapture | undefined,
): Promise<Summary> {
  const { out, signal, onProgress, plugins = [], programs } = options;
  const { startNs, durationNs = 0 } = network;
  const endNs = startNs + durationNs;
  const methodsOf = (await Plugins.load(plugins)).methodsFor(network);
  checkSimulable(network, methodsOf, programs);
  if (out !== undefined) makeFolder(out);
  const capture = openCapture?.();
  const recorder = new RunRecorder(scenario, network, { out, mode: 'simulate', plugins: recordsOf(plugins) });
  let nowNs = startNs;
  let simulation: Simulation | undefined;
  try {
    const observer = observerFor(network, recorder, options, capture);
    simulation = new Simulation(network, observer, methodsOf, stackDevices(network, programs));
    let yieldAtMs = 0;
    while (nowNs < endNs && !signal?.aborted) {
      const untilNs = Math.min(nowNs + simulation.sliceNs, endNs);
      simulation.runUntil(untilNs);
      nowNs = untilNs;
      capture?.flushUntil(nowNs - CAPTURE_DELAY_NS);
      if (performance.now() < yieldAtMs) continue;
      onProgress?.((nowNs - startNs) / durationNs);
      await setImmediate();
      yieldAtMs = performance.now() + YIELD_EVERY_MS;
    }
    capture?.close();
  } catch (error) {
    try {
      // The slice in hand counts only as far as its samples were taken.
      recorder.finish(Math.max(nowNs, recorder.sampledNs), true);
      capture?.close();
    } catch {
      // The first error is the one that explains this one.
    }
    throw error;
  } finally {
    simulation?.close();
  }
  return recorder.finish(nowNs, nowNs < endNs);
}

/** Runs a scenario in virtual time, for 360 s unless it has a duration. */
export async function simulate(scenario: Scenario, options: SimulateOptions = {}): Promise<Summary> {
  const timed = withDefaultDuration(scenario);
  return simulateNetwork(timed, compile(timed), { ...options, plugins: readPlugins(options.plugins) });
}
