import { decodeMessage, encodeMessage, messageLengthOf, WireError } from '../../wire/codec.ts';
import { MESSAGE_TYPES } from '../../wire/message-types.ts';
import type { Message } from '../../wire/types.ts';
import type { ModelClock } from '../model-clock.ts';
import { Hints } from './hints.ts';
import type { Received, Transport, TransportListener } from './transport.ts';
import { asUnicast, withSyncInterval } from './unicast.ts';

/** The most that one Ethernet frame carries over UDP and IPv4. */
const MAX_BYTES = 1472;
/** Each Sync is work for every node behind the port. This is twice what Sync and Pdelay need at 128 a second. */
const MAX_PER_S = 1300;

/** What a port needs of its node. Times are model time. */
export interface PortOwner {
  readonly clock: ModelClock;
  readonly domainNumber: number;
  /** Stands in for the interval that a unicast Sync does not state. */
  readonly logSyncInterval: number;
  deliver(message: Message, arrivalNs: number): void;
  capture(bytes: Uint8Array, timeNs: number, fromOutside: boolean): void;
  warn(text: string): void;
}

/** A line at 1, 10, 100 and so on, so that a flood cannot fill the log. */
const isWorthALine = (count: number): boolean => Number.isInteger(Math.log10(count));

/** A port to an outside stack: bare PTP messages, with the host's timestamps. */
export class ExternalPort implements TransportListener {
  junkDatagrams = 0;
  private readonly hints: Hints;
  private failures = 0;
  private inbox: Received[] = [];
  private immediate: NodeJS.Immediate | undefined;
  private second = { startMs: -Infinity, datagrams: 0 };

  constructor(
    private readonly transport: Transport,
    private readonly owner: PortOwner,
  ) {
    this.hints = new Hints(transport.attachment.config, owner.domainNumber, owner.warn);
    transport.listener = this;
  }

  /** Returns the model time at which the message left. */
  send(message: Message): number {
    const bytes = encodeMessage(this.transport.attachment.config.peerAddress ? asUnicast(message) : message);
    const sentNs = this.modelNs(this.transport.send(bytes, message.messageType));
    this.owner.capture(bytes, sentNs, false);
    this.hints.sent(message, sentNs);
    return sentNs;
  }

  /** The work waits until all sockets have been read, as it would make the next datagram's timestamp late. */
  received(datagram: Received): void {
    const { route } = this.transport;
    const { sender, atMs } = datagram;
    if (atMs - this.second.startMs >= 1000) this.second = { startMs: atMs, datagrams: 0 };
    if (!route.accepts(sender)) {
      if (!route.overhears(sender)) this.drop(sender, `expected ${route.senders}`);
    } else if (++this.second.datagrams > MAX_PER_S) this.drop(sender, `more than ${MAX_PER_S} came in a second`);
    else {
      this.inbox.push(datagram);
      this.immediate ??= setImmediate(this.workInbox);
    }
  }

  failed(error: Error): void {
    if (!isWorthALine(++this.failures)) return;
    this.owner.warn(`Sends that failed on ${this.name}: ${this.failures}. The last: ${error.message}`);
  }

  close(): void {
    clearImmediate(this.immediate);
    this.transport.listener = undefined;
  }

  private get name(): string {
    return this.transport.attachment.config.interface;
  }

  private modelNs(atMs: number): number {
    return Math.round(this.owner.clock.modelNs(atMs));
  }

  private readonly workInbox = () => {
    const { inbox, owner } = this;
    this.inbox = [];
    this.immediate = undefined;
    for (const datagram of inbox) {
      const message = this.read(datagram);
      if (!message) continue;
      const arrivalNs = this.modelNs(datagram.atMs);
      owner.capture(datagram.bytes, arrivalNs, true);
      this.hints.received(message);
      owner.deliver(withSyncInterval(message, owner.logSyncInterval), arrivalNs);
    }
  };

  private read({ bytes, sender, udpPort }: Received): Message | undefined {
    if (bytes.length > MAX_BYTES) return this.drop(sender, `expected at most ${MAX_BYTES} bytes, got ${bytes.length}`);
    try {
      const message = decodeMessage(bytes.subarray(0, messageLengthOf(bytes)));
      const expected = MESSAGE_TYPES[message.messageType].udpPort;
      if (udpPort === expected) return message;
      return this.drop(sender, `expected ${message.messageType} on UDP port ${expected}, got it on ${udpPort}`);
    } catch (error) {
      if (!(error instanceof WireError)) throw error;
      return this.drop(sender, error.message);
    }
  }

  private drop(sender: string, reason: string): undefined {
    if (!isWorthALine(++this.junkDatagrams)) return;
    this.owner.warn(`Datagrams dropped on ${this.name}: ${this.junkDatagrams}. The last, from ${sender}: ${reason}`);
  }
}
