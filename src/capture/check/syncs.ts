import { FLAGS } from '../../wire/flags.ts';
import { NO_INTERVAL, NOT_GRANDMASTER_CAPABLE } from '../../wire/profiles.ts';
import type { Announce, Timestamp } from '../../wire/types.ts';
import {
  type Captured,
  carriedBy,
  type Exchange,
  initiatorOf,
  isTwoStep,
  nsBetween,
  portText,
  SEEN_AGAIN_WITHIN_NS,
} from '../pairing.ts';
import { RECEIPT_TIMEOUT } from './streams.ts';
import { type CaptureFinding, Records, Tally } from './tally.ts';

/** The longest Sync interval of the default profiles, for a port that has stated none. */
const LONGEST_SYNC_INTERVAL_S = 2;

/** A capture's own times may be this far off, as behind a mirror port. */
const SLACK_NS = SEEN_AGAIN_WITHIN_NS;
/** A time that moves by less than this share of the capture's has stopped, whatever its corrections add. */
const LEAST_PACE = 0.1;
/** Ten times the rate offset of a poor oscillator, so that drift across a long silence is no jump. */
const MOST_DRIFT = 0.001;
/** A restart, a failover or a step of the capturing clock explains fewer stops in a row, or jumps there and back. */
const LEAST_FAULTS = 3;
/** Syncs are judged some seconds late, and an election in a long chain may bring this many grandmasters meanwhile. */
const CHANGES_KEPT = 256;

/** A port that announces a grandmaster owes Syncs. */
class Master {
  private syncIntervalS = LONGEST_SYNC_INTERVAL_S;
  private last: Captured<Announce> | undefined;
  private announces = 0;
  /** Each Announce adds at most its interval, as the port may be something else than a master between two of them. */
  private announcedS: number | undefined;
  private readonly silent = new Tally();
  /** Its latest Announces of a new grandmaster. The first counts, as a port may send Sync before it announces. */
  private changes: Captured[] = [];

  /** Whether it changed its grandmaster between these times, or within a receipt timeout of them. */
  changedGrandmaster(from: Timestamp, to: Timestamp): boolean {
    return this.changes.some(({ time = to, message }) => {
      const timeoutNs = RECEIPT_TIMEOUT * 2 ** message.logMessageInterval * 1e9;
      return nsBetween(time, from) < timeoutNs && nsBetween(to, time) < timeoutNs;
    });
  }

  addSync({ message }: Captured): void {
    if (message.logMessageInterval !== NO_INTERVAL) this.syncIntervalS = 2 ** message.logMessageInterval;
    this.announcedS = undefined;
  }

  addAnnounce(captured: Captured, announce: Announce): void {
    const { logMessageInterval, sequenceId, grandmasterPriority1 } = announce;
    if (sequenceId === this.last?.message.sequenceId || logMessageInterval === NO_INTERVAL) return;
    if (announce.majorSdoId !== 0 && grandmasterPriority1 === NOT_GRANDMASTER_CAPABLE) return;
    const sinceS = this.last?.time && captured.time ? nsBetween(this.last.time, captured.time) / 1e9 : Infinity;
    if (this.last?.message.grandmasterIdentity !== announce.grandmasterIdentity)
      this.changes = [...this.changes.slice(1 - CHANGES_KEPT), captured];
    this.last = { ...captured, message: announce };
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

type Carried = ReturnType<typeof carriedBy> & { readonly at: Timestamp };

function advance(from: Carried, to: Carried) {
  const capturedNs = Math.abs(nsBetween(from.at, to.at));
  const carriedNs = nsBetween(from.origin, to.origin) + to.correctionNs - from.correctionNs;
  const jumpNs = carriedNs - nsBetween(from.at, to.at);
  return { capturedNs, jumpNs, hasStopped: Math.abs(carriedNs) < LEAST_PACE * capturedNs };
}

/** The time that the Syncs of one port carry. */
class CarriedTime {
  private count = 0;
  private last: Carried | undefined;
  private lastJump = { ns: 0, count: 0 };
  /** The pace is taken over at least `SLACK_NS`, in which a changing residence time cannot pass for an advance. */
  private paceFrom: Carried | undefined;
  private stopsInRow = 0;
  private readonly stops = new Tally();
  private readonly jumps = new Tally();
  private readonly returns = new Tally();
  private readonly unflagged = new Tally();

  add({ sync, followUp }: Exchange & { kind: 'sync' }, master: Master): void {
    if (!sync?.time || (isTwoStep(sync.message) && !followUp)) return;
    this.count++;
    if (followUp && !isTwoStep(sync.message)) this.unflagged.add(sync, 'it clear');
    const next = { at: sync.time, ...carriedBy(sync.message, followUp?.message) };
    this.checkPace(next, followUp ?? sync);
    this.checkJump(next, followUp ?? sync, master);
  }

  private checkPace(next: Carried, captured: Captured): void {
    this.paceFrom ??= next;
    const { capturedNs, hasStopped } = advance(this.paceFrom, next);
    if (capturedNs >= SLACK_NS) {
      this.stopsInRow = hasStopped ? this.stopsInRow + 1 : 0;
      this.paceFrom = next;
    }
    if (this.stopsInRow >= LEAST_FAULTS) this.stops.add(captured, 'the same time in each');
  }

  private checkJump(next: Carried, captured: Captured, master: Master): void {
    const { last = next, lastJump, count } = this;
    const { capturedNs, jumpNs, hasStopped } = advance(last, next);
    this.last = next;
    if (hasStopped || Math.abs(jumpNs) <= SLACK_NS + MOST_DRIFT * capturedNs) return;
    const detail = `a jump of ${Number((jumpNs / 1e9).toPrecision(4))} s`;
    // No other grandmaster can come and go within a receipt timeout.
    const isBack = count - lastJump.count <= RECEIPT_TIMEOUT && Math.abs(jumpNs + lastJump.ns) <= SLACK_NS;
    if (!master.changedGrandmaster(last.at, next.at)) this.jumps.add(captured, detail);
    if (isBack) this.returns.add(captured, `${detail} that undoes the last`);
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

/** Checks that each master sends Syncs, and that a receiver can take the time from them. */
export class SyncChecks {
  private readonly masters = new Records(() => new Master());
  private readonly times = new Records(() => new CarriedTime());

  add(captured: Captured): void {
    const { message } = captured;
    // A unicast client may ask for Announces alone.
    const isAnnounce = message.messageType === 'Announce' && !(message.flags & FLAGS.unicast);
    if (!isAnnounce && message.messageType !== 'Sync') return;
    const master = this.masterOf(captured);
    if (isAnnounce) master.addAnnounce(captured, message);
    else master.addSync(captured);
  }

  addExchange(exchange: Exchange): void {
    if (exchange.kind !== 'sync' || !exchange.sync) return;
    this.times.of(initiatorOf(exchange.sync)).add(exchange, this.masterOf(exchange.sync));
  }

  private masterOf({ message }: Captured): Master {
    return this.masters.of(`${portText(message.sourcePortIdentity)} ${message.domainNumber}`);
  }

  findings(): CaptureFinding[] {
    return [...this.masters.values(), ...this.times.values()].flatMap((one) => one.findings());
  }
}
