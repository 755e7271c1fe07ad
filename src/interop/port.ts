// A network port of `ptpemu interop`, which sends to the stack under test and records its answers.
import type { CompleteExchange } from '../traffic/pairing.ts';
import type { SeenMessage } from '../traffic/seen.ts';
import { Traffic } from '../traffic/traffic.ts';
import { destinationOf } from '../transport/destination.ts';
import type { Received, Transport } from '../transport/types.ts';
import { decodeMessage, encodeMessage, WireError } from '../wire/codec/codec.ts';
import { FLAGS } from '../wire/flags.ts';
import { isEvent, isPdelay } from '../wire/message-types.ts';
import { BASE_PROFILES, isOfCommonService, NO_INTERVAL, PROFILES } from '../wire/profiles.ts';
import type { DelayReq, Header, Message, MessageType, PdelayReq, PortIdentity, Timestamp } from '../wire/types.ts';
import { type RecordedFrame, type Recording, shifted } from './recording.ts';
import { type Settings, usesPeerDelay } from './settings.ts';

export type Of<Type extends MessageType> = RecordedFrame<Extract<Message, { messageType: Type }>>;

export const ZERO_TIME: Timestamp = { seconds: 0, nanoseconds: 0 };

/** One of the tester's ports. It records all that passes, and answers Pdelay_Req. */
export class TesterPort {
  readonly name: string;
  readonly identity: PortIdentity;
  /** The stack's frames, but for those of another domain, profile or VLAN. */
  readonly fromStack: RecordedFrame[] = [];
  readonly fromUs: RecordedFrame<Message>[] = [];
  /** The stack's Syncs with their times, and our Pdelay_Reqs with its answers. */
  readonly exchanges: CompleteExchange[] = [];
  /** Its Pdelay_Resps and their follow-ups to us. */
  readonly answers: SeenMessage[] = [];
  private readonly traffic = new Traffic({
    message: (seen) => {
      const requester = 'requestingPortIdentity' in seen.message && seen.message.requestingPortIdentity;
      if (requester && requester.clockIdentity === this.identity.clockIdentity) this.answers.push(seen);
    },
    whole: (exchange) => this.exchanges.push(exchange),
  });
  /** Why the last frame that was not meant for this test was left out. */
  stray: string | undefined;
  /** Chooses what to leave out of the answer to the next Pdelay_Req. */
  withhold: (() => 'both' | 'followUp' | undefined) | undefined;
  /** The fraction of a nanosecond in both timestamps of each answer. */
  fractionNs = 0;
  onDelayRequest: ((request: DelayReq, receivedAt: Timestamp) => void) | undefined;
  private readonly sequenceIds = new Map<MessageType, number>();

  constructor(
    private readonly transport: Transport,
    private readonly settings: Settings,
    private readonly recording: Recording,
  ) {
    this.name = transport.options.interface;
    // Not the FFFE of a PTP daemon on the same interface, which may be the stack's neighbour at other times.
    const mac = transport.macAddress.replaceAll(':', '');
    this.identity = { clockIdentity: `${mac}0001`, portNumber: 1 };
  }

  heard<Type extends MessageType>(type: Type, sinceS = 0): Of<Type>[] {
    return ofType(this.fromStack, type, sinceS);
  }

  sent<Type extends MessageType>(type: Type, sinceS = 0): Of<Type>[] {
    return ofType(this.fromUs, type, sinceS);
  }

  /** The frame of a message, whose time is the transmit timestamp if we sent it. */
  recorded<M extends Message>({ frame }: SeenMessage<M>): RecordedFrame<M> {
    return this.recording.frames[frame - 1] as RecordedFrame<M>;
  }

  /** A header with the next sequenceId of this type. */
  header<Type extends MessageType>(messageType: Type, logMessageInterval: number): Header & { messageType: Type } {
    const { majorSdoId, minorSdoId, minorVersionPTP, controlField } = PROFILES[BASE_PROFILES[this.settings.profile]];
    const sequenceId = this.sequenceIds.get(messageType) ?? 0;
    this.continueFrom(messageType, sequenceId + 1);
    return {
      ...{ messageType, majorSdoId, minorSdoId, minorVersionPTP, controlField, sequenceId, logMessageInterval },
      domainNumber: this.settings.domainNumber,
      sourcePortIdentity: this.identity,
      flags: 0,
      correctionNs: 0,
      messageTypeSpecific: 0,
      tlvs: [],
    };
  }

  continueFrom(type: MessageType, sequenceId: number): void {
    this.sequenceIds.set(type, sequenceId & 0xffff);
  }

