// Checks that each master in a capture sends Syncs, and that the time in them advances as it should.
import { FLAGS } from '../../wire/flags.ts';
import { NO_INTERVAL, NOT_GRANDMASTER_CAPABLE } from '../../wire/profiles.ts';
import type { Announce, Timestamp } from '../../wire/types.ts';
import { type CompleteSync, carriedBy, isWhole, type PartialExchange, type SyncTiming } from '../pairing.ts';
import { Records } from '../records.ts';
import { isTwoStep, MAX_RATE_OFFSET, nsBetween, SEEN_AGAIN_WITHIN_NS, type SeenMessage } from '../seen.ts';
import { RECEIPT_TIMEOUT } from './streams.ts';
import { type CaptureFinding, FaultCounter } from './tally.ts';

/** The longest Sync interval of the default profiles, for a port that has stated none. */
const LONGEST_SYNC_INTERVAL_S = 2;

/** A capture's own times may be this far off, as behind a mirror port. */
const SLACK_NS = SEEN_AGAIN_WITHIN_NS;
/** A time that moves by less than this share of the capture's has stopped, whatever its corrections add. */
const LEAST_PACE = 0.1;
/**
 * The fewest stops in a row, or jumps there and back, that are reported. A restart, a failover or a step of the
 * capturing clock explains fewer.
 */
const LEAST_FAULTS = 3;
/** Syncs are judged some seconds late, and an election in a long chain may bring this many grandmasters meanwhile. */
const CHANGES_KEPT = 256;

/** Checks that a port which announces a grandmaster also sends Syncs. */
class Master {
  private syncIntervalS = LONGEST_SYNC_INTERVAL_S;
  private last: SeenMessage<Announce> | undefined;
  private announces = 0;
  /** Each Announce adds at most its interval, as the port may be something else than a master between two of them. */
  private announcedS: number | undefined;
  private readonly silent = new FaultCounter();
  /** Its latest Announces of a new grandmaster. The first counts, as a port may send Sync before it announces. */
  private changes: SeenMessage[] = [];

  /** Whether it changed its grandmaster between these times, or within a receipt timeout of them. */
  changedGrandmaster(from: Timestamp, to: Timestamp): boolean {
    return this.changes.some(({ time = to, message }) => {
      const timeoutNs = RECEIPT_TIMEOUT * 2 ** message.logMessageInterval * 1e9;
      return nsBetween(time, from) < timeoutNs && nsBetween(to, time) < timeoutNs;
    });
  }

  addSync({ message }: SeenMessage): void {
    if (message.logMessageInterval !== NO_INTERVAL) this.syncIntervalS = 2 ** message.logMessageInterval;
    this.announcedS = undefined;
  }

  addAnnounce(seen: SeenMessage, announce: Announce): void {
    const { logMessageInterval, sequenceId, grandmasterPriority1 } = announce;
    if (sequenceId === this.last?.message.sequenceId || logMessageInterval === NO_INTERVAL) return;
    if (announce.majorSdoId !== 0 && grandmasterPriority1 === NOT_GRANDMASTER_CAPABLE) return;
    const sinceS = this.last?.time && seen.time ? nsBetween(this.last.time, seen.time) / 1e9 : Infinity;
    if (this.last?.message.grandmasterIdentity !== announce.grandmasterIdentity)
      this.changes = [...this.changes.slice(1 - CHANGES_KEPT), seen];
    this.last = { ...seen, message: announce };
    this.announces++;
    this.announcedS =
      this.announcedS === undefined ? 0 : this.announcedS + Math.min(Math.abs(sinceS), 2 ** logMessageInterval);
    // A port may announce for a while before roles settle, so the Announces get a timeout too.
    const timeoutS = RECEIPT_TIMEOUT * Math.max(this.syncIntervalS, 2 ** logMessageInterval);
    if (this.announcedS > timeoutS) this.silent.add(seen);
  }

  findings(): CaptureFinding[] {
    return this.silent.report('no-sync', 'pairing', 'Syncs from a port that announces', this.announces);
  }
}

