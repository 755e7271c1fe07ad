import { timestampOf } from '../wire/check.ts';
import { encodedMessageLength } from '../wire/codec.ts';
import { FLAGS } from '../wire/flags.ts';
import { hexNumber, toHex } from '../wire/hex.ts';
import type { Message, PortIdentity, Timestamp, Tlv } from '../wire/types.ts';
import type { DecodedFrame } from './dissect.ts';

const ACTIONS = ['GET', 'SET', 'RESPONSE', 'COMMAND', 'ACKNOWLEDGE'];

/** Seconds with nine decimals or more, as text, since a double cannot hold them. */
export function timeText({ seconds, nanoseconds }: Timestamp): string {
  if (nanoseconds >= 1e9 || seconds < 0) return `${seconds}s+${nanoseconds}ns`;
  const whole = Math.floor(nanoseconds);
  const fraction = whole === nanoseconds ? '' : (nanoseconds - whole).toFixed(16).slice(2).replace(/0+$/, '');
  return `${seconds}.${String(whole).padStart(9, '0')}${fraction}`;
}

const portText = ({ clockIdentity, portNumber }: PortIdentity): string => `${clockIdentity}-${portNumber}`;

/** From units of 2^-41. */
const ppm = (scaled: number): string => `${scaled < 0 ? '' : '+'}${((scaled / 2 ** 41) * 1e6).toFixed(6)} ppm`;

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
      return `TLV ${hexNumber(tlv.tlvType, 4)}, ${tlv.value.length} bytes`;
  }
}

function details(message: Message): string[] {
  const parts: string[] = [];
  if (message.messageType === 'Sync') parts.push(message.flags & FLAGS.twoStep ? 'two-step' : 'one-step');
  if (message.messageType === 'Management') parts.push(ACTIONS[message.actionField] ?? `action ${message.actionField}`);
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
  return fieldLines('', { ...route, messageLength: encodedMessageLength(message), ...message, flags });
}
