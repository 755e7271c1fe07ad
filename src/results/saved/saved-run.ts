// Reads a run's folder back, so that all of it or a part can be judged.
import { InputError } from '../../support/errors.ts';
import { nodesWithoutTe } from '../extremes.ts';
import { SAMPLES_FILE } from '../files/files.ts';
import { evidenceOf, networkOf, type RecordedResults, recordedOf } from '../limits/evidence.ts';
import type { Summary } from '../summary.ts';
import { needsRebuilding, rebuildSummary, replaySamples } from './rebuild.ts';

/** A part of a run. Times count from its start. */
export interface RunPart {
  readonly fromS?: number;
  readonly toS?: number;
  /** In place of the run's own, where there is no `fromS`. */
  readonly settleS?: number;
  readonly nodes?: readonly number[];
}

/** The summary, with what it lacks filled in from the samples, and notes on that. */
async function completed(samplesPath: string, summary: Summary): Promise<[Summary, string[]]> {
  if (!needsRebuilding(summary)) return [summary, []];
  try {
    const killed = `The run has not written its final summary. The statistics come from ${SAMPLES_FILE}, without faults.`;
    return [await rebuildSummary(samplesPath, summary), summary.durationS === 0 ? [killed] : []];
  } catch (error) {
    // Its scenario may be one that this version cannot load. The verdict then allows for what is not known.
    if (!(error instanceof InputError)) throw error;
    return [summary, [`The summary could not be completed from ${SAMPLES_FILE}: ${error.message}`]];
  }
}

/** The run as if it had settled at `fromS` and ended at `toS`. */
async function narrowed(
  samplesPath: string,
  run: Summary,
  { settleS = run.settleS, fromS = settleS, toS = Infinity }: RunPart,
): Promise<RecordedResults> {
  const whole = recordedOf(run);
  const durationS = Math.min(toS, run.durationS);
  const { hops, nodes, check, ...inferred } = await replaySamples(samplesPath, run, fromS, durationS);
  // The summary knows the nodes' true states, but only from its own settling time.
  const isEarly = fromS < run.settleS;
  const episodes = (key: 'splits' | 'unmeasured') => run[key] && [...run[key], ...(isEarly ? inferred[key] : [])];
  // The samples hold no differences between clocks, so only the largest of the whole run is known.
  const inSpan = <Largest extends { atS: number }>(largest: Largest | null | undefined) =>
    largest && (!isEarly && largest.atS >= run.startS + fromS && largest.atS <= run.startS + toS ? largest : null);
  return {
    ...whole,
    ...{ settleS: fromS, durationS, plannedS: Math.min(toS, whole.plannedS), hops },
    nodes: nodes.map((node, i) => (run.nodes[i]?.samples === undefined ? { ...node, samples: undefined } : node)),
    nodesWithoutTe: nodesWithoutTe(hops, nodes),
    splits: episodes('splits'),
    unmeasured: episodes('unmeasured'),
    unread: isEarly ? undefined : run.unread,
    clockDifference: inSpan(run.clockDifference),
    pairDifference: inSpan(run.pairDifference),
    absoluteError: inSpan(run.absoluteError),
    objections: check.objections,
  };
}

/** What `report` and `analyze` judge of a run. A span of its time can be judged only from its samples. */
export async function savedRun(summary: Summary, samplesPath: string | undefined, part: RunPart = {}) {
  const [run, notes] = samplesPath ? await completed(samplesPath, summary) : [summary, []];
  const network = networkOf(run.scenario);
  const isSpanned = samplesPath && network && (part.fromS ?? part.toS ?? part.settleS) !== undefined;
  const recorded = isSpanned ? await narrowed(samplesPath, run, part) : recordedOf(run);
  return { run, notes, evidence: evidenceOf({ ...recorded, chosenNodes: part.nodes }, network) };
}
