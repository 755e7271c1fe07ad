// Measures the gain from the grandmaster's phase to the device's clock, and to the time that it sends on.
// The grandmaster's oscillator wanders as a sum of tones with a common period, so one run gives every frequency.
import { groups, maxIndex, mean, range } from 'd3-array';
import { constant } from '../../physics/distribution.ts';
import { createOscillator } from '../../physics/oscillator.ts';
import type { OscillatorSpec } from '../../physics/specs.ts';
import { formatNs, formatS } from '../../support/text.ts';
import { type Bench, difference, during, eventsAfter } from './bench.ts';
import type { Recording } from './record.ts';
import { evenlyPaced, withGrandmaster } from './rig.ts';
import type { Gain, StepResponse } from './schema.ts';
import { fitTones, type Phasor } from './tones.ts';

const PERIODS_SYNCS = [1024, 4096, 16_384, 65_536];
/** With a period of this many settling times, the onset of the wander has died away before the measurement. */
const PERIOD_SETTLINGS = 12;
const TONES_A_DECADE = 24;
/** Straight lines between this many points of its frequency follow the fastest tone closely enough. */
const POINTS_A_SYNC = 4;
/** The wander's deviation as a share of the amplitude, so that its peaks reach about the amplitude. Then a smaller one. */
const [LARGE, SMALL] = [1 / 4, 1 / 12];
const HALF_POWER_DB = -10 * Math.log10(2);
/** With the lowest tone this far below the bandwidth, a PI loop's peak that is lower still is under 0.01 dB. */
const BELOW_BANDWIDTH = 25;
const FLAT_DB = 0.01;
/** If the tones beside the highest are within this of it, a parabola through the three gives the peak. */
const BLUNT_DB = 0.3;
/**
 * How far two gains may differ, and how much of the wander may come out at other frequencies. A boundary clock sends by
 * a timer of its own, so its gain varies a little with where that falls between the Syncs that it gets.
 */
const TOLERANCES = { clock: { gain: 0.02, residual: 0.05 }, time: { gain: 0.05, residual: 0.25 } };

type Output = keyof typeof TOLERANCES;
type Point = { readonly hz: number; readonly db: number };
/** `wants` is what another attempt would need: a longer period, or more tones between these two frequencies. */
type Attempt = Gain & { readonly wants?: 'period' | readonly [number, number] };

const dbOf = (ratio: number) => 20 * Math.log10(ratio);
const percent = (share: number) => `${(100 * share).toFixed(0)}%`;

/** One period of the wander, as frequency in ppm, for a deviation of the phase of 1 ns. The tones have random phases. */
function wanderOf(tonesHz: readonly number[], periodS: number, points: number): number[] {
  const tones = tonesHz.map((hz): OscillatorSpec => {
    const ppm = (2 * Math.PI * hz * Math.sqrt(2 / tonesHz.length)) / 1000;
    return { type: 'sinusoid', amplitudePpm: constant(ppm), maxDriftPpmPerS: 2 * Math.PI * hz * ppm };
  });
  const sum = createOscillator(tones, 1, 0);
  return range(points).map((i) => sum.frequencyPpm((1e9 * periodS * i) / points));
}

/** The top of the parabola through three points, of which the second is above the first and not below the third. */
function vertexOf(a: Point, b: Point, c: Point): Point {
  const rise = (b.db - a.db) / (b.hz - a.hz);
  const bend = ((c.db - b.db) / (c.hz - b.hz) - rise) / (c.hz - a.hz);
  const hz = (a.hz + b.hz) / 2 - rise / (2 * bend);
  return { hz, db: a.db + (hz - a.hz) * (rise + bend * (hz - b.hz)) };
}

