// Streams a live run's status and samples to the page, as server-sent events.
import { randomUUID } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { finished } from 'node:stream/promises';
import type { FaultStatus, LagRow, SampleRow } from '../../hosts/live/state/api-types.ts';
import type { History } from '../../hosts/live/state/history.ts';
import type { NodeRecord } from '../../hosts/live/state/node-record.ts';
import type { RunEnd } from '../../hosts/live/state/run-end.ts';
import type { RunState } from '../../hosts/live/state/run-state.ts';
import { type NetworkInfo, networkInfoOf, type RunStatus, statusOf } from '../../hosts/live/state/status.ts';
import { HttpError } from './fault-client.ts';

const MAX_STREAMS = 64;
const MAX_NODES = 16;
const MAX_FAULTS_SHOWN = 500;
/** A reader that has stalled holds up the monitor's exit for no longer than this. */
const LAST_EVENT_MS = 1000;

/** By node, in ns. */
export type Samples = Readonly<Record<number, readonly SampleRow[]>>;

/** One event of the stream. The first has `network` and all the history; later ones have only new rows. */
export interface Update {
  readonly network?: NetworkInfo;
  /** In the first event. It tells a page that reconnects whether this is still the monitor that it knew. */
  readonly monitorId?: string;
  readonly status: RunStatus;
  /** Left out when nothing about them has changed. */
  readonly faults?: readonly FaultStatus[];
  /** For the nodes that the stream was asked for. */
  readonly samples: Samples;
  readonly lag: readonly LagRow[];
  /** In the last event. */
  readonly end?: RunEnd;
  /** In the last event: the same nodes' history in the other domains, which a page can no longer ask for. */
  readonly otherDomains?: readonly { readonly domain?: number; readonly samples: Samples }[];
}

interface Client {
  readonly response: ServerResponse;
  readonly records: readonly NodeRecord[];
  /** As in a `SyncRecord`. */
  readonly domain: number | undefined;
  /** How much of each history has been sent. */
  readonly cursors: Map<History, number>;
  /** The states of the faults when they were last sent. Undefined before the first event. */
  faultStates?: string;
}

/** Server-sent events, each an `Update`. It costs nothing while nobody listens. */
export class EventStreams {
  private readonly clients = new Set<Client>();
  private readonly monitorId = randomUUID();
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly state: RunState) {}

  open(response: ServerResponse, nodeList: string, domainText: string | null): void {
    const count = this.state.nodes.length;
    const asked = nodeList.split(',').filter(Boolean);
    if (asked.length > MAX_NODES || asked.some((text) => !/^\d+$/.test(text))) {
      throw new HttpError(400, `nodes: expected up to ${MAX_NODES} node numbers such as 1,50,100, got "${nodeList}"`);
    }
    if (domainText !== null && !/^\d+$/.test(domainText)) {
      throw new HttpError(400, `domain: expected a domainNumber such as 0, got "${domainText}"`);
    }
    if (this.clients.size >= MAX_STREAMS) throw new HttpError(503, `at most ${MAX_STREAMS} streams can be open`);
    // A page that outlives its run may ask for nodes or a domain that the next run lacks. The first event tells it so.
    const records = [...new Set(asked.flatMap((text) => this.state.nodes[Number(text)] ?? []))];
    const domain = this.domains.find((each) => `${each}` === domainText) ?? this.state.mainDomain;
    const client = { response, records, domain, cursors: new Map() };
    this.clients.add(client);
    response.on('close', () => {
      this.clients.delete(client);
      if (this.clients.size > 0) return;
      clearInterval(this.timer);
      this.timer = undefined;
    });
    response.writeHead(200, { 'content-type': 'text/event-stream', 'x-accel-buffering': 'no' });
    this.send(client, statusOf(this.state));
    this.timer ??= setInterval(() => this.tick(), count > 300 ? 1000 : 500);
  }

  /** Sends each stream its last event, and ends it. */
  async end(end: RunEnd): Promise<void> {
    clearInterval(this.timer);
    const status = statusOf(this.state);
    const signal = AbortSignal.timeout(LAST_EVENT_MS);
    const sent = [...this.clients].map((client) => {
      this.send(client, status, end);
      return finished(client.response.end(), { signal });
    });
    this.clients.clear();
    await Promise.allSettled(sent);
  }

  /** Those that can be shown, with undefined for the application's clock or the only domain. */
  private get domains(): (number | undefined)[] {
    return [...new Set([this.state.mainDomain, ...(this.state.nodes[0]?.domains ?? []).map(({ domain }) => domain)])];
  }

  private tick(): void {
    const status = statusOf(this.state);
    // A slow reader skips updates rather than having them pile up. Its cursors keep its place in the histories.
    for (const client of this.clients) if (!client.response.writableNeedDrain) this.send(client, status);
  }

  private send(client: Client, status: RunStatus, end?: RunEnd): void {
    const { faults, modelNs, lagHistory } = this.state;
    const news = (history: History, perUnit: number) => {
      const rows = history.since(client.cursors.get(history) ?? 0);
      client.cursors.set(history, history.count);
      // JSON writes NaN as null.
      return rows.map((row) => row.map((value, column) => (column ? Math.round(value * perUnit) / perUnit : value)));
    };
    const statuses = faults.statusesAt(modelNs);
    const faultStates = statuses.map(({ state }) => state[0]).join('');
    const samplesIn = (wanted: number | undefined) =>
      Object.fromEntries(
        client.records.map(({ node, domains, main }) => {
          const { history } = domains.find(({ domain }) => domain === wanted) ?? main;
          return [node, news(history, 1e3) as SampleRow[]];
        }),
      );
    const others = end && this.domains.filter((domain) => domain !== client.domain);
    const update: Update = {
      ...(client.faultStates === undefined && { network: networkInfoOf(this.state), monitorId: this.monitorId }),
      status,
      faults: faultStates === client.faultStates ? undefined : statuses.slice(-MAX_FAULTS_SHOWN),
      samples: samplesIn(client.domain),
      lag: news(lagHistory, 1e6) as LagRow[],
      end,
      otherDomains: others?.map((domain) => ({ domain, samples: samplesIn(domain) })),
    };
    client.faultStates = faultStates;
    client.response.write(`data: ${JSON.stringify(update)}\n\n`);
  }
}
