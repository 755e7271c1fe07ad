// The monitor's HTTP server, for the live page, /metrics and the API.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import type { HttpOptions, HttpServer } from '../../hosts/live/state/views.ts';
import { codeOf, InputError, messageOf, RunError } from '../../support/errors.ts';
import { isLoopback } from '../../transport/access.ts';
import { isCrossSite, requireLoopbackHost } from './access.ts';
import { EventStreams } from './event-stream.ts';
import { HttpError } from './fault-client.ts';
import { createRoutes, type Routes, replyJson } from './routes.ts';

const HEADERS = new Map([
  ['cache-control', 'no-store'],
  ['x-content-type-options', 'nosniff'],
  // No other site may frame the page, and so trick a user into pressing its buttons.
  ['content-security-policy', "default-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'"],
]);

async function serve(routes: Routes, localOnly: boolean, request: IncomingMessage, response: ServerResponse) {
  const [, path = '', query] = /^([^?]*)\??(.*)$/s.exec(request.url ?? '') ?? [];
  const route = routes.get(path);
  if (!route) throw new HttpError(404, `no such path: expected one of ${[...routes.keys()].join(' ')}`);
  if (path.startsWith('/api/')) {
    if (isCrossSite(request.headers)) throw new HttpError(403, 'requests that another web site makes are refused');
    if (localOnly) requireLoopbackHost(request.headers.host);
  }
  const handler = route[request.method === 'HEAD' && path !== '/api/events' ? 'GET' : (request.method ?? '')];
  if (!handler) {
    response.setHeader('allow', Object.keys(route).join(', '));
    throw new HttpError(405, `expected ${Object.keys(route).join(' or ')}, got ${request.method}`);
  }
  await handler(response, new URLSearchParams(query), request);
}

function statusFor(error: unknown): number {
  if (error instanceof HttpError) return error.status;
  if (error instanceof InputError) return 400;
  return error instanceof RunError ? 409 : 500;
}

function listenError(error: unknown, host: string, port: number): Error {
  const advice = 'Choose another with --port, or a free one with --port 0';
  if (codeOf(error) === 'EADDRINUSE') return new RunError(`port ${port} on ${host} is in use. ${advice}`);
  if (codeOf(error) === 'EACCES') return new RunError(`port ${port} needs privileges. ${advice}`);
  return new InputError(`--host: expected an address of this machine, got "${host}" (${messageOf(error)})`);
}

/** Serves the page, /metrics and the API. */
export async function startHttpServer(options: HttpOptions): Promise<HttpServer> {
  const { host, port, token } = options;
  const streams = new EventStreams(options.state);
  const routes = createRoutes(options, streams);
  const localOnly = !token && isLoopback(host);
  const server = createServer({ requestTimeout: 30_000, headersTimeout: 30_000 }, (request, response) => {
    response.setHeaders(HEADERS);
    serve(routes, localOnly, request, response).catch((error: unknown) => {
      if (response.headersSent) return response.destroy();
      const status = statusFor(error);
      if (status === 401) response.setHeader('www-authenticate', 'Bearer');
      if (status === 413) response.setHeader('connection', 'close');
      return replyJson(response, status, { error: messageOf(error) });
    });
  });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw listenError(error, host, port);
  }
  const bound = server.address() as AddressInfo;
  const address = { '0.0.0.0': '127.0.0.1', '::': '::1' }[bound.address] ?? bound.address;
  return {
    url: `http://${isIPv6(address) ? `[${address}]` : address}:${bound.port}`,
    async close(end) {
      const closed = new Promise((resolve) => server.close(resolve));
      if (end) await streams.end(end);
      server.closeAllConnections();
      await closed;
    },
  };
}
