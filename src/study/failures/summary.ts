// The contents of the summary.json of `ptpemu failures`, which docs/reference/failures.md defines.
import * as z from 'zod';
import { MEASURES } from '../../results/measures.ts';
import type { Saved } from '../../results/summary.ts';
import { count, keptScenario, versionFields } from '../../results/summary-schema.ts';
import { counted, formatNs } from '../../support/text.ts';
import { RESULTS } from '../../verdict/judge.ts';
import { programsField } from '../replications/builds.ts';

/** A node's name if it has one of its own, and otherwise its number. */
const nodeRef = z.union([z.string(), count]);

/** The verdict on one run. */
const outcomeFields = {
  result: z.enum(RESULTS),
  ran: z.boolean().describe('False for a case of another shard, or after an interrupt. Its result is unknown.'),
  worstNs: z.number().optional().describe('The largest value of `measure`. Absent if none is known.'),
  measure: z.enum(MEASURES).optional().describe('The measure that came nearest to its limit, or went furthest beyond.'),
  worstNodes: z.array(nodeRef).describe('Where `worstNs` was: one node or, for `apart`, two.'),
  isolated: z.array(nodeRef).describe('The nodes that the failure parts from every grandmaster.'),
  excused: z.boolean().describe('Whether `isolated` were left out. They are not if nothing else is left to judge.'),
  stranded: z.array(nodeRef).describe('Nodes that are not isolated, yet have no time source left.'),
  split: z.array(nodeRef).optional().describe('The grandmasters between which the network was split, if it was.'),
  verdict: z.string().describe('The result and its reasons, in sentences.'),
};

export const failuresSchema = z.object({
  ...versionFields,
  mode: z.literal('failures'),
  programs: programsField,
  result: z.enum(RESULTS).describe('That of the intact network and all the failures together.'),
  conclusion: z.string().describe('The result in one sentence.'),
  replay: z.string().optional().describe('A shell command that runs the worst case alone. Absent if none ran.'),
  notes: z.array(z.string()).describe('Sentences that qualify the result.'),
  interrupted: z.boolean(),
  shard: z.object({ index: count, count }).nullable(),
  limitsNs: z.partialRecord(z.enum(MEASURES), z.number().positive()),
  settleS: z.number(),
  atS: z.number().describe('When each failure comes. Like `settleS` and `durationS`, it counts from the start.'),
  durationS: z.number(),
  intact: z.object(outcomeFields).describe('The scenario with no failure added.'),
  failures: z
    .array(
      z.discriminatedUnion('type', [
        z.object({ type: z.literal('cut'), link: z.tuple([nodeRef, nodeRef]), ...outcomeFields }),
        z.object({ type: z.literal('stop'), node: nodeRef, ...outcomeFields }),
      ]),
    )
    .describe('Worst first: by result, and then by `worstNs` as a share of its limit.'),
  nodes: z.array(z.object({ node: count, name: z.string() })).describe('An entry for each node.'),
  scenario: keptScenario.describe('The resolved scenario of the intact network, with its duration and limits.'),
});

export interface FailuresSummary extends Saved<typeof failuresSchema> {}
export type Outcome = FailuresSummary['intact'];
export type FailureOutcome = FailuresSummary['failures'][number];
export type NodeRef = z.infer<typeof nodeRef>;

/** The number of a node that a summary mentions. */
export const idOf = (ref: NodeRef, { nodes }: Pick<FailuresSummary, 'nodes'>): number =>
  typeof ref === 'number' ? ref : nodes.findIndex(({ name }) => name === ref);

/** `worstNs` as a share of its limit, so above 1 beyond it. Undefined if it is not known. */
export function shareOfLimit({ worstNs, measure }: Outcome, { limitsNs }: Pick<FailuresSummary, 'limitsNs'>) {
  const limitNs = measure && limitsNs[measure];
  return worstNs === undefined || limitNs === undefined ? undefined : worstNs / limitNs;
}

/** What a case did, such as `gives 43.42 µs and leaves 4 nodes with no time source`. */
export function effectOf({ worstNs, stranded, isolated, excused, split }: Outcome): string {
  const lost = stranded.length + (excused ? 0 : isolated.length);
  const figure = worstNs === undefined ? 'gives no figure' : `gives ${formatNs(worstNs)}`;
  if (lost > 0) return `${figure} and leaves ${counted(lost, 'node')} with no time source`;
  if (split) return `${figure} and splits the network between grandmasters ${split.join(' and ')}`;
  return excused ? figure : 'leaves nothing to judge';
}

type Cause = { type: 'cut'; link: readonly NodeRef[] } | { type: 'stop'; node: NodeRef };

/** Such as `cut spine-1 to sw-a1` or `stop plc-1`. */
export function failureTitle(failure: Cause): string {
  const named = (ref: NodeRef) => (typeof ref === 'number' ? `node ${ref}` : ref);
  return failure.type === 'cut' ? `cut ${failure.link.map(named).join(' to ')}` : `stop ${named(failure.node)}`;
}
