// Checks the path trace TLVs of the Announce messages in a capture.
import { pathOf } from '../../wire/check/announce.ts';
import { type Violation, violation } from '../../wire/check/departure.ts';
import type { Announce, ClockIdentity } from '../../wire/types.ts';
import { Records } from '../records.ts';
import type { SeenMessage } from '../seen.ts';
import type { CaptureFinding } from './tally.ts';

/** A relay may still pass on a path that its neighbour has since replaced. */
const PATHS_KEPT = 4;
/** linuxptp copies the path only from the Announce after the one that made it follow, so it sends one or two without. */
const MOST_STALE_ANNOUNCES = 2;

interface PortHistory {
  grandmaster?: ClockIdentity;
  staleCount: number;
  /** The findings on a stale path trace that nothing in the capture has explained so far. */
  unexcused: CaptureFinding[];
}

/** Whether a relay names another grandmaster, but still sends the path that it had as one itself. */
function hasStalePath(message: Announce): boolean {
  const { clockIdentity } = message.sourcePortIdentity;
  const isRelay = message.stepsRemoved > 0 && message.grandmasterIdentity !== clockIdentity;
  return isRelay && pathOf(message)?.join() === clockIdentity;
}

/** Checks each path trace against the earlier ones of its sender, and of the clock before that. */
export class PathChecks {
  private readonly announced = new Records<string[]>(() => []);
  private readonly ports = new Records<PortHistory>(() => ({ staleCount: 0, unexcused: [] }));

  /** Takes the findings of this Announce alone, and returns those that stand. */
  add(seen: SeenMessage<Announce>, found: Violation[]): Violation[] {
    return [...this.excuseStalePath(seen, found), ...this.checkContinuity(seen.message)];
  }

  findings(): CaptureFinding[] {
    return [...this.ports.values()].flatMap(({ unexcused }) => unexcused);
  }

  /** A stale path is only a warning if it comes with a change of grandmaster, or is soon put right. */
  private excuseStalePath(seen: SeenMessage<Announce>, found: Violation[]): Violation[] {
    const { message, frame, route } = seen;
    const port = this.ports.of(`${seen.keys.flow} ${route.source}`);
    const mayHaveChanged = port.grandmaster !== message.grandmasterIdentity;
    const isFirst = port.grandmaster === undefined;
    const faults = found.filter(({ rule }) => rule === 'path-trace');
    port.grandmaster = message.grandmasterIdentity;
    port.staleCount = hasStalePath(message) && (mayHaveChanged || port.staleCount > 0) ? port.staleCount + 1 : 0;
    if (port.staleCount === 0 || port.staleCount > MOST_STALE_ANNOUNCES || faults.length === 0) {
      port.unexcused = [];
      return found;
    }
    if (isFirst) port.unexcused = faults.map((fault) => ({ ...fault, frame, messageType: 'Announce' }));
    const warning = violation('short-path-trace', 'pathSequence', "the new grandmaster's path", 'only the sender');
    return [...found.filter((one) => !faults.includes(one)), warning];
  }

  private checkContinuity(message: Announce): Violation[] {
    const path = pathOf(message);
    if (!path) return [];
    const keyOf = (clock: ClockIdentity) => `${clock} ${message.majorSdoId} ${message.domainNumber}`;
    const own = this.announced.of(keyOf(message.sourcePortIdentity.clockIdentity));
    const text = path.join(' ');
    if (!own.includes(text) && own.push(text) > PATHS_KEPT) own.shift();

    const upstream = path.at(-2);
    const theirs = upstream === undefined ? undefined : this.announced.get(keyOf(upstream));
    const inherited = path.slice(0, -1).join(' ');
    if (!theirs || theirs.includes(inherited)) return [];
    return [violation('path-continuity', 'pathSequence', `to begin with what ${upstream} announced`, inherited)];
  }
}
