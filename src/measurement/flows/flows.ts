import type { Moments } from '../../analysis/moments.ts';
import {
  type Captured,
  type Exchange,
  isComplete,
  nsBetween,
  Pairing,
  placeOf,
  portText,
} from '../../capture/pairing.ts';
import { counted } from '../../counted.ts';
import { FLAGS } from '../../wire/flags.ts';
import type { Timestamp } from '../../wire/types.ts';
import type { Measurement } from '../types.ts';
import { Cadence } from './cadence.ts';
import { DelayFlow, delayNotes } from './delay-flow.ts';
import { checkRoom, FlowTable } from './flow-table.ts';
import { Residences } from './residences.ts';
import { Sightings } from './sightings.ts';
import { domainOf, SyncFlow, type SyncPoint } from './sync-flow.ts';
import { Syncless } from './syncless.ts';
import { disagreement, secondsNote } from './whole-seconds.ts';

/** The answer to a request this close to the end of a capture may simply have come after it. */
const EDGE_NS = 1e9;

/** One port's requests, and by the port that answers, the delays that they give. */
const newRequests = ({ message }: Captured) => ({
  cadence: new Cadence(message.messageType),
  kind: message.messageType === 'Delay_Req' ? 'path' : 'link',
  delays: new Map<string, DelayFlow>(),
});

/** Sorts the messages of a capture into flows, and measures each. */
export class Flows {
  lastNs = 0;
  private start: Timestamp | undefined;
  private readonly sightings = new Sightings();
  /** One for each sighting, as the second of a Sync belongs with the second of its Follow_Up. */
  private readonly pairings = [new Pairing((exchange) => this.closed(exchange))];
  private readonly syncs = new FlowTable((first) => new SyncFlow(first, this.fromNs));
  private readonly requests = { delay: new FlowTable(newRequests), pdelay: new FlowTable(newRequests) };
  private readonly residences = new Residences();
  /** By the responder's port, domain, address and place: its first Announce, its Syncs, and the Delay_Reqs that it answers. */
  private readonly served = new Map<string, { announcedNs?: number; sync?: SyncPoint; requesters: Set<DelayFlow> }>();
  private readonly syncless = new Syncless();
  private readonly taiDomains = new Set<string>();
  private unmeasuredCopies = 0;

  /** Only the flows that reach into the span can disagree. */
  constructor(
    private readonly fromNs: number,
    private readonly toNs: number,
  ) {}

  /** Takes the time of each frame, of any traffic, as that shows how long the capture went on. */
  reach(time: Timestamp): void {
    if (this.start) this.lastNs = Math.max(this.lastNs, nsBetween(this.start, time));
  }

  add(captured: Captured & { time: Timestamp }): void {
    const { message } = captured;
    const { messageType, sequenceId } = message;
    this.start ??= captured.time;
    const timeNs = this.timeNsOf(captured);
    if (messageType === 'Announce') this.addAnnounce(captured, timeNs);
    this.syncless.add(message, timeNs);
    const sighting = this.sightings.add(captured, timeNs);
    if (sighting === 0) {
      if (messageType === 'Sync') this.syncs.of(captured).cadence.add(sequenceId, timeNs);
      if (messageType === 'Delay_Req') this.requests.delay.of(captured).cadence.add(sequenceId, timeNs);
      if (messageType === 'Pdelay_Req') this.requests.pdelay.of(captured).cadence.add(sequenceId, timeNs);
    } else if (messageType === 'Sync') this.unmeasuredCopies++;
    this.pairings[sighting] ??= new Pairing();
    const exchange = this.pairings[sighting].add(captured);
    if (exchange?.kind === 'sync') this.addSync(exchange, sighting);
    else if (exchange && sighting === 0) this.addAnswer(exchange);
  }

