// The monitor's record of a live run's identity, start, speed and injected faults.
import { randomInt } from 'node:crypto';
import type { Instant } from '../../../../ptp/instant.ts';
import type { Fault, Network } from '../../../../scenario/model.ts';
import { type Batch, gridNsOf, LONGEST_BATCH_NS, SHORT_BATCH_NS } from '../../batch.ts';
import { attachmentsOf } from '../../external/attachments.ts';
import { hostEpoch } from '../../external/host-time.ts';
import { horizonOnDeliveryNs } from '../../fault-horizon.ts';
import type { Speed } from '../../flags.ts';
import { ModelClock, type Pace, wallMs } from '../../model-clock.ts';
import type { Run } from '../../protocol/control.ts';
import { toValue } from '../../protocol/scenario-values.ts';
import { AutoBatch, idleMeter } from './auto-batch.ts';
import { AutoSpeed, startingSpeed, TARGET_LAG_S } from './auto-speed.ts';
import { needsRoleHorizon } from './role-horizon.ts';

/** Model time starts this much after the start message goes out, so that every node has built its device by then. */
const startDelayMs = (nodes: number): number => Math.min(200 + 5 * nodes, 1000);

export interface Pacing {
  readonly speed: Speed;
  readonly batch: Batch;
  /** The machine's share of idle CPU since the last call. */
  readonly idleShare?: () => number;
}

/** What makes a run the same run for all its processes: an id, model time, and the faults injected so far. */
export class RunTimeline {
  readonly id: number;
  readonly clock: ModelClock;
  readonly faults: Fault[] = [];
  roleHorizonNs: number;
  batchNs: number;
  private readonly autoSpeed: AutoSpeed | undefined;
  private readonly autoBatch: AutoBatch | undefined;
  private worstLagS = 0;
  private readonly epoch: Instant | undefined;
  /** How far nodes may have looked ahead at an earlier, higher speed. */
  private lookedAheadNs = -Infinity;

  /** Starts a new run or, after the monitor has restarted, resumes the one that a node has `presented`. */
  constructor(network: Network, { speed: asked, batch, idleShare = idleMeter() }: Pacing, presented?: Run) {
    const { startNs, nodes } = network;
    const speed = asked !== 'auto' ? asked : (presented?.pace.speed ?? startingSpeed(nodes.length));
    const modelNs = presented?.pace.modelNs ?? startNs - startDelayMs(nodes.length) * speed * 1e6;
    this.id = presented?.id ?? randomInt(2 ** 31);
    this.clock = new ModelClock(speed, modelNs);
    this.autoSpeed = asked === 'auto' ? new AutoSpeed(speed, wallMs() / 1000) : undefined;
    this.batchNs = batch !== 'auto' ? batch : asked === 'auto' && speed < 1 ? LONGEST_BATCH_NS : SHORT_BATCH_NS;
    this.autoBatch = batch === 'auto' ? new AutoBatch(wallMs() / 1000, idleShare) : undefined;
    this.roleHorizonNs = needsRoleHorizon(network) ? Math.max(startNs, Math.floor(modelNs)) : Infinity;
    this.epoch = presented?.epoch ?? (attachmentsOf(network).length > 0 ? hostEpoch(this.clock) : undefined);
  }

  /** No node will have looked beyond this time when it hears of a fault that is sent now. */
  get faultHorizonNs(): number {
    return Math.max(this.lookedAheadNs, horizonOnDeliveryNs(this.clock, wallMs()));
  }

  hearLag(lagS: number): void {
    this.worstLagS = Math.max(this.worstLagS, lagS);
  }

  /** Gives the new length of a turn, if `--batch auto` has changed it. Call it before `adjustSpeed`, which it may spare. */
  adjustBatch(nowMs: number): number | undefined {
    const isSlowed = this.autoSpeed !== undefined && this.clock.nsPerMs < 1e6;
    const batchNs = this.autoBatch?.check(nowMs / 1000, this.batchNs, isSlowed || this.excessLagS > TARGET_LAG_S);
    this.batchNs = batchNs ?? this.batchNs;
    return batchNs;
  }

  /** Gives the new pace, if `--speed auto` has changed it. */
  adjustSpeed(nowMs: number): Pace | undefined {
    const speed = this.autoSpeed?.check(nowMs / 1000, this.excessLagS);
    this.worstLagS = 0;
    if (speed === undefined) return undefined;
    this.lookedAheadNs = this.faultHorizonNs;
    const pace = { modelNs: this.clock.modelNs(nowMs), speed };
    this.clock.setPace(pace);
    return pace;
  }

  /**
   * The lag that short turns would have. The wave of a long turn may take that whole turn to cross the network, so the
   * target is that much higher. A lag below the target still counts in proportion, or a growing one would go unseen.
   */
  private get excessLagS(): number {
    const turnS = gridNsOf(this.batchNs, this.clock) / this.clock.nsPerMs / 1000;
    return Math.max(this.worstLagS - turnS, (this.worstLagS * TARGET_LAG_S) / (TARGET_LAG_S + turnS));
  }

  describe(): Run {
    return { id: this.id, pace: this.clock.pace(), faults: this.faults.map(toValue), epoch: this.epoch };
  }
}
