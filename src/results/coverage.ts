import type { NodeState } from '../device/contract.ts';
import type { Fault, Network } from '../scenario/model.ts';
import { type Role, roleIn } from './node-history.ts';
import { episodesOf, findSplits, type Tenure } from './splits.ts';
import type { Episode } from './summary.ts';
import { sampleWaitNs } from './time-scales.ts';

interface Watched {
  role: Role;
  /** When it took that role or, as a follower, gave its latest sample. */
  sinceNs: number;
  /** It is not stopped by a fault, which would excuse it, but has lost its process. */
  lost?: boolean;
}

/** Finds the times at which the errors of a domain's samples do not speak for every running node. */
export class Coverage {
  private readonly watched: readonly Watched[];
  private readonly silences: Tenure[] = [];
  private readonly tenures: Tenure[] = [];
  private readonly waitNs: number;

  constructor(private readonly network: Network) {
    this.watched = network.nodes.map(() => ({ role: 'follower', sinceNs: network.startNs }));
    this.waitNs = sampleWaitNs(network);
  }

  /** Takes the time of a sample whose true error is known. */
  measured(node: number, timeNs: number): void {
    const watched = this.watched[node];
    if (watched?.role !== 'follower' || timeNs < watched.sinceNs) return;
    if (timeNs - watched.sinceNs > this.waitNs) this.silences.push(this.spanOf(node, timeNs, false));
    watched.sinceNs = timeNs;
  }

  stateChange(node: number, state: NodeState, timeNs: number): void {
    const watched = this.watched[node];
    const role = roleIn(state);
    if (!watched || (role === watched.role && !watched.lost)) return;
    if (watched.lost) this.silences.push(this.spanOf(node, timeNs, false));
    if (watched.role === 'grandmaster') this.tenures.push(this.spanOf(node, timeNs, role === 'follower'));
    this.measured(node, timeNs);
    watched.role = role;
    watched.sinceNs = Math.max(watched.sinceNs, timeNs);
    watched.lost = false;
  }

  /** Marks a node's latest stop as the loss of its process. */
  lose(node: number): void {
    const watched = this.watched[node];
    if (watched) watched.lost = true;
  }

  findings(faults: readonly Fault[], endNs: number): { splits: Episode[]; unmeasured: Episode[] } {
    const { network } = this;
    const open = (wanted: (watched: Watched) => boolean | undefined) =>
      this.watched.flatMap((watched, node) => (wanted(watched) ? [this.spanOf(node, endNs, false)] : []));
    const unknown = [
      ...this.silences,
      ...open(({ role, sinceNs }) => role === 'follower' && endNs - sinceNs > this.waitNs),
      ...open(({ lost }) => lost),
    ].filter(({ fromNs, toNs }) => toNs > Math.max(fromNs, network.startNs + network.settleNs));
    return {
      splits: findSplits(network, faults, [...this.tenures, ...open(({ role }) => role === 'grandmaster')]),
      unmeasured: episodesOf(unknown),
    };
  }

  private spanOf(node: number, toNs: number, yielded: boolean): Tenure {
    return { node, fromNs: this.watched[node]?.sinceNs ?? toNs, toNs, yielded };
  }
}
