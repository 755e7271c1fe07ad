// Measures how the steered clock answers a step of the grandmaster's phase, and one of its frequency.
import type { FaultEffect } from '../../scenario/model.ts';
import { formatNs, formatS } from '../../support/text.ts';
import { type Bench, curveOf, difference, during, eventsAfter, momentsOf, withinFromS } from './bench.ts';
import type { Recording } from './record.ts';
import { evenlyPaced } from './rig.ts';
import type { StepResponse } from './schema.ts';

/** A clock has settled once it stays within this share of the amplitude. */
const SETTLED_SHARE = 0.05;
/** A well damped loop overshoots long after it has come near, so the record must be this many settling times long. */
const SETTLING_TIMES = { phase: 5, frequency: 2 };
const RECORD_SYNCS = [512, 2048, 8192, 32_768];

export async function measureSteps(bench: Bench) {
  const { intervalS, warmUpS, amplitudeNs } = bench;
  const rig = evenlyPaced(bench.resting);
  const bandNs = SETTLED_SHARE * amplitudeNs;
  const plainRuns = new Map<number, Promise<Recording>>();

  async function respond(fault: FaultEffect, attempt = 0): Promise<StepResponse> {
    const recordS = (RECORD_SYNCS[attempt] as number) * intervalS;
    const patienceS = recordS / SETTLING_TIMES[fault.type === 'phase-step' ? 'phase' : 'frequency'];
    const lengthS = warmUpS + recordS;
    if (!plainRuns.has(attempt)) plainRuns.set(attempt, bench.run({ rig, lengthS }));
    const plain = (await plainRuns.get(attempt)) as Recording;
    // Just before a Sync, so that no figure holds a wait of chance for the first one that shows the step.
    const stepS = (plain.syncsS.find((timeS) => timeS > warmUpS) as number) - 1e-6;
    const faults = [{ ...fault, atNs: rig.startNs + Math.round(stepS * 1e9) }];
    const stepped = await bench.run({ rig: { ...rig, faults }, lengthS });
    const error = during(difference(stepped.clock, plain.clock), stepS);
    const settlingS = withinFromS(error, bandNs) - stepS;
    const events = eventsAfter(stepped, stepS);
    if (settlingS <= patienceS) {
      const { max, maxAbs } = momentsOf(error);
      const size =
        fault.type === 'phase-step' ? { overshootPercent: (100 * Math.max(0, max)) / amplitudeNs } : { peakNs: maxAbs };
      const shown = during(error, stepS, stepS + 3 * settlingS + 16 * intervalS);
      return { result: 'measured', ...size, settlingS, ...events, points: curveOf(shown, stepS) };
    }
    if (attempt + 1 < RECORD_SYNCS.length) return respond(fault, attempt + 1);
    const why = `the clock has not settled within ${formatNs(bandNs)} after ${formatS(patienceS)}`;
    return { result: 'not-settled', why, ...events, points: curveOf(error, stepS) };
  }

  const [phaseStep, frequencyStep] = await Promise.all([
    respond({ type: 'phase-step', node: rig.grandmaster, stepNs: amplitudeNs }),
    respond({ type: 'frequency-step', node: rig.grandmaster, stepPpm: amplitudeNs / 1000 }),
  ]);
  return { phaseStep, frequencyStep };
}
