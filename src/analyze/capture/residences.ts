// Computes relays' residence times, by comparing a Sync's correctionField before and after each relay in a capture.
import type { SeenMessage } from '../../traffic/seen.ts';
import type { ClockIdentity } from '../../wire/types.ts';
import type { DelayFlow } from './delay-flow.ts';
import type { SyncPoint } from './sync-flow.ts';

const REMEMBERED_SYNCS = 2000;

interface Copy {
  readonly port: string;
  readonly address: string | undefined;
  readonly point: SyncPoint;
}

/** A relay keeps the origin timestamp, and adds its residence and any peer delay before it to correctionField. */
export class Residences {
  /** By the requester's clock, and the responder's port or address. */
  private readonly links = new Map<string, DelayFlow>();
  /** By address. A transparent clock leaves the sender's port in a Sync, and names itself only in Pdelay messages. */
  private readonly clocks = new Map<string | undefined, ClockIdentity>();
  /** By origin timestamp, the latest copies of each Sync on its way through relays. */
  private readonly relayed = new Map<string, Copy[]>();

  addLink(request: SeenMessage, response: SeenMessage, flow: DelayFlow): void {
    for (const { route, message } of [request, response])
      this.clocks.set(route.source, message.sourcePortIdentity.clockIdentity);
    for (const responder of [response.keys.port, response.route.source])
      this.links.set(`${request.message.sourcePortIdentity.clockIdentity} ${responder}`, flow);
  }

  addSync({ message, route, keys }: SeenMessage, point: SyncPoint): void {
    const { port } = keys;
    const key = `${message.domainNumber} ${point.origin.seconds} ${point.origin.nanoseconds}`;
    const linkTo = (upstream: Copy) =>
      this.links.get(
        upstream.port === port
          ? `${this.clocks.get(route.source)} ${upstream.address}`
          : `${message.sourcePortIdentity.clockIdentity} ${upstream.port}`,
      );
    const copies = this.relayed.get(key) ?? [];
    const earlier = copies.filter((copy) => copy.point.correctionNs < point.correctionNs);
    const before = earlier.findLast(linkTo) ?? earlier.findLast((copy) => copy.port === port);
    if (before) {
      const addedNs = point.correctionNs - before.point.correctionNs;
      const link = linkTo(before);
      if (link) point.flow.residences.add(point.timeNs, addedNs - link.latestNs);
      else point.flow.additions.add(point.timeNs, addedNs);
    }
    this.relayed.set(key, [...copies.slice(-64), { port, address: route.source, point }]);
    if (this.relayed.size > REMEMBERED_SYNCS) this.relayed.delete(this.relayed.keys().next().value as string);
  }
}
