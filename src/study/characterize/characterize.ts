// Puts devices on the bench: finds whether each locks, and then measures its response, generation, transfer and holdover.
import { availableParallelism } from 'node:os';
import { versionsOf } from '../../results/files/version.ts';
import { compile } from '../../scenario/compile/compile.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import { keepsTime } from '../../scenario/roles.ts';
import { formatDuration } from '../../scenario/units.ts';
import type { Programs } from '../../stack/programs/commands.ts';
import { InputError, RunError } from '../../support/errors.ts';
import { badFlag } from '../../support/refusal.ts';
import { formatNs, formatS } from '../../support/text.ts';
import type { Mask } from '../../verdict/masks/mask.ts';
import { Threads, type WorkOptions } from '../threads.ts';
import { type Bench, during, withinFromS } from './bench.ts';
import { describeDevice, setupNotes } from './describe.ts';
import { measureGeneration, recordAtRest } from './generation.ts';
import { measureHoldover } from './holdover.ts';
import type { Outcome, Task } from './record.ts';
import { measureSteps } from './response.ts';
import { atRest, deviceOf, rigOf, syncIntervalS } from './rig.ts';
import type { Characterization, DeviceResult } from './schema.ts';
import { measureTransfer } from './transfer.ts';
import { neededS, verdictsOf } from './verdict.ts';

export interface Subject {
  readonly label: string;
  readonly scenario: Scenario;
  readonly node: number;
}

export interface BenchOptions {
  readonly limitNs?: number;
  readonly amplitudeNs?: number;
  /** By default the bench waits as long as the device needs, up to 64 times its first wait. */
  readonly settleS?: number;
  /** Of the record at rest, and of each holdover. */
  readonly durationS?: number;
  readonly masks?: readonly Mask[];
}

const [LIMIT_NS, AMPLITUDE_NS] = [1000, 1000];
const [WARM_UP_SYNCS, WARM_UP_S] = [240, 15];
/** A deviation from this many samples is good to about 1.5%. */
const [RECORD_SYNCS, RECORD_S] = [2400, 60];
/** The first eighth of a record shows whether the errors have settled, and fewer than 8 samples cannot. */
const LEAST_SYNCS = 64;
/** How many runs a device usually takes, for the progress bar. */
const USUAL_RUNS = 34;

const intervalOf = (timesS: readonly number[]): number | undefined =>
  timesS.length > 1 ? ((timesS.at(-1) as number) - (timesS[0] as number)) / (timesS.length - 1) : undefined;

/** Starts the device cold. It has locked if its clock stays within the limit for as long again as the warm-up. */
async function lock(bench: Omit<Bench, 'warmUpS'>, warmUpsS: readonly number[], hasClock: boolean) {
  const { resting: rig, limitNs } = bench;
  let why = '';
  for (const warmUpS of warmUpsS) {
    const { clock, time, syncsS, atLimitS } = await bench.run({
      rig,
      lengthS: 2 * warmUpS,
      until: { afterS: warmUpS, beyondNs: limitNs },
    });
    const lockS = hasClock ? withinFromS(clock, limitNs) : (time.timesS[0] ?? Infinity);
    const [gotS, sentS] = [syncsS.filter((timeS) => timeS > warmUpS), during(time, warmUpS).timesS].map(intervalOf);
    if (lockS <= warmUpS && gotS) return { lockS, warmUpS, gotS, sentS };
    const offNs = clock.values.findLast((ns) => Math.abs(ns) > limitNs);
    why =
      offNs === undefined
        ? `it has ${hasClock ? 'used' : 'passed on'} too few Syncs, or none, after ${formatS(warmUpS)}`
        : `its clock is still ${formatNs(Math.abs(offNs))} off after ${formatS(warmUpS)}, against a limit of ${formatDuration(limitNs)}`;
    if (atLimitS.some((timeS) => timeS > warmUpS)) why += ', and its servo sat at its limit, servo.maxFrequency';
  }
  return { why };
}

