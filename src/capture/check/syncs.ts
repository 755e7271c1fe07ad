import { FLAGS } from '../../wire/flags.ts';
import { NO_INTERVAL, NOT_GRANDMASTER_CAPABLE } from '../../wire/profiles.ts';
import type { Announce, Timestamp } from '../../wire/types.ts';
import { type Captured, carriedBy, type Exchange, initiatorOf, isTwoStep, nsBetween, portText } from '../pairing.ts';
import { RECEIPT_TIMEOUT } from './streams.ts';
import { type CaptureFinding, Records, Tally } from './tally.ts';

/** The longest Sync interval of the default profiles, for a port that has stated none. */
const LONGEST_SYNC_INTERVAL_S = 2;

const LEAST_SYNCS = 4;
/** A time that moves by less than this share of the capture's has stopped, whatever its corrections add. */
const LEAST_PACE = 0.01;

/** A port that announces a grandmaster owes Syncs. */
class Master {
  private syncIntervalS = LONGEST_SYNC_INTERVAL_S;
  private last: Captured | undefined;
  private announces = 0;
  /** Each Announce adds at most its interval, as the port may be something else than a master between two of them. */
  private announcedS: number | undefined;
  private readonly silent = new Tally();

  addSync({ message }: Captured): void {
    if (message.logMessageInterval !== NO_INTERVAL) this.syncIntervalS = 2 ** message.logMessageInterval;
    this.announcedS = undefined;
  }

  addAnnounce(captured: Captured, announce: Announce): void {
    const { logMessageInterval, sequenceId, grandmasterPriority1 } = announce;
    if (sequenceId === this.last?.message.sequenceId || logMessageInterval === NO_INTERVAL) return;
    if (announce.majorSdoId !== 0 && grandmasterPriority1 === NOT_GRANDMASTER_CAPABLE) return;
    const sinceS = this.last?.time && captured.time ? nsBetween(this.last.time, captured.time) / 1e9 : Infinity;
    this.last = captured;
    this.announces++;
    this.announcedS =
      this.announcedS === undefined ? 0 : this.announcedS + Math.min(Math.abs(sinceS), 2 ** logMessageInterval);
    // A port may announce for a while before roles settle, so the Announces get a timeout too.
    const timeoutS = RECEIPT_TIMEOUT * Math.max(this.syncIntervalS, 2 ** logMessageInterval);
    if (this.announcedS > timeoutS) this.silent.add(captured);
  }

  findings(): CaptureFinding[] {
    return this.silent.report('no-sync', 'pairing', 'Syncs from a port that announces', this.announces);
  }
}

/** The time that the Syncs of one port carry. */
class CarriedTime {
  private first: { readonly at: Timestamp; readonly origin: Timestamp; readonly correctionNs: number } | undefined;
  private capturedNs = 0;
  private carriedNs = 0;
  private readonly syncs = new Tally();
  private readonly unflagged = new Tally();

  add({ sync, followUp }: Exchange & { kind: 'sync' }): void {
    if (!sync?.time || (isTwoStep(sync.message) && !followUp)) return;
    this.syncs.add(followUp ?? sync, 'the same time in each');
    if (followUp && !isTwoStep(sync.message)) this.unflagged.add(sync, 'it clear');
    const { origin, correctionNs } = carriedBy(sync.message, followUp?.message);
    this.first ??= { at: sync.time, origin, correctionNs };
    const carriedNs = nsBetween(this.first.origin, origin) + correctionNs - this.first.correctionNs;
    this.carriedNs = Math.max(this.carriedNs, Math.abs(carriedNs));
    this.capturedNs = Math.max(this.capturedNs, Math.abs(nsBetween(this.first.at, sync.time)));
  }

  findings(): CaptureFinding[] {
    const { syncs, unflagged, carriedNs, capturedNs } = this;
    const found = unflagged.report('two-step', 'flags', 'twoStep, as a Follow_Up came', syncs.count);
    if (syncs.count < LEAST_SYNCS || carriedNs >= LEAST_PACE * capturedNs) return found;
    return found.concat(syncs.report('time-stopped', 'timestamp', 'a time that advances', syncs.count));
  }
}

/** Checks that each master sends Syncs, and that a receiver can take the time from them. */
export class SyncChecks {
  private readonly masters = new Records(() => new Master());
  private readonly times = new Records(() => new CarriedTime());

  add(captured: Captured): void {
    const { message } = captured;
    // A unicast client may ask for Announces alone.
    const isAnnounce = message.messageType === 'Announce' && !(message.flags & FLAGS.unicast);
    if (!isAnnounce && message.messageType !== 'Sync') return;
    const master = this.masters.of(`${portText(message.sourcePortIdentity)} ${message.domainNumber}`);
    if (isAnnounce) master.addAnnounce(captured, message);
    else master.addSync(captured);
  }

  addExchange(exchange: Exchange): void {
    if (exchange.kind === 'sync' && exchange.sync) this.times.of(initiatorOf(exchange.sync)).add(exchange);
  }

  findings(): CaptureFinding[] {
    return [...this.masters.values(), ...this.times.values()].flatMap((one) => one.findings());
  }
}
