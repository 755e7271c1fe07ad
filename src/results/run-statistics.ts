import type { Sample, StateChange } from '../device/contract.ts';
import type { Fault, Network } from '../scenario/model.ts';
import { findDivergence } from './divergence.ts';
import { HopStatistics } from './hop-statistics.ts';
import { NodeHistory } from './node-history.ts';
import { summarizeFault } from './recovery.ts';
import { byHopAndNode, type Summary, seconds } from './summary.ts';

export type Findings = Pick<Summary, 'divergence' | 'hops' | 'nodes' | 'faults'>;

interface NodeRecord {
  readonly history: NodeHistory;
  readonly byHop: Map<number, HopStatistics>;
  current: HopStatistics | undefined;
  lastHop: number | undefined;
}

/** Turns samples into a run's findings, in memory that does not grow with their number. */
export class RunStatistics {
  private readonly faults: Fault[] = [];
  private readonly boundariesNs: number[] = [];
  private readonly records: readonly NodeRecord[];
  private readonly settledNs: number;
  private firstNs = Infinity;

  constructor(private readonly network: Network) {
    this.settledNs = network.startNs + network.settleNs;
    this.records = network.nodes.map(({ protocol }) => ({
      history: new NodeHistory(protocol.syncThresholdNs, this.boundariesNs),
      byHop: new Map(),
      current: undefined,
      lastHop: undefined,
    }));
    for (const fault of network.faults) this.addFault(fault);
  }

  sample(sample: Sample): void {
    const record = this.records[sample.node];
    if (!record) return;
    record.history.add(sample);
    if (sample.timeNs < this.firstNs) this.firstNs = sample.timeNs;
    if (sample.timeNs < this.settledNs) {
      record.lastHop = sample.hop;
      return;
    }
    if (record.current?.hop !== sample.hop) {
      record.current = record.byHop.get(sample.hop) ?? new HopStatistics(sample.node, sample.hop);
      record.byHop.set(sample.hop, record.current);
    }
    record.current.add(sample);
  }

  stateChange(change: StateChange): void {
    this.records[change.node]?.history.stateChange(change);
    if (change.timeNs < this.firstNs) this.firstNs = change.timeNs;
  }

  addFault(fault: Fault): void {
    this.faults.push(fault);
    this.boundariesNs.push(fault.atNs, fault.atNs + (fault.forNs ?? 0));
    this.boundariesNs.sort((a, b) => a - b);
    for (const { history } of this.records) history.boundariesChanged();
  }

  findings(endNs: number): Findings {
    const { network, faults, firstNs } = this;
    const statistics = this.records
      .flatMap(({ byHop, lastHop }, node) =>
        byHop.size === 0 && lastHop !== undefined ? [new HopStatistics(node, lastHop)] : [...byHop.values()],
      )
      .sort(byHopAndNode);
    const hops = statistics.map((hop) => hop.summary());
    const overflow = statistics.find((hop) => hop.overflowed);
    const nodes = this.records.map(({ history }) => history);
    return {
      divergence: findDivergence(hops) ?? (overflow ? { hop: overflow.hop, node: overflow.node, sdNs: null } : null),
      hops,
      nodes: nodes.map(({ lockNs, state }, node) => ({
        node,
        name: network.nodes[node]?.name ?? '',
        lockS: Number.isNaN(lockNs) ? null : seconds(lockNs - network.startNs),
        finalState: state,
      })),
      faults: faults.map((fault) => summarizeFault({ network, faults, nodes, firstNs, endNs }, fault)),
    };
  }
}
