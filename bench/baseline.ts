// An earlier commit, built beside this one. Machines differ by a factor of two, so speeds are given as ratios to it.
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { packagePath } from '../src/support/package-path.ts';
import { cliPath } from '../test/support/cli.ts';

/** The folder of that commit's checkout, which is built once and kept. A folder that holds a build is taken as it is. */
export async function buildBaseline(commit: string): Promise<string> {
  if (existsSync(join(commit, 'dist', 'cli.js'))) return commit;
  const git = (...args: string[]) => execa('git', args, { cwd: packagePath() });
  const { stdout: hash } = await git('rev-parse', '--verify', '--end-of-options', `${commit}^{commit}`);
  const dir = packagePath('runs', 'baseline', hash);
  if (existsSync(join(dir, 'dist', 'types'))) return dir;
  rmSync(dir, { recursive: true, force: true });
  mkdirSync(dir, { recursive: true });
  await git('archive', hash).pipe('tar', ['-x', '-C', dir]);
  await execa('npm', ['ci', '--no-audit'], { cwd: dir });
  return dir;
}

/**
 * Measures the baseline and this build at the same time, `pairs` times. A noisy machine changes its speed by a third from
 * one run to the next.
 */
export async function together<Result>(
  baselineDir: string,
  pairs: number,
  measure: (cli: string, isBaseline: boolean) => Promise<Result>,
) {
  const results = { before: [] as Result[], now: [] as Result[] };
  for (let pair = 0; pair < pairs; pair++) {
    const [before, now] = await Promise.all([
      measure(join(baselineDir, 'dist', 'cli.js'), true),
      measure(cliPath, false),
    ]);
    results.before.push(before);
    results.now.push(now);
  }
  return results;
}
