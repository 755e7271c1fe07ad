// The inputs of a verdict: the claim that must be shown, and the ledger of what was measured, excused or unknown.

/** Seconds on the claim's own time axis. */
export interface Span {
  readonly fromS: number;
  readonly toS: number;
}

/** What must be shown. It comes from the scenario and the flags, or from a file's extent, and never from the values. */
export interface Claim<Subject> {
  /** Nodes, sources or checks. Each must be accounted for over the whole span. */
  readonly subjects: readonly Subject[];
  /** Absent for a claim that has no time axis, such as one on Monte Carlo runs. */
  readonly span?: Span;
  /** Absent for a claim with no number in it, such as that a stack passes its checks. */
  readonly limitNs?: number;
}

/**
 * Why a time needs no measurement. Only the user, the scenario or a program's logged state gives a reason, never the
 * values.
 */
export type Excuse = 'settling' | 'stopped' | 'grandmaster' | 'keeps-no-time' | 'left-out-by-user' | 'does-not-apply';

/** What is missing, as a clause, and what would settle it, as a sentence. Neither has a full stop. */
export interface Doubt {
  readonly why: string;
  readonly remedy: string;
}

export interface Measured {
  readonly kind: 'measured';
  /** The largest magnitude. NaN shows nothing. */
  readonly valueNs: number;
  /** Where the true value may differ from `valueNs`, and why. A limit between the two bounds is neither met nor missed. */
  readonly bounds?: Doubt & { readonly lowNs: number; readonly highNs: number };
}

/** What is known of one subject for a time. With no span, it holds throughout. */
export type Segment<Subject> = { readonly span?: Span } & (
  | ({ readonly subject: Subject } & (
      | Measured
      /** A condition with no number in it was seen to hold. */
      | { readonly kind: 'shown' }
      | { readonly kind: 'excused'; readonly why: Excuse }
    ))
  // These two stand against the claim whatever else covers their time. With no subject, they concern all.
  | ({ readonly subject?: Subject } & (
      | { readonly kind: 'broken'; readonly why: string }
      | ({ readonly kind: 'unknown' } & Doubt)
    ))
);

/** All that is known. Whatever it does not mention is unknown. */
export type Ledger<Subject> = readonly Segment<Subject>[];

export const ALWAYS: Span = { fromS: -Infinity, toS: Infinity };

/** The parts of `whole` that none of the spans covers. A span with NaN in it covers nothing. */
export function uncovered(whole: Span, spans: readonly Span[]): Span[] {
  const holes: Span[] = [];
  let reachedS = whole.fromS;
  const inOrder = spans.filter(({ fromS, toS }) => fromS <= toS).sort((a, b) => a.fromS - b.fromS || 0);
  for (const { fromS, toS } of [...inOrder, { fromS: whole.toS, toS: whole.toS }]) {
    const holeEndS = Math.min(fromS, whole.toS);
    if (holeEndS > reachedS) holes.push({ fromS: reachedS, toS: holeEndS });
    reachedS = Math.max(reachedS, toS);
  }
  return holes;
}
