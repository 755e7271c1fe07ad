// Which peers may control a run. The HTTP API and the nodes' control port apply the same rule.
import { createHash, timingSafeEqual } from 'node:crypto';
import { BlockList, isIP } from 'node:net';

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

/** Whether this is a loopback IP address, IPv4-mapped ones included, or the name `localhost`. */
export function isLoopback(address: string | undefined): boolean {
  if (address === undefined) return false;
  const version = isIP(address);
  if (version === 0) return address.toLowerCase() === 'localhost';
  return loopback.check(address, version === 4 ? 'ipv4' : 'ipv6');
}

const digest = (text: string) => createHash('sha256').update(text).digest();

/**
 * Why a peer may not control the run, or undefined if it may. With a token set, every peer must give it, as a proxy
 * makes remote peers look local. Without one, only loopback is answered.
 */
export function refusalOf(
  peerAddress: string | undefined,
  givenToken: string | undefined,
  token: string | undefined,
): string | undefined {
  if (!token) {
    return isLoopback(peerAddress) ? undefined : 'only loopback is answered, as no token is set (see PTPEMU_TOKEN)';
  }
  if (!givenToken) return 'this run needs its token';
  return timingSafeEqual(digest(givenToken), digest(token)) ? undefined : 'the token is wrong';
}
