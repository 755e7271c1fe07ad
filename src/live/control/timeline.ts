import { randomInt } from 'node:crypto';
import type { Instant } from '../../ptp/instant.ts';
import type { Network } from '../../scenario/model.ts';
import { attachmentsOf } from '../external/attachments.ts';
import { hostEpoch } from '../external/host-time.ts';
import { ModelClock } from '../model-clock.ts';
import type { Run } from '../protocol/control.ts';

/** Model time starts this much after the word goes out, so that every node is there for it. */
const START_DELAY_MS = 200;

/** What makes a run the same run for all its processes: an id, model time, and the faults injected so far. */
export class Timeline {
  readonly id: number;
  readonly clock: ModelClock;
  readonly faults: string[] = [];
  private readonly epoch: Instant | undefined;

  /** A new run, or the one that a node has `presented`. */
  constructor(network: Network, speed: number, presented?: Run) {
    this.id = presented?.id ?? randomInt(2 ** 32);
    this.clock = new ModelClock(speed, presented?.modelNs ?? network.startNs - START_DELAY_MS * speed * 1e6);
    this.epoch = presented?.epoch ?? (attachmentsOf(network).length > 0 ? hostEpoch(this.clock) : undefined);
  }

  describe(): Run {
    return { id: this.id, modelNs: this.clock.modelNs(), faults: this.faults, epoch: this.epoch };
  }
}
