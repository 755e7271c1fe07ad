// Checks the fields and the path trace of one Announce message.
import { TLV_HEAD_BYTES } from '../codec/tlvs.ts';
import { hexNumber } from '../hex.ts';
import { ETHERNET_PAYLOAD_BYTES, MESSAGE_TYPES } from '../message-types.ts';
import type { Announce, ClockIdentity, ProfileName } from '../types.ts';
import type { Violations } from './departure.ts';
import { checkClockIdentity } from './header.ts';

/** An Announce goes without its path trace once that would not fit in a frame. */
const LONGEST_PATH = Math.floor((ETHERNET_PAYLOAD_BYTES - MESSAGE_TYPES.Announce.lengthBytes - TLV_HEAD_BYTES) / 8);

export const pathOf = ({ tlvs }: Announce): readonly ClockIdentity[] | undefined =>
  tlvs.find((tlv) => tlv.type === 'PathTrace')?.pathSequence;

/** The usual cause of a 16-bit value that is far too large. */
function withSwapHint(value: number): string {
  const swapped = (value >> 8) & 0xff;
  return (value & 0xff) === 0 ? `${value} (${hexNumber(value & 0xffff, 4)}, or ${swapped} byte-swapped)` : `${value}`;
}

export function checkAnnounce(found: Violations, message: Announce, base: ProfileName): void {
  const { stepsRemoved, currentUtcOffset } = message;
  if (stepsRemoved >= 255) found.add('steps-removed', 'stepsRemoved', 'under 255', withSwapHint(stepsRemoved));
  if (currentUtcOffset < 0 || currentUtcOffset > 255) {
    found.add('utc-offset', 'currentUtcOffset', '0 to 255 (37 since 2017)', withSwapHint(currentUtcOffset));
  }
  checkClockIdentity(found, 'grandmasterIdentity', message.grandmasterIdentity);
  const path = pathOf(message);
  if (path) checkPath(found, message, path, base);
  else if (base === 'gptp' && stepsRemoved < LONGEST_PATH) found.add('path-trace', 'tlvs', 'a PathTrace', 'none');
}

function checkPath(found: Violations, message: Announce, path: readonly ClockIdentity[], base: ProfileName): void {
  const { stepsRemoved, grandmasterIdentity, sourcePortIdentity } = message;
  const [first] = path;
  const last = path.at(-1);
  // Under 1588 the trace is optional, so it may begin behind a clock that keeps none.
  const beginsLate = base === 'default' && path.length > 0 && path.length <= stepsRemoved;
  if (path.length !== stepsRemoved + 1) {
    const expected = `${stepsRemoved + 1} (stepsRemoved + 1)`;
    found.add(beginsLate ? 'short-path-trace' : 'path-trace', 'pathSequence.length', expected, path.length);
  }
  if (first === undefined || last === undefined) return;
  if (first !== grandmasterIdentity && !beginsLate) {
    found.add('path-trace', 'pathSequence[0]', `the grandmaster ${grandmasterIdentity}`, first);
  }
  if (last !== sourcePortIdentity.clockIdentity) {
    found.add('path-trace', `pathSequence[${path.length - 1}]`, `the sender ${sourcePortIdentity.clockIdentity}`, last);
  }
  if (new Set(path).size < path.length) found.add('path-trace', 'pathSequence', 'each clock once', 'a loop');
}
