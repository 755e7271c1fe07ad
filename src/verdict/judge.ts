// Judges a claim against the evidence for it. No other file may produce the result `met`, which a lint rule enforces.
import { ALWAYS, type Claim, type Doubt, type Ledger, type Span, uncovered } from './ledger.ts';

export const RESULTS = ['missed', 'unknown', 'met'] as const;
export type Result = (typeof RESULTS)[number];

export const isMet = (result: Result | undefined): boolean => result === 'met';

/** The result of several claims together. No claim at all proves nothing. */
export const worstResult = (results: readonly Result[]): Result =>
  results.includes('missed') ? 'missed' : results.length > 0 && results.every(isMet) ? 'met' : 'unknown';

/** A part of the claim that is not proved. It has no `doubt` where the ledger simply says nothing. */
export interface Gap<Subject> {
  readonly subject?: Subject;
  readonly span: Span;
  readonly doubt?: Doubt;
}

export interface Judgement<Subject> {
  readonly result: Result;
  /** The subjects that were certainly beyond the limit, in the order of the ledger. */
  readonly over: readonly Subject[];
  /** What else broke the claim. */
  readonly broken: readonly string[];
  /** Empty if the claim is met, and never empty if it is unknown. */
  readonly gaps: readonly Gap<Subject>[];
}

/** Met only if something was measured, and measured and excused segments cover every subject for the whole span. */
export function judge<Subject>(claim: Claim<Subject>, ledger: Ledger<Subject>): Judgement<Subject> {
  const { span: whole = ALWAYS, limitNs = Number.NaN } = claim;
  const covered = new Map(claim.subjects.map((subject): [Subject, Span[]] => [subject, []]));
  const over = new Set<Subject>();
  const broken: string[] = [];
  const gaps: Gap<Subject>[] = [];
  let hasProof = false;
  for (const segment of ledger) {
    const { subject, span = whole } = segment;
    if (span.toS < whole.fromS || span.fromS > whole.toS || (subject !== undefined && !covered.has(subject))) continue;
    if (segment.kind === 'broken') {
      broken.push(segment.why);
    } else if (segment.kind === 'unknown') {
      gaps.push({ subject, span, doubt: { why: segment.why, remedy: segment.remedy } });
    } else {
      if (segment.kind === 'measured') {
        const { valueNs, bounds } = segment;
        if ((bounds?.lowNs ?? valueNs) > limitNs) over.add(segment.subject);
        else if (!(Math.max(valueNs, bounds?.highNs ?? 0) <= limitNs))
          gaps.push({ subject, span, doubt: bounds && { why: bounds.why, remedy: bounds.remedy } });
      }
      hasProof ||= segment.kind !== 'excused';
    }
    // A doubt about a subject is already a gap, so its uncovered time is not listed as a second one.
    if (subject !== undefined) covered.get(subject)?.push(span);
  }
  for (const [subject, spans] of covered) for (const span of uncovered(whole, spans)) gaps.push({ subject, span });
  if (gaps.length === 0 && !(hasProof && whole.toS > whole.fromS)) gaps.push({ span: whole });
  const result = over.size + broken.length > 0 ? 'missed' : gaps.length > 0 ? 'unknown' : 'met';
  return { result, over: [...over], broken, gaps };
}
