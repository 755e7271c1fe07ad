// A port to an outside stack: bare PTP messages, with the host's timestamps.
import { isSameAddress } from '../../../transport/interfaces.ts';
import type { HostTime, Received, Transport, TransportListener } from '../../../transport/types.ts';
import { decodeMessage, encodeMessage, messageLengthOf, WireError } from '../../../wire/codec/codec.ts';
import { isEvent, MESSAGE_TYPES } from '../../../wire/message-types.ts';
import type { Message } from '../../../wire/types.ts';
import { Hints, type HintsOwner } from './hints/hints.ts';
import { vlanHint } from './hints/mismatch.ts';
import { asUnicast, ReturnAddresses, withSyncInterval } from './unicast.ts';

/** The most that one Ethernet frame carries. */
const MAX_BYTES = 1500;
/**
 * The most messages taken in a second, as each Sync is work for every node behind the port. This is twice what Sync and
 * Pdelay need at 128 a second.
 */
const MAX_PER_S = 1300;

/** What a port needs of its node. Times are model time. */
interface PortOwner extends HintsOwner {
  /** Stands in for the interval that a unicast Sync does not state. */
  readonly logSyncInterval: number;
  modelNs(at: HostTime): number;
  deliver(message: Message, arrivalNs: number): void;
  /** An event message has left. */
  transmitted(message: Message, leftNs: number): void;
  capture(bytes: Uint8Array, timeNs: number, fromOutside: boolean): void;
}

/** A line at 1, 10, 100 and so on, so that a flood cannot fill the log. */
const isWorthALine = (count: number): boolean => Number.isInteger(Math.log10(count));

export class ExternalPort implements TransportListener {
  junkDatagrams = 0;
  private readonly hints: Hints;
  private readonly returnAddresses = new ReturnAddresses();
  private failures = 0;
  private inbox: Received[] = [];
  private immediate: NodeJS.Immediate | undefined;
  private second = { s: 0, datagrams: 0 };

  constructor(
    private readonly transport: Transport,
    private readonly owner: PortOwner,
  ) {
    this.hints = new Hints(owner);
    transport.listener = this;
    if (transport.fallback) owner.warn(transport.fallback);
  }

  send(message: Message): undefined {
    const { owner, transport } = this;
    const to = owner.config.peerAddress ?? this.returnAddresses.addressFor(message);
    const bytes = encodeMessage(to ? asUnicast(message) : message);
    const onSent = (at: HostTime) => {
      if (transport.listener !== this) return;
      const leftNs = owner.modelNs(at);
      owner.capture(bytes, leftNs, false);
      if (isEvent(message.messageType)) owner.transmitted(message, leftNs);
    };
    transport.send(bytes, { to, onSent });
    this.hints.sent(message);
  }

  /** The work waits until all sockets have been read, as it would make a timestamp that the process takes late. */
  received(datagram: Received): void {
    const { config } = this.owner;
    const { sender, at, vlanId } = datagram;
    if (at.s !== this.second.s) this.second = { s: at.s, datagrams: 0 };
    // VLAN 0 is a tag for the priority alone.
    if ((vlanId ?? 0) !== (config.vlan?.id ?? 0)) this.hints.mismatched(vlanHint(config, vlanId));
    else if (!this.isPeer(sender)) this.drop(sender, `expected ${config.peerAddress}`);
    else if (++this.second.datagrams > MAX_PER_S) this.drop(sender, `more than ${MAX_PER_S} came in a second`);
    else {
      this.inbox.push(datagram);
      this.immediate ??= setImmediate(this.workInbox);
    }
  }

  failed(error: Error): void {
    if (!isWorthALine(++this.failures)) return;
    this.owner.warn(`Sends that failed on ${this.name}: ${this.failures}. The last: ${error.message}`);
  }

  linkChanged(up: boolean, advice: string): void {
    this.hints.linkIsUp = up;
    this.owner.warn(advice);
  }

  close(): void {
    clearImmediate(this.immediate);
    this.hints.close();
    this.transport.listener = undefined;
  }

  private get name(): string {
    return this.owner.config.interface;
  }

  private isPeer(sender: string): boolean {
    const { peerAddress } = this.owner.config;
    return !peerAddress || isSameAddress(peerAddress, sender);
  }

  private readonly workInbox = () => {
    const { inbox, owner } = this;
    this.inbox = [];
    this.immediate = undefined;
    for (const datagram of inbox) {
      const message = this.read(datagram);
      if (!message) continue;
      const arrivalNs = owner.modelNs(datagram.at);
      owner.capture(datagram.bytes, arrivalNs, true);
      this.hints.received(message);
      this.returnAddresses.note(message, datagram.unicast ? datagram.sender : undefined);
      owner.deliver(withSyncInterval(message, owner.logSyncInterval), arrivalNs);
    }
  };

  private read({ bytes, sender, udpPort }: Received): Message | undefined {
    if (bytes.length > MAX_BYTES) return this.drop(sender, `expected at most ${MAX_BYTES} bytes, got more`);
    try {
      const message = decodeMessage(bytes.subarray(0, messageLengthOf(bytes)));
      const expected = MESSAGE_TYPES[message.messageType].udpPort;
      if ((udpPort ?? expected) === expected) return message;
      return this.drop(sender, `expected ${message.messageType} on UDP port ${expected}, got it on ${udpPort}`);
    } catch (error) {
      if (!(error instanceof WireError)) throw error;
      return this.drop(sender, error.message);
    }
  }

  private drop(sender: string, reason: string): undefined {
    if (!isWorthALine(++this.junkDatagrams)) return;
    const what = this.owner.config.transport === 'ethernet' ? 'Frames' : 'Datagrams';
    this.owner.warn(`${what} dropped on ${this.name}: ${this.junkDatagrams}. The last, from ${sender}: ${reason}`);
  }
}
