import type { Tester } from './tester.ts';

export interface Outcome {
  readonly status: 'pass' | 'fail' | 'not-applicable';
  /** What came, or why the check does not apply. */
  readonly got: string;
  /** In the saved capture. Where the fault is that nothing came, it is the last frame before the silence. */
  readonly frame?: number;
}

export interface Check {
  readonly name: string;
  readonly expected: string;
  /** Whether it acts on the stack, and so can be tried again after trouble on our side. */
  readonly acts?: boolean;
  run(tester: Tester): Outcome | Promise<Outcome>;
}

export const pass = (got: string): Outcome => ({ status: 'pass', got });
export const fail = (got: string, frame: number | undefined): Outcome => ({ status: 'fail', got, frame });
export const notApplicable = (got: string): Outcome => ({ status: 'not-applicable', got });

/** The first failure among the outcomes of several ports, or else what each that applies got. */
export function combined(outcomes: readonly Outcome[]): Outcome {
  const passed = outcomes.filter(({ status }) => status === 'pass');
  const [first = notApplicable('there is nothing to judge')] = outcomes;
  const failed = outcomes.find(({ status }) => status === 'fail');
  return failed ?? (passed.length > 0 ? pass(passed.map(({ got }) => got).join('; ')) : first);
}
