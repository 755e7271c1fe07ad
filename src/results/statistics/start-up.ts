// Decides when a node's start-up is over, as the statistics leave out its errors until then.
import type { Sample, StateChange } from '../../device/contract.ts';
import type { Network } from '../../scenario/model.ts';
import { electionNs } from '../time-scales.ts';

/** How long a node may take to come in sync before it counts as failed: the settling time, and at least ten seconds. */
export const patienceNs = (settleNs: number): number => Math.max(settleNs, 10e9);

/**
 * Tracks whether a node is starting up. Start-up lasts from each of its starts until it first comes in
 * sync. A later loss of sync is not start-up. A node that has been grandmaster for a while has started up as well.
 */
export class StartUp {
  /** Whether the node is starting up, as of the latest sample or change. */
  active = true;
  private grandmasterSinceNs = Infinity;
  private firstSampleNs = Infinity;

  /**
   * In a network that elects, every node begins as a grandmaster, and `electionNs` is how long that may last. A node
   * that is not in sync `patienceNs` after its first sample counts as failed, so its errors are no longer left out.
   */
  constructor(
    private readonly electionNs: number,
    private readonly patienceNs = Infinity,
  ) {}

  stateChange({ state, timeNs }: StateChange): void {
    if (state === 'stopped') this.firstSampleNs = Infinity;
    this.active = state === 'stopped' || this.activeAt(timeNs);
    this.grandmasterSinceNs = state === 'grandmaster' ? Math.min(this.grandmasterSinceNs, timeNs) : Infinity;
  }

  /** Whether this sample belongs to the start-up. Call it with each of the node's samples in turn. */
  includes(sample: Sample): boolean {
    if (!this.active) return false;
    this.firstSampleNs = Math.min(this.firstSampleNs, sample.timeNs);
    this.active = !sample.inSync && sample.timeNs - this.firstSampleNs < this.patienceNs;
    return this.active;
  }

  activeAt(timeNs: number): boolean {
    return this.active && timeNs - this.grandmasterSinceNs <= this.electionNs;
  }
}

/** One for each node. */
export function startUpsOf(network: Network): StartUp[] {
  const longestElectionNs = network.roles === 'elected' ? electionNs(network) : 0;
  return network.nodes.map(() => new StartUp(longestElectionNs, patienceNs(network.settleNs)));
}
