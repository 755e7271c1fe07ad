// Measures the time error that a real relay adds, when it stands between two emulated nodes.
import type { Sample } from '../../device/contract.ts';
import type { Network } from '../../scenario/model.ts';
import { Moments } from '../../stats/moments.ts';
import { counted, formatNs, type NamedNodes, nameOf } from '../../support/text.ts';
import { knownNs, type OutsideRelaySummary } from '../summary.ts';

/** Minutes of Syncs, which is far longer than one node's reports can be behind another's. */
const MAX_WAITING = 4096;

interface TimedError {
  readonly timeNs: number;
  readonly errorNs: number;
}

/** Samples are in order for each node, but not across nodes, so each side of the relay waits for the other. */
class Relay {
  private readonly added = new Moments();
  private readonly sent: TimedError[] = [];
  private readonly passed: TimedError[] = [];
  private sentErrorNs: number;

  constructor(
    private readonly network: Network,
    private readonly fromNode: number,
    private readonly toNode: number,
    private readonly domainNumber: number,
  ) {
    this.sentErrorNs = fromNode === network.grandmaster ? 0 : Number.NaN;
  }

  sample({ node, domain = this.domainNumber, timeNs, teNs, clockErrorNs }: Sample): void {
    const { sent, passed, network } = this;
    if (domain !== this.domainNumber) return;
    if (node === this.fromNode) {
      sent.push({ timeNs, errorNs: network.nodes[node]?.protocol.relay === 'boundary' ? clockErrorNs : teNs });
      if (sent.length > MAX_WAITING) this.takeSent();
    } else if (node === this.toNode) passed.push({ timeNs, errorNs: teNs });
    else return;
    this.pairUntil(passed.length > MAX_WAITING ? Infinity : (sent.at(-1)?.timeNs ?? -Infinity));
  }

  summary(): OutsideRelaySummary {
    this.pairUntil(Infinity);
    const { fromNode, toNode, added } = this;
    const meanNs = knownNs(added.count > 0 ? added.mean : Number.NaN);
    return { fromNode, toNode, samples: added.count, meanNs, sdNs: knownNs(added.sd), maxAbsNs: knownNs(added.maxAbs) };
  }

  /** Compares each Sync that came out of the relay with the latest that went in before it. */
  private pairUntil(untilNs: number): void {
    const { sent, passed, network } = this;
    while (passed[0] && passed[0].timeNs <= untilNs) {
      const { timeNs, errorNs } = passed.shift() as TimedError;
      while (sent[0] && sent[0].timeNs <= timeNs) this.takeSent();
      if (timeNs >= network.startNs + network.settleNs) this.added.add(errorNs - this.sentErrorNs);
    }
  }

  private takeSent(): void {
    this.sentErrorNs = (this.sent.shift() as TimedError).errorNs;
  }
}

export class OutsideRelays {
  private readonly relays: readonly Relay[];

  constructor(network: Network) {
    this.relays = network.nodes.flatMap(({ id, ports, protocol }) =>
      ports.flatMap((port) =>
        port.kind === 'external' && port.relayedFrom !== undefined
          ? [new Relay(network, port.relayedFrom, id, port.domainNumber ?? protocol.domainNumber)]
          : [],
      ),
    );
  }

  sample(sample: Sample): void {
    for (const relay of this.relays) relay.sample(sample);
  }

  /** Undefined when the network has none. */
  summary(): OutsideRelaySummary[] | undefined {
    return this.relays.length > 0 ? this.relays.map((relay) => relay.summary()) : undefined;
  }
}

export function describeOutsideRelay(summary: OutsideRelaySummary, nodes: NamedNodes): string {
  const { fromNode, toNode, samples, meanNs, sdNs, maxAbsNs } = summary;
  const relay = `The outside relay between nodes ${nameOf(fromNode, nodes)} and ${nameOf(toNode, nodes)}`;
  if (samples === 0) return `${relay} passed on no usable Sync after the settling time.`;
  return (
    `${relay} added ${formatNs(meanNs)} of error on average, with a deviation of ${formatNs(sdNs)} and at most ` +
    `${formatNs(maxAbsNs)}, over ${counted(samples, 'Sync')}. That includes the error of the host's timestamps.`
  );
}
