import { limitsOf } from '../results/limits.ts';
import { orDefaultLimits } from '../results/measures.ts';
import { neverLocked } from '../results/node-history.ts';
import { notRecoveredOf, union, unlockedOf } from '../results/not-recovered.ts';
import {
  byHopAndNode,
  type ClockDifference,
  type Differences,
  type Episode,
  type FaultSummary,
  type Findings,
  type NodeSummary,
  seconds,
} from '../results/summary.ts';
import { ticksKeepStep } from '../results/ticks.ts';
import { oscillatorCycleNs } from '../results/time-scales.ts';
import { evidenceOfRun, verdictOf } from '../results/verdict.ts';
import { compile } from '../scenario/compile.ts';
import { loadScenario, type Scenario } from '../scenario/load.ts';
import { HopPool, larger } from './hop-pool.ts';
import { shareOf } from './share.ts';
import { evidenceOfStudy, type StudyFault, type StudyNode, type StudyResult } from './summary.ts';

const poolNode = (node: NodeSummary, lacksTe: boolean, pooled?: StudyNode): StudyNode => ({
  node: node.node,
  name: node.name,
  lockS: larger(pooled?.lockS ?? null, node.lockS),
  neverLocked: (pooled?.neverLocked ?? 0) + Number(neverLocked(node, 'simulate')),
  withoutTe: (pooled?.withoutTe ?? 0) + Number(lacksTe),
});

const firstEpisodes = (pooled: readonly Episode[] | undefined, own: readonly Episode[] | undefined, seed: number) =>
  pooled?.length ? pooled : own?.map((episode) => ({ ...episode, seed }));

function poolDifferences(pooled: Differences, own: Differences, seed: number): Differences {
  const pool = (earlier: ClockDifference | null | undefined, next: ClockDifference | null | undefined) =>
    next && (!earlier || earlier.seed === undefined || (next.ns ?? 0) > (earlier.ns ?? 0))
      ? { ...next, seed }
      : (earlier ?? next);
  return {
    clockDifference: pool(pooled.clockDifference, own.clockDifference),
    pairDifference: pool(pooled.pairDifference, own.pairDifference),
  };
}

const poolFault = (fault: FaultSummary, seed: number, pooled: StudyFault = fault): StudyFault => ({
  description: fault.description,
  atS: fault.atS,
  endS: fault.endS,
  observed: fault.observed,
  recoveryS: fault.recoveryS === null || pooled.recoveryS === null ? null : Math.max(fault.recoveryS, pooled.recoveryS),
  ...notRecoveredOf(union(unlockedOf(pooled), unlockedOf(fault)), union(pooled.notRecovered, fault.notRecovered)),
  unreachable: union(pooled.unreachable, fault.unreachable),
  worstTeNs: larger(pooled.worstTeNs, fault.worstTeNs),
  worstClockErrorNs: larger(pooled.worstClockErrorNs, fault.worstClockErrorNs),
  worstStepNs: larger(pooled.worstStepNs ?? null, fault.worstStepNs ?? null),
  ...poolDifferences(pooled, fault, seed),
});

/** Pools the replications of one scenario. They must come in the order of their seeds, as sums depend on it. */
export class PointPool {
  private replications = 0;
  private readonly hops = new Map<string, HopPool>();
  private nodes: StudyNode[] = [];
  private faults: StudyFault[] = [];
  private divergence: StudyResult['divergence'] = null;
  private splits: StudyResult['splits'] = [];
  private unmeasured: StudyResult['unmeasured'] = [];
  private refusedPorts: StudyResult['refusedPorts'];
  private differences: Differences = {};
  private beyond = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly plannedReplications: number,
  ) {}

  add(seed: number, findings: Findings): void {
    const { hops, nodes, faults, divergence } = findings;
    const { scenario } = this;
    const evidence = evidenceOfRun({ ...findings, scenario, durationS: 0, settleS: 0 });
    this.replications++;
    if (verdictOf(evidence, orDefaultLimits(limitsOf(scenario)))?.result !== 'met') this.beyond++;
    this.splits = firstEpisodes(this.splits, findings.splits, seed);
    this.unmeasured = firstEpisodes(this.unmeasured, findings.unmeasured, seed);
    this.refusedPorts ??= findings.refusedPorts;
    this.differences = poolDifferences(this.differences, findings, seed);
    for (const hop of hops) {
      const key = `${hop.domain} ${hop.hop} ${hop.node}`;
      const pool = this.hops.get(key) ?? new HopPool(hop, this.plannedReplications);
      this.hops.set(key, pool);
      pool.add(hop, seed);
    }
    const withoutTe = new Set(evidence.nodesWithoutTe);
    this.nodes = nodes.map((node, i) => poolNode(node, withoutTe.has(i), this.nodes[i]));
    this.faults = faults.map((fault, i) => poolFault(fault, seed, this.faults[i]));
    if (divergence) {
      const earlier = this.divergence;
      const nearest = earlier && earlier.hop <= divergence.hop ? earlier : { ...divergence, seed };
      this.divergence = { ...nearest, replications: (earlier?.replications ?? 0) + 1 };
    }
  }

  result(): StudyResult {
    const { scenario } = this;
    // Loading fills in the keys that the scenario of an earlier version lacks.
    const network = compile(loadScenario(scenario));
    const { seed, startNs, durationNs = 0, settleNs } = network;
    const hops = [...this.hops.values()].map((pool) => pool.summary()).sort(byHopAndNode);
    const limits = limitsOf(scenario);
    const result = {
      seed,
      replications: this.replications,
      startS: seconds(startNs),
      durationS: seconds(durationNs),
      settleS: seconds(settleNs),
      oscillatorCycleS: seconds(oscillatorCycleNs(network)),
      ticksKeepStep: ticksKeepStep(network),
      limit: null,
      beyondLimit: shareOf(this.beyond, this.replications, orDefaultLimits(limits)),
      divergence: this.divergence,
      scenario,
      hops,
      nodes: this.nodes,
      faults: this.faults,
      splits: this.splits,
      unmeasured: this.unmeasured,
      ...this.differences,
      refusedPorts: this.refusedPorts,
    };
    return { ...result, limit: verdictOf(evidenceOfStudy(result), limits) };
  }
}
