import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { BlockList, isIP } from 'node:net';

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

/** For an IP address, IPv4-mapped ones included, or the name `localhost`. */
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

const urlOf = (text: string) => (URL.canParse(text) ? new URL(text) : undefined);

/** A site whose name was rebound to 127.0.0.1 is same-origin to the browser, but its Host header gives it away. */
export const namesLoopback = (host: string | undefined): boolean =>
  isLoopback(urlOf(`http://${host ?? ''}`)?.hostname.replace(/^\[(.*)\]$/, '$1'));

/** Whether a browser made this request for another site. Another port of this host is another site too. */
export function isCrossSite({ origin, host, 'sec-fetch-site': site }: IncomingHttpHeaders): boolean {
  if (site !== undefined && site !== 'same-origin' && site !== 'none') return true;
  return origin !== undefined && urlOf(origin)?.host !== (host ?? '').toLowerCase();
}
