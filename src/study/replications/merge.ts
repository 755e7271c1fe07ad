// Joins the folders of a study's shards.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { replaceFile, STUDY_FILE } from '../../results/files/files.ts';
import { noticeOnStderr, peekJson } from '../../results/files/out-folder.ts';
import { readVersioned } from '../../results/files/read-versioned.ts';
import { networkOf } from '../../results/limits/evidence.ts';
import type { Limits } from '../../results/measures.ts';
import { WRITTEN_FILE } from '../../scenario/load/as-written.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import { InputError } from '../../support/errors.ts';
import { counted } from '../../support/text.ts';
import { type Job, jobCount, jobsOf, planSchema, type StudyPlan } from './plan.ts';
import { StudyPool } from './pool.ts';
import { StudyStore } from './store.ts';
import type { StudySummary, SweepSummary } from './summary.ts';
import { meetsLimits } from './verdict.ts';

function readPlan(dir: string): StudyPlan {
  const path = join(dir, STUDY_FILE);
  if (!existsSync(path)) throw new InputError(`expected the --out folder of a study, but ${dir} has no ${STUDY_FILE}`);
  return readVersioned(path, planSchema);
}

export function commonPlan([first = '', ...others]: readonly string[]): StudyPlan {
  const plan = readPlan(first);
  const names = {
    ptpemuVersion: 'version of ptpemu',
    plugins: 'plug-ins',
    programs: "stacks' programs",
    replications: '--replications',
    failures: 'command, --at or --only',
  };
  for (const dir of others) {
    const other = readPlan(dir);
    if (isDeepStrictEqual(plan, other)) continue;
    const [, name = 'scenario, seed, limit or sweep'] =
      Object.entries(names).find(
        ([key]) => !isDeepStrictEqual(plan[key as keyof StudyPlan], other[key as keyof StudyPlan]),
      ) ?? [];
    throw new InputError(`${first} and ${dir} are not shards of one study: they differ in their ${name}`);
  }
  return plan;
}

export function find(stores: readonly StudyStore[], job: Job) {
  for (const store of stores) {
    const findings = store.load(job);
    if (findings) return { store, findings };
  }
  return undefined;
}

/** How many of a point's replications did not meet these limits. Undefined unless the folder holds just that many. */
export function countBeyond(dir: string, scenario: Scenario, replications: number, limits: Limits): number | undefined {
  const plan = planSchema.safeParse(peekJson(join(dir, STUDY_FILE))).data;
  const point = plan?.points.find((each) => isDeepStrictEqual(each.scenario, scenario));
  const network = networkOf(scenario);
  if (!plan || !point || !network) return undefined;
  const store = new StudyStore(dir, plan);
  const kept = [...jobsOf({ ...plan, points: [point] })].flatMap((job) => store.load(job) ?? []);
  const beyond = kept.filter((findings) => !meetsLimits(findings, scenario, network, limits));
  return kept.length === replications ? beyond.length : undefined;
}

/** Pools the shards of a study. `out` gets the files that the unsplit study would have written. */
export function mergeShards(dirs: readonly string[], out: string | undefined): StudySummary | SweepSummary {
  const plan = commonPlan(dirs);
  const stores = dirs.map((dir) => new StudyStore(dir, plan));
  const pool = new StudyPool(plan);
  const missing: Job[] = [];
  for (const job of jobsOf(plan)) {
    const found = find(stores, job);
    if (found) pool.add(job, found.findings);
    else missing.push(job);
  }
  if (missing.length > 0) {
    const examples = missing.slice(0, 5).map(({ point, seed }) => [...point.set, `seed ${seed}`].join(' '));
    throw new InputError(
      `these folders lack ${missing.length} of the study's ${counted(jobCount(plan), 'replication')} ` +
        `(${examples.join(', ')}${missing.length > 5 ? ', ...' : ''}). Name every shard, and run unfinished ones again.`,
    );
  }
  const summary = pool.summary(false);
  if (out === undefined) return summary;

  const target = new StudyStore(out, plan);
  target.open(noticeOnStderr);
  for (const job of jobsOf(plan)) {
    const found = find([target, ...stores], job);
    if (!found || found.store === target) continue;
    if (job.keepsSamples) replaceFile(target.samplesPath, { copyOf: found.store.samplesPath });
    target.save(job, found.findings);
  }
  target.saveSummary(summary);
  const written = dirs.map((dir) => join(dir, WRITTEN_FILE)).find(existsSync);
  if (written) replaceFile(join(out, WRITTEN_FILE), { copyOf: written });
  return summary;
}
