// Tells what kind of input each path is, and turns it into sections of the report.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import * as z from 'zod';
import { analyzeInput } from '../../analyze/analyze.ts';
import type { AnalyzeOptions } from '../../analyze/options.ts';
import { SAMPLES_FILE, SUMMARY_FILE } from '../../results/files/files.ts';
import { readVersioned } from '../../results/files/read-versioned.ts';
import { InputError } from '../../support/errors.ts';
import { unjudged } from '../../verdict/wording.ts';
import { KINDS } from './kinds.ts';
import { measurementSection } from './measurements/measurement-section.ts';
import type { Input, ShownVerdict, Source } from './section.ts';

const NO_SAMPLES: ShownVerdict = {
  rulings: [
    unjudged('A mask', {
      why: 'these results hold no samples',
      remedy: 'Give a measurement, or the folder of a single run',
    }),
  ],
  asked: true,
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

const hasSamples = (path: string, mode: string): boolean =>
  ['run', 'simulate'].includes(mode) &&
  basename(path) === SUMMARY_FILE &&
  existsSync(join(dirname(path), SAMPLES_FILE));

async function resultInput(source: Source): Promise<Input> {
  const { path, label, options } = source;
  const { limits, masks, fromS, toS, settleS, tausS, measure } = options;
  const { mode } = readVersioned(path, z.object({ mode: z.enum(Object.keys(KINDS)) }));
  if (limits && (fromS ?? toS ?? settleS) !== undefined && !hasSamples(path, mode))
    throw new InputError(
      `--from, --to and --settle narrow a limit only on the folder of a single run, and ${label} is not one`,
    );
  const input = (await KINDS[mode]?.(source)) as Input;
  if (hasSamples(path, mode) && (masks ?? fromS ?? toS ?? tausS ?? measure) !== undefined) {
    // The limits have been judged already, unless they are on the offset. A mask judges every node, plotted or not.
    const own = { limits: measure === 'offset' ? options.limits : undefined, nodes: masks ? undefined : options.nodes };
    const analyzed = await measuredInput(dirname(path), `${label}, analyzed`, { ...options, ...own });
    return { ...input, sections: [...input.sections, ...analyzed.sections.map((one) => ({ ...one, overlays: [] }))] };
  }
  if (!masks) return input;
  return { ...input, sections: input.sections.map((one) => ({ ...one, judgements: [...one.judgements, NO_SAMPLES] })) };
}

/** Reads any mix of results and measurements. */
export async function loadInputs(given: readonly string[], options: AnalyzeOptions): Promise<Input[]> {
  const paths = given.map(wholeInput);
  const [labels, summaryPaths] = [labelsOf(paths), paths.map(summaryPathOf)];
  // A measurement has one measure. Limits on others are for the results beside it, and with none they are refused.
  const limits = options.limits && summaryPaths.some(Boolean) ? { te: options.limits.te } : options.limits;
  const withOffset = summaryPaths.includes(undefined);
  const inputs: Input[] = [];
  for (const [index, path] of paths.entries()) {
    const [label = path, summaryPath] = [labels[index], summaryPaths[index]];
    const onProgress = (done: number) => options.onProgress?.((index + done) / paths.length);
    const input = summaryPath
      ? resultInput({ path: summaryPath, label, options: { ...options, onProgress }, withOffset })
      : measuredInput(path, label, { ...options, onProgress, limits });
    inputs.push(await input);
  }
  return inputs;
}
