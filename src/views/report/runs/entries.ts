// Loads a saved run, study or sweep for the report, and judges it again if new limits are given.
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { samplesIn, worstOf } from '../../../results/extremes.ts';
import { SAMPLES_FILE, SUMMARY_FILE } from '../../../results/files/files.ts';
import { readVersioned } from '../../../results/files/read-versioned.ts';
import { networkOf } from '../../../results/limits/evidence.ts';
import { limitsOf } from '../../../results/limits/limits.ts';
import { type Evidence, verdictOf } from '../../../results/limits/verdict.ts';
import { hasLimits, type Limits, mainMeasureOf, orDefaultLimits } from '../../../results/measures.ts';
import { type RunPart, savedRun } from '../../../results/saved/saved-run.ts';
import type { Summary, Verdict } from '../../../results/summary.ts';
import { describeRun } from '../../../results/text/describe.ts';
import type { Network } from '../../../scenario/model.ts';
import { describeFound, describeStudy } from '../../../study/replications/describe.ts';
import { countBeyond } from '../../../study/replications/merge.ts';
import { anySummarySchema, pointsOf, type SweepPoint } from '../../../study/replications/summary.ts';
import { evidenceOfStudy } from '../../../study/replications/verdict.ts';
import { recounted } from '../../../study/share.ts';
import { InputError } from '../../../support/errors.ts';
import { isMet } from '../../../verdict/judge.ts';
import { COLOUR_COUNT } from '../../plot/style.ts';
import { type PlottedSpan, readTraces, type Traces } from './traces.ts';

const BEFORE_FAULT_S = 2;

type RunOrStudy = Summary | SweepPoint;
export const isStudy = (result: RunOrStudy): result is SweepPoint => 'replications' in result;

/** A run, a study, or one point of a sweep. */
export interface ReportEntry {
  readonly label: string;
  readonly description: string;
  readonly result: RunOrStudy;
  readonly limitsNs: Limits;
  /** Neither the scenario nor the command gave a limit. */
  readonly hasDefaultLimits: boolean;
  /** What the histogram and the stability plots are of. */
  readonly measure: 'te' | 'clock';
  readonly verdict: Verdict;
  /** What the verdict was made from. */
  readonly evidence: Evidence;
  readonly network: Network | undefined;
  /** Whether a limit was given for the report. */
  readonly asked: boolean;
  /** For a study, those of its first replication. */
  readonly traces: Traces | undefined;
  /** What `--find` came to, if this is a point of its search. */
  readonly found?: string | undefined;
  /** What is wrong with samples.csv. */
  readonly sampleNotes: readonly string[];
}

interface EntryOptions extends RunPart {
  /** They replace a result's own limits on the same measures. */
  readonly limits?: Limits;
  /** Those to plot. All are judged. */
  readonly nodes?: readonly number[];
}

function chosenNodes(
  result: RunOrStudy,
  verdict: Verdict,
  wanted: readonly number[] | undefined,
  dir: string,
): readonly number[] {
  const { hops } = result;
  const absent = wanted?.find((node) => !result.nodes.some((other) => other.node === node));
  if (absent !== undefined) throw new InputError(`--nodes: expected nodes of ${dir}, but it has no node ${absent}`);
  if (wanted) return wanted;
  const picks = [hops[0], hops[Math.floor((hops.length - 1) / 2)], hops.at(-1), worstOf(result, 'te')];
  if (result.faults.length > 0) picks.push(worstOf(result, 'clock'));
  picks.push(worstOf({ hops: hops.filter(({ stack }) => stack) }, 'clock'));
  const missed = verdict.judged.flatMap(({ result, node, behind }) => (result === 'missed' ? [node, behind] : []));
  const all = [...missed, ...picks.map((hop) => hop?.node)].flatMap((node) => node ?? []);
  return [...new Set(all)].slice(0, COLOUR_COUNT).sort((a, b) => a - b);
}

