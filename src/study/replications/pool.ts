// Pools the findings of a study's replications into its summary.
import { nodesWithoutTe } from '../../results/extremes.ts';
import { neverLocked } from '../../results/faults/node-history.ts';
import { notRecoveredOf, union, unlockedOf } from '../../results/faults/recovery.ts';
import { limitsOf } from '../../results/limits/limits.ts';
import { verdictOf } from '../../results/limits/verdict.ts';
import { mainMeasureOf, orDefaultLimits } from '../../results/measures.ts';
import { ticksKeepStep } from '../../results/statistics/ticks.ts';
import {
  byHopAndNode,
  type Differences,
  type Episode,
  type FaultSummary,
  type Findings,
  type NodeSummary,
  type Step,
  seconds,
} from '../../results/summary.ts';
import { oscillatorCycleNs } from '../../results/time-scales.ts';
import { compile } from '../../scenario/compile/compile.ts';
import { loadScenario, type Scenario } from '../../scenario/load/load.ts';
import type { Network } from '../../scenario/model.ts';
import { shareOf } from '../share.ts';
import { HopPool, larger } from './hop-pool.ts';
import { type Job, jobCount, type StudyPlan, type StudyPoint } from './plan.ts';
import type { Shard, StudyFault, StudyNode, StudyResult, StudySummary, SweepSummary } from './summary.ts';
import { evidenceOfStudy, meetsLimits, type Planned, timingOf } from './verdict.ts';

const poolNode = (node: NodeSummary, lacksTe: boolean, pooled?: StudyNode): StudyNode => ({
  node: node.node,
  name: node.name,
  lockS: larger(pooled?.lockS ?? null, node.lockS),
  neverLocked: (pooled?.neverLocked ?? 0) + Number(neverLocked(node, 'simulate')),
  withoutTe: (pooled?.withoutTe ?? 0) + Number(lacksTe),
  ...(node.samples !== undefined && { samples: (pooled?.samples ?? 0) + node.samples }),
  ...(node.stack && { stack: { type: node.stack.type } }),
});

/** Undefined once a replication lacks them, as one of an earlier version does. */
const firstEpisodes = (pooled: readonly Episode[] | undefined, own: readonly Episode[] | undefined, seed: number) =>
  pooled?.length === 0 ? own?.map((episode) => ({ ...episode, seed })) : pooled;

