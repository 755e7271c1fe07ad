// Streams a live run's status and samples to the page, as server-sent events.
import type { ServerResponse } from 'node:http';
import type { FaultStatus, LagRow, SampleRow } from '../../hosts/live/state/api-types.ts';
import type { History } from '../../hosts/live/state/history.ts';
import type { RunState } from '../../hosts/live/state/run-state.ts';
import { type NetworkInfo, networkInfoOf, type RunStatus, statusOf } from '../../hosts/live/state/status.ts';
import { HttpError } from './fault-client.ts';

const MAX_STREAMS = 64;
const MAX_NODES = 16;
const MAX_FAULTS_SHOWN = 500;

/** One event of the stream. The first has `network` and all the history; later ones have only new rows. */
export interface Update {
  readonly network?: NetworkInfo;
  readonly status: RunStatus;
  /** Left out when nothing about them has changed. */
  readonly faults?: readonly FaultStatus[];
  /** For the nodes that the stream was asked for, in ns. */
  readonly samples: Readonly<Record<number, readonly SampleRow[]>>;
  readonly lag: readonly LagRow[];
}

interface Client {
  readonly response: ServerResponse;
  /** The samples that were asked for, by node. */
  readonly histories: ReadonlyMap<number, History>;
  /** How much of each history has been sent. */
  readonly cursors: Map<History, number>;
  /** The states of the faults when they were last sent. Undefined before the first event. */
  faultStates?: string;
}

/** Server-sent events, each an `Update`. It costs nothing while nobody listens. */
export class EventStreams {
  private readonly clients = new Set<Client>();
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
    const histories = new Map<number, History>();
    for (const record of asked.flatMap((text) => this.state.nodes[Number(text)] ?? [])) {
      const sync = record.domains.find(({ domain }) => `${domain}` === domainText) ?? record.main;
      histories.set(record.node, sync.history);
    }
    const client = { response, histories, cursors: new Map() };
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

  private tick(): void {
    const status = statusOf(this.state);
    // A slow reader skips updates rather than having them pile up. Its cursors keep its place in the histories.
    for (const client of this.clients) if (!client.response.writableNeedDrain) this.send(client, status);
  }

  private send(client: Client, status: RunStatus): void {
    const { faults, modelNs, lagHistory } = this.state;
    const news = (history: History, perUnit: number) => {
      const rows = history.since(client.cursors.get(history) ?? 0);
      client.cursors.set(history, history.count);
      // JSON writes NaN as null.
      return rows.map((row) => row.map((value, column) => (column ? Math.round(value * perUnit) / perUnit : value)));
    };
    const statuses = faults.statusesAt(modelNs);
    const faultStates = statuses.map(({ state }) => state[0]).join('');
    const update: Update = {
      network: client.faultStates === undefined ? networkInfoOf(this.state) : undefined,
      status,
      faults: faultStates === client.faultStates ? undefined : statuses.slice(-MAX_FAULTS_SHOWN),
      samples: Object.fromEntries(
        [...client.histories].map(([node, history]) => [node, news(history, 1e3) as SampleRow[]]),
      ),
      lag: news(lagHistory, 1e6) as LagRow[],
    };
    client.faultStates = faultStates;
    client.response.write(`data: ${JSON.stringify(update)}\n\n`);
  }
}