function advance(from: SyncTiming, to: SyncTiming) {
  const capturedNs = Math.abs(nsBetween(from.at, to.at));
  const carriedNs = nsBetween(from.origin, to.origin) + to.correctionNs - from.correctionNs;
  const jumpNs = carriedNs - nsBetween(from.at, to.at);
  return { capturedNs, jumpNs, hasStopped: Math.abs(carriedNs) < LEAST_PACE * capturedNs };
}

/** The time that the Syncs of one port carry. */
class CarriedTime {
  private count = 0;
  private last: SyncTiming | undefined;
  private lastJump = { ns: 0, count: 0 };
  /** The pace is taken over at least `SLACK_NS`, in which a changing residence time cannot pass for an advance. */
  private paceFrom: SyncTiming | undefined;
  private stopsInRow = 0;
  private readonly stops = new FaultCounter();
  private readonly jumps = new FaultCounter();
  private readonly returns = new FaultCounter();
  private readonly unflagged = new FaultCounter();

  add(exchange: CompleteSync, master: Master): void {
    const { sync, followUp } = exchange;
    const next = carriedBy(exchange);
    if (!next) return;
    this.count++;
    if (followUp && !isTwoStep(sync.message)) this.unflagged.add(sync, 'it clear');
    this.checkPace(next, followUp ?? sync);
    this.checkJump(next, followUp ?? sync, master);
  }

  private checkPace(next: SyncTiming, seen: SeenMessage): void {
    this.paceFrom ??= next;
    const { capturedNs, hasStopped } = advance(this.paceFrom, next);
    if (capturedNs >= SLACK_NS) {
      this.stopsInRow = hasStopped ? this.stopsInRow + 1 : 0;
      this.paceFrom = next;
    }
    if (this.stopsInRow >= LEAST_FAULTS) this.stops.add(seen, 'the same time in each');
  }

  private checkJump(next: SyncTiming, seen: SeenMessage, master: Master): void {
    const { last = next, lastJump, count } = this;
    const { capturedNs, jumpNs, hasStopped } = advance(last, next);
    this.last = next;
    if (hasStopped || Math.abs(jumpNs) <= SLACK_NS + MAX_RATE_OFFSET * capturedNs) return;
    const detail = `a jump of ${Number((jumpNs / 1e9).toPrecision(4))} s`;
    // No other grandmaster can come and go within a receipt timeout.
    const isBack = count - lastJump.count <= RECEIPT_TIMEOUT && Math.abs(jumpNs + lastJump.ns) <= SLACK_NS;
    if (!master.changedGrandmaster(last.at, next.at)) this.jumps.add(seen, detail);
    if (isBack) this.returns.add(seen, `${detail} that undoes the last`);
    this.lastJump = { ns: isBack ? 0 : jumpNs, count };
  }

  findings(): CaptureFinding[] {
    const { count, unflagged, stops, jumps, returns } = this;
    const [tally, rule] =
      returns.count < LEAST_FAULTS ? [jumps, 'time-jump' as const] : [returns, 'time-erratic' as const];
    return [
      ...unflagged.report('two-step', 'flags', 'twoStep, as a Follow_Up came', count),
      ...stops.report('time-stopped', 'timestamp', 'a time that advances', count),
      ...tally.report(rule, 'timestamp', "a time that advances as the capture's does", count),
    ];
  }
}

export class SyncChecks {
  private readonly masters = new Records(() => new Master());
  private readonly times = new Records(() => new CarriedTime());

  add(seen: SeenMessage): void {
    const { message } = seen;
    // A unicast client may ask for Announces alone.
    const isAnnounce = message.messageType === 'Announce' && !(message.flags & FLAGS.unicast);
    if (!isAnnounce && message.messageType !== 'Sync') return;
    const master = this.masterOf(seen);
    if (isAnnounce) master.addAnnounce(seen, message);
    else master.addSync(seen);
  }

  addExchange(exchange: PartialExchange): void {
    if (isWhole(exchange) && exchange.kind === 'sync')
      this.times.of(exchange.sync.keys.flow).add(exchange, this.masterOf(exchange.sync));
  }

  private masterOf({ message, keys }: SeenMessage): Master {
    return this.masters.of(`${keys.port} ${message.domainNumber}`);
  }

  findings(): CaptureFinding[] {
    return [...this.masters.values(), ...this.times.values()].flatMap((one) => one.findings());
  }
}
