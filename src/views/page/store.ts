// The live page's state: the latest data from the monitor, and the user's choice of nodes.
import type { FaultStatus, LagRow, SampleRow } from '../../hosts/live/state/api-types.ts';
import type { RunEnd } from '../../hosts/live/state/run-end.ts';
import type { NetworkInfo, NodeStatus, RunStatus } from '../../hosts/live/state/status.ts';
import { hasName, nameOf } from '../../support/text.ts';
import type { Samples, Update } from '../http/event-stream.ts';
import { COLOUR_COUNT } from '../plot/style.ts';

const MAX_ROWS = 10_000;

/** A restarted process may repeat a stretch of model time, and a plot needs its times in order. */
function appended<Row extends SampleRow | LagRow>(held: Row[], rows: readonly Row[]): Row[] {
  for (const row of rows) if (row[0] > (held.at(-1)?.[0] ?? -Infinity)) held.push(row);
  return held.slice(-MAX_ROWS);
}

/** One node's error over the cTE window. `centreNs` is the middle of its band of deviation. */
export interface Spread extends Record<'hop' | 'spanS' | 'centreNs' | 'sdNs' | 'minNs' | 'maxNs', number> {
  readonly latestNs: number | undefined;
}

function dteSpread({ hop = 0, windowS = NaN, dteNs, sdNs, cteNs = NaN, minTeNs = NaN, maxTeNs = NaN }: NodeStatus) {
  const range = { minNs: minTeNs - cteNs, maxNs: maxTeNs - cteNs };
  return sdNs === undefined ? [] : [{ hop, spanS: windowS, latestNs: dteNs, centreNs: 0, sdNs, ...range }];
}

function clockSpread({ hop = 0, clockErrorNs, clockWindow }: NodeStatus) {
  const { spanS = NaN, meanNs = NaN, sdNs, minNs = NaN, maxNs = NaN } = clockWindow ?? {};
  return sdNs === undefined ? [] : [{ hop, spanS, latestNs: clockErrorNs, centreNs: meanNs, sdNs, minNs, maxNs }];
}

/** What the page knows of the run, and which nodes the user has chosen. */
export class Store {
  monitorId: string | undefined;
  network: NetworkInfo | undefined;
  end: RunEnd | undefined;
  status: RunStatus | undefined;
  faults: readonly FaultStatus[] = [];
  lag: LagRow[] = [];
  /** By domain and node. With no connection, what another domain left here must not pass for the chosen one's. */
  private readonly samples = new Map<string, SampleRow[]>();
  /** Each chosen node's colour, which it keeps while others come and go. The map is replaced at every change. */
  chosen: ReadonlyMap<number, number> = new Map();
  /** Undefined for the application's clock under hot standby, and when the network has one domain. */
  domain: number | undefined;

  /** The nodes as they are in the chosen domain. */
  get nodes(): readonly NodeStatus[] {
    return (this.status?.nodes ?? []).map((status) => {
      const { node, domains, rateRatioPpm, temperatureC, lagS, standbyState, selectedDomain } = status;
      const sync = domains?.find(({ domain }) => domain === this.domain);
      const isSelected = this.domain === (selectedDomain ?? domains?.[0]?.domain);
      const ofNode = { node, temperatureC, lagS, standbyState, selectedDomain };
      return sync ? { ...sync, ...ofNode, rateRatioPpm: isSelected ? rateRatioPpm : undefined } : status;
    });
  }

  /** Of dTE, or of the clock error where that is the main measure, for each node that has one. */
  get spreads(): Spread[] {
    return this.nodes.flatMap(this.network?.mainMeasure === 'clock' ? clockSpread : dteSpread);
  }

  apply(update: Update): void {
    if (update.network) {
      this.samples.clear();
      this.lag = [];
      this.monitorId = update.monitorId;
      if (!this.network) this.adopt(update.network, update.status);
    }
    this.status = update.status;
    this.faults = update.faults ?? this.faults;
    this.lag = appended(this.lag, update.lag);
    this.end = update.end;
    this.addSamples(this.domain, update.samples);
    for (const { domain, samples } of update.otherDomains ?? []) this.addSamples(domain, samples);
  }

  /** In the chosen domain. Undefined until the monitor has sent them. */
  samplesOf(node: number): readonly SampleRow[] | undefined {
    return this.samples.get(`${this.domain} ${node}`);
  }

  /** That of the end, once the run has ended: the monitor's clock runs on while it waits for the last reports. */
  get timeS(): number | undefined {
    return this.end?.timeS ?? this.status?.modelTimeS;
  }

  /** Ends a phrase about the cTE window, which leaves out the seconds of a fault once that is over. */
  get lessPastFaults(): string {
    const fromS = (this.timeS ?? 0) - (this.network?.cteWindowS ?? 0);
    return this.faults.some(({ state, endS = 0 }) => state === 'over' && endS > fromS) ? ', less past faults' : '';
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
    return this.status?.health === 'starting' && !this.end ? 'Waiting for nodes to come in sync' : otherwise;
  }

  nameOf(node: number): string {
    const nodes = this.network?.nodes;
    const stack = nodes?.[node]?.stack;
    return `${hasName(node, nodes) ? '' : 'Node '}${nameOf(node, nodes)}${stack ? ` (${stack})` : ''}`;
  }

  private addSamples(domain: number | undefined, samples: Samples): void {
    for (const [node, rows] of Object.entries(samples)) {
      const key = `${domain} ${node}`;
      this.samples.set(key, appended(this.samples.get(key) ?? [], rows));
    }
  }

  /** The page starts with its farthest node, one halfway, and the first after the grandmaster. */
  private adopt(network: NetworkInfo, { nodes }: RunStatus): void {
    this.network = network;
    this.domain = network.hotStandby || network.domains.length < 2 ? undefined : network.domains[0];
    const hops = network.nodes.map(({ hop }, node) => (nodes[node]?.state === 'switch' ? Number.NaN : hop));
    const last = Math.max(...hops.filter(Number.isFinite));
    for (const hop of new Set([last, Math.ceil(last / 2), Math.min(1, last)])) {
      if (hops.includes(hop)) this.toggle(hops.indexOf(hop));
    }
  }
}
