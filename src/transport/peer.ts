// Finds the local address from which a unicast peer is reached.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { InputError } from '../support/errors.ts';
import { isSameAddress, subnetsOf, type UdpName, withoutZone } from './interfaces.ts';

export const isMulticast = (address: string): boolean => /^(22[4-9]\.|23\d\.|ff[\da-f]{2}:)/i.test(address);

/** A link-local address means nothing without its interface. */
export const withZone = (address: string, name: string): string =>
  /^(fe[89ab].|ff.2):/i.test(address) ? `${withoutZone(address)}%${name}` : address;

/** The address that the system would send from. Connecting a UDP socket asks for it, and sends nothing. */
async function sourceFor(transport: UdpName, address: string): Promise<string | undefined> {
  const socket = createSocket(transport);
  try {
    socket.connect(319, address);
    await once(socket, 'connect');
    return withoutZone(socket.address().address);
  } catch {
    return undefined;
  } finally {
    socket.close();
  }
}

/** The interface's address that faces a unicast peer. A peer to which the routing table leads elsewhere is refused. */
export async function addressFacing(name: string, transport: UdpName, peerAddress: string): Promise<string> {
  const refuse = (reason: string): never => {
    throw new InputError(`peerAddress ${peerAddress} ${reason}`);
  };
  const subnets = subnetsOf(name, transport);
  const own = subnets.map(({ address }) => address);
  if (isMulticast(peerAddress)) refuse('is a multicast address. For multicast, leave peerAddress out');
  if ([...own, '0.0.0.0', '::'].some((address) => isSameAddress(address, peerAddress))) {
    refuse("is this port's own. Expected the outside stack's");
  }
  const source = await sourceFor(transport, withZone(peerAddress, name));
  if (source && own.includes(source)) return source;
  const hosts = subnets.map(({ cidr }) => cidr).join(' or ');
  return refuse(`is not reached through ${name}. Expected a host in ${hosts}, or one with a route that way`);
}
