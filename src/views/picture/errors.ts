// The report's picture of a run or a study: each node is graded by its own errors against the limits.
import { greatest, group, max } from 'd3-array';
import { worstOf } from '../../results/extremes.ts';
import type { Evidence } from '../../results/limits/verdict.ts';
import { type Limits, MEASURE_NAMES, MEASURES, type Measure } from '../../results/measures.ts';
import { joins } from '../../scenario/fault-ends.ts';
import { describeFaultAt } from '../../scenario/fault-text.ts';
import type { Network } from '../../scenario/model.ts';
import { formatDuration } from '../../scenario/units.ts';
import { describeLimits } from '../../study/share.ts';
import { formatNs, nameOf } from '../../support/text.ts';
import { isMet, judge } from '../../verdict/judge.ts';
import type { Markup } from '../plot/markup.ts';
import { GRADES, type Graded, gradedPicture, gradeFor } from './graded.ts';

const WORDS = {
  over: 'beyond the limit',
  unsure: 'unknown',
  near: 'over half of it',
  within: 'within half of it',
  exempt: 'not judged',
};
const EXEMPT: Graded = { grade: 'exempt', note: WORDS.exempt };

/** Puts each node before the judge alone, with whatever stands against the whole run. */
function graderOf(evidence: Evidence, measure: Measure, limitNs: number): (node: number) => Graded {
  const claim = { ...evidence.claimOn(measure), limitNs };
  const subjects = new Set(claim.subjects);
  const bySubject = group(evidence.ledgerOf(measure, limitNs), ({ subject }) => subject);
  return (node) => {
    const own = bySubject.get(node) ?? [];
    if (!subjects.has(node) || (own.length > 0 && own.every(({ kind }) => kind === 'excused'))) return EXEMPT;
    const { result, over } = judge({ ...claim, subjects: [node] }, [...own, ...(bySubject.get(undefined) ?? [])]);
    const ns = max(own, (segment) => (segment.kind === 'measured' ? segment.valueNs : undefined));
    const share = ns === undefined ? undefined : ns / limitNs;
    // A split network misses the limit, but says nothing of this node's error.
    const grade = gradeFor(result === 'missed' && over.length === 0 ? 'unknown' : result, share ?? 1);
    const value = ns === undefined ? 'unknown' : `${grade === 'unsure' ? 'at least ' : ''}${formatNs(ns)}`;
    return { grade, share, note: `${MEASURE_NAMES[measure]} ${value}` };
  };
}

/**
 * A difference is recorded only for the two clocks that were farthest apart. The others are graded by their clock error:
 * two that are within half the limit of the grandmaster cannot be beyond it from each other.
 */
function apartGraderOf(evidence: Evidence, limitNs: number): (node: number) => Graded {
  const [apart, clock] = [graderOf(evidence, 'apart', limitNs), graderOf(evidence, 'clock', limitNs)];
  const { node: ahead, behind } = worstOf(evidence, 'apart');
  const holds = isMet(judge({ ...evidence.claimOn('apart'), limitNs }, evidence.ledgerOf('apart', limitNs)).result);
  return (node) => {
    const [ofAll, own] = [apart(node), clock(node)];
    if (node === ahead || node === behind || ofAll === EXEMPT) return ofAll;
    return holds && GRADES.indexOf(own.grade) < GRADES.indexOf(ofAll.grade) ? ofAll : own;
  };
}

/** The error against true time is recorded only for the worst clock. That bounds the others, but cannot put them beyond the limit. */
function absoluteGraderOf(evidence: Evidence, limitNs: number): (node: number) => Graded {
  const absolute = graderOf(evidence, 'absolute', limitNs);
  const { node: worst, maxAbsNs } = worstOf(evidence, 'absolute');
  return (node) => {
    const ofAll = absolute(node);
    if (node === worst || ofAll === EXEMPT) return ofAll;
    const isBounded = ofAll.grade === 'near' || ofAll.grade === 'within';
    const note = `${MEASURE_NAMES.absolute} ${isBounded ? `at most ${formatNs(maxAbsNs)}` : 'not recorded'}`;
    return { grade: isBounded ? ofAll.grade : 'unsure', note };
  };
}

/** A node has the worst grade that any of the limits gives it. */
function gradesOf(network: Network, evidence: Evidence, limitsNs: Limits): Graded[] {
  const graders = MEASURES.flatMap((measure) => {
    const limitNs = limitsNs[measure];
    if (limitNs === undefined) return [];
    if (measure === 'absolute') return absoluteGraderOf(evidence, limitNs);
    return measure === 'apart' ? apartGraderOf(evidence, limitNs) : graderOf(evidence, measure, limitNs);
  });
  return network.nodes.map(({ id }) => {
    const all = graders.map((grader) => grader(id));
    const { grade } = greatest(all, (each) => -GRADES.indexOf(each.grade)) ?? EXEMPT;
    const notes = new Set(all.map(({ note }) => note));
    return {
      grade,
      share: max(all, ({ share }) => share),
      note: `${nameOf(id, network.nodes)}: ${[...notes].join(', ')}`,
    };
  });
}

/** `evidence` and `limitsNs` are those that the verdict was made from. `endS` is the time that the run reached. */
export function errorPicture(network: Network, evidence: Evidence, limitsNs: Limits, endS: number): Markup {
  const { apart, absolute } = limitsNs;
  const held = describeLimits({ ...limitsNs, apart: undefined, absolute: undefined });
  const caption = [
    held && `Each node's largest error, against ${held}.`,
    apart !== undefined &&
      `Against ${formatDuration(apart)} between clocks: the difference of the two farthest apart, and the clock error of the others.`,
    absolute !== undefined &&
      `Against ${formatDuration(absolute)} from true time: the error of the worst clock, which is only a bound for the others.`,
  ]
    .filter(Boolean)
    .join(' ');
  const cuts = network.links.map(({ nodes }) =>
    network.faults
      .filter((fault) => fault.type === 'cut' && joins(fault.link, nodes) && fault.atNs / 1e9 < endS)
      .map((fault) => describeFaultAt(fault, network))
      .join(', '),
  );
  return gradedPicture(network, { caption, cuts, nodes: gradesOf(network, evidence, limitsNs), words: WORDS });
}
