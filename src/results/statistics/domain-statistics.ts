import type { NodeState, Sample } from '../../device/contract.ts';
import type { Network } from '../../scenario/model.ts';
import { NodeHistory } from '../faults/node-history.ts';
import { byHopAndNode, type HopSummary } from '../summary.ts';
import { sampleWaits } from '../time-scales.ts';
import { Coverage } from './coverage.ts';
import { HopStatistics } from './hop-statistics.ts';
import { type StartUp, startUpsOf } from './start-up.ts';

interface NodeRecord {
  readonly startUp: StartUp;
  readonly byHop: Map<number, HopStatistics>;
  current: HopStatistics | undefined;
  lastHop: number | undefined;
}

/** The statistics of one domain's samples or, with hot standby, of those that the nodes selected. */
export class DomainStatistics {
  readonly coverage: Coverage;
  readonly histories: readonly NodeHistory[];
  private readonly records: readonly NodeRecord[];
  private readonly settledNs: number;

  /** `domain` is the domainNumber to mark the entries with, if any. */
  constructor(
    private readonly network: Network,
    boundariesNs: readonly number[],
    readonly domain?: number,
  ) {
    this.settledNs = network.startNs + network.settleNs;
    this.coverage = new Coverage(network, sampleWaits(network), ['grandmaster', 'stopped', 'switch']);
    this.histories = network.nodes.map(
      ({ protocol }) => new NodeHistory(network.startNs, protocol.syncThresholdNs, boundariesNs),
    );
    this.records = startUpsOf(network).map((startUp) => ({
      startUp,
      byHop: new Map(),
      current: undefined,
      lastHop: undefined,
    }));
  }

  sample(sample: Sample): void {
    const record = this.records[sample.node];
    if (!record) return;
    const startingUp = record.startUp.includes(sample);
    this.histories[sample.node]?.add(sample, startingUp);
    if (!Number.isNaN(sample.clockErrorNs)) this.coverage.measured(sample.node, sample.timeNs);
    if (sample.timeNs < this.settledNs) {
      record.lastHop = sample.hop;
      return;
    }
    if (record.current?.hop !== sample.hop) {
      record.current = record.byHop.get(sample.hop) ?? this.newHop(sample.node, sample.hop);
      record.byHop.set(sample.hop, record.current);
    }
    record.current.add(sample, startingUp);
  }

  stateChange(node: number, state: NodeState, timeNs: number): void {
    const record = this.records[node];
    if (!record) return;
    this.histories[node]?.stateChange({ node, state, timeNs });
    record.startUp.stateChange({ node, state, timeNs });
    this.coverage.stateChange(node, state, timeNs);
  }

  /** The first hop at which an error was too large for a number. */
  get overflow(): HopStatistics | undefined {
    return this.statistics().find((hop) => hop.overflowed);
  }

  hops(): HopSummary[] {
    const { domain, records } = this;
    return this.statistics().map((hop) => {
      const { startUp } = records[hop.node] as NodeRecord;
      return {
        ...(domain !== undefined && { domain }),
        ...hop.summary(startUp.active && this.histories[hop.node]?.state !== 'stopped'),
      };
    });
  }

  private newHop(node: number, hop: number): HopStatistics {
    return new HopStatistics(node, hop, this.network.nodes[node]?.stack?.type);
  }

  private statistics(): HopStatistics[] {
    return this.records
      .flatMap(({ byHop, lastHop }, node) =>
        byHop.size === 0 && lastHop !== undefined ? [this.newHop(node, lastHop)] : [...byHop.values()],
      )
      .sort(byHopAndNode);
  }
}
