import type { Findings } from '../results/summary.ts';
import { type Job, jobCount, type Plan, type Point } from './plan.ts';
import { PointPool } from './point-pool.ts';
import type { Shard, StudySummary, SweepSummary } from './summary.ts';

/** Pools a whole study. A run and a merge both feed it in the order of `jobsOf`, which makes their results equal. */
export class StudyPool {
  private readonly pools: ReadonlyMap<Point, PointPool>;

  constructor(private readonly plan: Plan) {
    this.pools = new Map(plan.points.map((point) => [point, new PointPool(point.scenario, plan.replications)]));
  }

  add({ point, seed }: Job, findings: Findings): void {
    this.pools.get(point)?.add(seed, findings);
  }

  summary(interrupted: boolean, shard?: Shard): StudySummary | SweepSummary {
    const { formatVersion, ptpemuVersion, plugins, replications } = this.plan;
    const heading = {
      ...(plugins && { plugins }),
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
