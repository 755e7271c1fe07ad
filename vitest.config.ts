// The suites. A test file's name says which one it is in, and package.json has a script for each.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { SkipReasons } from './test/support/skip-reasons.ts';

const testFiles = readdirSync(join(import.meta.dirname, 'test'), { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.test.ts'))
  .map((path) => `test/${path.replaceAll('\\', '/')}`);

/** `vi.mock` cannot replace a module that an earlier file has loaded, and its mock would stay for later files. */
const mocking = testFiles.filter((path) => readFileSync(join(import.meta.dirname, path), 'utf8').includes('vi.mock('));

/** A misspelt suffix puts a file in no suite, which .ci/run refuses. */
const endingIn = (suffix: string) => testFiles.filter((path) => path.replace(/^.*\/[^.]+/, '') === suffix);

/** Files share a process for each core, as loading the source again would take longer than most of their tests. */
function inVirtualTime(name: string, suffix: string) {
  const files = endingIn(suffix);
  const shared = { maxWorkers: '100%', testTimeout: 300_000, hookTimeout: 300_000 };
  const setupFiles = 'test/support/restore-globals.ts';
  return [
    { test: { ...shared, name, include: files, exclude: mocking, isolate: false, setupFiles } },
    { test: { ...shared, name: `${name}-mocking`, include: files.filter((path) => mocking.includes(path)) } },
  ];
}

/** These get the machine to themselves: after the rest, and one at a time. */
function inRealTime(name: string, suffix: string, groupOrder: number) {
  const timeouts = { testTimeout: 300_000, hookTimeout: 300_000 };
  return { test: { name, include: endingIn(suffix), fileParallelism: false, sequence: { groupOrder }, ...timeouts } };
}

/** vitest starts with the largest files. The validations are small files that take minutes, and would end on one core. */
class ValidationsFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ moduleId }: TestSpecification) => Number(!moduleId.includes('/test/models/'));
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    globalSetup: 'test/support/build.ts',
    reporters: ['default', new SkipReasons()],
    sequence: { sequencer: ValidationsFirst },
    projects: [
      ...inVirtualTime('quick', '.test.ts'),
      ...inVirtualTime('long', '.long.test.ts'),
      inRealTime('quick-live', '.quick-live.test.ts', 1),
      inRealTime('live', '.live.test.ts', 2),
      inRealTime('system', '.system.test.ts', 3),
    ],
  },
});
