// The socket calls of a daemon, and the way between its sockets and the emulated interfaces.
import { constants } from 'node:os';
import type { Instant } from '../../../ptp/instant.ts';
import { getLong, ints, putLong } from '../../sandbox/linux.ts';
import type { Memory } from '../../sandbox/memory.ts';
import { type Calls, fail, type Machine, type Outcome } from '../calls.ts';
import type { Clocks } from '../clocks.ts';
import type { Descriptors } from '../descriptors.ts';
import { gather, partsAt } from '../files.ts';
import { AF_INET, AF_INET6, AF_NETLINK, AF_PACKET, AF_UNIX, type Interface, Interfaces } from './interfaces.ts';
import { NetlinkSocket, UnixSocket, unixAddress } from './local-sockets.ts';
import { EthernetSocket, UdpSocket } from './ptp-sockets.ts';
import { type Datagram, Socket, type Timestamps, type Transmit } from './socket.ts';

const { EAFNOSUPPORT } = constants.errno;
const [SOCK_DGRAM, SOCK_RAW] = [2, 3];
const [MSG_PEEK, MSG_CTRUNC, MSG_TRUNC, MSG_DONTWAIT, MSG_ERRQUEUE] = [0x2, 0x8, 0x20, 0x40, 0x2000];
/** Offsets in struct msghdr. */
const MSGHDR = { bytes: 56, name: 0, nameSize: 8, parts: 16, partCount: 24, control: 32, controlSize: 40, flags: 48 };

export class Network {
  /** Whether the daemon has asked for hardware timestamps. If not, it keeps its time in the system clock. */
  usesHardwareClock = false;
  private readonly interfaces: Interfaces;
  private readonly sockets = new Set<Socket>();

  constructor(
    private readonly machine: Machine,
    private readonly memory: Memory,
    private readonly descriptors: Descriptors,
    private readonly clocks: Clocks,
    /** Called when a socket may have become ready. */
    private readonly wake: () => void,
  ) {
    this.interfaces = new Interfaces(machine, memory);
  }

  /** The timestamps of a message that arrives now, when the oscillator reads `local`. */
  stampArrival(nic: number, local: Instant): Timestamps {
    return this.timesOf(local, this.interfaces.all[nic]?.receiveFilter !== 0);
  }

  deliver(nic: number, ptp: Uint8Array, times: Timestamps): void {
    for (const socket of this.sockets) socket.hear(this.interfaces.all[nic] as Interface, ptp, times);
    this.wake();
  }

  /** Gives a client's datagram to the first Unix socket that the daemon has bound. */
  deliverFromClient(path: string, bytes: Buffer): void {
    const socket = [...this.sockets].find((each) => each instanceof UnixSocket && each.isBound);
    socket?.enqueue({ bytes, from: unixAddress(path) });
    this.wake();
  }

  calls(): Calls {
    const { memory, descriptors } = this;
    /** A call on the socket that its first argument names. One that returns nothing has succeeded. */
    const onSocket =
      (act: (socket: Socket, b: number, c: number, d: number, e: number, f: number) => unknown) =>
      (fd: number, b: number, c: number, d: number, e: number, f: number): Outcome =>
        (act(descriptors.getAs(Socket, fd), b, c, d, e, f) as Outcome | undefined) ?? 0;
    /** Padded, so that a short one can be read like any other. */
    const addressAt = (at: number, size: number) => Buffer.concat([memory.read(at, size | 0)], Math.max(size | 0, 12));
    const send = (socket: Socket, bytes: Buffer, toAt: number, toSize: number) => {
      socket.send(bytes, toAt === 0 ? socket.peer : addressAt(toAt, toSize));
      return bytes.length;
    };
    return {
      socket: (family, type, protocol) => descriptors.add(this.open(family | 0, type & 0xf, protocol), type),
      bind: onSocket((socket, at, size) => socket.bind(addressAt(at, size))),
      connect: onSocket((socket, at, size) => socket.connect(addressAt(at, size))),
      getsockname: onSocket((socket, at, sizeAt) => this.putSized(at, sizeAt, socket.address)),
      getsockopt: onSocket((socket, level, name, at, sizeAt) =>
        this.putSized(at, sizeAt, ints(socket.option(level, name))),
      ),
      setsockopt: onSocket((socket, level, name, at, size) => {
        socket.setOption(level | 0, name | 0, memory.read(at, size | 0));
        this.usesHardwareClock ||= socket.wantsHardwareTimes;
      }),
      sendto: onSocket((socket, at, size, _flags, toAt, toSize) => send(socket, memory.read(at, size), toAt, toSize)),
      sendmsg: onSocket((socket, at) => {
        const header = memory.read(at, MSGHDR.bytes);
        const bytes = gather(memory, getLong(header, MSGHDR.parts), getLong(header, MSGHDR.partCount));
        return send(socket, bytes, getLong(header, MSGHDR.name), header.readInt32LE(MSGHDR.nameSize));
      }),
      recvfrom: onSocket((socket, at, size, flags, fromAt, fromSizeAt) =>
        this.receive(socket, flags, ({ bytes, from }) => {
          memory.write(at, bytes.subarray(0, size));
          if (fromAt !== 0) this.putSized(fromAt, fromSizeAt, from);
          return Math.min(size, bytes.length);
        }),
      ),
      recvmsg: onSocket((socket, at, flags) =>
        this.receive(socket, flags, (datagram) => this.putMessage(at, flags, datagram, socket.controlOf(datagram))),
      ),
    };
  }