  finish(): Pick<Measurement, 'series' | 'figures' | 'notes' | 'ledger'> {
    this.pairings[0]?.end();
    const syncs = this.syncs.named();
    const whole = syncs.filter(({ flow }) => flow.hasOffsets);
    // One message alone may have lost its partner to an end of the capture.
    const broken = syncs.filter(({ flow }) => flow.unpaired.count > Math.max(1, flow.paired.count));
    const inSpan = ({ min, max }: Moments) => max >= this.fromNs && min <= this.toNs;
    const pdelays = this.requests.pdelay.named();
    const requests = [...this.requests.delay.named(), ...pdelays];
    const delays = requests.flatMap(({ name, flow: { kind, delays } }) =>
      [...delays].map(([peer, flow]) => ({ name: `${name} ${kind} delay to ${peer}`, flow })),
    );
    const series = [
      ...syncs.flatMap(({ name, flow }) => flow.series(name, pdelays.length > 0)),
      ...delays.flatMap(({ name, flow }) => flow.series(name)),
    ].map((each) => ({ ...each, endNs: this.lastNs }));
    const figures = [
      ...syncs.flatMap(({ name, flow }) => flow.figures(name)),
      ...requests.flatMap(({ name, flow }) => flow.cadence.figures(name)),
    ];
    const apart = disagreement(
      whole.filter(({ flow }) => inSpan(flow.paired)),
      this.taiDomains,
    );
    const holes = [
      ...broken.map(({ name, flow: { hasOffsets, unpaired } }) => ({
        span: { fromS: unpaired.min / 1e9, toS: unpaired.max / 1e9 },
        why: `${name} has ${hasOffsets ? 'few Syncs with their Follow_Ups' : 'no Sync with its Follow_Up, and so no offset'}`,
        remedy: 'Capture both event and general messages',
      })),
      ...this.syncless.holes(),
      ...(apart ? [{ why: apart, remedy: 'Filter the capture to the flows that should agree' }] : []),
    ];
    const notes = [
      syncs.length > 0 &&
        'An offset is the capture time of a Sync less the time that it carries. It holds the error of the capturing clock and the delay up to it, and is not TE.',
      secondsNote(whole),
      ...holes.map(({ why }) => `${why}.`),
      this.unmeasuredCopies > 0 &&
        `Left out ${counted(this.unmeasuredCopies, 'repeated Sync')}, as a mirror port makes them. The first sighting of each is measured.`,
      ...delayNotes(delays.map(({ flow }) => flow)),
    ].filter((note) => typeof note === 'string');
    return { series, figures, notes, ledger: holes.map((hole) => ({ kind: 'unknown', ...hole })) };
  }

  timeNsOf({ time }: Pick<Captured, 'time'>): number {
    return time && this.start ? nsBetween(this.start, time) : Number.NaN;
  }

  private servedBy(captured: Captured) {
    const { message, route } = captured;
    const key = `${portText(message.sourcePortIdentity)} ${message.domainNumber} ${route.source} ${placeOf(captured)}`;
    if (!this.served.has(key)) checkRoom(this.served);
    const served = this.served.get(key) ?? { requesters: new Set<DelayFlow>() };
    this.served.set(key, served);
    return served;
  }

  private addAnnounce(announce: Captured, timeNs: number): void {
    const { message } = announce;
    if (message.flags & FLAGS.ptpTimescale) this.taiDomains.add(domainOf(message));
    // A unicast client may ask for Announces long before it asks for Syncs.
    if (!(message.flags & FLAGS.unicast)) this.servedBy(announce).announcedNs ??= timeNs;
  }

  private addSync(exchange: Extract<Exchange, { kind: 'sync' }>, sighting: number): void {
    const { sync, followUp } = exchange;
    // A later sighting is a flow of its own if it has a new correctionField, and so has been through a transparent clock.
    const isNew = (part?: Captured) =>
      part && this.sightings.correctionsNsOf(part).indexOf(part.message.correctionNs) === sighting;
    if (!sync || (sighting > 0 && !isNew(sync) && !isNew(followUp))) return;
    const flow = this.syncs.of(sync, sighting);
    const point = flow.add(exchange, this.timeNsOf(sync));
    if (!point) return;
    this.residences.addSync(sync, point);
    if (sighting > 0) {
      this.unmeasuredCopies--;
      flow.cadence.add(sync.message.sequenceId, point.timeNs);
      return;
    }
    const served = this.servedBy(sync);
    flow.dueNs ??= served.announcedNs ?? point.timeNs;
    served.sync = point;
    for (const requester of served.requesters) requester.addSync(point);
  }

  private addAnswer(exchange: Exclude<Exchange, { kind: 'sync' }>): void {
    const { kind, request, response } = exchange;
    if (!request || !response) return;
    const { delays } = this.requests[kind].of(request);
    const peer = portText(response.message.sourcePortIdentity);
    if (!delays.has(peer)) checkRoom(delays);
    const flow = delays.get(peer) ?? new DelayFlow();
    delays.set(peer, flow);
    if (kind === 'pdelay') {
      flow.addPdelay(exchange, this.timeNsOf(request));
      this.residences.addLink(request, response, flow);
      return;
    }
    const { sync, requesters } = this.servedBy(response);
    if (sync) flow.addDelay(exchange, this.timeNsOf(request), sync, this.sightings.correctionsNsOf(response));
    requesters.add(flow);
  }

  private closed(exchange: Exchange): void {
    if (isComplete(exchange)) return;
    const first = exchange.kind === 'sync' ? exchange.sync : exchange.request;
    const alone = exchange.kind === 'sync' && (exchange.sync ?? exchange.followUp);
    if (alone) this.syncs.of(alone).unpaired.add(this.timeNsOf(alone));
    if (!first || this.timeNsOf(first) > this.lastNs - EDGE_NS) return;
    (exchange.kind === 'sync' ? this.syncs : this.requests[exchange.kind]).of(first).cadence.incomplete++;
  }
}
