import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { Piscina } from 'piscina';
import { replaceFile } from '../../src/results/files/files.ts';
import type { HopSummary } from '../../src/results/summary.ts';
import type { Scenario } from '../../src/scenario/load/load.ts';
import { HopPool } from '../../src/study/replications/hop-pool.ts';
import type { StudyHop } from '../../src/study/replications/summary.ts';
import { inOrder } from '../../src/study/threads.ts';
import { packagePath } from '../../src/support/package-path.ts';

export interface Study {
  readonly scenario: Scenario;
  readonly replications: number;
}

const digest = (text: string) => createHash('sha256').update(text).digest('hex').slice(0, 16);

/** Bundles the simulator into a folder named after the bundle's hash, so that any change of its code starts afresh. */
export async function currentCache(): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [packagePath('src', 'study', 'replications', 'worker.ts')],
    ...{ bundle: true, write: false, minifyWhitespace: true, platform: 'node', format: 'esm', packages: 'external' },
  });
  const code = outputFiles.map(({ text }) => text).join('');
  const dir = packagePath('runs', 'validation', digest(code));
  mkdirSync(dir, { recursive: true });
  replaceFile(join(dir, 'worker.mjs'), code);
  return dir;
}

const scenarioOf = ({ scenario }: Study, index: number): Scenario => ({ ...scenario, seed: scenario.seed + index });

const pathOf = (cache: string, study: Study, index: number) =>
  join(cache, `${digest(JSON.stringify(scenarioOf(study, index)))}.json`);

/** Runs what the cache lacks, with the cache's own simulator. Every study gets its first replication first. */
export async function fillCache(cache: string, studies: readonly Study[]): Promise<void> {
  const jobs = studies
    .flatMap((study) => Array.from({ length: study.replications }, (_, index) => ({ study, index })))
    .filter(({ study, index }) => !existsSync(pathOf(cache, study, index)))
    .sort((a, b) => a.index / a.study.replications - b.index / b.study.replications);
  const pool = new Piscina({ filename: resolve(cache, 'worker.mjs'), maxThreads: availableParallelism() });
  const replicate = async ({ study, index }: (typeof jobs)[number]) => {
    const { hops } = await pool.run({ scenario: scenarioOf(study, index) });
    replaceFile(pathOf(cache, study, index), JSON.stringify(hops));
    return `${study.scenario.name}, replication ${index + 1}`;
  };
  let done = 0;
  try {
    for await (const job of inOrder(jobs, 2 * availableParallelism(), replicate)) {
      process.stderr.write(`${++done} of ${jobs.length}: ${job}\n`);
    }
  } finally {
    await pool.destroy();
  }
}

/** The hops of one replication. Hop 1 is first. */
export function replication(cache: string, study: Study, index: number): HopSummary[] {
  const hops: HopSummary[] = JSON.parse(readFileSync(pathOf(cache, study, index), 'utf8'));
  return hops.filter(({ hop }) => hop > 0);
}

/** A study's hops, pooled as `ptpemu simulate --replications` pools them. Hop 1 is first. */
export function pooled(cache: string, study: Study): StudyHop[] {
  const pools: HopPool[] = [];
  for (let index = 0; index < study.replications; index++) {
    for (const [i, hop] of replication(cache, study, index).entries()) {
      pools[i] ??= new HopPool(hop, study.replications);
      pools[i].add(hop, scenarioOf(study, index).seed);
    }
  }
  return pools.map((pool) => pool.summary());
}
