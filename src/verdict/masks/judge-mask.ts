// Judges a measured series against limit masks.
import type { Series } from '../../stats/series.ts';
import { type Division, stretchIn } from '../../stats/stretches.ts';
import { counted } from '../../support/text.ts';
import { judge, worstResult } from '../judge.ts';
import { type Doubt, type Ledger, type Span, uncovered } from '../ledger.ts';
import { coverOf } from './cover.ts';
import type { LimitVerdict, Mask, MaskLimit, MaskVerdict } from './mask.ts';
import { type LimitEvidence, measurer, NO_SAMPLES, seconds } from './measure.ts';

const [MOST_DOUBTS, MOST_NAMED_GAPS] = [10, 3];
const CHOOSE = 'Choose a part with no such hole, by --from and --to, or a source, by --channel or --column';

const at = (timeS: number): string => `${Number(timeS.toFixed(3))} s`;
const during = ({ fromS, toS }: Span): string => `from ${at(fromS)} ${toS < Infinity ? `to ${at(toS)}` : 'on'}`;

/** Why a time is not covered, going by the samples on either side of its start. */
function describeHole(series: Series, { fromS, toS }: Span): Doubt {
  if (toS <= fromS) return { why: 'no length of time is left to judge', remedy: 'Record longer, or leave out less' };
  const { end } = stretchIn(series, { toS: fromS });
  const [beforeS, nextS] = [(series.timesNs[end - 1] as number) / 1e9, (series.timesNs[end] as number) / 1e9];
  const when = nextS <= toS ? during({ fromS: beforeS, toS: nextS }) : `after ${at(beforeS)}`;
  return { why: end === 0 ? `there are no samples before ${at(nextS)}` : `the samples stop ${when}`, remedy: CHOOSE };
}

/** Each point is a subject. The limit differs from one to the next, so what is judged is the excess over it. */
function judgeLimit(limit: MaskLimit, { points, curve, lack, isProvisional }: LimitEvidence) {
  const ledger = points.map((subject) => {
    const [valueNs, { ns, ...doubt }] = [subject.valueNs - subject.limitNs, subject.error];
    const bounds = { ...doubt, lowNs: valueNs - ns, highNs: valueNs + ns };
    return { subject, kind: 'measured', valueNs, bounds } as const;
  });
  const { result, over, gaps } = judge({ subjects: points, limitNs: 0 }, [
    ...(lack ? [{ kind: 'unknown', ...lack } as const] : []),
    ...(isProvisional ? [] : ledger),
  ]);
  const point = over[0] ?? gaps.find(({ subject }) => subject)?.subject ?? points[0];
  const { tauS, valueNs = 0, limitNs = 0 } = point ?? {};
  const worst = point && { ...(tauS && { tauS }), valueNs, limitNs, marginNs: limitNs - valueNs };
  return { limit, result, worst, curve, doubt: gaps[0]?.doubt };
}

/** Holds every sample in the span to each mask, steps and losses of lock included. `known` is what its reader found. */
export function judgeMasks(
  series: Series,
  division: Division,
  span: Span,
  known: Ledger<string>,
  masks: readonly Mask[],
): MaskVerdict[] {
  const { name: subject, origin, uncorrectedNs } = series;
  const judged = stretchIn(series, span);
  const samples = Math.max(0, judged.end - judged.start);
  const { spans, gaps, isSparse, apartNs } = coverOf(series, judged, span, division.spacing);
  const shown = spans.map((span) => ({ subject, span, kind: 'shown' }) as const);
  const cover = judge({ subjects: [subject], span }, [...known, ...shown]);
  const sparse = { why: 'too many of the samples are missing', remedy: CHOOSE };
  const holes = cover.gaps
    .slice(0, MOST_DOUBTS)
    .map(({ span, doubt }) => doubt ?? (samples === 0 ? NO_SAMPLES : isSparse ? sparse : describeHole(series, span)));
  const more = gaps.length > MOST_NAMED_GAPS ? `, and ${gaps.length - MOST_NAMED_GAPS} more` : '';
  const named = `, but for ${counted(gaps.length, 'gap')}: ${gaps.slice(0, MOST_NAMED_GAPS).map(during).join(', ')}${more}`;
  const pace = apartNs > 0 ? ` up to ${seconds(apartNs / 1e9)} apart` : '';
  const excuse = known.find((segment) => segment.kind === 'excused' && segment.subject === subject);
  const excused = excuse && uncovered(span, spans).length > 0 ? ', except while it is stopped or is grandmaster' : '';
  const covers = `${subject} ${during(span)}, in ${counted(samples, 'sample')}${pace}${gaps.length > 0 ? named : ''}${excused}${origin ? `, counted from ${origin}` : ''}`;
  const measure = measurer(series, judged, division);
  const verdicts = masks.map((mask): MaskVerdict => {
    const own = mask.limits.map((limit) => judgeLimit(limit, measure(limit)));
    const limits = own.map(({ doubt, ...verdict }): LimitVerdict => {
      const result = worstResult([verdict.result, cover.result]);
      return { ...verdict, result, reason: result === 'unknown' ? (doubt ?? holes[0])?.why : cover.broken[0] };
    });
    const result = worstResult(limits.map(({ result }) => result));
    const all = result === 'unknown' ? [...holes, ...own.flatMap(({ doubt }) => doubt ?? [])] : [];
    const doubts = [...new Map(all.map((doubt) => [doubt.why, doubt])).values()];
    return { mask: mask.name, result, limits, reason: doubts[0]?.why ?? cover.broken[0], covers, span, doubts };
  });
  if (!uncorrectedNs) return verdicts;
  const clock = { name: `${subject} with the remaining correction`, valuesNs: uncorrectedNs };
  const others = judgeMasks({ ...series, ...clock, uncorrectedNs: undefined }, division, span, known, masks);
  return verdicts.map((own, i) => (own.result !== 'missed' && others[i]?.result === 'missed' ? others[i] : own));
}