  /** `onSent` gets the transmit timestamp, with the latency added. Returns the number of the frame. */
  send(message: Message, onSent?: (time: Timestamp) => void): number {
    const { transport, recording } = this;
    const { options } = transport;
    const bytes = encodeMessage(message);
    const vlans = options.vlan && [options.vlan.id];
    const route = { source: transport.macAddress, destination: destinationOf(bytes, options), vlans };
    const recorded = recording.add(transport.now(), { sentByUs: true, route, bytes, message });
    this.fromUs.push(recorded);
    if (message.messageType === 'Pdelay_Req') this.traffic.add(recorded);
    transport.send(bytes, {
      onSent: isEvent(message.messageType)
        ? (at) => {
            Object.assign(recorded, recording.stampOf(at));
            onSent?.(shifted(recorded.time, this.settings.latencyNs));
          }
        : undefined,
    });
    return recorded.frame;
  }

  requestDelay(): void {
    const logInterval = this.settings.profile === 'default' ? NO_INTERVAL : 0;
    this.send({ ...this.header('Pdelay_Req', logInterval), originTimestamp: ZERO_TIME });
  }

  /** `testers` are the identities of all our ports. */
  receive({ bytes, at, sender, destination, udpPort, vlanId }: Received, testers: readonly string[]): void {
    if (this.recording.isFull) return;
    const { transport } = this.transport.options;
    const vlans = vlanId === undefined ? undefined : [vlanId];
    const route = { transport, source: sender, destination, destinationPort: udpPort, vlans };
    const copy = Uint8Array.from(bytes);
    const recorded = this.recording.add(at, { sentByUs: false, route, bytes: copy, ...decoded(copy) });
    const { message } = recorded;
    const reason = this.whyStray(message, vlanId, testers);
    if (reason) {
      this.stray = reason;
      return;
    }
    this.fromStack.push(recorded);
    if (message) this.traffic.add({ ...recorded, message });
    if (message?.messageType === 'Pdelay_Req' && usesPeerDelay(this.settings)) this.answer(message, recorded.time);
    if (message?.messageType === 'Delay_Req') this.onDelayRequest?.(message, recorded.time);
  }

  private whyStray(message: Message | undefined, vlanId: number | undefined, testers: readonly string[]) {
    const { profile, domainNumber } = this.settings;
    if ((vlanId ?? 0) !== (this.transport.options.vlan?.id ?? 0)) {
      return vlanId ? `PTP in VLAN ${vlanId}: try --vlan ${vlanId}` : 'PTP with no VLAN: leave out --vlan';
    }
    if (!message) return undefined;
    const { messageType, majorSdoId } = message;
    if (isPdelay(messageType) && testers.includes(message.sourcePortIdentity.clockIdentity)) {
      return "our own Pdelay came back: the cable is looped, or leads to a switch that does not run PTP's peer delay";
    }
    if (isOfCommonService(message)) return undefined;
    if (majorSdoId !== PROFILES[BASE_PROFILES[profile]].majorSdoId) {
      return `${messageType} with majorSdoId ${majorSdoId}: try --profile ${majorSdoId === 1 ? 'gptp' : 'default'}`;
    }
    // 802.1AS measures the link in domain 0, whichever domain it serves.
    const isShared = isPdelay(messageType) && profile !== 'default' && message.domainNumber === 0;
    if (message.domainNumber === domainNumber || isShared) return undefined;
    return `${messageType} in domain ${message.domainNumber}: try --domain ${message.domainNumber}`;
  }

  private answer(request: PdelayReq, receivedAt: Timestamp): void {
    const withheld = this.withhold?.();
    if (withheld === 'both') return;
    const { fractionNs } = this;
    const { profile, latencyNs } = this.settings;
    const { sequenceId, domainNumber, majorSdoId, sourcePortIdentity: requestingPortIdentity } = request;
    const echo = { sequenceId, domainNumber, majorSdoId, requestingPortIdentity };
    const response: Message = {
      ...this.header('Pdelay_Resp', NO_INTERVAL),
      ...echo,
      flags: FLAGS.twoStep,
      correctionNs: fractionNs && PROFILES[BASE_PROFILES[profile]].requestReceiptFractionSign * fractionNs,
      requestReceiptTimestamp: shifted(receivedAt, -latencyNs),
    };
    this.send(response, (responseOriginTimestamp) => {
      if (withheld) return;
      // A request's correction is the stack's asymmetry, which it expects back. A wild one would not encode.
      const correctionNs = fractionNs + (Math.abs(request.correctionNs) < 1e9 ? request.correctionNs : 0);
      this.send({
        ...this.header('Pdelay_Resp_Follow_Up', NO_INTERVAL),
        ...echo,
        correctionNs,
        responseOriginTimestamp,
      });
    });
  }
}

function decoded(bytes: Uint8Array): { message: Message | undefined; malformed?: string } {
  try {
    return { message: decodeMessage(bytes) };
  } catch (error) {
    if (!(error instanceof WireError)) throw error;
    return { message: undefined, malformed: error.message };
  }
}

function ofType<Type extends MessageType>(frames: readonly RecordedFrame[], type: Type, sinceS: number): Of<Type>[] {
  const first = frames.findLastIndex(({ atS }) => atS < sinceS) + 1;
  return frames.slice(first).filter((one): one is Of<Type> => one.message?.messageType === type);
}
