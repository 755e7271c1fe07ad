// What the monitor serves at each path.
import { readFile } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { networkInfoOf, statusOf } from '../../hosts/live/state/status.ts';
import type { HttpOptions } from '../../hosts/live/state/views.ts';
import { MAX_PEAK_WINDOW_S, PEAK_WINDOW_S } from '../../hosts/live/state/windows.ts';
import { packagePath } from '../../support/package-path.ts';
import { createScraper, METRICS_CONTENT_TYPE } from '../metrics/metrics.ts';
import { authorize } from './access.ts';
import type { EventStreams } from './event-stream.ts';
import { faultPoster } from './fault-api.ts';
import { HttpError } from './fault-client.ts';

type Handler = (response: ServerResponse, query: URLSearchParams, request: IncomingMessage) => void | Promise<void>;
export type Routes = ReadonlyMap<string, Readonly<Record<string, Handler>>>;

function reply(response: ServerResponse, status: number, contentType: string, body: string | Buffer): void {
  response.writeHead(status, { 'content-type': contentType, 'content-length': Buffer.byteLength(body) }).end(body);
}

export const replyJson = (response: ServerResponse, status: number, value: unknown): void =>
  reply(response, status, 'application/json; charset=utf-8', `${JSON.stringify(value)}\n`);

const pageFile = (name: string, type: string): Record<string, Handler> => ({
  GET: async (response) => reply(response, 200, type, await readFile(packagePath('dist', 'page', name))),
});

function peakWindowOf(text: string | null): number {
  if (text === null) return PEAK_WINDOW_S;
  const windowS = Number(/^(\d+)s?$/.exec(text)?.[1]);
  if (windowS >= 1 && windowS <= MAX_PEAK_WINDOW_S) return windowS;
  throw new HttpError(400, `window: expected whole seconds from 1 to ${MAX_PEAK_WINDOW_S}, got "${text}"`);
}

export function createRoutes({ state, token, injectFault }: HttpOptions, streams: EventStreams): Routes {
  const scrape = createScraper(state);
  const postFault = faultPoster(state, injectFault);
  const routes: Record<string, Record<string, Handler>> = {
    '/': pageFile('index.html', 'text/html; charset=utf-8'),
    '/app.js': pageFile('app.js', 'text/javascript; charset=utf-8'),
    '/app.css': pageFile('app.css', 'text/css; charset=utf-8'),
    '/healthz': { GET: (response) => reply(response, 200, 'text/plain', 'ok\n') },
    '/metrics': {
      GET: async (response, query) =>
        reply(response, 200, METRICS_CONTENT_TYPE, await scrape(peakWindowOf(query.get('window')))),
    },
    '/api/network': { GET: (response) => replyJson(response, 200, networkInfoOf(state)) },
    '/api/status': { GET: (response) => replyJson(response, 200, statusOf(state)) },
    '/api/events': { GET: (response, query) => streams.open(response, query.get('nodes') ?? '', query.get('domain')) },
    '/api/faults': {
      GET(response, _query, request) {
        authorize(request, token);
        replyJson(response, 200, { faults: state.faults.statusesAt(state.modelNs) });
      },
      async POST(response, _query, request) {
        authorize(request, token);
        replyJson(response, 201, await postFault(request));
      },
    },
  };
  return new Map(Object.entries(routes));
}
