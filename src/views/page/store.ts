// The live page's state: the latest data from the monitor, and the user's choice of nodes.
import type { FaultStatus, LagRow, SampleRow } from '../../hosts/live/state/api-types.ts';
import type { NetworkInfo, NodeStatus, RunStatus } from '../../hosts/live/state/status.ts';
import type { Update } from '../http/event-stream.ts';
import { COLOUR_COUNT } from '../plot/style.ts';

const MAX_ROWS = 10_000;

/** A restarted process may repeat a stretch of model time, and a plot needs its times in order. */
function appended<Row extends SampleRow | LagRow>(held: Row[], rows: readonly Row[]): Row[] {
  for (const row of rows) if (row[0] > (held.at(-1)?.[0] ?? -Infinity)) held.push(row);
  return held.slice(-MAX_ROWS);
}

/** What the page knows of the run, and which nodes the user has chosen. */
export class Store {
  network: NetworkInfo | undefined;
  status: RunStatus | undefined;
  faults: readonly FaultStatus[] = [];
  lag: LagRow[] = [];
  readonly samples = new Map<number, SampleRow[]>();
  /** Each chosen node's colour, which it keeps while others come and go. The map is replaced at every change. */
  chosen: ReadonlyMap<number, number> = new Map();
  /** Without one, the application's clock is shown under hot standby, and otherwise the first domain. */
  domain: number | undefined;

  /** The nodes as they are in the chosen domain. */
  get nodes(): readonly NodeStatus[] {
    return (this.status?.nodes ?? []).map((status) => {
      const { node, domains, rateRatioPpm, temperatureC, lagS, selectedDomain } = status;
      const sync = domains?.find(({ domain }) => domain === this.domain);
      const isSelected = this.domain === (selectedDomain ?? domains?.[0]?.domain);
      return sync ? { ...sync, node, temperatureC, lagS, rateRatioPpm: isSelected ? rateRatioPpm : undefined } : status;
    });
  }

  apply(update: Update): void {
    if (update.network) {
      this.samples.clear();
      this.lag = [];
      if (JSON.stringify(update.network) !== JSON.stringify(this.network)) this.adopt(update.network, update.status);
    }
    this.status = update.status;
    this.faults = update.faults ?? this.faults;
    this.lag = appended(this.lag, update.lag);
    for (const [key, rows] of Object.entries(update.samples)) {
      this.samples.set(Number(key), appended(this.samples.get(Number(key)) ?? [], rows));
    }
  }

  toggle(node: number): void {
    const chosen = new Map(this.chosen);
    if (!chosen.delete(node)) {
      const [oldest] = chosen.keys();
      if (chosen.size === COLOUR_COUNT && oldest !== undefined) chosen.delete(oldest);
      const used = new Set(chosen.values());
      let index = 0;
      while (used.has(index)) index++;
      chosen.set(node, index);
    }
    this.chosen = chosen;
  }

  /** Says why a plot is empty: the start-up, or else `otherwise`. */
  whyNoData(otherwise: string): string {
    return this.status?.health === 'starting' ? 'Waiting for nodes to come in sync' : otherwise;
  }

  nameOf(node: number): string {
    const name = this.network?.nodes[node]?.name ?? String(node);
    return name === String(node) ? `Node ${node}` : `${name} (${node})`;
  }

  /** A new network starts with its farthest node, one halfway, and the first after the grandmaster. */
  private adopt(network: NetworkInfo, { nodes }: RunStatus): void {
    this.network = network;
    this.chosen = new Map();
    this.domain = undefined;
    const hops = network.nodes.map(({ hop }, node) => (nodes[node]?.state === 'switch' ? Number.NaN : hop));
    const last = Math.max(...hops.filter(Number.isFinite));
    for (const hop of new Set([last, Math.ceil(last / 2), Math.min(1, last)])) {
      if (hops.includes(hop)) this.toggle(hops.indexOf(hop));
    }
  }
}