export async function characterizeDevice(
  { label, scenario, node }: Subject,
  options: BenchOptions,
  run: Bench['run'],
): Promise<DeviceResult> {
  const { limitNs = LIMIT_NS, amplitudeNs = AMPLITUDE_NS, settleS, masks = [] } = options;
  const network = compile(scenario);
  const rig = rigOf(network, node);
  const device = deviceOf(rig);
  const hasClock = keepsTime(device);
  const paceS = syncIntervalS(rig);
  const patience = (firstS: number, factors: number[]) => (settleS ? [settleS] : factors.map((by) => by * firstS));
  const warmUpsS = patience(Math.max(WARM_UP_S, WARM_UP_SYNCS * paceS), [1, 4, 16, 64]);
  const cold = { rig, resting: atRest(rig), intervalS: paceS, limitNs, amplitudeNs, run };
  const locked = await lock(cold, warmUpsS, hasClock);
  const head = { label, node, name: device.name, description: describeDevice(device), limitNs, amplitudeNs };
  const notes = setupNotes(network, device);
  if (locked.lockS === undefined) {
    const times = { syncIntervalS: paceS, warmUpS: warmUpsS.at(-1) as number };
    const failed = { ...head, result: 'never-locks', why: locked.why, ...times, notes } as const;
    return { ...failed, verdicts: verdictsOf(failed, masks, undefined), scenario };
  }

  if (device.ports.length > 1 && !locked.sentS) notes.push('It sends no Syncs by its second port.');
  // A device may ask the grandmaster for another interval, by Signaling.
  const intervalS = Math.abs(Math.log2(locked.gotS / paceS)) < 0.25 ? paceS : 2 ** Math.round(Math.log2(locked.gotS));
  if ((options.durationS ?? Infinity) < LEAST_SYNCS * intervalS) {
    const least = `at least ${LEAST_SYNCS} Syncs, which is ${formatS(LEAST_SYNCS * intervalS)} for ${label}`;
    throw badFlag('--duration', least, formatDuration(1e9 * (options.durationS ?? 0)));
  }
  const warm = { ...cold, intervalS, warmUpS: locked.warmUpS };
  const steps = hasClock ? await measureSteps(warm) : undefined;
  // A clock that is set by a step is within the limit at once, however slow its loop.
  const loopS = 2 * Math.max(steps?.phaseStep.settlingS ?? 0, steps?.frequencyStep.settlingS ?? 0);
  const settlingsS = patience(Math.ceil(Math.max(locked.warmUpS, loopS)), [1, 4, 16]);
  const usualS = (warmUpS: number) => Math.max(RECORD_S, RECORD_SYNCS * intervalS, 4 * warmUpS);
  const recordS = (warmUpS: number) => options.durationS ?? Math.max(usualS(warmUpS), neededS(masks).recordS);
  const holdS = options.durationS ?? Math.max(usualS(0), neededS(masks).holdS);
  const steady = await recordAtRest(warm, settlingsS, recordS);
  const bench = { ...warm, warmUpS: steady?.fromS ?? (settlingsS.at(-1) as number) };
  const flags = recordS(0) < usualS(0) ? '--settle, or a longer --duration to tell' : '--settle';
  const why = `the errors at rest were still changing after ${formatS(bench.warmUpS)}, so it needs a longer ${flags}`;
  const unsettled = { result: 'not-settled', why } as const;
  const [transfer, generation, holdover] = await Promise.all([
    measureTransfer(bench, hasClock, locked.sentS, steps?.phaseStep),
    steady ? measureGeneration(bench, steady) : unsettled,
    hasClock ? (steady ? measureHoldover(bench, holdS) : { why }) : undefined,
  ]);
  // A noisy clock may have been within the limit only by chance while the bench waited for that.
  const staysLocked = !steady || withinFromS(steady.recording.clock, limitNs) <= locked.warmUpS;
  const response = steps && { lockS: staysLocked ? locked.lockS : undefined, ...steps };
  const times = { syncIntervalS: intervalS, warmUpS: bench.warmUpS };
  const found = { ...head, result: 'locked', ...times, generation, transfer, response, holdover, notes } as const;
  return { ...found, verdicts: verdictsOf(found, masks, steady), scenario };
}

export async function characterize(
  subjects: readonly Subject[],
  options: BenchOptions & WorkOptions & { readonly programs?: Programs; onProgress?(done: number): void },
): Promise<Characterization> {
  const { plugins, programs, signal, workers = availableParallelism() } = options;
  const threads = new Threads<Task, Outcome>('bench-worker.js', Math.min(workers, USUAL_RUNS * subjects.length));
  const stopFlag = new Int32Array(new SharedArrayBuffer(4));
  const stop = () => Atomics.store(stopFlag, 0, 1);
  signal?.addEventListener('abort', stop);
  let [begun, ended, shown] = [0, 0, 0];
  const run: Bench['run'] = async (task) => {
    begun++;
    const outcome = await threads.run({ ...task, plugins, programs, stopFlag });
    if (!outcome || signal?.aborted) throw new RunError('interrupted before the measurements were complete');
    if ('error' in outcome) throw new (outcome.isInput ? InputError : RunError)(outcome.error);
    shown = Math.max(shown, ++ended / Math.max(begun + 1, USUAL_RUNS * subjects.length));
    options.onProgress?.(shown);
    return outcome;
  };
  try {
    const devices = await Promise.all(subjects.map((subject) => characterizeDevice(subject, options, run)));
    const [only] = devices;
    const versions = versionsOf(plugins);
    return only && devices.length === 1
      ? { ...versions, mode: 'characterize', ...only }
      : { ...versions, mode: 'characterize-several', devices };
  } finally {
    stop();
    // A thread needs a moment to end its daemon.
    await threads.stop(5000);
  }
}
