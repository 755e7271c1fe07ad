// The portable fallback for PTP over UDP, where the kernel's timestamps are not available.
import { createSocket, type Socket, type SocketOptions } from 'node:dgram';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { MULTICAST } from '../formats/frames/addresses.ts';
import { codeOf } from '../support/errors.ts';
import { FLAGS } from '../wire/flags.ts';
import { sendError, udpOpenError } from './advice.ts';
import { destinationOf, UDP_PORTS, udpPayloadOf, udpPortOf } from './destination.ts';
import { processClock } from './host-time.ts';
import {
  contains,
  type Subnet,
  subnetsByInterface,
  subnetsOf,
  type UdpName,
  watchLink,
  withoutZone,
} from './interfaces.ts';
import { isMulticast, withZone } from './peer.ts';
import type { SendOptions, Transport, TransportListener, TransportOptions } from './types.ts';

type UdpOptions = TransportOptions & { readonly transport: UdpName };

/** A new IPv6 address cannot be bound for a second or two, while the kernel checks that no neighbour has it. */
const BIND_TRIES = 20;
const BIND_RETRY_MS = 250;

const FLAGS_OFFSET = 6;

/** Windows cannot bind a group's address. It gives a group's datagrams to the socket on the interface's own. */
const canBindGroups = (): boolean => process.platform !== 'win32';

/** UDP with Node's own sockets, and timestamps that the process takes. It works on any system. */
export class PlainUdp implements Transport {
  listener: TransportListener | undefined;
  readonly macAddress: string;
  readonly now = processClock();
  private readonly subnets: readonly Subnet[];
  private readonly sockets: Socket[] = [];
  private readonly senders = new Map<number, Socket>();
  private readonly stopWatching: () => void;
  private sentAt = this.now();

  /** `facing` is the local address from which a unicast peer is reached. */
  static async open(
    options: UdpOptions,
    facing: string | undefined,
    fallback: string,
    tries = BIND_TRIES,
  ): Promise<Transport> {
    const transport = new PlainUdp(options, fallback);
    for (const udpPort of UDP_PORTS) {
      try {
        await transport.listen(facing ?? (transport.subnets[0] as Subnet).address, udpPort);
      } catch (error) {
        transport.close();
        if (codeOf(error) !== 'EADDRNOTAVAIL' || tries === 1) throw udpOpenError(error, options.interface, udpPort);
        await sleep(BIND_RETRY_MS);
        return PlainUdp.open(options, facing, fallback, tries - 1);
      }
    }
    return transport;
  }

  private constructor(
    readonly options: UdpOptions,
    readonly fallback: string,
  ) {
    const subnets = subnetsOf(options.interface, options.transport);
    this.subnets = subnets;
    this.macAddress = subnets[0].mac;
    this.stopWatching = watchLink(this, () => subnetsByInterface(options.transport).has(options.interface));
  }

  send(bytes: Uint8Array, { to = destinationOf(bytes, this.options), onSent }: SendOptions = {}): void {
    const udpPort = udpPortOf(bytes);
    const payload = udpPayloadOf(bytes, this.options.transport);
    // Only a callback hears of a failure. It does not defer the send.
    this.senders.get(udpPort)?.send(payload, udpPort, withZone(to, this.options.interface), (error) => {
      if (error) this.onError(error);
      else if (this.senders.size > 0) onSent?.(sentAt);
    });
    const { sentAt } = this;
  }

  close(): void {
    this.stopWatching();
    this.senders.clear();
    for (const socket of this.sockets.splice(0)) socket.close();
  }

  /** A socket on the wildcard address would hear every interface, so there is one for each address of the port. */
  private async listen(localAddress: string, udpPort: number): Promise<void> {
    const { transport, interface: name, peerAddress } = this.options;
    const sender = await this.bind(localAddress, udpPort);
    this.senders.set(udpPort, sender);
    if (peerAddress) return;
    const multicastInterface = transport === 'udp4' ? localAddress : `::%${name}`;
    sender.setMulticastInterface(multicastInterface);
    sender.setMulticastLoopback(false);
    sender.setMulticastTTL(1);
    for (const group of Object.values(MULTICAST[transport])) {
      (canBindGroups() ? await this.bind(group, udpPort) : sender).addMembership(group, multicastInterface);
    }
  }

  private async bind(bound: string, udpPort: number): Promise<Socket> {
    const socket = createSocket({ type: this.options.transport, reuseAddr: isMulticast(bound), lookup: this.lookup });
    this.sockets.push(socket);
    const listening = once(socket, 'listening');
    socket.bind(udpPort, withZone(bound, this.options.interface));
    await listening;
    return socket.on('error', this.onError).on('message', (bytes, { address }) => {
      const at = this.now();
      if (!this.isOnLink(address)) return;
      // Where one socket hears all, only the message's unicastFlag tells how it was addressed.
      const isForBound =
        canBindGroups() || this.options.peerAddress || ((bytes[FLAGS_OFFSET] ?? 0) << 8) & FLAGS.unicast;
      const destination = isForBound ? bound : destinationOf(bytes, this.options);
      const unicast = !isMulticast(destination);
      this.listener?.received({ bytes, at, sender: withoutZone(address), destination, unicast, udpPort });
    });
  }

  /** Node does not say by which interface a datagram came, so a multicast port goes by the sender's address. */
  private isOnLink(sender: string): boolean {
    const { interface: name, peerAddress } = this.options;
    if (sender.includes('%')) return sender.endsWith(`%${name}`);
    return peerAddress !== undefined || this.subnets.some((subnet) => contains(subnet, sender));
  }

  /**
   * The default lookup would defer a send to a later tick. This one is the last code of ours before the system call.
   * A reading after the call would be worse: on a virtual link, the call includes the delivery and the peer's wake-up.
   */
  private readonly lookup: SocketOptions['lookup'] = (address, _, done) => {
    this.sentAt = this.now();
    done(null, address, this.options.transport === 'udp4' ? 4 : 6);
  };

  private readonly onError = (error: Error) => this.listener?.failed(sendError(error));
}
