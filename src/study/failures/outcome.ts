// Judges one case: its run, as `simulate` would, and what no run of a limited length can show.
import { limitsOf } from '../../results/limits/limits.ts';
import { describeVerdict, describeWorst } from '../../results/limits/verdict.ts';
import type { Findings, Verdict } from '../../results/summary.ts';
import { compile } from '../../scenario/compile/compile.ts';
import type { Network } from '../../scenario/model.ts';
import { refOf } from '../../scenario/names.ts';
import { nodeList } from '../../support/text.ts';
import { isMet, type Result, worstResult } from '../../verdict/judge.ts';
import { verdictOn } from '../replications/verdict.ts';
import type { Case } from './cases.ts';
import type { Outcome } from './summary.ts';

/** The nodes that lost their Syncs and were not in sync again at the end, so that their error may still be growing. */
function unrecovered({ nodes, hops }: Findings): number[] {
  const heldOver = new Set(hops.filter(({ holdoverSamples }) => holdoverSamples > 0).map(({ node }) => node));
  return nodes
    .filter(({ node, finalState }) => finalState === 'out-of-sync' && heldOver.has(node))
    .map(({ node }) => node);
}

function objectionsTo({ lacks, isolated, stranded }: Case, findings: Findings, { nodes }: Network) {
  const objections: [Exclude<Result, 'met'>, string][] = [];
  const list = (ids: readonly number[]) => nodeList(ids, nodes);
  const waiting = unrecovered(findings).filter((id) => !stranded.includes(id) && !isolated.includes(id));
  if (stranded.length > 0)
    objections.push(['missed', `No time source is left for ${list(stranded)}, and lasting holdover meets no limit.`]);
  if (lacks && isolated.length > 0)
    objections.push([
      'missed',
      `Fewer than two ${lacks} keep a grandmaster, so the loss of ${list(isolated)} is not excused.`,
    ]);
  else if (lacks) objections.push(['unknown', `Fewer than two ${lacks} are left, so there is nothing to judge.`]);
  if (waiting.length > 0)
    objections.push([
      'unknown',
      `The run ended with ${list(waiting)} not yet in sync again. Mend what keeps Syncs away, or use a longer --duration.`,
    ]);
  return objections;
}

/** `verdict` is that of the run alone. With no findings, the case was not run. */
export function judgeCase(
  each: Case,
  network: Network,
  findings: Findings | undefined,
): { outcome: Outcome; verdict?: Verdict } {
  const refs = (ids: readonly number[]) => ids.map((id) => refOf(id, network.nodes));
  const harm = { isolated: refs(each.isolated), excused: !each.lacks, stranded: refs(each.stranded) };
  const { scenario } = each.point;
  const verdict = findings && verdictOn(findings, scenario, compile(scenario), limitsOf(scenario));
  if (!verdict) {
    const why = 'This case was not run. Run the study to its end, or merge all its shards.';
    return { outcome: { result: 'unknown', ran: false, worstNodes: [], ...harm, verdict: why } };
  }
  const [worst] = verdict.judged
    .filter(({ maxAbsNs }) => maxAbsNs !== null)
    .sort((a, b) => (b.maxAbsNs ?? 0) / b.limitNs - (a.maxAbsNs ?? 0) / a.limitNs);
  const objections = objectionsTo(each, findings, network);
  // A limit that held only because the run ended must not be called met.
  const measured =
    objections.length > 0 && verdict.judged.some(({ result }) => isMet(result))
      ? `Up to the end of the run, ${verdict.judged.map((limit) => describeWorst(limit, network.nodes)).join('; ')}.`
      : describeVerdict({ ...verdict, shortOfCycle: null }, network.nodes);
  const outcome = {
    result: worstResult([verdict.result, ...objections.map(([result]) => result)]),
    ran: true,
    ...(worst && { worstNs: worst.maxAbsNs as number, measure: worst.measure }),
    worstNodes: refs([worst?.node, worst?.behind].filter((id) => typeof id === 'number')),
    ...harm,
    ...(verdict.splits[0] && { split: refs(verdict.splits[0].nodes) }),
    verdict: [...objections.map(([, why]) => why), measured].join(' '),
  };
  return { outcome, verdict };
}
