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
    if (!watched || role === watched.role) return;
    if (watched.role === 'grandmaster') this.tenures.push(this.spanOf(node, timeNs, role === 'follower'));
    this.measured(node, timeNs);
    watched.role = role;
    watched.sinceNs = timeNs;
  }

  findings(faults: readonly Fault[], endNs: number): { splits: Episode[]; unmeasured: Episode[] } {
    const { network } = this;
    const open = (wanted: Role) =>
      this.watched.flatMap(({ role }, node) => (role === wanted ? [this.spanOf(node, endNs, false)] : []));
    const silences = [...this.silences, ...open('follower')].filter(
      ({ fromNs, toNs }) => toNs - fromNs > this.waitNs && toNs > network.startNs + network.settleNs,
    );
    return {
      splits: findSplits(network, faults, [...this.tenures, ...open('grandmaster')]),
      unmeasured: episodesOf(silences),
    };
  }

  private spanOf(node: number, toNs: number, yielded: boolean): Tenure {
    return { node, fromNs: this.watched[node]?.sinceNs ?? toNs, toNs, yielded };
  }
}
