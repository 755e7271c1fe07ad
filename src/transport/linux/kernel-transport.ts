// PTP on a real interface, with the Linux kernel's software timestamps.
import { sendError } from '../advice.ts';
import { destinationOf } from '../destination.ts';
import { nsBetween } from '../host-time.ts';
import { watchLink } from '../interfaces.ts';
import type { HostTime, Received, SendOptions, Transport, TransportListener, TransportOptions } from '../types.ts';
import type { Libc } from './libc.ts';
import { type InterfaceInfo, readLink } from './link.ts';
import { type Medium, readTimespec, whenAnyReadable } from './socket.ts';

const CLOCK_REALTIME = 0;
/** A flood must leave the process time for its other work. What the kernel cannot hold meanwhile, it drops. */
const MAX_READS_PER_TURN = 64;
const TIMESTAMP_PATIENCE_MS = 1000;

interface Unstamped {
  readonly bytes: Buffer;
  readonly sentMs: number;
  readonly onSent: (at: HostTime) => void;
}

/** Ethernet or UDP with the kernel's software timestamps, which are taken at the network driver. */
export class KernelTransport implements Transport {
  listener: TransportListener | undefined;
  private medium: Medium | undefined;
  private stopReading = () => {};
  private readonly stopWatching: () => void;
  private readonly unstamped: Unstamped[] = [];
  private readonly timespec = Buffer.alloc(16);

  constructor(
    private readonly libc: Libc,
    readonly options: TransportOptions,
    private link: InterfaceInfo,
    private readonly openMedium: (link: InterfaceInfo) => Medium,
  ) {
    this.attach(link);
    this.stopWatching = watchLink(this, () => this.checkLink());
  }

  get macAddress(): string {
    return this.link.macAddress;
  }

  send(bytes: Uint8Array, { to = destinationOf(bytes, this.options), onSent }: SendOptions = {}): void {
    try {
      this.medium?.send(bytes, to);
      if (onSent) this.unstamped.push({ bytes: Buffer.from(bytes), sentMs: performance.now(), onSent });
    } catch (error) {
      this.fail(sendError(error));
    }
  }

  now(): HostTime {
    this.libc.call('clockGettime', CLOCK_REALTIME, this.timespec);
    return readTimespec(this.timespec);
  }

  close(): void {
    this.stopWatching();
    this.detach();
  }

  private attach(link: InterfaceInfo): void {
    this.medium = this.openMedium(link);
    this.link = link;
    this.stopReading = whenAnyReadable(this.libc, this.medium.sockets, this.read);
  }

  private detach(): void {
    if (!this.medium) return;
    this.stopReading();
    for (const socket of this.medium.sockets) socket.close();
    this.medium = undefined;
  }

  /** Transmit timestamps go first, so that a request's is known before its answer is seen. */
  private readonly read = () => {
    const { medium } = this;
    if (!medium) return;
    const batch: Received[] = [];
    for (const socket of medium.sockets) {
      for (const packet of socket.readReceived(MAX_READS_PER_TURN)) {
        const content = medium.unpack(packet, socket);
        // The kernel takes a moment to start stamping after the first socket asks for it.
        if (content) batch.push({ ...content, at: packet.at ?? this.now() });
      }
    }
    this.readTimestamps(medium);
    batch.sort((a, b) => nsBetween(b.at, a.at));
    for (const received of batch) if (this.medium) this.listener?.received(received);
  };

  /** A timestamp is matched by the bytes that come back with it, so one that is lost or late shifts no other. */
  private readTimestamps(medium: Medium): void {
    for (const { data, at } of medium.sockets.flatMap((socket) => socket.readSent())) {
      const index = this.unstamped.findIndex(({ bytes }) => data.includes(bytes));
      if (index >= 0 && at && this.medium) this.unstamped.splice(index, 1)[0]?.onSent(at);
    }
  }

  /** Whether the link is up. Sockets outlast a link that goes down, but not an interface that is made anew. */
  private checkLink(): boolean {
    const link = readLink(this.libc, this.options.interface);
    this.link = { ...this.link, running: link?.running ?? false };
    this.giveUpTimestamps();
    if (!link?.running) return false;
    if (this.medium && link.index === this.link.index && link.macAddress === this.link.macAddress) return true;
    this.detach();
    try {
      this.attach(link);
    } catch (error) {
      this.fail(error as Error);
    }
    return this.medium !== undefined;
  }

  private giveUpTimestamps(): void {
    if (this.medium) this.readTimestamps(this.medium);
    while (performance.now() - (this.unstamped[0]?.sentMs ?? Infinity) > TIMESTAMP_PATIENCE_MS) {
      this.unstamped.shift();
      const check = `"ethtool -T ${this.options.interface}" should list software-transmit`;
      this.fail(
        new Error(`no transmit timestamp came. The link is flooded or blocked, or the driver takes none: ${check}`),
      );
    }
  }

  /** While the link is known to be down, that has been said, and explains every failure. */
  private fail(error: Error): void {
    if (this.link.running) this.listener?.failed(error);
  }
}
