// Keeps a study's plan and finished replications in its --out folder.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { replaceFile, SAMPLES_FILE, STUDY_FILE, SUMMARY_FILE, toJson } from '../../results/files/files.ts';
import { peekJson, prepareFolder, saveSummary } from '../../results/files/out-folder.ts';
import type { Findings } from '../../results/summary.ts';
import { findingsSchema } from '../../results/summary-schema.ts';
import { writeFailure } from '../../support/errors.ts';
import type { Job, StudyPlan, StudyPoint } from './plan.ts';

/** Whether the study in a folder includes all of this plan, as it does in each round of a repeated search. */
export function holdsPoints(dir: string, plan: StudyPlan): boolean {
  const { points: held, ...heldHeading } = peekJson(join(dir, STUDY_FILE)) ?? {};
  const { points, ...heading }: StudyPlan = JSON.parse(toJson(plan));
  return (
    Array.isArray(held) &&
    isDeepStrictEqual(heldHeading, heading) &&
    points.every((point) => held.some((each) => isDeepStrictEqual(each, point)))
  );
}

type Extent = { interrupted?: unknown; shard?: unknown };

const isWhole = (summary: Extent | undefined): boolean => summary?.interrupted === false && summary.shard === null;

/**
 * A study's folder. Each finished replication is a file of its own, named by all that decides its result, so a
 * study that resumes, grows or shares the folder with other shards can only ever find the right ones.
 */
export class StudyStore {
  readonly samplesPath: string;
  private readonly folders = new WeakMap<StudyPoint, string>();

  constructor(
    readonly dir: string,
    readonly plan: StudyPlan,
  ) {
    this.samplesPath = join(dir, SAMPLES_FILE);
  }

  /** Readies the folder for writing. */
  open(onNotice: (text: string) => void): void {
    const path = join(this.dir, STUDY_FILE);
    const text = toJson(this.plan);
    prepareFolder(this.dir, isDeepStrictEqual(peekJson(path), JSON.parse(text)), onNotice);
    replaceFile(path, text);
  }

  /** Undefined unless the replication is here, whole. */
  load(job: Job): Findings | undefined {
    if (job.keepsSamples && !existsSync(this.samplesPath)) return undefined;
    const document: unknown = peekJson(this.pathOf(job));
    // The schema's own copy has its keys in another order, which would change the bytes of what is written from it.
    return findingsSchema.safeParse(document).success ? (document as Findings) : undefined;
  }

  save(job: Job, findings: Findings): void {
    const path = this.pathOf(job);
    try {
      mkdirSync(dirname(path), { recursive: true });
    } catch (error) {
      throw writeFailure(path, error);
    }
    // No verdict reads `faults`, which for a failure that isolates n nodes has n lists of n nodes.
    replaceFile(path, `${JSON.stringify(this.plan.failures ? { ...findings, faults: [] } : findings)}\n`);
  }

  /** A part of the study, such as a shard or an interrupted repeat, never takes the place of the whole. */
  saveSummary(summary: Parameters<typeof saveSummary>[1] & Extent): void {
    if (isWhole(summary) || !isWhole(peekJson(join(this.dir, SUMMARY_FILE)))) saveSummary(this.dir, summary);
  }

  private pathOf({ point, seed }: Job): string {
    let folder = this.folders.get(point);
    if (folder === undefined) {
      const identity = JSON.stringify([
        this.plan.ptpemuVersion,
        { ...point.scenario, seed: undefined, limit: undefined, limits: undefined },
        ...(this.plan.plugins ?? []).map(({ sha256 }) => sha256),
        ...(this.plan.programs ?? []),
      ]);
      folder = createHash('sha256').update(identity).digest('hex').slice(0, 16);
      this.folders.set(point, folder);
    }
    return join(this.dir, this.plan.failures ? 'cases' : 'replications', folder, `seed-${seed}.json`);
  }
}