/** Reads the bandwidth and the peak from a curve, as far as it shows them. `isWhole` if it reaches half the Sync rate. */
function figuresOf(points: Point[], uncertaintiesDb: readonly number[], isWhole: boolean): Attempt {
  const [lowest, top] = [points[0] as Point, maxIndex(points, ({ db }) => db)];
  const last = points.findLastIndex(({ db }) => db >= HALF_POWER_DB);
  const [inside, outside, peak] = [points[last], points[last + 1], points[top] as Point];
  const found = { result: 'measured', points } as const;
  if (!inside)
    return { ...found, bandwidthBelowHz: lowest.hz, why: 'the loop is slower than the lowest tone', wants: 'period' };
  const share = outside ? (inside.db - HALF_POWER_DB) / (inside.db - outside.db) : 0;
  const edgeHz = inside.hz * ((outside ?? inside).hz / inside.hz) ** share;
  // The lowest tones are too far apart to place a bandwidth between them.
  if (outside && outside.hz > 1.2 * inside.hz)
    return { ...found, bandwidthBelowHz: outside.hz, why: 'the loop is too slow for the tones', wants: 'period' };
  const band = { ...found, [outside ? 'bandwidthHz' : 'bandwidthAboveHz']: edgeHz };
  if (!outside && !isWhole) return { ...band, why: 'the peak may lie above the rate at which the device sends' };
  if (edgeHz < BELOW_BANDWIDTH * lowest.hz || (top === 0 && peak.db > FLAT_DB))
    return { ...band, why: 'the peak may lie below the lowest tone', wants: 'period' };
  const [before = peak, after = peak] = [points[top - 1], points[top + 1]];
  if (peak.db - Math.min(before.db, after.db) > BLUNT_DB)
    return { ...band, why: 'the peak is too sharp for the tones', wants: [before.hz, after.hz] };
  const { hz, db } = before === peak || after === peak ? peak : vertexOf(before, peak, after);
  const peakHz = db > FLAT_DB ? hz : undefined;
  return { ...band, peakingDb: Math.max(0, db), peakHz, peakingUncertaintyDb: uncertaintiesDb[top] };
}

async function attempt(
  bench: Bench,
  stepS: number,
  syncs: number,
  bins: readonly number[],
  outputs: readonly Output[],
  rings: boolean,
) {
  const { amplitudeNs, intervalS } = bench;
  const rig = evenlyPaced(bench.resting);
  const periodS = syncs * stepS;
  const tonesHz = bins.map((bin) => bin / periodS);
  const fromS = bench.warmUpS + periodS / 4;
  const wanderPpm = wanderOf(tonesHz, periodS, POINTS_A_SYNC * syncs);
  // It begins after the warm-up, or it would spoil the rate that the clock starts from, which a slow loop keeps for long.
  const oscillatorOf = (share: number, periods: number): OscillatorSpec[] => {
    const indexes = range((periods + 0.5) * wanderPpm.length);
    const timesNs = indexes.map((i) => rig.startNs + 1e9 * (bench.warmUpS + (i * stepS) / POINTS_A_SYNC));
    const values = indexes.map((i) => i && share * amplitudeNs * (wanderPpm[i % wanderPpm.length] as number));
    return [{ type: 'trace', timesNs, values, repeat: false }];
  };
  const wandering = (share: number, periods: number) =>
    bench.run({
      rig: withGrandmaster(rig, { oscillator: oscillatorOf(share, periods) }),
      lengthS: fromS + periods * periodS + 2 * stepS,
    });
  const [large, plain, small] = await Promise.all([
    wandering(LARGE, 2),
    bench.run({ rig, lengthS: fromS + 2 * periodS + 2 * stepS }),
    wandering(SMALL, 1),
  ]);
  const source = createOscillator(oscillatorOf(1, 1), rig.seed, rig.grandmaster);
  const timesS = range(syncs).map((i) => fromS + i * stepS);
  const input = fitTones({ timesS, values: timesS.map((s) => source.phaseNs(rig.startNs + s * 1e9)) }, tonesHz).phasors;

  return outputs.map((output): Attempt => {
    const gainsIn = (recording: Recording, share: number, period: number) => {
      const [startS, endS] = [fromS + period * periodS, fromS + (period + 1) * periodS];
      const error = during(difference(recording[output], plain[output]), startS, endS);
      const { phasors, residual } = fitTones(error, tonesHz);
      // The output is the input and the error together.
      const gains = input.map(([cos, sin], tone) => {
        const [errorCos, errorSin] = phasors[tone] as Phasor;
        return Math.hypot(cos + errorCos / share, sin + errorSin / share) / Math.hypot(cos, sin);
      });
      return { gains, residual: residual / (share * amplitudeNs), isWhole: error.values.length > 0.9 * syncs };
    };
    const [first, second, smaller] = [gainsIn(large, LARGE, 0), gainsIn(large, LARGE, 1), gainsIn(small, SMALL, 0)];
    const apart = ({ gains }: typeof first) =>
      first.gains.map((gain, tone) => Math.abs(gain - (gains[tone] as number)) / Math.max(1, gain));
    const [byAmplitude, byPeriod] = [apart(smaller), apart(second)];
    const tolerance = TOLERANCES[output];
    const wander = `wander of ${formatNs(LARGE * amplitudeNs)} rms`;
    const notLinear = (why: string) => ({ result: 'not-linear', why }) as const;
    const { clockSteps, syncsAtLimit } = eventsAfter(large, fromS);
    if (output === 'clock' && (clockSteps || syncsAtLimit))
      return notLinear(`${clockSteps ? 'the clock steps' : 'the servo reaches servo.maxFrequency'} under ${wander}`);
    if (![first, second, smaller].every(({ isWhole }) => isWhole)) return notLinear(`Syncs go missing under ${wander}`);
    const mismatch = Math.max(...byAmplitude);
    // What the tones leave, such as a clock's rounding to its ticks, scatters each gain by this much.
    const scatter = smaller.residual * Math.sqrt(tonesHz.length / syncs);
    if (!(mismatch <= tolerance.gain + 3 * Math.min(scatter, tolerance.gain)))
      return notLinear(`the gains under ${wander} and under a third of it differ by ${percent(mismatch)}`);
    if (second.residual > tolerance.residual * Math.max(1, mean(second.gains) ?? 0)) {
      // A linear loop's ringing is the same share of any amplitude, where rounding is three times the share of a third.
      if (rings && Math.abs(smaller.residual / first.residual - 1) < 0.5)
        return { result: 'not-settled', why: 'the loop has not settled, and still rings from the onset of the wander' };
      return notLinear(`${percent(second.residual)} of ${wander} comes out at other frequencies`);
    }
    // Only the tones that the figures are read from.
    const change = Math.max(0, ...byPeriod.filter((_, tone) => (second.gains[tone] as number) > 0.6));
    if (change > tolerance.gain) {
      const why = `the gain still changes by ${percent(change)} from one period of ${formatS(periodS)} to the next`;
      return { result: 'not-settled', why, wants: 'period' };
    }
    const points = second.gains.map((gain, tone) => ({ hz: tonesHz[tone] as number, db: dbOf(gain) }));
    const uncertaintiesDb = points.map((_, tone) =>
      dbOf(1 + Math.max(...[byPeriod, byAmplitude].flatMap((each) => each.slice(Math.max(0, tone - 1), tone + 2)))),
    );
    return figuresOf(points, uncertaintiesDb, stepS === intervalS);
  });
}

