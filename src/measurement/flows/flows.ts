import {
  type Captured,
  type Exchange,
  initiatorOf,
  isComplete,
  nsBetween,
  Pairing,
  portText,
} from '../../capture/pairing.ts';
import { InputError } from '../../errors.ts';
import type { Timestamp } from '../../wire/types.ts';
import type { Measurement } from '../types.ts';
import { DelayFlow } from './delay-flow.ts';
import { SyncFlow, type SyncPoint } from './sync-flow.ts';

const MAX_FLOWS = 20_000;
const REMEMBERED_SYNCS = 2000;
/** The answer to a request this close to the end of a capture may simply have come after it. */
const EDGE_NS = 1e9;

/** Sorts the messages of a capture into flows, and measures each. */
export class Flows {
  lastNs = 0;
  private start: Timestamp | undefined;
  private readonly pairing = new Pairing((exchange) => this.closed(exchange));
  private readonly syncs = new Map<string, SyncFlow>();
  private readonly delays = new Map<string, DelayFlow>();
  private readonly names = new Set<string>();
  /** By the responder's port, domain and address: its Syncs, and the Delay_Reqs that it answers. */
  private readonly served = new Map<string, { sync?: SyncPoint; requesters: Set<DelayFlow> }>();
  /** By the requester's clock and the responder's port. */
  private readonly links = new Map<string, DelayFlow>();
  /** By origin timestamp, the latest copies of each Sync on its way through relays. */
  private readonly relayed = new Map<string, { port: string; point: SyncPoint }[]>();

  add(captured: Captured & { time: Timestamp }): void {
    const { messageType, sequenceId } = captured.message;
    this.start ??= captured.time;
    const timeNs = this.timeNsOf(captured);
    this.lastNs = Math.max(this.lastNs, timeNs);
    if (messageType === 'Sync') this.syncFlow(captured).cadence.add(sequenceId, timeNs);
    if (messageType === 'Delay_Req' || messageType === 'Pdelay_Req')
      this.delayFlow(captured).cadence.add(sequenceId, timeNs);
    const exchange = this.pairing.add(captured);
    if (exchange) this.completed(exchange);
  }

  finish(): Pick<Measurement, 'series' | 'figures' | 'notes'> {
    this.pairing.end();
    const [syncs, delays] = [[...this.syncs.values()], [...this.delays.values()]];
    const series = [...syncs, ...delays]
      .flatMap((flow) => flow.series())
      .map((each) => ({ ...each, endNs: this.lastNs }));
    const bases = new Set(syncs.map(({ baseS }) => baseS).filter(Boolean));
    const notes = [
      syncs.length > 0 &&
        'An offset is the capture time of a Sync less the time that it carries. It holds the error of the capturing clock and the delay up to it, and is not TE.',
      bases.size > 0 && `Whole seconds were taken from the offsets: ${[...bases].slice(0, 5).join(', ')}.`,
      delays.length > 0 &&
        "A delay is from the point of capture to the port that answers. It is the requester's own only in a capture at the requester, or from --pcap.",
      delays.some(({ lacksRate }) => lacksRate) &&
        "Some Pdelay answers do not show the responder's rate, so their delay is off by half the turnaround times its frequency offset.",
    ].filter((note) => note !== false);
    const figures = [
      ...syncs.flatMap((flow) => flow.figures()),
      ...delays.flatMap((flow) => flow.cadence.figures(flow.name)),
    ];
    return { series, figures, notes };
  }

  private timeNsOf({ time }: Captured): number {
    return time && this.start ? nsBetween(this.start, time) : Number.NaN;
  }

