// Turns the mask verdicts of an analysis into the lines that are printed and that set the exit status.
import { formatDuration } from '../scenario/units.ts';
import { stretchIn } from '../stats/stretches.ts';
import { formatS } from '../support/text.ts';
import { isMet, RESULTS } from '../verdict/judge.ts';
import type { LimitVerdict, MaskVerdict } from '../verdict/masks/mask.ts';
import { describeRulings, type Ruling } from '../verdict/wording.ts';
import { describeLimit, formatFineNs } from './describe.ts';
import type { Analysis, AnalyzedSeries } from './types.ts';

/** With more series than this, only the worst has its curves and verdicts printed. */
export const MAX_DETAILED = 2;

/** Missed before unknown before met, and then by how much of the limit is used. */
const rankOf = ({ result, worst }: LimitVerdict): number =>
  RESULTS.indexOf(result) - (worst ? worst.valueNs / (worst.valueNs + worst.limitNs) : 0);

const worstOf = ({ limits }: MaskVerdict) => limits.reduce((a, b) => (rankOf(b) < rankOf(a) ? b : a));

function describeFinding({ limit, worst }: LimitVerdict): string {
  if (!worst) return `${describeLimit(limit)} has no value`;
  const at = worst.tauS === undefined ? '' : ` at ${Number(worst.tauS.toPrecision(4))} s`;
  return `${describeLimit(limit)} is ${formatFineNs(worst.valueNs)}${at} against ${formatFineNs(worst.limitNs)}, margin ${formatFineNs(worst.marginNs)}`;
}

export const describeWorst = (verdict: MaskVerdict): string => verdict.reason ?? describeFinding(worstOf(verdict));

/** Only the user can say that an excess in the first half was a start-up. */
function startUpHint(series: AnalyzedSeries, { span, limits }: MaskVerdict): string | false {
  const { start, end } = stretchIn(series, span);
  const limitNs = limits.find(({ limit }) => limit.measure === 'maxAbs' && !limit.filter)?.worst?.limitNs ?? Infinity;
  const next = start + series.valuesNs.subarray(start, end).findLastIndex((ns) => Math.abs(ns) > limitNs) + 1;
  const from = () => formatDuration(series.timesNs[next] as number);
  return next > start && next <= (start + end) / 2 && `If that is a start-up, --from ${from()} leaves it out.`;
}

function rulingOf(series: AnalyzedSeries, verdict: MaskVerdict): Ruling {
  const { name, quantity, lock, statistics } = series;
  const { mask, result, covers, span, doubts } = verdict;
  const notes = [
    result === 'missed' && startUpHint(series, verdict),
    (quantity === 'offset' || quantity === 'capture-offset') && 'This is not TE, which may be larger.',
    lock && `The servo locked at ${formatS(lock.atS)}, and --settle sets how much after that is left out.`,
    statistics.events.some(
      ({ type, toS }) => type !== 'gap' && (toS > span.fromS || (type === 'step' && toS === span.fromS)),
    ) && 'What the statistics leave out in this span is judged too.',
  ].filter((note) => typeof note === 'string');
  return {
    title: `${name}: ${mask}`,
    result,
    found: describeWorst(verdict),
    covers,
    doubts,
    notes,
  };
}

/** For each mask, the ruling on every series, or on the worst of many. `details` has a line for each of its limits. */
export function shownRulings({ series, ownRulings = [] }: Analysis): { ruling: Ruling; details: string[] }[] {
  const judged = series.flatMap((each) =>
    each.verdicts.map((verdict) => ({ each, verdict, group: `${verdict.mask} ${each.quantity}` })),
  );
  const shown = [...new Set(judged.map(({ group }) => group))].flatMap((name) => {
    const group = judged.filter(({ group }) => group === name);
    const isMany = group.length > MAX_DETAILED;
    if (isMany) group.sort((a, b) => rankOf(worstOf(a.verdict)) - rankOf(worstOf(b.verdict)));
    const tally = `It is the worst of ${group.length} series, of which ${group.filter(({ verdict }) => isMet(verdict.result)).length} meet it.`;
    return (isMany ? group.slice(0, 1) : group).map(({ each, verdict }) => {
      const { notes = [], ...ruling } = rulingOf(each, verdict);
      const limits = verdict.limits.length > 1 || ruling.result === 'unknown' ? verdict.limits : [];
      const details = limits.map((limit) => `${describeFinding(limit)}: ${limit.result}.`);
      return { ruling: { ...ruling, notes: isMany ? [tally, ...notes] : notes }, details };
    });
  });
  return [...shown, ...ownRulings.map((ruling) => ({ ruling, details: [] }))];
}

export const verdictLines = (analysis: Analysis): string[] =>
  shownRulings(analysis).flatMap(({ ruling, details }) => [
    describeRulings([ruling]),
    ...details.map((line) => `  ${line}`),
  ]);

/** Every verdict that counts towards the exit status. */
export const rulingsOf = ({ series, ownRulings = [] }: Analysis): Ruling[] => [
  ...series.flatMap((each) => each.verdicts.map((verdict) => rulingOf(each, verdict))),
  ...ownRulings,
];
