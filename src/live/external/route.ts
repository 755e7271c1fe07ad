import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { InputError } from '../../errors.ts';
import type { ExternalPortConfig } from './attachments.ts';
import { contains, type Subnet, subnetsOf, subnetsOutside } from './interfaces.ts';

/** The address that a port uses, and whom it listens to. */
export interface Route {
  readonly localAddress: string;
  /** Names the senders that it `accepts`. */
  readonly senders: string;
  accepts(address: string): boolean;
  /** Whether a sender that it does not accept is on another interface, and so was not talking to this port. */
  overhears(address: string): boolean;
}

const MULTICAST_RANGE: Subnet = { address: '224.0.0.0', netmask: '240.0.0.0', cidr: '224.0.0.0/4' };

/** The address that the system would send from. Connecting a UDP socket asks for it, and sends nothing. */
async function sourceFor(peerAddress: string): Promise<string | undefined> {
  const socket = createSocket('udp4');
  try {
    socket.connect(319, peerAddress);
    await once(socket, 'connect');
    return socket.address().address;
  } catch {
    return undefined;
  } finally {
    socket.close();
  }
}

/** Node cannot tie a socket to an interface, so a peer is refused unless the routing table leads there already. */
async function unicastRoute(name: string, subnets: readonly Subnet[], peerAddress: string): Promise<Route> {
  const refuse = (reason: string): never => {
    throw new InputError(`externalPorts: peerAddress ${peerAddress} ${reason}`);
  };
  const isOwn = (address: string | undefined) => subnets.some((subnet) => subnet.address === address);
  if (contains(MULTICAST_RANGE, peerAddress)) refuse('is a multicast address. For multicast, leave peerAddress out');
  if (isOwn(peerAddress) || peerAddress === '0.0.0.0') refuse("is this port's own. Expected the outside stack's");
  const localAddress = await sourceFor(peerAddress);
  if (!localAddress || !isOwn(localAddress)) {
    const hosts = subnets.map(({ cidr }) => cidr).join(' or ');
    return refuse(`is not reached through ${name}. Expected a host in ${hosts}, or one with a route that way`);
  }
  return { localAddress, senders: peerAddress, accepts: (address) => address === peerAddress, overhears: () => false };
}

/** Node does not say by which interface a datagram came, so a multicast port goes by the sender's subnet. */
export async function routeOf({ interface: name, peerAddress }: ExternalPortConfig): Promise<Route> {
  const subnets = subnetsOf(name);
  if (peerAddress) return unicastRoute(name, subnets, peerAddress);
  // Linux gives a group's datagrams to all its sockets, from every interface on which any program has joined it.
  const elsewhere = subnetsOutside(name);
  return {
    localAddress: subnets[0].address,
    senders: `a host in ${subnets.map(({ cidr }) => cidr).join(' or ')}`,
    accepts: (address) => subnets.some((subnet) => contains(subnet, address)),
    overhears: (address) => elsewhere.some((subnet) => contains(subnet, address)),
  };
}
