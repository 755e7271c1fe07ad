// Sorts the messages of a capture by sending port, and collects the offsets, delays and intervals of each.
import type { Moments } from '../../stats/moments.ts';
import { counted } from '../../support/text.ts';
import {
  type CompleteDelay,
  type CompletePdelay,
  type CompleteSync,
  carriedBy,
  isWhole,
  type PartialExchange,
} from '../../traffic/pairing.ts';
import type { SeenMessage } from '../../traffic/seen.ts';
import { Traffic } from '../../traffic/traffic.ts';
import { FLAGS } from '../../wire/flags.ts';
import type { MessageType, Timestamp } from '../../wire/types.ts';
import type { Measurement } from '../types.ts';
import { MessageIntervals } from './cadence.ts';
import { DelayFlow, delayNotes } from './delay-flow.ts';
import { FlowRecords, FlowTable } from './flow-table.ts';
import { Residences } from './residences.ts';
import { domainOf, SyncFlow, type SyncPoint } from './sync-flow.ts';
import { Syncless } from './syncless.ts';
import { disagreement, secondsNote } from './whole-seconds.ts';

/** The answer to a request this close to the end of a capture may simply have come after it. */
const EDGE_NS = 1e9;

const BEGINS: { [Type in MessageType]?: PartialExchange['kind'] } = {
  Sync: 'sync',
  Delay_Req: 'delay',
  Pdelay_Req: 'pdelay',
};

/** The record of one port's delay requests: their intervals, and the delays to each port that answers. */
const newRequests = ({ message }: SeenMessage) => ({
  cadence: new MessageIntervals(message.messageType),
  kind: message.messageType === 'Delay_Req' ? 'path' : 'link',
  delays: new FlowRecords(() => new DelayFlow()),
});

/** A port's first Announce, its latest Sync, and the flows of the Delay_Reqs that it answers. */
type Served = { announcedNs?: number; sync?: SyncPoint; readonly requesters: Set<DelayFlow> };

/** Sorts the messages of a capture into flows, and measures each. */
export class Flows {
  lastNs = 0;
  readonly traffic = new Traffic({
    countsSightings: true,
    message: (seen) => this.addMessage(seen),
    whole: (exchange) => (exchange.kind === 'sync' ? this.addSync(exchange) : this.addAnswer(exchange)),
    closed: (exchange) => this.addClosed(exchange),
  });
  private readonly tables = {
    sync: new FlowTable((first) => new SyncFlow(first, this.fromNs)),
    delay: new FlowTable(newRequests),
    pdelay: new FlowTable(newRequests),
  };
  private readonly residences = new Residences();
  /** By the responder's port, domain, address and link. */
  private readonly served = new FlowRecords<Served>(() => ({ requesters: new Set() }));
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
    this.lastNs = Math.max(this.lastNs, this.traffic.timeNsOf(time) || 0);
  }

  finish(): Pick<Measurement, 'series' | 'figures' | 'notes' | 'ledger'> {
    this.traffic.end();
    const syncs = this.tables.sync.named();
    const whole = syncs.filter(({ flow }) => flow.hasOffsets);
    // One message alone may have lost its partner to an end of the capture.
    const broken = syncs.filter(({ flow }) => flow.unpaired.count > Math.max(1, flow.paired.count));
    const inSpan = ({ min, max }: Moments) => max >= this.fromNs && min <= this.toNs;
    const pdelays = this.tables.pdelay.named();
    const requests = [...this.tables.delay.named(), ...pdelays];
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

  private servedBy({ keys, message, route }: SeenMessage): Served {
    return this.served.of(`${keys.port} ${message.domainNumber} ${route.source} ${keys.link}`);
  }

  private addMessage(seen: SeenMessage): void {
    const { messageType, flags } = seen.message;
    this.syncless.add(seen);
    if (messageType === 'Announce') {
      if (flags & FLAGS.ptpTimescale) this.taiDomains.add(domainOf(seen.message));
      // A unicast client may ask for Announces long before it asks for Syncs.
      if (!(flags & FLAGS.unicast)) this.servedBy(seen).announcedNs ??= seen.timeNs;
    }
    const kind = BEGINS[messageType];
    if (kind && seen.sighting === 0) this.tables[kind].of(seen).cadence.add(seen);
    else if (kind === 'sync') this.unmeasuredCopies++;
  }

  private addSync(exchange: CompleteSync): void {
    const { sync, followUp } = exchange;
    const carried = carriedBy(exchange);
    // A later copy of a message is a flow of its own if it has a new correctionField, as it has passed a transparent
    // clock.
    const isNew = (part?: SeenMessage) => part?.correctionsNs.indexOf(part.message.correctionNs) === sync.sighting;
    if (!carried || !(isNew(sync) || isNew(followUp))) return;
    const flow = this.tables.sync.of(sync);
    const point = flow.add(carried, sync.timeNs);
    this.residences.addSync(sync, point);
    if (sync.sighting > 0) {
      this.unmeasuredCopies--;
      flow.cadence.add(sync);
      return;
    }
    const served = this.servedBy(sync);
    flow.dueNs ??= served.announcedNs ?? point.timeNs;
    served.sync = point;
    for (const requester of served.requesters) requester.addSync(point);
  }

  private addAnswer(exchange: CompleteDelay | CompletePdelay): void {
    const { kind, request, response } = exchange;
    if (request.sighting > 0) return;
    const flow = this.tables[kind].of(request).delays.of(response.keys.port);
    if (kind === 'pdelay') {
      flow.addPdelay(exchange);
      this.residences.addLink(request, response, flow);
      return;
    }
    const { sync, requesters } = this.servedBy(response);
    if (sync) flow.addDelay(exchange, sync);
    requesters.add(flow);
  }

  private addClosed(exchange: PartialExchange): void {
    const { kind, sync, followUp, request } = exchange;
    if (isWhole(exchange)) return;
    const [first, alone] = [sync ?? request, kind === 'sync' && (sync ?? followUp)];
    if (alone) this.tables.sync.of(alone).unpaired.add(alone.timeNs);
    if (first && first.timeNs <= this.lastNs - EDGE_NS) this.tables[kind].of(first).cadence.incomplete++;
  }
}
