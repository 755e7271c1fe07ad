// The monitor's list of connected node processes, and the nodes that each runs.
import type { Network, NodeConfig } from '../../../../scenario/model.ts';
import { neighboursOf } from '../../../../scenario/roles.ts';
import type { Address, AtRoleHorizon } from '../../protocol/control.ts';
import type { Session } from './session.ts';

/** A connected process of one or more nodes. */
export interface Member {
  readonly session: Session;
  readonly processId: string;
  readonly nodes: ReadonlySet<number>;
  /** It is loading the scenario, is ready for the start, or has been told of the start. */
  stage: 'loading' | 'ready' | 'running';
  heardMs: number;
  /** The last role horizon that the process has reached. pacing/role-horizon.ts defines the term. */
  atRoleHorizon?: AtRoleHorizon;
}

/** Which process has which node, and where. */
export class Roster {
  readonly members = new Map<Session, Member>();
  private readonly owners = new Map<number, Member>();
  /** Kept when a node goes away: it may only have lost the monitor. */
  private readonly known = new Map<number, { address: Address; processId: string }>();

  constructor(private readonly network: Network) {}

  ownerOf(node: number): Member | undefined {
    return this.owners.get(node);
  }

  /** The nodes that a run must still wait for. */
  get missing(): number[] {
    return this.network.nodes
      .map(({ id }) => id)
      .filter((id) => (this.owners.get(id)?.stage ?? 'loading') === 'loading');
  }

  get running(): Member[] {
    return [...this.members.values()].filter(({ stage }) => stage === 'running');
  }

  /** Returns the nodes that were in another process before. */
  add(member: Member, addresses: readonly Address[]): number[] {
    const { session, processId } = member;
    const restarted = [...member.nodes].filter((node) => (this.known.get(node)?.processId ?? processId) !== processId);
    this.members.set(session, member);
    for (const address of addresses) {
      this.owners.set(address.node, member);
      this.known.set(address.node, { address, processId });
    }
    return restarted;
  }

  remove(member: Member): void {
    this.members.delete(member.session);
    for (const node of member.nodes) this.owners.delete(node);
  }

  neighboursOf(node: number): number[] {
    return neighboursOf(this.network, this.network.nodes[node] as NodeConfig).map(({ id }) => id);
  }

  peersOf({ nodes }: Member): Address[] {
    const peers = new Set([...nodes].flatMap((node) => this.neighboursOf(node)));
    return [...peers].flatMap((peer) => this.addressOf(peer) ?? []);
  }

  addressOf(node: number): Address | undefined {
    return this.known.get(node)?.address;
  }
}
