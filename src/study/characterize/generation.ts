// Measures the errors that the device adds: at rest, behind a grandmaster that drifts, and over its own cycle.
import { sum } from 'd3-array';
import { keepsTime } from '../../scenario/roles.ts';
import { formatS } from '../../support/text.ts';
import { type Bench, during, eventsAfter, momentsOf } from './bench.ts';
import { ownCycle } from './cycle.ts';
import type { Recording, Track } from './record.ts';
import { deviceOf, withGrandmaster } from './rig.ts';
import { type Errors, errorKey, type Quantity, quantities } from './schema.ts';

/** The grandmaster's frequency sweeps the ±100 ppm that 802.1AS allows in this time, whatever the device. */
const [SWEEP_PPM, SWEEP_S] = [100, 200];
/** A longer cycle, such as a trace of months, is run only if the record is to be as long. */
const MAX_CYCLE_SYNCS = 500_000;

/** Whether the first eighth is like the last half. Half a nanosecond is below what any timestamp shows. */
export function isSettled(track: Track, fromS: number, toS: number): boolean {
  const head = momentsOf(during(track, fromS, fromS + (toS - fromS) / 8));
  const tail = momentsOf(during(track, (fromS + toS) / 2));
  return Math.hypot(head.mean - tail.mean, head.sd) <= 1.5 * tail.sd + 0.5;
}

/** Each sample counts for the time around it. A cycle is no whole number of Syncs, and one sample too many would show. */
function meanOver({ timesS, values }: Track, lengthS: number): number {
  const [before, after] = [(timesS.at(-1) as number) - lengthS, (timesS[0] as number) + lengthS];
  return sum(values, (value, i) => value * ((timesS[i + 1] ?? after) - (timesS[i - 1] ?? before))) / (2 * lengthS);
}

function errorsOf(recording: Recording, fromS: number, toS: number, applying: readonly Quantity[]): Errors {
  const errors: Errors = { result: 'measured', durationS: toS - fromS, ...eventsAfter(recording, fromS) };
  for (const of of applying) {
    const track = during(recording[of], fromS);
    const { count, sd, min, max } = momentsOf(track);
    if (count < 2) continue;
    errors[errorKey(of, 'Mean')] = meanOver(track, toS - fromS);
    errors[errorKey(of, 'Sd')] = sd;
    errors[errorKey(of, 'Min')] = min;
    errors[errorKey(of, 'Max')] = max;
  }
  return errors;
}

export interface AtRest {
  readonly recording: Recording;
  readonly fromS: number;
  readonly toS: number;
  /** What the device should have, whether or not it gave any sample of it. */
  readonly outputs: readonly ('clock' | 'time')[];
}

/** The record at rest, from the first of these warm-ups after which the clock and the time sent on have settled. */
export async function recordAtRest(
  bench: Bench,
  warmUpsS: readonly number[],
  durationS: (warmUpS: number) => number,
): Promise<AtRest | undefined> {
  const device = deviceOf(bench.rig);
  const outputs = (['clock', 'time'] as const).filter((of) =>
    of === 'clock' ? keepsTime(device) : device.ports.length > 1,
  );
  for (const fromS of warmUpsS) {
    const toS = fromS + durationS(fromS);
    const recording = await bench.run({ rig: bench.resting, lengthS: toS });
    const tracks = [recording.clock, recording.time].filter(({ values }) => values.length > 0);
    if (tracks.every((track) => isSettled(track, fromS, toS))) return { recording, fromS, toS, outputs };
  }
  return undefined;
}

export async function measureGeneration(bench: Bench, { recording, fromS, toS }: AtRest) {
  const { rig, resting, warmUpS, intervalS } = bench;
  const timesNs = [warmUpS, warmUpS + SWEEP_S].map((timeS) => rig.startNs + timeS * 1e9);
  const oscillator = [{ type: 'trace', timesNs, values: [-SWEEP_PPM, SWEEP_PPM], repeat: false } as const];
  const cycle = ownCycle(bench, warmUpS, SWEEP_S);
  const ownS = cycle?.lengthS ?? 0;
  const fits = ownS <= Math.max(toS - fromS, MAX_CYCLE_SYNCS * intervalS);
  const [swept, cycled] = await Promise.all([
    bench.run({ rig: withGrandmaster(resting, { oscillator }), lengthS: warmUpS + SWEEP_S }),
    fits && cycle && !cycle.why && bench.run({ rig: cycle.rig, lengthS: warmUpS + ownS }),
  ]);
  // A field that stays zero while the grandmaster drifts is not in use. A daemon's would refer to a clock that it steers.
  const applying = quantities.filter(
    (of) => of === 'time' || of === 'clock' || (swept.states[of] && !deviceOf(rig).stack),
  );
  const tooLong = `the cycle takes ${formatS(ownS)}. Give a --duration as long`;
  return {
    ...errorsOf(recording, fromS, toS, applying),
    drifting: {
      ...errorsOf(swept, warmUpS + SWEEP_S / 4, warmUpS + SWEEP_S, applying),
      grandmasterDriftPpmPerS: (2 * SWEEP_PPM) / SWEEP_S,
    },
    ...(cycled && { temperature: errorsOf(cycled, warmUpS, warmUpS + ownS, applying) }),
    ...(!fits && { temperature: { result: 'too-long', why: tooLong } as const }),
    ...(cycle?.why && { temperature: { result: 'no-single-cycle', why: cycle.why } as const }),
  };
}
