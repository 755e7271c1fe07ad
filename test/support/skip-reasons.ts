import type { Reporter, TestModule } from 'vitest/node';

/** Ends a run with what each skipped test needs. vitest's own reporter only counts them. */
export class SkipReasons implements Reporter {
  onTestRunEnd(modules: readonly TestModule[]) {
    for (const { relativeModuleId, children } of modules) {
      const results = [...children.allTests()].map((test) => test.result());
      const notes = results.flatMap((result) => (result.state === 'skipped' && result.note) || []);
      for (const note of new Set(notes)) console.log(`Skipped in ${relativeModuleId}: ${note}`);
    }
  }
}