function poolDifferences(pooled: Differences, own: Differences, seed: number): Differences {
  const pool = <Peak extends { ns: number | null; seed?: number }>(earlier?: Peak | null, next?: Peak | null) =>
    next && (!earlier || earlier.seed === undefined || (next.ns ?? 0) > (earlier.ns ?? 0))
      ? { ...next, seed }
      : (earlier ?? next);
  return {
    clockDifference: pool(pooled.clockDifference, own.clockDifference),
    pairDifference: pool(pooled.pairDifference, own.pairDifference),
    absoluteError: pool(pooled.absoluteError, own.absoluteError),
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
  private unread: StudyResult['unread'] = [];
  private steps: readonly Step[] = [];
  private refusedPorts: StudyResult['refusedPorts'];
  private limitedServos: StudyResult['limitedServos'];
  private differences: Differences = {};
  private beyond = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly plannedReplications: number,
    // Loading fills in the keys that the scenario of an earlier version lacks.
    private readonly network: Network = compile(loadScenario(scenario)),
  ) {}

  add(seed: number, findings: Findings): void {
    const { hops, nodes, faults, divergence } = findings;
    const { scenario, network } = this;
    const withoutTe = nodesWithoutTe(hops, nodes);
    this.replications++;
    if (!meetsLimits(findings, scenario, network, orDefaultLimits(limitsOf(scenario), network))) this.beyond++;
    this.splits = firstEpisodes(this.splits, findings.splits, seed);
    this.unmeasured = firstEpisodes(this.unmeasured, findings.unmeasured, seed);
    this.unread = firstEpisodes(this.unread, findings.unread, seed);
    const settled = findings.grandmasterSteps?.filter(({ atS }) => atS >= seconds(network.startNs + network.settleNs));
    this.steps = [...this.steps, ...(settled ?? [])].sort((a, b) => b.ns - a.ns).slice(0, 1);
    this.refusedPorts ??= findings.refusedPorts;
    this.limitedServos ??= findings.limitedServos?.map((servo) => ({ ...servo, seed }));
    this.differences = poolDifferences(this.differences, findings, seed);
    for (const hop of hops) {
      const key = `${hop.domain} ${hop.hop} ${hop.node}`;
      const pool = this.hops.get(key) ?? new HopPool(hop, this.plannedReplications, mainMeasureOf(network));
      this.hops.set(key, pool);
      pool.add(hop, seed);
    }
    this.nodes = nodes.map((node, i) => poolNode(node, withoutTe.includes(i), this.nodes[i]));
    this.faults = faults.map((fault, i) => poolFault(fault, seed, this.faults[i]));
    if (divergence) {
      const earlier = this.divergence;
      const nearest = earlier && earlier.hop <= divergence.hop ? earlier : { ...divergence, seed };
      this.divergence = { ...nearest, replications: (earlier?.replications ?? 0) + 1 };
    }
  }

  result(planned: Planned = { replications: this.plannedReplications }): StudyResult {
    const { scenario, network } = this;
    const hops = [...this.hops.values()].map((pool) => pool.summary()).sort(byHopAndNode);
    const limits = limitsOf(scenario);
    const result = {
      seed: network.seed,
      replications: this.replications,
      ...timingOf(network),
      oscillatorCycleS: seconds(oscillatorCycleNs(network)),
      ticksKeepStep: ticksKeepStep(network),
      limit: null,
      beyondLimit: shareOf(this.beyond, this.replications, orDefaultLimits(limits, network)),
      divergence: this.divergence,
      scenario,
      hops,
      nodes: this.nodes,
      faults: this.faults,
      splits: this.splits,
      unmeasured: this.unmeasured,
      unread: this.unread,
      ...(this.steps.length > 0 && { grandmasterSteps: this.steps }),
      ...this.differences,
      limitedServos: this.limitedServos,
      refusedPorts: this.refusedPorts,
    };
    // A shard may get no share of a point.
    if (planned.replications === 0) return result;
    return { ...result, limit: verdictOf(evidenceOfStudy(result, planned, network), limits) };
  }
}

/** Pools a whole study. A run and a merge both feed it in the order of `jobsOf`, which makes their results equal. */
export class StudyPool {
  private readonly pools: ReadonlyMap<StudyPoint, PointPool>;

  constructor(private readonly plan: StudyPlan) {
    this.pools = new Map(plan.points.map((point) => [point, new PointPool(point.scenario, plan.replications)]));
  }

  add({ point, seed }: Job, findings: Findings): void {
    this.pools.get(point)?.add(seed, findings);
  }

  summary(interrupted: boolean, shard?: Shard): StudySummary | SweepSummary {
    const { formatVersion, ptpemuVersion, plugins, programs, replications } = this.plan;
    const heading = {
      ...(plugins && { plugins }),
      ...(programs && { programs }),
      interrupted,
      plannedReplications: replications,
      shard: shard ?? null,
    };
    const jobsBefore = (end: number) => jobCount({ ...this.plan, points: this.plan.points.slice(0, end) }, shard);
    const points = [...this.pools].map(([{ set }, pool], i) => ({
      set,
      ...pool.result({ replications: jobsBefore(i + 1) - jobsBefore(i), shard }),
    }));
    if (points[0]?.set.length !== 0) return { formatVersion, ptpemuVersion, mode: 'sweep', ...heading, points };
    const { set: _, ...result } = points[0];
    return { formatVersion, ptpemuVersion, mode: 'study', ...heading, ...result };
  }
}
