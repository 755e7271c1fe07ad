// What every kind of emulated socket does: it queues datagrams, and hands them over with their timestamps.
import type { Instant } from '../../../ptp/instant.ts';
import { ints, longs } from '../../sandbox/linux.ts';
import { timespecOf } from '../clocks.ts';
import { OpenFile, POLLERR, POLLIN, POLLOUT, POLLPRI } from '../descriptors.ts';
import type { Interface, Interfaces } from './interfaces.ts';

export const SOL_SOCKET = 1;
const [SO_TIMESTAMP, SO_TIMESTAMPNS, SO_TIMESTAMPING, SO_SELECT_ERR_QUEUE] = [29, 35, 37, 45];
/** Flags of SO_TIMESTAMPING: which timestamps are taken on transmission, and which are reported. */
const [TX_HARDWARE, TX_SOFTWARE, SOFTWARE, RAW_HARDWARE] = [0x1, 0x2, 0x10, 0x40];
/** About what Linux's default buffer holds. It bounds a socket that nobody reads. */
const MAX_QUEUED = 256;
const NO_TIME = Buffer.alloc(16);

/** A moment on the two clocks. `hardware` is absent where the interface takes no timestamps. */
export interface Timestamps {
  readonly hardware: Instant | undefined;
  readonly system: Instant;
}

export interface Datagram {
  readonly bytes: Buffer;
  /** The sender's struct sockaddr. */
  readonly from: Buffer;
  readonly times?: Timestamps;
  /** A further control message. */
  readonly control?: Buffer;
}

export const controlMessage = (level: number, type: number, data: Buffer): Buffer =>
  Buffer.concat([longs(16 + data.length), ints(level, type), data], 16 + 8 * Math.ceil(data.length / 8));

export abstract class Socket extends OpenFile {
  readonly queue: Datagram[] = [];
  /** The error queue, where the timestamps of sent messages come back. */
  readonly errors: Datagram[] = [];
  /** The struct sockaddr that it is bound to, and the one that it is connected to. */
  address: Buffer;
  peer: Buffer | undefined;
  private readonly options = new Map<number, number>();

  constructor(
    protected readonly interfaces: Interfaces,
    family: number,
  ) {
    super();
    this.address = Buffer.concat([ints(family)], 16);
  }

  /** `to` is a struct sockaddr. */
  abstract send(bytes: Buffer, to: Buffer | undefined): void;

  /** Offers it a PTP message that has arrived. */
  hear(_nic: Interface, _ptp: Uint8Array, _times: Timestamps): void {}

  bind(address: Buffer): void {
    this.address = address;
  }

  connect(address: Buffer): void {
    this.peer = address;
  }

  option(level: number, name: number): number {
    return this.options.get(256 * level + name) ?? 0;
  }

  setOption(level: number, name: number, value: Buffer): void {
    this.options.set(256 * level + name, Buffer.concat([value], 4).readInt32LE(0));
  }

  get wantsHardwareTimes(): boolean {
    return (this.option(SOL_SOCKET, SO_TIMESTAMPING) & RAW_HARDWARE) !== 0;
  }

  override events(): number {
    const events = POLLOUT | (this.queue.length > 0 ? POLLIN : 0);
    if (this.errors.length === 0) return events;
    return events | POLLERR | (this.option(SOL_SOCKET, SO_SELECT_ERR_QUEUE) ? POLLPRI : 0);
  }

  override read(size: number): Buffer | undefined {
    return this.queue.shift()?.bytes.subarray(0, size);
  }

  override write(bytes: Buffer): void {
    this.send(bytes, this.peer);
  }

  override ioctl(request: number, at: number): number {
    return this.interfaces.ioctl(request, at);
  }

  enqueue(datagram: Datagram, queue = this.queue): void {
    if (queue.length < MAX_QUEUED) queue.push(datagram);
  }

  /** Takes the timestamps of an event message that it sent. */
  sent(bytes: Buffer, times: Timestamps): void {
    const taken = TX_SOFTWARE | (times.hardware ? TX_HARDWARE : 0);
    if (this.option(SOL_SOCKET, SO_TIMESTAMPING) & taken)
      this.enqueue({ bytes, from: Buffer.alloc(0), times }, this.errors);
  }

  controlOf({ times, control }: Datagram): Buffer {
    const messages = control ? [control] : [];
    if (!times) return Buffer.concat(messages);
    const add = (type: number, data: Buffer) => messages.push(controlMessage(SOL_SOCKET, type, data));
    const flags = this.option(SOL_SOCKET, SO_TIMESTAMPING);
    if (this.option(SOL_SOCKET, SO_TIMESTAMPNS)) add(SO_TIMESTAMPNS, timespecOf(times.system));
    else if (this.option(SOL_SOCKET, SO_TIMESTAMP)) add(SO_TIMESTAMP, timespecOf(times.system, 1000));
    const system = flags & SOFTWARE ? timespecOf(times.system) : NO_TIME;
    const hardware = flags & RAW_HARDWARE && times.hardware ? timespecOf(times.hardware) : NO_TIME;
    if (system !== hardware) add(SO_TIMESTAMPING, Buffer.concat([system, NO_TIME, hardware]));
    return Buffer.concat(messages);
  }
}

/** Puts a PTP message on an interface's cable. `bytes` are all that the socket was given. */
export type Transmit = (socket: Socket, nic: Interface, ptp: Buffer, bytes: Buffer) => void;
