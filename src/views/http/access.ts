// Keeps other web sites, and clients without the token, away from the API.
import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { isLoopback, refusalOf } from '../../transport/access.ts';
import { HttpError } from './fault-client.ts';

const urlOf = (text: string) => (URL.canParse(text) ? new URL(text) : undefined);

/** A site whose name was rebound to 127.0.0.1 is same-origin to the browser, but its Host header gives it away. */
export const namesLoopback = (host: string | undefined): boolean =>
  isLoopback(urlOf(`http://${host ?? ''}`)?.hostname.replace(/^\[(.*)\]$/, '$1'));

/** Whether a browser made this request for another site. Another port of this host is another site too. */
export function isCrossSite({ origin, host, 'sec-fetch-site': site }: IncomingHttpHeaders): boolean {
  if (site !== undefined && site !== 'same-origin' && site !== 'none') return true;
  return origin !== undefined && urlOf(origin)?.host !== (host ?? '').toLowerCase();
}

export function authorize({ headers, socket }: IncomingMessage, token: string | undefined): void {
  const given = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
  // Node reads header bytes as Latin-1.
  const refusal = refusalOf(socket.remoteAddress, given && Buffer.from(given, 'latin1').toString(), token);
  if (refusal) throw new HttpError(token ? 401 : 403, refusal);
  if (!token) requireLoopbackHost(headers.host);
}

export function requireLoopbackHost(host: string | undefined): void {
  if (namesLoopback(host)) return;
  throw new HttpError(403, `expected Host to be localhost or a loopback address, as no token is set, got "${host}"`);
}
