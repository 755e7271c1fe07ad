// Tells what kind of input each path is, and turns it into sections of the report.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import * as z from 'zod';
import { analyzeInput } from '../../analyze/analyze.ts';
import type { AnalyzeOptions } from '../../analyze/options.ts';
import { SAMPLES_FILE, SUMMARY_FILE } from '../../results/files/files.ts';
import { readVersioned } from '../../results/files/read-versioned.ts';
import { hasLimits } from '../../results/measures.ts';
import { nodesIn } from '../../scenario/names.ts';
import { describeLimits } from '../../study/share.ts';
import { InputError } from '../../support/errors.ts';
import { refuse } from '../../support/refusal.ts';
import type { NamedNodes } from '../../support/text.ts';
import { unjudged } from '../../verdict/wording.ts';
import { COLOUR_COUNT } from '../plot/style.ts';
import { KINDS } from './kinds.ts';
import { measurementSection } from './measurements/measurement-section.ts';
import type { Input } from './section.ts';

const NO_SAMPLES = {
  why: 'these results hold no samples',
  remedy: 'Give a measurement, or the folder of a single run',
};

/** The shortest paths that tell the inputs apart, so that a report does not show where its author keeps them. */
function labelsOf(paths: readonly string[]): string[] {
  let parent = dirname(resolve(paths[0] ?? '.'));
  const holdsAll = () => paths.every((path) => !['', '..'].includes(relative(parent, path).split(sep)[0] ?? ''));
  while (!holdsAll() && parent !== dirname(parent)) parent = dirname(parent);
  return paths.map((path) => relative(parent, path));
}

const isFolder = (path: string) => statSync(path).isDirectory();

/** A file of a results folder stands for the folder. */
function wholeInput(path: string): string {
  if (!existsSync(path)) throw new InputError(`expected results or a measurement, but ${path} does not exist`);
  const isPart = [SUMMARY_FILE, SAMPLES_FILE].includes(basename(path)) && existsSync(join(dirname(path), SUMMARY_FILE));
  return isPart && !isFolder(path) ? dirname(path) : path;
}

/** Undefined for a measurement. */
function summaryPathOf(path: string): string | undefined {
  if (!isFolder(path)) return /\.json$/i.test(path) ? path : undefined;
  if (existsSync(join(path, SUMMARY_FILE))) return join(path, SUMMARY_FILE);
  throw new InputError(`expected the --out folder of a run or a study, but ${path} has no ${SUMMARY_FILE}`);
}

async function measuredInput(path: string, label: string, options: AnalyzeOptions): Promise<Input> {
  const isJudged = options.masks !== undefined || options.limits !== undefined;
  return { label, sections: [measurementSection(label, await analyzeInput(path, options), options, isJudged)] };
}

/** A measurement has one measure. Limits on others are for the results beside it, and with none they are refused. */
async function measuredBesideResults(path: string, label: string, options: AnalyzeOptions): Promise<Input> {
  const { te, ...others } = options.limits ?? {};
  const input = await measuredInput(path, label, { ...options, limits: te === undefined ? undefined : { te } });
  const warnings = hasLimits(others) ? [`A measurement cannot be held to ${describeLimits(others)}.`] : [];
  return { ...input, sections: input.sections.map((one) => ({ ...one, warnings: [...one.warnings, ...warnings] })) };
}

const hasSamples = (path: string, mode: string): boolean =>
  ['run', 'simulate'].includes(mode) &&
  basename(path) === SUMMARY_FILE &&
  existsSync(join(dirname(path), SAMPLES_FILE));

const headingSchema = z.object({
  mode: z.enum(Object.keys(KINDS)),
  nodes: z
    .array(z.object({ name: z.string() }))
    .optional()
    .catch(undefined),
});

export interface ReportOptions extends AnalyzeOptions {
  /** In place of `nodes`: numbers, names, ranges or patterns, which are looked up in each result. */
  readonly namedNodes?: readonly string[] | undefined;
}

function chosenNodes({ namedNodes, nodes }: ReportOptions, all: NamedNodes | undefined, label: string) {
  const key = `--nodes, for ${label}`;
  const chosen = namedNodes && all ? [...new Set(namedNodes.flatMap((name) => nodesIn(name, all, key)))] : nodes;
  return (chosen?.length ?? 0) <= COLOUR_COUNT
    ? chosen
    : refuse(key, `expected up to ${COLOUR_COUNT} nodes, but got ${chosen?.length}`);
}

async function resultInput(path: string, label: string, given: ReportOptions, withOffset: boolean): Promise<Input> {
  const { mode, nodes } = readVersioned(path, headingSchema);
  const options = { ...given, nodes: chosenNodes(given, nodes, label) };
  const { limits, masks, fromS, toS, settleS, tausS, measure } = options;
  if (limits && (fromS ?? toS ?? settleS) !== undefined && !hasSamples(path, mode))
    throw new InputError(
      `--from, --to and --settle narrow a limit only on the folder of a single run, and ${label} is not one`,
    );
  const input = (await KINDS[mode]?.({ path, label, options, withOffset })) as Input;
  if (hasSamples(path, mode) && (masks ?? fromS ?? toS ?? tausS ?? measure) !== undefined) {
    // The limits have been judged already, unless they are on the offset. A mask judges every node, plotted or not.
    const own = { limits: measure === 'offset' ? options.limits : undefined, nodes: masks ? undefined : options.nodes };
    const analyzed = await measuredInput(dirname(path), `${label}, analyzed`, { ...options, ...own });
    return { ...input, sections: [...input.sections, ...analyzed.sections.map((one) => ({ ...one, overlays: [] }))] };
  }
  if (!masks) return input;
  // A sentence that was made without the mask might say "met".
  const sections = input.sections.map((one) => ({
    ...one,
    front: { ...one.front, sentence: undefined, limits: undefined },
    judgements: [
      ...one.judgements,
      { rulings: masks.map(({ name }) => unjudged(`Mask ${name}`, NO_SAMPLES)), asked: true },
    ],
  }));
  return { ...input, sentence: undefined, sections };
}

/** Reads any mix of results and measurements. */
export async function loadInputs(given: readonly string[], options: ReportOptions): Promise<Input[]> {
  const paths = given.map(wholeInput);
  const [labels, summaryPaths] = [labelsOf(paths), paths.map(summaryPathOf)];
  const measured = summaryPaths.some(Boolean) ? measuredBesideResults : measuredInput;
  const withOffset = summaryPaths.includes(undefined);
  const inputs: Input[] = [];
  for (const [index, path] of paths.entries()) {
    const [label = path, summaryPath] = [labels[index], summaryPaths[index]];
    const onProgress = (done: number) => options.onProgress?.((index + done) / paths.length);
    const input = summaryPath
      ? resultInput(summaryPath, label, { ...options, onProgress }, withOffset)
      : measured(path, label, { ...options, onProgress });
    inputs.push(await input);
  }
  return inputs;
}
