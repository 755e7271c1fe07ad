import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../errors.ts';
import { describeRun } from '../../results/describe.ts';
import { SAMPLES_FILE, SUMMARY_FILE } from '../../results/files.ts';
import { limitsOf } from '../../results/limits.ts';
import { type Limits, orDefaultLimits } from '../../results/measures.ts';
import { readVersioned } from '../../results/read-versioned.ts';
import { needsRebuilding, rebuildSummary } from '../../results/rebuild.ts';
import type { Summary, Verdict } from '../../results/summary.ts';
import { evidenceOfRun, verdictOf, worstOf } from '../../results/verdict.ts';
import { describeFound, describeStudy } from '../../study/describe.ts';
import { anySummarySchema } from '../../study/schema.ts';
import { evidenceOfStudy, pointsOf, type SweepPoint } from '../../study/summary.ts';
import { readTraces, type Span, type Traces } from './traces.ts';

const BEFORE_FAULT_S = 2;

export type Result = Summary | SweepPoint;
export const isStudy = (result: Result): result is SweepPoint => 'replications' in result;

/** A run, a study, or one point of a sweep. */
export interface Entry {
  readonly label: string;
  readonly description: string;
  readonly result: Result;
  readonly limitsNs: Limits;
  readonly verdict: Verdict;
  /** Whether a limit was given for the report. */
  readonly asked: boolean;
  /** For a study, those of its first replication. */
  readonly traces: Traces | undefined;
  /** What `--find` came to, if this is a point of its search. */
  readonly found?: string | undefined;
  /** What is amiss with samples.csv. */
  readonly sampleNotes: readonly string[];
}

export interface RunOptions {
  /** They replace a result's own limits on the same measures. */
  readonly limits?: Limits;
  readonly nodes?: readonly number[];
}

function chosenNodes(result: Result, wanted: readonly number[] | undefined, dir: string): readonly number[] {
  const { hops } = result;
  const absent = wanted?.find((node) => !result.nodes.some((other) => other.node === node));
  if (absent !== undefined) throw new InputError(`--nodes: expected nodes of ${dir}, but it has no node ${absent}`);
  if (wanted) return wanted;
  const picks = [hops[0], hops[Math.floor((hops.length - 1) / 2)], hops.at(-1), worstOf(hops, 'te')];
  if (result.faults.length > 0) picks.push(worstOf(hops, 'clock'));
  return [...new Set(picks.flatMap((hop) => hop?.node ?? []))].sort((a, b) => a - b);
}

/** Start-up would swamp the scale, so histories begin after the settling time, unless a fault or the end comes first. */
function spanOf({ startS, durationS, settleS, faults }: Result): Span {
  const settledS = startS + settleS;
  const earliestS = Math.min(settledS, ...faults.map(({ atS }) => atS - BEFORE_FAULT_S));
  return { fromS: durationS > settleS ? Math.max(startS, earliestS) : startS, settledS, toS: startS + durationS };
}

function sampleNotesOf(result: Result, traces: Traces | undefined): string[] {
  if (!traces) return isStudy(result) ? [] : [`There is no ${SAMPLES_FILE}, so nothing is plotted over time.`];
  const expected = result.hops.reduce((sum, hop) => sum + hop.samples + hop.holdoverSamples, 0);
  return [
    traces.cutShort && `The last row of ${SAMPLES_FILE} is cut short, and was left out.`,
    !isStudy(result) &&
      traces.settledRows !== expected &&
      `${SAMPLES_FILE} has ${traces.settledRows} rows after the settling time, but the summary covers ${expected}.`,
  ].filter((note) => note !== false);
}

/** The summary, with what it lacks filled in from the samples, and notes on that. */
async function completed(samplesPath: string, summary: Summary): Promise<[Summary, string[]]> {
  if (!needsRebuilding(summary)) return [summary, []];
  try {
    const killed = `The run has not written its final summary. The statistics come from ${SAMPLES_FILE}, without faults.`;
    return [await rebuildSummary(samplesPath, summary), summary.durationS === 0 ? [killed] : []];
  } catch (error) {
    // Its scenario may name a plug-in that is not loaded here. The verdict then allows for what is not known.
    if (!(error instanceof InputError)) throw error;
    return [summary, [`The summary could not be completed from ${SAMPLES_FILE}: ${error.message}`]];
  }
}

/** Reads the summary of a run, a study or a sweep, and the samples beside it. Labels start with `name`. */
export async function loadEntries(summaryPath: string, options: RunOptions, name: string): Promise<Entry[]> {
  const dir = dirname(summaryPath);
  const samplesPath = join(dir, SAMPLES_FILE);
  const summary = readVersioned(summaryPath, anySummarySchema);
  const hasSamples = summary.mode !== 'sweep' && basename(summaryPath) === SUMMARY_FILE && existsSync(samplesPath);

  async function entryOf(result: Result, description: string, notes: string[] = []): Promise<Entry> {
    const limitsNs = orDefaultLimits({ ...limitsOf(result.scenario), ...options.limits });
    const nodes = hasSamples ? chosenNodes(result, options.nodes, dir) : [];
    const traces = hasSamples ? await readTraces(samplesPath, spanOf(result), nodes) : undefined;
    const label = [name, ...(isStudy(result) ? result.set : [])].join(' ');
    const verdict = verdictOf(isStudy(result) ? evidenceOfStudy(result) : evidenceOfRun(result), limitsNs) as Verdict;
    return {
      label,
      description,
      result,
      limitsNs,
      verdict,
      asked: options.limits !== undefined,
      traces,
      sampleNotes: [...notes, ...sampleNotesOf(result, traces)],
    };
  }

  if (summary.mode === 'study' || summary.mode === 'sweep') {
    const found = summary.mode === 'sweep' && summary.found ? describeFound(summary.found) : undefined;
    const entries = await Promise.all(pointsOf(summary).map((point) => entryOf(point, describeStudy(summary, point))));
    return entries.map((entry) => ({ ...entry, found }));
  }
  const [run, notes] = hasSamples ? await completed(samplesPath, summary) : [summary, []];
  return [await entryOf(run, describeRun(run), notes)];
}
