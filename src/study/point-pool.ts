import type { Findings } from '../results/run-statistics.ts';
import { byHopAndNode, type FaultSummary, type NodeSummary, seconds } from '../results/summary.ts';
import { nodesWithoutTe, verdictOn } from '../results/verdict.ts';
import { compile } from '../scenario/compile.ts';
import type { Scenario } from '../scenario/load.ts';
import { HopPool, larger } from './hop-pool.ts';
import { nodesWith, type StudyFault, type StudyNode, type StudyResult } from './summary.ts';

const union = (a: readonly number[], b: readonly number[]) => [...new Set([...a, ...b])].sort((x, y) => x - y);

const poolNode = ({ node, name, lockS, finalState }: NodeSummary, lacksTe: boolean, pooled?: StudyNode): StudyNode => ({
  node,
  name,
  lockS: larger(pooled?.lockS ?? null, lockS),
  neverLocked:
    (pooled?.neverLocked ?? 0) + Number(lockS === null && (finalState === 'out-of-sync' || finalState === 'in-sync')),
  withoutTe: (pooled?.withoutTe ?? 0) + Number(lacksTe),
});

const poolFault = (fault: FaultSummary, pooled: StudyFault = fault): StudyFault => ({
  description: fault.description,
  atS: fault.atS,
  endS: fault.endS,
  observed: fault.observed,
  recoveryS: fault.recoveryS === null || pooled.recoveryS === null ? null : Math.max(fault.recoveryS, pooled.recoveryS),
  notRecovered: union(pooled.notRecovered, fault.notRecovered),
  unreachable: union(pooled.unreachable, fault.unreachable),
  worstTeNs: larger(pooled.worstTeNs, fault.worstTeNs),
  worstClockErrorNs: larger(pooled.worstClockErrorNs, fault.worstClockErrorNs),
});

/** Pools the replications of one scenario. They must come in the order of their seeds, as sums depend on it. */
export class PointPool {
  private replications = 0;
  private readonly hops = new Map<string, HopPool>();
  private nodes: StudyNode[] = [];
  private faults: StudyFault[] = [];
  private divergence: StudyResult['divergence'] = null;

  constructor(
    private readonly scenario: Scenario,
    private readonly plannedReplications: number,
  ) {}

  add(seed: number, { hops, nodes, faults, divergence }: Findings): void {
    this.replications++;
    for (const hop of hops) {
      const key = `${hop.hop} ${hop.node}`;
      const pool = this.hops.get(key) ?? new HopPool(hop, this.plannedReplications);
      this.hops.set(key, pool);
      pool.add(hop, seed);
    }
    const withoutTe = new Set(nodesWithoutTe(hops, nodes));
    this.nodes = nodes.map((node, i) => poolNode(node, withoutTe.has(i), this.nodes[i]));
    this.faults = faults.map((fault, i) => poolFault(fault, this.faults[i]));
    if (divergence) {
      const earlier = this.divergence;
      const nearest = earlier && earlier.hop <= divergence.hop ? earlier : { ...divergence, seed };
      this.divergence = { ...nearest, replications: (earlier?.replications ?? 0) + 1 };
    }
  }

  result(): StudyResult {
    const { scenario } = this;
    const { seed, startNs, durationNs = 0, settleNs } = compile(scenario);
    const hops = [...this.hops.values()].map((pool) => pool.summary()).sort(byHopAndNode);
    return {
      seed,
      replications: this.replications,
      startS: seconds(startNs),
      durationS: seconds(durationNs),
      settleS: seconds(settleNs),
      limit: verdictOn(scenario, hops, nodesWith(this.nodes, 'withoutTe')),
      divergence: this.divergence,
      scenario,
      hops,
      nodes: this.nodes,
      faults: this.faults,
    };
  }
}