/** With tones up to half a cycle in `stepS`. */
async function gainsOf(bench: Bench, stepS: number, outputs: readonly Output[], phaseStep?: StepResponse) {
  const settlingS = phaseStep?.settlingS ?? 0;
  let found: Attempt[] = [];
  const first = PERIODS_SYNCS.findIndex((syncs) => syncs * stepS >= PERIOD_SETTLINGS * settlingS);
  // If none is long enough, -1 leaves the longest.
  for (const syncs of PERIODS_SYNCS.slice(first)) {
    const highest = syncs / 2 - 1;
    const count = Math.ceil(TONES_A_DECADE * Math.log10(highest));
    // Ripple near half the Sync rate, as from a window of a few Syncs, is even in frequency and not in its logarithm.
    const spread = [...range(count + 1).map((i) => highest ** (i / count)), ...range(syncs / 4, highest, syncs / 64)];
    let bins: number[] = [];
    // Each further pass adds tones around a peak that is too sharp for those that it has.
    for (let more = spread, pass = 0; pass < 3; pass++) {
      const all = [...new Set([...bins, ...more].map(Math.round))].sort((a, b) => a - b);
      if (all.length === bins.length) break;
      bins = all;
      found = await attempt(bench, stepS, syncs, bins, outputs, phaseStep?.result === 'not-settled');
      const closerHz = found.flatMap(({ wants }) =>
        Array.isArray(wants) ? range(wants[0], wants[1], (wants[1] - wants[0]) / 16) : [],
      );
      more = closerHz.map((hz) => hz * syncs * stepS);
    }
    if (!found[0]?.wants) break;
  }
  return found.map(({ wants: _, ...gain }, i) => [outputs[i], gain] as const);
}

/** `sentIntervalS` is between the Syncs that the device sends, if it sends any. */
export async function measureTransfer(
  bench: Bench,
  hasClock: boolean,
  sentIntervalS?: number,
  phaseStep?: StepResponse,
) {
  const { intervalS } = bench;
  const outputs = [...(hasClock ? ['clock' as const] : []), ...(sentIntervalS ? ['time' as const] : [])];
  // A tone above half of an output's rate would fold onto another. Outputs with the same rate share their runs.
  const stepOf = (output: Output) =>
    intervalS * (output === 'clock' ? 1 : Math.max(1, Math.ceil((sentIntervalS ?? 0) / intervalS - 0.05)));
  const found = await Promise.all(
    groups(outputs, stepOf).map(([stepS, same]) => gainsOf(bench, stepS, same, phaseStep)),
  );
  const gains = new Map<Output | undefined, Gain>(found.flat());
  return { ...gains.get('clock'), sent: gains.get('time') };
}