  private open(family: number, type: number, protocol: number): Socket {
    const { interfaces, sockets, transmit } = this;
    let socket: Socket;
    if (family === AF_PACKET)
      socket = new EthernetSocket(interfaces, this.memory, transmit, type === SOCK_RAW, protocol);
    else if (family === AF_NETLINK) socket = new NetlinkSocket(interfaces);
    else if (family === AF_UNIX) socket = new UnixSocket(interfaces, this.machine);
    else if ((family === AF_INET || family === AF_INET6) && type === SOCK_DGRAM)
      socket = new UdpSocket(interfaces, transmit, family);
    else return fail(EAFNOSUPPORT);
    sockets.add(socket);
    socket.close = () => sockets.delete(socket);
    return socket;
  }

  private readonly transmit: Transmit = (socket, nic, ptp, bytes) =>
    this.machine.transmit(nic.nic, ptp, {
      oneStepTime: nic.isOneStep ? (local) => this.clocks.hardware.at(local) : undefined,
      left: (local) => {
        socket.sent(bytes, this.timesOf(local, nic.stampsTransmissions));
        this.wake();
      },
    });

  private timesOf(local: Instant, inHardware: boolean): Timestamps {
    const { hardware, system } = this.clocks;
    return { hardware: inHardware ? hardware.at(local) : undefined, system: system.at(local) };
  }

  /** `hand` gives a datagram to the daemon, and returns how many of its bytes there was room for. */
  private receive(socket: Socket, flags: number, hand: (datagram: Datagram) => number): Outcome {
    const queue = flags & MSG_ERRQUEUE ? socket.errors : socket.queue;
    const attempt = () => {
      const datagram = flags & MSG_PEEK ? queue[0] : queue.shift();
      if (!datagram) return undefined;
      const size = hand(datagram);
      return flags & MSG_TRUNC ? datagram.bytes.length : size;
    };
    return socket.whenReady(attempt, !socket.isNonBlocking && !(flags & (MSG_DONTWAIT | MSG_ERRQUEUE)));
  }

  private putMessage(at: number, flags: number, { bytes, from }: Datagram, control: Buffer): number {
    const { memory } = this;
    const header = memory.read(at, MSGHDR.bytes);
    let size = 0;
    for (const [partAt, room] of partsAt(memory, getLong(header, MSGHDR.parts), getLong(header, MSGHDR.partCount))) {
      const part = bytes.subarray(size, size + room);
      memory.write(partAt, part);
      size += part.length;
    }
    const nameAt = getLong(header, MSGHDR.name);
    if (nameAt !== 0) memory.write(nameAt, from.subarray(0, header.readUInt32LE(MSGHDR.nameSize)));
    header.writeUInt32LE(from.length, MSGHDR.nameSize);
    const fits = control.length <= getLong(header, MSGHDR.controlSize);
    if (fits) memory.write(getLong(header, MSGHDR.control), control);
    putLong(header, MSGHDR.controlSize, fits ? control.length : 0);
    header.writeInt32LE(
      (flags & MSG_ERRQUEUE) | (fits ? 0 : MSG_CTRUNC) | (size < bytes.length ? MSG_TRUNC : 0),
      MSGHDR.flags,
    );
    memory.write(at, header);
    return size;
  }

  /** Writes a value whose room the daemon gives at `sizeAt`, where it then finds the value's size. */
  private putSized(at: number, sizeAt: number, value: Buffer): void {
    const { memory } = this;
    memory.write(at, value.subarray(0, memory.read(sizeAt, 4).readUInt32LE(0)));
    memory.write(sizeAt, ints(value.length));
  }
}
