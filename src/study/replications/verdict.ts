// What the judge is given for a study.

import { nodesWithoutTe } from '../../results/extremes.ts';
import { evidenceOf, networkOf } from '../../results/limits/evidence.ts';
import { type Evidence, verdictOf } from '../../results/limits/verdict.ts';
import type { Limits } from '../../results/measures.ts';
import { type Findings, seconds } from '../../results/summary.ts';
import type { Scenario } from '../../scenario/load/load.ts';
import type { Network } from '../../scenario/model.ts';
import { counted } from '../../support/text.ts';
import { isMet } from '../../verdict/judge.ts';
import { nodesWith, type Shard, type StudyResult } from './summary.ts';

export const timingOf = ({ startNs, durationNs = 0, settleNs }: Network) => ({
  startS: seconds(startNs),
  durationS: seconds(durationNs),
  settleS: seconds(settleNs),
});

/** Judges one replication. */
export function verdictOn(findings: Findings, scenario: Scenario, network: Network, limits: Limits) {
  const run = {
    ...findings,
    ...timingOf(network),
    scenario,
    nodesWithoutTe: nodesWithoutTe(findings.hops, findings.nodes),
  };
  return verdictOf(evidenceOf({ ...run, plannedS: run.durationS }, network), limits);
}

export const meetsLimits = (...run: Parameters<typeof verdictOn>): boolean => isMet(verdictOn(...run)?.result);

/** The replications that a verdict claims: all that were planned or, for a shard's own command, its part of them. */
export interface Planned {
  readonly replications: number;
  readonly shard?: Shard;
}

export function evidenceOfStudy(
  study: Omit<StudyResult, 'limit'>,
  { replications, shard }: Planned,
  network = networkOf(study.scenario),
): Evidence {
  const missing = {
    kind: 'unknown',
    why: `only ${study.replications} of the ${counted(replications, 'planned replication')} are here`,
    remedy: 'Run the study to its end, or merge all its shards',
  } as const;
  const evidence = evidenceOf(
    {
      ...study,
      plannedS: study.durationS,
      nodesWithoutTe: nodesWith(study.nodes, 'withoutTe'),
      objections: study.replications === replications ? [] : [missing],
    },
    network,
  );
  const part = shard && shard.count > 1 ? `, which are only shard ${shard.index} of ${shard.count}` : '';
  return {
    ...evidence,
    claimOn(measure) {
      const claim = evidence.claimOn(measure);
      return { ...claim, covers: `${claim.covers}, in ${counted(replications, 'replication')}${part}` };
    },
    explain: study.replications > 0 ? evidence.explain : () => ({ why: missing.why, remedy: missing.remedy }),
  };
}
