// The picture of a study of single failures: each link and node is graded by what its own failure does to the network.
import { linkKey } from '../../../scenario/fault-ends.ts';
import type { Network } from '../../../scenario/model.ts';
import {
  type FailureOutcome,
  type FailuresSummary,
  failureTitle,
  idOf,
  shareOfLimit,
} from '../../../study/failures/summary.ts';
import { counted, formatNs } from '../../../support/text.ts';
import { type Graded, gradedPicture, gradeFor } from '../../picture/graded.ts';
import type { Markup } from '../../plot/markup.ts';

const WORDS = {
  over: 'misses the limit',
  unsure: 'unknown',
  near: 'over half of it',
  within: 'within half of it',
  exempt: 'not tried',
  isolates: 'also isolates nodes',
};

function gradedOf(failure: FailureOutcome, summary: FailuresSummary): Graded {
  const { result, worstNs, stranded, isolated } = failure;
  const share = shareOfLimit(failure, summary);
  const effects = [
    result,
    worstNs !== undefined && formatNs(worstNs),
    stranded.length > 0 && `strands ${counted(stranded.length, 'node')}`,
    isolated.length > 0 && `isolates ${counted(isolated.length, 'node')}`,
  ];
  const note = `${failureTitle(failure)}: ${effects.filter(Boolean).join(', ')}`;
  return { grade: gradeFor(result, share ?? 1), note, share, isolates: isolated.length > 0 };
}

export function harmPicture(network: Network, summary: FailuresSummary): Markup {
  const byPlace = new Map(
    summary.failures.map((failure) => {
      const refs = failure.type === 'cut' ? failure.link : [failure.node];
      return [linkKey(refs.map((ref) => idOf(ref, summary))), gradedOf(failure, summary)];
    }),
  );
  const at = (ids: readonly number[]): Graded => byPlace.get(linkKey(ids)) ?? { grade: 'exempt', note: WORDS.exempt };
  return gradedPicture(network, {
    caption: 'What happens to the network if this one link is cut, or this one node stops.',
    nodes: network.nodes.map(({ id }) => at([id])),
    links: network.links.map(({ nodes }) => at(nodes)),
    words: WORDS,
  });
}
