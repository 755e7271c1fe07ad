import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { InputError } from '../errors.ts';
import { describeRun } from '../results/describe.ts';
import { SAMPLES_FILE, SUMMARY_FILE } from '../results/files.ts';
import { readVersioned } from '../results/read-versioned.ts';
import type { Summary, Verdict } from '../results/summary.ts';
import { judge, nodesWithoutTe, worstHop } from '../results/verdict.ts';
import { DEFAULT_LIMIT_NS } from '../scenario/limits.ts';
import { describeStudy } from '../study/describe.ts';
import { anySummarySchema } from '../study/schema.ts';
import { nodesWith, pointsOf, type SweepPoint } from '../study/summary.ts';
import { completeSummary, readTraces, type Span, type Traces } from './traces.ts';

export const MAX_NODES = 8;
const BEFORE_FAULT_S = 2;

export type Result = Summary | SweepPoint;
export const isStudy = (result: Result): result is SweepPoint => 'replications' in result;

/** A run, a study, or one point of a sweep. */
export interface Entry {
  readonly label: string;
  /** The label of its folder, which the points of a sweep share. */
  readonly folder: string;
  readonly description: string;
  readonly result: Result;
  readonly verdict: Verdict;
  /** For a study, those of its first replication. */
  readonly traces: Traces | undefined;
  /** What is amiss with samples.csv. */
  readonly sampleNotes: readonly string[];
}

export interface ReportOptions {
  readonly limitNs?: number;
  readonly nodes?: readonly number[];
}

function chosenNodes(result: Result, wanted: readonly number[] | undefined, dir: string): readonly number[] {
  const { hops } = result;
  const absent = wanted?.find((node) => !result.nodes.some((other) => other.node === node));
  if (absent !== undefined) throw new InputError(`--nodes: expected nodes of ${dir}, but it has no node ${absent}`);
  if (wanted) return wanted;
  const [drifting] = hops.toSorted((a, b) => (b.clockErrorMaxAbsNs ?? 0) - (a.clockErrorMaxAbsNs ?? 0));
  const picks = [hops[0], hops[Math.floor((hops.length - 1) / 2)], hops.at(-1), worstHop(hops)];
  if (result.faults.length > 0) picks.push(drifting);
  return [...new Set(picks.flatMap((hop) => hop?.node ?? []))].sort((a, b) => a - b);
}

/** Start-up would swamp the scale, so histories begin after the settling time, unless a fault or the end comes first. */
function spanOf({ startS, durationS, settleS, faults }: Result): Span {
  const settledS = startS + settleS;
  const earliestS = Math.min(settledS, ...faults.map(({ atS }) => atS - BEFORE_FAULT_S));
  return { fromS: durationS > settleS ? Math.max(startS, earliestS) : startS, settledS, toS: startS + durationS };
}

function sampleNotesOf(result: Result, traces: Traces | undefined, rebuilt: boolean): string[] {
  if (!traces) return isStudy(result) ? [] : [`There is no ${SAMPLES_FILE}, so nothing is plotted over time.`];
  const expected = result.hops.reduce((sum, hop) => sum + hop.samples + hop.holdoverSamples, 0);
  return [
    rebuilt && `The run has not written its final summary. The statistics come from ${SAMPLES_FILE}, without faults.`,
    traces.cutShort && `The last row of ${SAMPLES_FILE} is cut short, and was left out.`,
    !isStudy(result) &&
      traces.settledRows !== expected &&
      `${SAMPLES_FILE} has ${traces.settledRows} rows after the settling time, but the summary covers ${expected}.`,
  ].filter((note) => note !== false);
}

async function entriesIn(dir: string, folder: string, options: ReportOptions): Promise<Entry[]> {
  const [summaryPath, samplesPath] = [join(dir, SUMMARY_FILE), join(dir, SAMPLES_FILE)];
  if (!existsSync(summaryPath)) {
    const cause = existsSync(dir) ? `has no ${SUMMARY_FILE}` : 'does not exist';
    throw new InputError(`expected the --out folder of a run or a study, but ${dir} ${cause}`);
  }
  const summary = readVersioned(summaryPath, anySummarySchema);
  const hasSamples = summary.mode !== 'sweep' && existsSync(samplesPath);

  async function entryOf(result: Result, description: string, rebuilt = false): Promise<Entry> {
    const limitNs = options.limitNs ?? result.limit?.limitNs ?? DEFAULT_LIMIT_NS;
    const withoutTe = isStudy(result)
      ? nodesWith(result.nodes, 'withoutTe')
      : nodesWithoutTe(result.hops, result.nodes);
    const nodes = hasSamples ? chosenNodes(result, options.nodes, dir) : [];
    const traces = hasSamples ? await readTraces(samplesPath, spanOf(result), nodes) : undefined;
    const label = [folder, ...(isStudy(result) ? result.set : [])].join(' ');
    const verdict = judge(limitNs, result.hops, withoutTe);
    return { label, folder, description, result, verdict, traces, sampleNotes: sampleNotesOf(result, traces, rebuilt) };
  }

  if (summary.mode === 'study' || summary.mode === 'sweep') {
    return Promise.all(pointsOf(summary).map((point) => entryOf(point, describeStudy(summary, point))));
  }
  const rebuilt = hasSamples && summary.durationS === 0;
  const run = rebuilt ? await completeSummary(samplesPath, summary) : summary;
  return [await entryOf(run, describeRun(run), rebuilt)];
}

/** Labels are the shortest paths that tell the folders apart, so a report does not show where its author keeps them. */
export async function loadEntries(paths: readonly string[], options: ReportOptions): Promise<Entry[]> {
  const isRunFile = (path: string) =>
    [SUMMARY_FILE, SAMPLES_FILE].includes(basename(path)) && existsSync(path) && statSync(path).isFile();
  const dirs = paths.map((path) => (isRunFile(path) ? dirname(path) : path));
  let parent = dirname(resolve(dirs[0] ?? '.'));
  const holdsAll = () => dirs.every((dir) => !['', '..'].includes(relative(parent, dir).split(sep)[0] ?? ''));
  while (!holdsAll() && parent !== dirname(parent)) parent = dirname(parent);
  const entries: Entry[] = [];
  for (const dir of dirs) entries.push(...(await entriesIn(dir, relative(parent, dir), options)));
  return entries;
}