/** Start-up would flatten everything else, so histories begin after the settling time, unless a fault or the end comes first. */
function spanOf({ startS, durationS, settleS, faults }: RunOrStudy): PlottedSpan {
  const settledS = startS + settleS;
  const earliestS = Math.min(settledS, ...faults.map(({ atS }) => atS - BEFORE_FAULT_S));
  return { fromS: durationS > settleS ? Math.max(startS, earliestS) : startS, settledS, toS: startS + durationS };
}

function sampleNotesOf(result: RunOrStudy, traces: Traces | undefined): string[] {
  if (!traces) return isStudy(result) ? [] : [`There is no ${SAMPLES_FILE}, so nothing is plotted over time.`];
  const expected = samplesIn(result.hops);
  return [
    traces.cutShort && `The last row of ${SAMPLES_FILE} is cut short, and was left out.`,
    !isStudy(result) &&
      traces.settledRows !== expected &&
      `${SAMPLES_FILE} has ${traces.settledRows} rows after the settling time, but the summary covers ${expected}.`,
  ].filter((note) => note !== false);
}

/** A study counts against other limits from the replications that it has kept. */
function judgedAgain(dir: string, point: SweepPoint, limit: Verdict, limitsNs: Limits): SweepPoint {
  const count = () => countBeyond(dir, point.scenario, point.replications, limitsNs);
  return { ...point, limit, beyondLimit: recounted(point.beyondLimit, limitsNs, isMet(limit.result), count) };
}

/** Reads the summary of a run, a study or a sweep, and the samples beside it. Labels start with `name`. */
export async function loadEntries(summaryPath: string, options: EntryOptions, name: string): Promise<ReportEntry[]> {
  const dir = dirname(summaryPath);
  const samplesPath = join(dir, SAMPLES_FILE);
  const summary = readVersioned(summaryPath, anySummarySchema);
  const hasSamples = summary.mode !== 'sweep' && basename(summaryPath) === SUMMARY_FILE && existsSync(samplesPath);

  async function entryOf(
    given: RunOrStudy,
    evidence: Evidence,
    description: string,
    notes: string[] = [],
  ): Promise<ReportEntry> {
    const network = networkOf(given.scenario);
    const measure = mainMeasureOf(network);
    const wanted = { ...limitsOf(given.scenario), ...options.limits };
    const limitsNs = orDefaultLimits(wanted, network);
    const verdict = verdictOf(evidence, limitsNs) as Verdict;
    const result = isStudy(given) ? judgedAgain(dir, given, verdict, limitsNs) : given;
    const nodes = hasSamples ? chosenNodes(result, verdict, options.nodes, dir) : [];
    const traces = hasSamples ? await readTraces(samplesPath, spanOf(result), nodes, measure) : undefined;
    const label = [name, ...(isStudy(result) ? result.set : [])].join(' ');
    const sampleNotes = [...notes, ...sampleNotesOf(result, traces)];
    return {
      label,
      description,
      result,
      limitsNs,
      hasDefaultLimits: !hasLimits(wanted),
      measure,
      verdict,
      evidence,
      network,
      asked: options.limits !== undefined,
      traces,
      sampleNotes,
    };
  }

  if (summary.mode === 'study' || summary.mode === 'sweep') {
    const found = summary.mode === 'sweep' && summary.found ? describeFound(summary.found) : undefined;
    const planned = { replications: summary.plannedReplications };
    const entries = pointsOf(summary).map((point) =>
      entryOf(point, evidenceOfStudy(point, planned), describeStudy(summary, point)),
    );
    return (await Promise.all(entries)).map((entry) => ({ ...entry, found }));
  }
  const { run, notes, evidence } = await savedRun(summary, hasSamples ? samplesPath : undefined, {
    ...options,
    nodes: undefined,
  });
  return [await entryOf(run, evidence, describeRun(run), notes)];
}
