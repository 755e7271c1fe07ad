import { createSocket, type Socket, type SocketOptions } from 'node:dgram';
import { once } from 'node:events';
import { MULTICAST } from '../../capture/addresses.ts';
import { codeOf, messageOf, RunError } from '../../errors.ts';
import { isPdelay, MESSAGE_TYPES } from '../../wire/message-types.ts';
import type { MessageType } from '../../wire/types.ts';
import { wallMs } from '../model-clock.ts';
import type { Attachment } from './attachments.ts';
import { type Route, routeOf } from './route.ts';

const UDP_PORTS = [319, 320] as const;

export interface Received {
  readonly bytes: Buffer;
  readonly sender: string;
  readonly udpPort: number;
  readonly atMs: number;
}

export interface TransportListener {
  received(datagram: Received): void;
  failed(error: Error): void;
}

function explain(error: unknown, name: string, udpPort: number): RunError {
  const where = `UDP port ${udpPort} on ${name}`;
  switch (codeOf(error)) {
    case 'EACCES':
      return new RunError(
        `${where} needs root or CAP_NET_BIND_SERVICE. Run ptpemu with sudo, or let any user open it: ` +
          '"sudo sysctl net.ipv4.ip_unprivileged_port_start=319"',
      );
    case 'EADDRINUSE':
      return new RunError(
        `${where} is in use, probably by a PTP daemon or another run ("ss -ulpn sport = :${udpPort}" names it). ` +
          'Stop that, or put it in a network namespace of its own',
      );
    default:
      return new RunError(`Cannot open ${where}: ${messageOf(error)}`);
  }
}

/** PTP over UDP and IPv4 on one interface, with the time of each send and receipt. */
export class Transport {
  /** What comes while there is none is dropped. */
  listener: TransportListener | undefined;
  private readonly sockets: Socket[] = [];
  private readonly senders = new Map<number, Socket>();
  private sentMs = 0;

  static async open(attachment: Attachment): Promise<Transport> {
    const transport = new Transport(attachment, await routeOf(attachment.config));
    for (const udpPort of UDP_PORTS) {
      try {
        await transport.listen(udpPort);
      } catch (error) {
        transport.close();
        throw explain(error, attachment.config.interface, udpPort);
      }
    }
    return transport;
  }

  private constructor(
    readonly attachment: Attachment,
    readonly route: Route,
  ) {}

  /** Returns the wall time at which the bytes were handed to the system. */
  send(bytes: Uint8Array, type: MessageType): number {
    const { udpPort } = MESSAGE_TYPES[type];
    const address = this.attachment.config.peerAddress ?? MULTICAST.udp4[isPdelay(type) ? 'peerDelay' : 'other'];
    // Only a callback hears of a failure. It does not defer the send.
    this.senders.get(udpPort)?.send(bytes, udpPort, address, this.onError);
    return this.sentMs;
  }

  close(): void {
    this.senders.clear();
    for (const socket of this.sockets.splice(0)) socket.close();
  }

  /** A socket on the wildcard address would hear every interface, so there is one for each address of the port. */
  private async listen(udpPort: number): Promise<void> {
    const { localAddress } = this.route;
    const sender = await this.bind(localAddress, udpPort, false);
    this.senders.set(udpPort, sender);
    if (this.attachment.config.peerAddress) return;
    sender.setMulticastInterface(localAddress);
    sender.setMulticastLoopback(false);
    sender.setMulticastTTL(1);
    for (const group of Object.values(MULTICAST.udp4)) {
      (await this.bind(group, udpPort, true)).addMembership(group, localAddress);
    }
  }

  private async bind(address: string, udpPort: number, reuseAddr: boolean): Promise<Socket> {
    const socket = createSocket({ type: 'udp4', reuseAddr, lookup: this.lookup });
    this.sockets.push(socket);
    const listening = once(socket, 'listening');
    socket.bind(udpPort, address);
    await listening;
    return socket.on('error', this.onError).on('message', (bytes, from) => {
      const atMs = wallMs();
      this.listener?.received({ bytes, sender: from.address, udpPort, atMs });
    });
  }

  /**
   * The default lookup would defer a send to a later tick. This one is the last code of ours before the system call.
   * A reading after the call would be worse: on a virtual link, the call includes the delivery and the peer's wake-up.
   */
  private readonly lookup: SocketOptions['lookup'] = (address, _, done) => {
    this.sentMs = wallMs();
    done(null, address, 4);
  };

  private readonly onError = (error: Error | null) => {
    if (error) this.listener?.failed(error);
  };
}

/** Opens all, or none. */
export async function openTransports(attachments: readonly Attachment[]): Promise<Transport[]> {
  const opened: Transport[] = [];
  try {
    for (const attachment of attachments) opened.push(await Transport.open(attachment));
    return opened;
  } catch (error) {
    for (const transport of opened) transport.close();
    throw error;
  }
}
