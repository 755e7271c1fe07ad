// Formats a decoded PTP message as text, for `ptpemu decode`.
import type { DecodedFrame } from '../../formats/frames/dissect.ts';
import { timestampOf } from '../../wire/check/check.ts';
import { encodedMessageLength } from '../../wire/codec/codec.ts';
import { FLAGS } from '../../wire/flags.ts';
import { hexNumber, toHex } from '../../wire/hex.ts';
import { ACTIONS } from '../../wire/management.ts';
import { describeTlv } from '../../wire/tlv-names.ts';
import type { Message, PortIdentity, Timestamp, Tlv, UnknownTlv } from '../../wire/types.ts';
import { portText } from '../keys.ts';

const ACTION_NAMES = Object.keys(ACTIONS);

/** Seconds with nine decimals or more, as text, since a double cannot hold them. */
export function timeText({ seconds, nanoseconds }: Timestamp): string {
  if (nanoseconds >= 1e9 || seconds < 0) return `${seconds}s+${nanoseconds}ns`;
  const whole = Math.floor(nanoseconds);
  const fraction = whole === nanoseconds ? '' : (nanoseconds - whole).toFixed(16).slice(2).replace(/0+$/, '');
  return `${seconds}.${String(whole).padStart(9, '0')}${fraction}`;
}

/** From units of 2^-41. */
const ppm = (scaled: number): string => `${scaled < 0 ? '' : '+'}${((scaled / 2 ** 41) * 1e6).toFixed(6)} ppm`;

function otherTlvText(tlv: UnknownTlv): string {
  const description = describeTlv(tlv);
  if (!description) return `TLV ${hexNumber(tlv.tlvType, 4)}, ${tlv.value.length} bytes`;
  const fields = Object.entries(description.fields ?? {}).map(
    ([name, value]) => `${name} ${typeof value === 'object' ? portText(value as PortIdentity) : value}`,
  );
  return fields.length > 0 ? `${description.name}: ${fields.join(', ')}` : description.name;
}

/** The message, with a `name` and `fields` in each TLV that the codec keeps as bytes and that has a known name. */
export function withNamedTlvs(message: Message): Message {
  if (!message.tlvs.some(({ type }) => type === 'Unknown')) return message;
  return {
    ...message,
    tlvs: message.tlvs.map((tlv) => (tlv.type === 'Unknown' ? { ...tlv, ...describeTlv(tlv) } : tlv)),
  };
}

function tlvText(tlv: Tlv): string {
  switch (tlv.type) {
    case 'FollowUpInformation':
      return `rate ${ppm(tlv.cumulativeScaledRateOffset)}`;
    case 'DriftTracking':
      return `drift ${ppm(tlv.rateRatioDrift)}/s, steps ${tlv.syncStepsRemoved}`;
    case 'PathTrace':
      return `path of ${tlv.pathSequence.length}`;
    case 'MessageIntervalRequest':
      return `intervals: Pdelay ${tlv.linkDelayInterval}, Sync ${tlv.timeSyncInterval}, Announce ${tlv.announceInterval}`;
    case 'GptpCapable':
      return `gPTP-capable, interval ${tlv.logGptpCapableMessageInterval}`;
    case 'GptpCapableIntervalRequest':
      return `intervals: gPTP-capable ${tlv.logGptpCapableMessageInterval}`;
    case 'Unknown':
      return otherTlvText(tlv);
  }
}

function details(message: Message): string[] {
  const parts: string[] = [];
  if (message.messageType === 'Sync') parts.push(message.flags & FLAGS.twoStep ? 'two-step' : 'one-step');
  if (message.messageType === 'Management')
    parts.push(ACTION_NAMES[message.actionField] ?? `action ${message.actionField}`);
  if (message.messageType === 'Announce') {
    parts.push(
      `grandmaster ${message.grandmasterIdentity}`,
      `priority ${message.grandmasterPriority1}/${message.grandmasterPriority2}`,
      `class ${message.clockClass}`,
      `steps ${message.stepsRemoved}`,
    );
  }
  const timestamp = timestampOf(message)?.[1];
  if (timestamp && timestamp.seconds + timestamp.nanoseconds > 0) parts.push(`timestamp ${timeText(timestamp)}`);
  if (message.correctionNs !== 0) parts.push(`correction ${Number(message.correctionNs.toFixed(5))} ns`);
  if ('requestingPortIdentity' in message) parts.push(`for ${portText(message.requestingPortIdentity)}`);
  if ('targetPortIdentity' in message) parts.push(`to ${portText(message.targetPortIdentity)}`);
  return parts.concat(message.tlvs.map((tlv) => `[${tlvText(tlv)}]`));
}

export function lineStart(frame: number, time: Timestamp | undefined): string {
  return `${String(frame).padStart(5)}  ${time ? `${timeText(time)}  ` : ''}`;
}

export const messageText = (message: Message): string =>
  [
    portText(message.sourcePortIdentity),
    message.messageType.padEnd(21),
    `seq ${String(message.sequenceId).padEnd(5)}`,
    `domain ${message.domainNumber}`,
    ...details(message),
  ].join('  ');

function fieldLines(name: string, value: unknown): string {
  if (value === undefined) return '';
  if (value instanceof Uint8Array) return fieldLines(name, toHex(value));
  if (typeof value !== 'object' || value === null) return `         ${name.padEnd(40)} ${value}\n`;
  return Object.entries(value)
    .map(([key, inner]) => fieldLines(Array.isArray(value) ? `${name}[${key}]` : name ? `${name}.${key}` : key, inner))
    .join('');
}

/** A line for each field, under the names that the JSON has. */
export function allFieldsText({ route, message }: DecodedFrame): string {
  const names = Object.entries(FLAGS).flatMap(([name, bit]) => (message.flags & bit ? [name] : []));
  const flags = [hexNumber(message.flags, 4), ...names].join(' ');
  return fieldLines('', { ...route, messageLength: encodedMessageLength(message), ...withNamedTlvs(message), flags });
}
