import type { FaultStatus, LagRow, NetworkInfo, RunStatus, SampleRow, Update } from '../monitor/api-types.ts';

/** As many as the theme has colours for. */
const MAX_CHOSEN = 8;
const MAX_ROWS = 10_000;

/** What the page knows of the run, and which nodes the user has chosen. */
export class Store {
  network: NetworkInfo | undefined;
  status: RunStatus | undefined;
  faults: readonly FaultStatus[] = [];
  lag: LagRow[] = [];
  readonly samples = new Map<number, SampleRow[]>();
  /** Each chosen node's colour, which it keeps while others come and go. The map is replaced at every change. */
  chosen: ReadonlyMap<number, string> = new Map();

  apply(update: Update): void {
    if (update.network) {
      this.samples.clear();
      this.lag = [];
      if (JSON.stringify(update.network) !== JSON.stringify(this.network)) this.#adopt(update.network);
    }
    this.status = update.status;
    this.faults = update.faults ?? this.faults;
    this.lag = this.lag.concat(update.lag).slice(-MAX_ROWS);
    for (const [key, rows] of Object.entries(update.samples)) {
      const held = this.samples.get(Number(key)) ?? [];
      // A restarted process may repeat a stretch of model time, and a plot needs its times in order.
      for (const row of rows) if (row[0] > (held.at(-1)?.[0] ?? -Infinity)) held.push(row);
      this.samples.set(Number(key), held.slice(-MAX_ROWS));
    }
  }

  toggle(node: number): void {
    const chosen = new Map(this.chosen);
    if (!chosen.delete(node)) {
      const [oldest] = chosen.keys();
      if (chosen.size === MAX_CHOSEN && oldest !== undefined) chosen.delete(oldest);
      const used = new Set(chosen.values());
      let index = 0;
      while (used.has(`series-${index}`)) index++;
      chosen.set(node, `series-${index}`);
    }
    this.chosen = chosen;
  }

  nameOf(node: number): string {
    const name = this.network?.nodes[node]?.name ?? String(node);
    return name === String(node) ? `Node ${node}` : `${name} (${node})`;
  }

  /** A new network starts with its farthest node, one halfway, and the first after the grandmaster. */
  #adopt(network: NetworkInfo): void {
    this.network = network;
    this.chosen = new Map();
    const hops = network.nodes.map(({ hop }) => hop);
    const last = Math.max(...hops.filter(Number.isFinite));
    for (const hop of new Set([last, Math.ceil(last / 2), Math.min(1, last)])) this.toggle(hops.indexOf(hop));
  }
}
