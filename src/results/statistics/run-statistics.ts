import type { ClockReading, Sample, StackView, StandbyState, StateChange } from '../../device/contract.ts';
import type { Fault, Network, NodeConfig } from '../../scenario/model.ts';
import { hopsByNode, samplesIn } from '../extremes.ts';
import { boundariesOf, summarizeFault } from '../faults/recovery.ts';
import { findSplits } from '../faults/splits.ts';
import { type Findings, knownNs, type Step, seconds } from '../summary.ts';
import { readingWaits } from '../time-scales.ts';
import { ClockDifferences, DifferencePeaks } from './clock-differences.ts';
import { Coverage } from './coverage.ts';
import { findDivergence } from './divergence.ts';
import { DomainStatistics } from './domain-statistics.ts';
import { LimitedServos } from './limited-servos.ts';
import { OutsideRelays } from './outside-relays.ts';
import { RefusedPorts } from './refused-ports.ts';

/** The keys have a fixed order, as a live run's views come decoded from its nodes and must give the same bytes. */
const stackOf = (node: NodeConfig | undefined, view: StackView | undefined) =>
  node?.stack && { stack: { type: node.stack.type, portStates: view?.portStates, grandmaster: view?.grandmaster } };

/** Turns samples into a run's findings, in memory that does not grow with their number. */
export class RunStatistics {
  private readonly faults: Fault[] = [];
  private readonly boundariesNs: number[] = [];
  /** In the order of `Network.domains`. */
  private readonly domains: readonly DomainStatistics[];
  /** Only with hot standby, where limits judge it in place of the two domains that it selects from. */
  private readonly selected: DomainStatistics | undefined;
  private readonly differences: ClockDifferences;
  private readonly readings: Coverage;
  private readonly peaks: DifferencePeaks;
  private readonly limitedServos: LimitedServos;
  private readonly outsideRelays: OutsideRelays;
  private readonly refusedPorts: RefusedPorts;
  private readonly standbyStates: (StandbyState | undefined)[] = [];
  private readonly stackViews: (StackView | undefined)[] = [];
  private readonly grandmasterSteps: Step[] = [];
  private firstNs = Infinity;

  constructor(private readonly network: Network) {
    const { domains, startNs, settleNs } = network;
    const statistics = (domain?: number) => new DomainStatistics(network, this.boundariesNs, domain);
    this.domains = domains.map(({ number }) => statistics(domains.length > 1 ? number : undefined));
    this.selected = network.hotStandby ? statistics() : undefined;
    this.peaks = new DifferencePeaks(network, this.boundariesNs);
    this.limitedServos = new LimitedServos(startNs + settleNs);
    this.differences = new ClockDifferences(network, (each) => this.peaks.add(each), startNs + settleNs);
    this.readings = new Coverage(network, readingWaits(network), ['stopped', 'switch']);
    this.outsideRelays = new OutsideRelays(network);
    this.refusedPorts = new RefusedPorts(network);
    this.addFaults(network.faults);
  }

  sample(sample: Sample): void {
    const { domains, selected } = this;
    const own = domains.length === 1 ? domains[0] : domains.find(({ domain }) => domain === sample.domain);
    if (sample.timeNs < this.firstNs) this.firstNs = sample.timeNs;
    own?.sample(sample);
    this.limitedServos.sample(sample);
    const feedsClock = selected ? sample.selected : own === domains[0];
    if (!feedsClock) return;
    selected?.sample(sample);
    this.differences.sample(sample);
    this.outsideRelays.sample(sample);
  }

  stateChange(change: StateChange): void {
    const { node, state, domainStates, timeNs } = change;
    if (timeNs < this.firstNs) this.firstNs = timeNs;
    for (const [index, domain] of this.domains.entries())
      domain.stateChange(node, domainStates?.[index] ?? state, timeNs);
    this.selected?.stateChange(node, state, timeNs);
    this.standbyStates[node] = change.standby?.state;
    this.stackViews[node] = change.stack;
    this.differences.stateChange(change);
    this.readings.stateChange(node, state, timeNs);
    this.refusedPorts.stateChange(change);
  }

  processLost(node: number, timeNs: number): void {
    this.stateChange({ node, timeNs, state: 'stopped' });
    const coverages = [...this.domains, this.selected].map((each) => each?.coverage);
    for (const coverage of [...coverages, this.readings]) coverage?.stateChange(node, undefined, timeNs);
  }

  clockReading(reading: ClockReading): void {
    this.differences.reading(reading);
    this.limitedServos.sample(reading);
    const { node, timeNs, stepNs } = reading;
    this.readings.measured(node, timeNs);
    if (stepNs)
      this.grandmasterSteps.push({ node, atS: seconds(timeNs), ns: knownNs(Math.abs(stepNs)) ?? Number.MAX_VALUE });
  }

  addFaults(faults: readonly Fault[]): void {
    this.faults.push(...faults);
    this.boundariesNs.splice(0, Infinity, ...boundariesOf(this.faults));
    const histories = [...this.domains, this.selected].flatMap((each) => each?.histories ?? []);
    for (const history of histories) history.boundariesChanged();
  }

  findings(endNs: number): Findings {
    const { network, faults, boundariesNs, firstNs, peaks, selected } = this;
    const judged = selected ? [selected, ...this.domains.slice(2)] : this.domains;
    const hops = judged.flatMap((domain) => domain.hops());
    const byNode = hopsByNode(hops);
    const [overflow] = judged.flatMap((domain) => domain.overflow ?? []);
    const domains = (selected ? [selected] : judged).map(({ histories }) => histories);
    const differencesBetween = (fromNs: number, toNs: number) => peaks.between(fromNs, toNs);
    const history = { network, faults, boundariesNs, domains, differencesBetween, firstNs, endNs };
    return {
      divergence: findDivergence(hops) ?? (overflow ? { hop: overflow.hop, node: overflow.node, sdNs: null } : null),
      hops,
      ...(selected && { domainHops: this.domains.flatMap((domain) => domain.hops()) }),
      nodes: (domains[0] ?? []).map(({ lockNs, state }, node) => ({
        node,
        name: network.nodes[node]?.name ?? '',
        lockS: Number.isNaN(lockNs) ? null : seconds(lockNs - network.startNs),
        finalState: state,
        samples: samplesIn(byNode.get(node) ?? []),
        ...(this.standbyStates[node] && { finalStandbyState: this.standbyStates[node] }),
        ...stackOf(network.nodes[node], this.stackViews[node]),
      })),
      faults: faults.map((_, index) => summarizeFault(history, index)),
      splits: judged.flatMap(({ histories }) => findSplits(network, faults, histories, endNs)),
      unmeasured: judged.flatMap(({ coverage }) => coverage.holes(endNs)),
      unread: this.readings.holes(endNs),
      ...peaks.afterSettling(),
      ...(this.grandmasterSteps.length > 0 && {
        grandmasterSteps: this.grandmasterSteps.toSorted((a, b) => a.atS - b.atS || a.node - b.node),
      }),
      limitedServos: this.limitedServos.summary(),
      refusedPorts: this.refusedPorts.summary(),
      outsideRelays: this.outsideRelays.summary(),
    };
  }
}
