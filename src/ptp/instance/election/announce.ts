// The content of the Announce messages that a node sends.
import { pathOf } from '../../../wire/check/announce.ts';
import { FLAGS } from '../../../wire/flags.ts';
import type { Announce, ClockIdentity, Tlv } from '../../../wire/types.ts';
import { MAX_PATH, type ProtocolSettings, UTC_OFFSET_S } from '../../config.ts';
import type { AnnounceContent, MessageBuilder } from '../../messages.ts';
import { compareCandidates } from './priority.ts';

const TIME_PROPERTY_FLAGS = 0x3f;

/** What a node says of itself as grandmaster: an internal oscillator of unknown accuracy. */
export const ownAnnouncement = (
  identity: ClockIdentity,
  settings: ProtocolSettings,
  priority1: number,
): AnnounceContent => ({
  currentUtcOffset: UTC_OFFSET_S,
  grandmasterPriority1: priority1,
  clockClass: settings.clockClass,
  clockAccuracy: 0xfe,
  offsetScaledLogVariance: settings.profile === 'gptp' ? 0x436a : 0xffff,
  grandmasterPriority2: settings.priority2,
  grandmasterIdentity: identity,
  stepsRemoved: 0,
  timeSource: 0xa0,
});

export const passedOn = (parent: Announce): AnnounceContent => ({
  currentUtcOffset: parent.currentUtcOffset,
  grandmasterPriority1: parent.grandmasterPriority1,
  clockClass: parent.clockClass,
  clockAccuracy: parent.clockAccuracy,
  offsetScaledLogVariance: parent.offsetScaledLogVariance,
  grandmasterPriority2: parent.grandmasterPriority2,
  grandmasterIdentity: parent.grandmasterIdentity,
  stepsRemoved: Math.min(parent.stepsRemoved + 1, 0xffff),
  timeSource: parent.timeSource,
});

export const timePropertyFlags = (parent: Announce | undefined): number =>
  parent ? parent.flags & TIME_PROPERTY_FLAGS : FLAGS.ptpTimescale | FLAGS.utcOffsetValid;

/** Passes on the parent's Announce one step further, or announces the node itself if it has no parent. */
export function buildAnnounce(
  build: MessageBuilder,
  own: AnnounceContent,
  parent: Announce | undefined,
  logMessageInterval: number,
): Announce {
  const pathSequence = [...(parent ? (pathOf(parent) ?? [parent.grandmasterIdentity]) : []), own.grandmasterIdentity];
  const fits = pathSequence.length <= MAX_PATH && (parent?.stepsRemoved ?? 0) < MAX_PATH;
  const tlvs: Tlv[] = fits ? [{ type: 'PathTrace', pathSequence }] : [];
  return build.announce(parent ? passedOn(parent) : own, {
    flags: timePropertyFlags(parent),
    logMessageInterval,
    tlvs,
  });
}

/** Whether two Announces of a parent would be passed on alike. */
export function sayTheSame(a: Announce | undefined, b: Announce | undefined): boolean {
  if (!a || !b || a === b) return a === b;
  const [path = [], other = []] = [pathOf(a), pathOf(b)];
  const samePath = path.length === other.length && path.every((identity, index) => identity === other[index]);
  return (
    samePath &&
    compareCandidates(a, b) === 0 &&
    a.currentUtcOffset === b.currentUtcOffset &&
    a.timeSource === b.timeSource
  );
}
