// What a report shows of a study of single failures.
import { max } from 'd3-array';
import { readVersioned } from '../../../results/files/read-versioned.ts';
import { networkOf } from '../../../results/limits/evidence.ts';
import { limitTitle } from '../../../results/limits/limits.ts';
import { hasLimits, MEASURE_NAMES, MEASURES } from '../../../results/measures.ts';
import {
  effectOf,
  type FailuresSummary,
  failuresSchema,
  failureTitle,
  idOf,
  type NodeRef,
  type Outcome,
  shareOfLimit,
} from '../../../study/failures/summary.ts';
import { describeLimits } from '../../../study/share.ts';
import { counted, formatNs, nodeList, type TextTable } from '../../../support/text.ts';
import { worstResult } from '../../../verdict/judge.ts';
import { type Ruling, unjudged } from '../../../verdict/wording.ts';
import type { Input, Source } from '../section.ts';
import { harmPicture } from './harm-picture.ts';

type Case = Outcome & { readonly title: string };

function listOf(refs: readonly NodeRef[], summary: FailuresSummary): string {
  const ids = [...new Set(refs)].map((ref) => idOf(ref, summary)).sort((a, b) => a - b);
  return nodeList(ids, summary.nodes);
}

/** A list of nodes of more than `mostCharacters` is given as their number, as a wider table would shrink a printed report. */
function tableOf(cases: readonly Case[], summary: FailuresSummary, mostCharacters: number): TextTable {
  const lost = (refs: readonly NodeRef[], how: string) => {
    const names = listOf(refs, summary);
    return refs.length === 0 ? [] : [`${names.length > mostCharacters ? refs.length : names} ${how}`];
  };
  const hasOneLimit = Object.keys(summary.limitsNs).length === 1;
  const rows = cases.map(({ title, result, ran, worstNs, measure, stranded, isolated, excused, split }) => {
    const of = measure && !hasOneLimit ? ` (${MEASURE_NAMES[measure]})` : '';
    const losses = [...lost(stranded, 'stranded'), ...lost(isolated, excused ? 'isolated' : 'isolated, not excused')];
    const figure = ran ? formatNs(worstNs ?? null) + of : 'not run';
    return [title, result, figure, [...losses, ...(split ? ['network split'] : [])].join('; ') || 'none'];
  });
  return [['failure', 'verdict', 'worst', 'nodes lost'], ...rows];
}

/** Tells the nodes that a better design could save from those that only another cable could. */
function lossesOf(cases: readonly Case[], summary: FailuresSummary): string[] {
  const isolated = cases.flatMap((each) => (each.excused ? each.isolated : []));
  return [
    cases.some(({ stranded }) => stranded.length > 0) &&
      'A stranded node is still cabled to a grandmaster, but gets no time from it.',
    isolated.length > 0 &&
      `An isolated node has no cable left to a grandmaster, and is not judged in that case. This can happen to ${listOf(isolated, summary)}.`,
  ].filter((text) => text !== false);
}

function rulingOf(summary: FailuresSummary, cases: readonly Case[], tried: string): Ruling {
  const result = worstResult([summary.result, ...cases.map((each) => each.result)]);
  const unknown = cases.filter((each) => each.result === 'unknown');
  const worst = cases.find((each) => each.result === result) ?? (cases[0] as Case);
  return {
    title: `Limit of ${describeLimits(summary.limitsNs)} under ${tried}`,
    result,
    found: `the worst case, ${worst.title}, ${effectOf(worst)}`,
    covers: '',
    doubts: unknown.slice(0, 1).map(({ title, verdict }) => ({
      why: `${counted(unknown.length, 'case')} of ${cases.length} had no verdict`,
      remedy: `With ${title}: ${verdict.replace(/\.$/, '')}`,
    })),
    notes: [...lossesOf(cases, summary), ...summary.notes],
  };
}

export function failuresInput({ path, label, options: { limits = {}, masks } }: Source): Input {
  const summary: FailuresSummary = readVersioned(path, failuresSchema);
  const { scenario, limitsNs, replay } = summary;
  const failures = summary.failures.map((each): Case => ({ ...each, title: failureTitle(each) }));
  const intact: Case = { ...summary.intact, title: 'no failure' };
  const cases = [...failures, intact];
  const tried = counted(failures.length, 'single failure');
  const ruling = rulingOf(summary, cases, tried);
  // Of each case, the summary keeps only the verdict and the value that came nearest to its limit.
  const others = MEASURES.flatMap((measure) => {
    const limitNs = limits[measure];
    if (limitNs === undefined || limitNs === limitsNs[measure]) return [];
    const why = `these failures were judged against ${describeLimits(limitsNs)}`;
    return unjudged(limitTitle(measure, limitNs), { why, remedy: 'Give the new --limit to `ptpemu failures`' });
  });
  const isReplaced = MEASURES.some(
    (measure) => limitsNs[measure] && (limits[measure] ?? limitsNs[measure]) !== limitsNs[measure],
  );
  const [worst] = failures.filter(({ ran }) => ran);
  const figureOf = ({ title, worstNs }: Case) => `${title}: ${formatNs(worstNs ?? null)}`;
  const picture = () => {
    const network = networkOf(scenario);
    return network && harmPicture(network, summary);
  };
  const section = {
    label,
    description: `${scenario.name}: ${tried} of a network of ${counted(summary.nodes.length, 'node')}`,
    front: {
      sentence: others.length > 0 || masks ? undefined : summary.conclusion,
      limits: [describeLimits({ ...limitsNs, ...limits })],
      shareOfLimit: max(cases, (each) => shareOfLimit(each, summary)),
      ...(!isReplaced && {
        picture,
        worst: { title: `The worst of ${tried}`, table: tableOf(failures.slice(0, 5), summary, 0) },
      }),
    },
    headlines: [worst, intact].flatMap((each) => (each?.ran ? figureOf(each) : [])),
    judgements: [{ rulings: [...(isReplaced ? [] : [ruling]), ...others], asked: hasLimits(limits) }],
    warnings: [],
    notes: [
      `With no failure: ${intact.verdict}`,
      ...(worst ? [`With ${worst.title}: ${worst.verdict}`] : []),
      ...(replay ? [`This command replays that case: ${replay}`] : []),
    ],
    plots: [],
    overlays: [],
    tables: [
      {
        title: `Every case against ${describeLimits(limitsNs)}, worst first`,
        table: tableOf(cases, summary, 40),
        open: true,
      },
    ],
    scenario,
  };
  return { label, sections: [section] };
}
