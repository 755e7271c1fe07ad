// What one check of an outside stack found.
export interface Outcome {
  readonly status: 'pass' | 'fail' | 'unknown' | 'not-applicable';
  /** What came, what is missing, or why the check does not apply. */
  readonly got: string;
  /** In the saved capture. Where the fault is that nothing came, it is the last frame before the silence. */
  readonly frame?: number;
  /** What would settle an unknown outcome, as a sentence with no full stop. */
  readonly remedy?: string;
  /** A dead link or a stalled host could have caused it. */
  readonly isTiming?: boolean;
}

export const QUIET_HOST = 'Run it again on an idle machine, with a link that stays up';

export const pass = (got: string): Outcome => ({ status: 'pass', got });
/** A frame holds something wrong. */
export const fail = (got: string, frame: number | undefined): Outcome => ({ status: 'fail', got, frame });
/** A frame came too soon, too late or not at all. */
export const mistimed = (got: string, frame: number | undefined): Outcome => ({ ...fail(got, frame), isTiming: true });
export const unknown = (got: string, remedy: string): Outcome => ({ status: 'unknown', got, remedy });
/** Only for what the user's options or the stack's declared role excuse. A lack of evidence is `unknown`. */
export const notApplicable = (got: string): Outcome => ({ status: 'not-applicable', got });

/** The worst of several outcomes, or else what each that applies got. */
export function combined(outcomes: readonly Outcome[]): Outcome {
  const having = (wanted: Outcome['status']) => outcomes.filter(({ status }) => status === wanted);
  const passed = having('pass').map(({ got }) => got);
  const rest = passed.length > 0 ? pass(passed.join('; ')) : (outcomes[0] as Outcome);
  return having('fail')[0] ?? having('unknown')[0] ?? rest;
}
