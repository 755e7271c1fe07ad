// Finds the times for which a node has no measurements, as a verdict cannot be "met" over those.
import type { NodeState } from '../../device/contract.ts';
import type { Network } from '../../scenario/model.ts';
import { type Span, uncovered } from '../../verdict/ledger.ts';
import { type Role, roleIn } from '../faults/node-history.ts';
import { episodesOf } from '../faults/splits.ts';
import { type Episode, seconds } from '../summary.ts';
import type { Waits } from '../time-scales.ts';

interface NodeCoverage {
  /** Undefined while the node has no process. */
  role: Role | undefined;
  /** The start of the span that is being covered, and its latest value. */
  fromNs: number;
  latestNs: number;
  /** Whether it has given a value in this role. */
  hasValue: boolean;
  readonly covered: Span[];
}

/**
 * Finds the gaps in each node's measurements. A span is covered if values came often enough in it, or if the node's
 * role gives none, as a stopped node's does. All other time is a hole, whatever its cause.
 */
export class Coverage {
  private readonly watched: readonly NodeCoverage[];

  constructor(
    private readonly network: Network,
    private readonly waits: Waits,
    private readonly excused: readonly Role[],
  ) {
    const fromNs = network.startNs;
    this.watched = network.nodes.map(() => ({
      role: 'follower',
      fromNs,
      latestNs: fromNs,
      hasValue: false,
      covered: [],
    }));
  }

  measured(node: number, timeNs: number): void {
    const watched = this.watched[node];
    if (!watched?.role || timeNs < watched.latestNs) return;
    if (timeNs - watched.latestNs > (watched.hasValue ? this.waits.nextNs : this.waits.firstNs))
      this.beginSpan(watched, timeNs);
    watched.latestNs = timeNs;
    watched.hasValue = true;
  }

  /** A node whose process is lost has no state. */
  stateChange(node: number, state: NodeState | undefined, timeNs: number): void {
    const watched = this.watched[node];
    const role = state && roleIn(state);
    if (!watched || role === watched.role) return;
    this.beginSpan(watched, Math.max(timeNs, watched.latestNs));
    watched.role = role;
    watched.hasValue = false;
  }

  /** The holes that reach past the settling time. The wait for a first value is one if the run ends in it. */
  holes(endNs: number): Episode[] {
    const { startNs, settleNs } = this.network;
    const whole = { fromS: seconds(startNs), toS: seconds(endNs) };
    const holes = this.watched.flatMap((watched, node) =>
      uncovered(whole, [...watched.covered, this.spanUntil(watched, endNs, 0)]).map((hole) => ({ node, ...hole })),
    );
    return episodesOf(holes.filter(({ toS }) => toS > seconds(startNs + settleNs)));
  }

  private beginSpan(watched: NodeCoverage, timeNs: number): void {
    watched.covered.push(this.spanUntil(watched, timeNs, this.waits.firstNs));
    watched.fromNs = watched.latestNs = timeNs;
  }

  private spanUntil({ role, fromNs, latestNs, hasValue }: NodeCoverage, timeNs: number, firstNs: number): Span {
    const waitNs = hasValue ? this.waits.nextNs : firstNs;
    const reaches = role !== undefined && (this.excused.includes(role) || timeNs - latestNs <= waitNs);
    return { fromS: seconds(fromNs), toS: seconds(reaches ? timeNs : latestNs) };
  }
}