  private flowIn<Flow>(flows: Map<string, Flow>, captured: Captured, make: (name: string) => Flow): Flow {
    const { message, route } = captured;
    const key = `${message.messageType} ${initiatorOf(captured)}`;
    let flow = flows.get(key);
    if (flow === undefined) {
      if (flows.size === MAX_FLOWS) throw new InputError(`it has more than ${MAX_FLOWS} flows. Filter it first`);
      const port = `${portText(message.sourcePortIdentity)}${message.domainNumber === 0 ? '' : ` domain ${message.domainNumber}`}`;
      // A transparent clock's copies, and unicast flows, share their port.
      const isTaken = this.names.has(`${message.messageType} ${port}`);
      this.names.add(`${message.messageType} ${port}`);
      flow = make(isTaken ? `${port} (${route.source} to ${route.destination})` : port);
      flows.set(key, flow);
    }
    return flow;
  }

  private syncFlow(sync: Captured): SyncFlow {
    return this.flowIn(this.syncs, sync, (name) => new SyncFlow(name));
  }

  private delayFlow(request: Captured): DelayFlow {
    const type = request.message.messageType === 'Delay_Req' ? 'Delay_Req' : 'Pdelay_Req';
    return this.flowIn(this.delays, request, (name) => new DelayFlow(name, type));
  }

  private servedBy({ message, route }: Captured) {
    const key = `${portText(message.sourcePortIdentity)} ${message.domainNumber} ${route.source}`;
    const served = this.served.get(key) ?? { requesters: new Set<DelayFlow>() };
    this.served.set(key, served);
    return served;
  }

  private completed(exchange: Exchange): void {
    if (exchange.kind === 'sync') {
      const point = exchange.sync && this.syncFlow(exchange.sync).add(exchange, this.timeNsOf(exchange.sync));
      if (!point || !exchange.sync) return;
      const served = this.servedBy(exchange.sync);
      served.sync = point;
      for (const requester of served.requesters) requester.addSync(point);
      this.addResidence(exchange.sync, point);
    } else if (exchange.request && exchange.response) {
      const flow = this.delayFlow(exchange.request);
      flow.peer = portText(exchange.response.message.sourcePortIdentity);
      if (exchange.kind === 'pdelay') {
        flow.addPdelay(exchange, this.timeNsOf(exchange.request));
        this.links.set(`${exchange.request.message.sourcePortIdentity.clockIdentity} ${flow.peer}`, flow);
        return;
      }
      const { sync, requesters } = this.servedBy(exchange.response);
      if (sync) flow.addDelay(exchange, this.timeNsOf(exchange.request), sync);
      requesters.add(flow);
    }
  }

  /** A relay keeps the origin timestamp, and adds its residence and any peer delay before it to correctionField. */
  private addResidence({ message }: Captured, point: SyncPoint): void {
    const key = `${message.domainNumber} ${point.origin.seconds} ${point.origin.nanoseconds}`;
    const port = portText(message.sourcePortIdentity);
    const copies = this.relayed.get(key) ?? [];
    const linkTo = (upstream: string) => this.links.get(`${message.sourcePortIdentity.clockIdentity} ${upstream}`);
    // A transparent clock of IEEE 1588 also keeps the sender's port, and shows only by its address.
    const before = copies.findLast(
      (copy) => copy.point.correctionNs < point.correctionNs && (copy.port === port || linkTo(copy.port)),
    );
    if (before && (before.port !== port || this.links.size === 0)) {
      const linkNs = before.port === port ? 0 : (linkTo(before.port)?.latestNs ?? Number.NaN);
      point.flow.residences.add(point.timeNs, point.correctionNs - before.point.correctionNs - linkNs);
    }
    this.relayed.set(key, [...copies.slice(-64), { port, point }]);
    if (this.relayed.size > REMEMBERED_SYNCS) this.relayed.delete(this.relayed.keys().next().value as string);
  }

  private closed(exchange: Exchange): void {
    const first = exchange.kind === 'sync' ? exchange.sync : exchange.request;
    if (!first || isComplete(exchange) || this.timeNsOf(first) > this.lastNs - EDGE_NS) return;
    (exchange.kind === 'sync' ? this.syncFlow(first) : this.delayFlow(first)).cadence.incomplete++;
  }
}
